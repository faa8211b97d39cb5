//! Who may use the prover.

use std::net::IpAddr;

use axum::http::header::{AUTHORIZATION, HOST, ORIGIN, SEC_WEBSOCKET_PROTOCOL};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderName};

use crate::client::token_protocol;

pub struct Access {
    /// Sites whose pages may connect, or `*`.
    pub origins: Vec<String>,
    pub token: Option<String>,
}

fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers
        .get(name)
        .map(|value| value.to_str().unwrap_or_default())
}

impl Access {
    /// Programs send no origin. A page must be the server's own, or be listed.
    pub(super) fn allows_origin(&self, headers: &HeaderMap) -> bool {
        let Some(origin) = text(headers, ORIGIN) else {
            return true;
        };
        let is_listed = self.origins.iter().any(|allowed| {
            allowed == "*" || allowed.trim_end_matches('/').eq_ignore_ascii_case(origin)
        });
        // Anyone can point a name of their own at this machine, so only addresses count as its own.
        let is_own = |host: &str| {
            let name = host
                .parse::<Authority>()
                .map(|authority| authority.host().trim_matches(['[', ']']).to_owned());
            origin
                .strip_prefix("http://")
                .or(origin.strip_prefix("https://"))
                == Some(host)
                && name.is_ok_and(|name| name == "localhost" || name.parse::<IpAddr>().is_ok())
        };
        is_listed || text(headers, HOST).is_some_and(is_own)
    }

    pub(super) fn has_token(&self, headers: &HeaderMap) -> bool {
        let Some(token) = &self.token else {
            return true;
        };
        let bearer = text(headers, AUTHORIZATION)
            .and_then(|value| value.strip_prefix("Bearer "))
            .map(token_protocol);
        let protocols = headers
            .get_all(SEC_WEBSOCKET_PROTOCOL)
            .iter()
            .filter_map(|value| value.to_str().ok());
        // Hashes compare in constant time, and hide the token's length.
        let expected = blake3::hash(token_protocol(token).as_bytes());
        protocols
            .flat_map(|list| list.split(','))
            .chain(bearer.as_deref())
            .any(|offer| blake3::hash(offer.trim().as_bytes()) == expected)
    }
}
