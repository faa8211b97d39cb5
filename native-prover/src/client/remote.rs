//! A prover behind a WebSocket.

use std::future::ready;
use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::time::{Duration, Instant};

use polycert_core::wire::packet::{MAX_PACKET_LEN, PART_LEN};
use polycert_core::{Error, Pending, Transport, printable};
use tungstenite::error::ProtocolError;
use tungstenite::http::StatusCode;
use tungstenite::http::header::SEC_WEBSOCKET_PROTOCOL;
use tungstenite::protocol::WebSocketConfig;
use tungstenite::{ClientRequestBuilder, HandshakeError, Message, WebSocket};

use super::address::Address;
use super::stream::{self, Patience, Stream};

/// The WebSocket subprotocol.
pub const PROTOCOL: &str = "polycert";
/// A server that speaks version 3 chooses this one instead.
pub const PROTOCOL_3: &str = "polycert.3";
/// Longer waits are cut to this, which no clock overflows with.
const FOREVER: Duration = Duration::from_secs(1 << 30);

/// A token travels as a second subprotocol: browsers can set no other header, and addresses get
/// logged.
pub fn token_protocol(token: &str) -> String {
    token
        .bytes()
        .fold("token.".into(), |text, byte| format!("{text}{byte:02x}"))
}

type Socket = WebSocket<Box<dyn Stream>>;

/// It connects when the verifier first speaks, since some claims are settled without a prover.
pub struct Remote {
    address: Address,
    protocols: Vec<String>,
    socket: Option<Socket>,
    /// The version that the server has shown, once there is a socket.
    version: u64,
    patience: Patience,
}

impl Remote {
    pub fn new(
        url: &str,
        token: Option<&str>,
        silence: Duration,
        timeout: Option<Duration>,
    ) -> Result<Self, Error> {
        let end = Instant::now() + timeout.unwrap_or(FOREVER).min(FOREVER);
        Ok(Self {
            address: Address::parse(url)?,
            protocols: [PROTOCOL.into(), PROTOCOL_3.into()]
                .into_iter()
                .chain(token.map(token_protocol))
                .collect(),
            socket: None,
            version: 2,
            patience: Patience {
                silence: silence.min(FOREVER),
                end: Rc::new(end.into()),
            },
        })
    }

    fn connect(&mut self) -> tungstenite::Result<Socket> {
        let request = ClientRequestBuilder::new(self.address.uri.clone());
        let request = self
            .protocols
            .iter()
            .fold(request, ClientRequestBuilder::with_sub_protocol);
        let config = WebSocketConfig::default()
            .max_message_size(Some(MAX_PACKET_LEN))
            .max_frame_size(Some(MAX_PACKET_LEN));
        let stream = stream::connect(&self.address, &self.patience)?;
        match tungstenite::client::client_with_config(request, stream, Some(config)) {
            Ok((socket, response)) => {
                let chosen = response.headers().get(SEC_WEBSOCKET_PROTOCOL);
                if chosen.is_some_and(|chosen| chosen == PROTOCOL_3) {
                    self.version = 3;
                }
                Ok(socket)
            }
            Err(HandshakeError::Failure(error)) => Err(error),
            Err(HandshakeError::Interrupted(_)) => Err(io::Error::from(ErrorKind::TimedOut).into()),
        }
    }

    fn operate<T>(
        &mut self,
        operation: impl FnOnce(&mut Socket) -> tungstenite::Result<T>,
    ) -> Result<T, Error> {
        let mut socket = match self.socket.take() {
            Some(socket) => socket,
            None => self
                .connect()
                .map_err(|error| self.explain(error, "cannot reach"))?,
        };
        let outcome =
            operation(&mut socket).map_err(|error| self.explain(error, "lost the connection to"));
        self.socket = Some(socket);
        outcome
    }

    fn explain(&self, error: tungstenite::Error, failure: &str) -> Error {
        let cause = match error {
            _ if Instant::now() >= self.patience.end.get() => return super::timed_out(),
            tungstenite::Error::Io(error) if error.kind() == ErrorKind::TimedOut => {
                return Error::Timeout(format!(
                    "the link to the prover was silent for {:?}",
                    self.patience.silence
                ));
            }
            tungstenite::Error::Http(response) => match response.status() {
                StatusCode::SERVICE_UNAVAILABLE => {
                    return Error::Busy("it takes no more connections".into());
                }
                StatusCode::UNAUTHORIZED => "it needs the right access token; see --token".into(),
                status => format!("it answered with HTTP status {status}"),
            },
            tungstenite::Error::Io(error) => error.to_string(),
            tungstenite::Error::Protocol(ProtocolError::ResetWithoutClosingHandshake) => {
                "it hung up".into()
            }
            other => other.to_string(),
        };
        Error::Connection(format!(
            "{failure} the prover at {}: {}",
            self.address,
            printable(&cause, 200)
        ))
    }
}

impl Transport for Remote {
    fn version(&mut self) -> Pending<'_, u64> {
        let connected = self.operate(|_| Ok(()));
        Box::pin(ready(connected.map(|()| self.version)))
    }

    fn send(&mut self, packet: Vec<u8>) -> Pending<'_, ()> {
        Box::pin(ready(self.operate(|socket| {
            // A long upload ends in a buffer. Even a prover that says nothing meanwhile answers a
            // ping.
            if packet.len() >= PART_LEN {
                socket.write(Message::Ping(Vec::new().into()))?;
            }
            socket.send(Message::binary(packet))
        })))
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
                    Ok(Message::Close(_)) => {
                        return Err(io::Error::other("it closed the connection").into());
                    }
                    Ok(_) => {}
                    Err(error) => return Err(error),
                }
            }
        })))
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.patience
            .end
            .set(Instant::now() + Duration::from_millis(100));
        // Saying goodbye is a courtesy.
        let _ = self.socket.as_mut().map(|socket| socket.close(None));
    }
}
