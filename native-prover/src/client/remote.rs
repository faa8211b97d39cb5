//! A prover behind a WebSocket.

use std::cell::Cell;
use std::future::ready;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::rc::Rc;
use std::time::{Duration, Instant};

use polycert_core::wire::packet::MAX_PACKET_LEN;
use polycert_core::{Error, Pending, Transport, printable};
use tungstenite::error::ProtocolError;
use tungstenite::http::{StatusCode, Uri};
use tungstenite::protocol::WebSocketConfig;
use tungstenite::stream::MaybeTlsStream;
use tungstenite::{ClientRequestBuilder, HandshakeError, Message, WebSocket};

/// The WebSocket subprotocol.
pub const PROTOCOL: &str = "polycert";
/// Longer waits are cut to this, which no clock overflows with.
const FOREVER: Duration = Duration::from_secs(1 << 30);

/// A token travels as a second subprotocol: browsers can set no other header, and addresses get logged.
pub fn token_protocol(token: &str) -> String {
    token.bytes().fold("token.".into(), |text, byte| format!("{text}{byte:02x}"))
}

/// A socket with one deadline for many reads, so that a drip of bytes or pings cannot put it off.
struct Hurried {
    socket: TcpStream,
    deadline: Rc<Cell<Instant>>,
}

fn time_left(deadline: Instant) -> io::Result<Duration> {
    deadline
        .checked_duration_since(Instant::now())
        .filter(|left| !left.is_zero())
        .ok_or(ErrorKind::TimedOut.into())
}

/// An expired socket timeout reads as `WouldBlock`, which callers would retry.
fn expired(error: io::Error) -> io::Error {
    if error.kind() == ErrorKind::WouldBlock { ErrorKind::TimedOut.into() } else { error }
}

impl Read for Hurried {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.socket.set_read_timeout(Some(time_left(self.deadline.get())?))?;
        self.socket.read(buffer).map_err(expired)
    }
}

impl Write for Hurried {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.socket.set_write_timeout(Some(time_left(self.deadline.get())?))?;
        self.socket.write(bytes).map_err(expired)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.socket.flush()
    }
}

type Socket = WebSocket<MaybeTlsStream<Hurried>>;

/// It connects when the verifier first speaks, since some claims are settled without a prover.
pub struct Remote {
    uri: Uri,
    protocols: Vec<String>,
    socket: Option<Socket>,
    silence: Duration,
    /// The end of the whole run.
    end: Instant,
    /// The end of the operation under way.
    deadline: Rc<Cell<Instant>>,
}

impl Remote {
    pub fn new(
        url: &str,
        token: Option<&str>,
        silence: Duration,
        timeout: Option<Duration>,
    ) -> Result<Self, Error> {
        let uri = url
            .parse::<Uri>()
            .ok()
            .filter(|uri| matches!(uri.scheme_str(), Some("ws" | "wss")) && uri.host().is_some());
        let uri = uri.ok_or_else(|| {
            Error::input(format!(
                "a prover's address looks like ws://HOST:PORT or wss://HOST, not `{}`",
                printable(url, 80)
            ))
        })?;
        let protocols = [PROTOCOL.into()].into_iter().chain(token.map(token_protocol)).collect();
        let end = Instant::now() + timeout.unwrap_or(FOREVER).min(FOREVER);
        Ok(Self {
            uri,
            protocols,
            socket: None,
            silence: silence.min(FOREVER),
            end,
            deadline: Rc::new(end.into()),
        })
    }

    fn connect(&self) -> tungstenite::Result<Socket> {
        let host = self.uri.host().unwrap_or_default().trim_matches(['[', ']']);
        let port = self.uri.port_u16().unwrap_or(if self.uri.scheme_str() == Some("wss") { 443 } else { 80 });
        let mut socket = Err(io::Error::new(ErrorKind::NotFound, "the host has no address"));
        for address in (host, port).to_socket_addrs()? {
            socket =
                socket.or_else(|_| TcpStream::connect_timeout(&address, time_left(self.deadline.get())?));
        }
        let socket = socket?;
        socket.set_nodelay(true)?;
        let request = self
            .protocols
            .iter()
            .fold(ClientRequestBuilder::new(self.uri.clone()), ClientRequestBuilder::with_sub_protocol);
        let config = WebSocketConfig::default()
            .max_message_size(Some(MAX_PACKET_LEN))
            .max_frame_size(Some(MAX_PACKET_LEN));
        let stream = Hurried { socket, deadline: self.deadline.clone() };
        match tungstenite::client_tls_with_config(request, stream, Some(config), None) {
            Ok((socket, _)) => Ok(socket),
            Err(HandshakeError::Failure(error)) => Err(error),
            Err(HandshakeError::Interrupted(_)) => Err(io::Error::from(ErrorKind::TimedOut).into()),
        }
    }

    fn operate<T>(
        &mut self,
        operation: impl FnOnce(&mut Socket) -> tungstenite::Result<T>,
    ) -> Result<T, Error> {
        self.deadline.set(self.end.min(Instant::now() + self.silence));
        let mut socket = match self.socket.take() {
            Some(socket) => socket,
            None => self.connect().map_err(|error| self.explain(error, "cannot reach"))?,
        };
        let outcome = operation(&mut socket).map_err(|error| self.explain(error, "lost the connection to"));
        self.socket = Some(socket);
        outcome
    }

    fn explain(&self, error: tungstenite::Error, failure: &str) -> Error {
        let cause = match error {
            _ if Instant::now() >= self.end => return super::timed_out(),
            tungstenite::Error::Io(error) if error.kind() == ErrorKind::TimedOut => {
                return Error::Timeout(format!("the prover sent no message for {:?}", self.silence));
            }
            tungstenite::Error::Http(response) => match response.status() {
                StatusCode::SERVICE_UNAVAILABLE => return Error::Busy("it takes no more connections".into()),
                StatusCode::UNAUTHORIZED => "it needs the right access token; see --token".into(),
                status => format!("it answered with HTTP status {status}"),
            },
            tungstenite::Error::Io(error) => error.to_string(),
            tungstenite::Error::Protocol(ProtocolError::ResetWithoutClosingHandshake) => "it hung up".into(),
            other => other.to_string(),
        };
        let host = self.uri.host().unwrap_or_default();
        let port = self.uri.port().map(|port| format!(":{port}")).unwrap_or_default();
        Error::Connection(format!("{failure} the prover at {host}{port}: {}", printable(&cause, 200)))
    }
}

impl Transport for Remote {
    fn send(&mut self, packet: Vec<u8>) -> Pending<'_, ()> {
        Box::pin(ready(self.operate(|socket| socket.send(Message::binary(packet)))))
    }

    fn receive(&mut self) -> Pending<'_, Vec<u8>> {
        Box::pin(ready(self.operate(|socket| {
            loop {
                match socket.read() {
                    Ok(Message::Binary(packet)) => return Ok(packet.into()),
                    Ok(Message::Text(_))
                    | Err(tungstenite::Error::Capacity(_) | tungstenite::Error::Utf8(_)) => {
                        return Ok(Vec::new());
                    }
                    Ok(Message::Close(_)) => return Err(io::Error::other("it closed the connection").into()),
                    Ok(_) => {}
                    Err(error) => return Err(error),
                }
            }
        })))
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.deadline.set(Instant::now() + Duration::from_millis(100));
        // Saying goodbye is a courtesy.
        let _ = self.socket.as_mut().map(|socket| socket.close(None));
    }
}
