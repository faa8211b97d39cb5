//! A prover's address.

use std::fmt;

use polycert_core::{Error, printable};
use tungstenite::http::Uri;

pub struct Address {
    pub uri: Uri,
    /// Without the brackets of an IPv6 address.
    pub host: String,
    pub port: u16,
    pub is_secure: bool,
}

impl Address {
    pub fn parse(url: &str) -> Result<Self, Error> {
        let shown = printable(url, 80);
        let malformed = || {
            Error::input(format!(
                "a prover's address looks like ws://HOST:PORT or wss://HOST, not `{shown}`"
            ))
        };
        let uri: Uri = url.parse().map_err(|_| malformed())?;
        let (Some(scheme @ ("ws" | "wss")), Some(authority)) = (uri.scheme_str(), uri.authority())
        else {
            return Err(malformed());
        };
        let host = authority.host();
        let is_secure = scheme == "wss";
        let after_host = authority
            .as_str()
            .rsplit('@')
            .next()
            .and_then(|place| place.strip_prefix(host));
        let port = match after_host
            .filter(|_| !host.is_empty())
            .ok_or_else(malformed)?
        {
            "" if is_secure => 443,
            "" => 80,
            _ => authority
                .port_u16()
                .filter(|&port| port != 0)
                .ok_or_else(|| {
                    Error::input(format!(
                        "the port in `{shown}` must be a number from 1 to 65535"
                    ))
                })?,
        };
        Ok(Self {
            host: host.trim_matches(['[', ']']).into(),
            port,
            is_secure,
            uri,
        })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.uri.host().unwrap_or_default())?;
        self.uri
            .port()
            .map_or(Ok(()), |port| write!(out, ":{port}"))
    }
}
