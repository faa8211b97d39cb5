//! A connection that gives up when no byte moves for long, or when the whole run's time is up.

use std::cell::Cell;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustls::pki_types::ServerName;
use rustls::{ClientConfig, ClientConnection, RootCertStore, StreamOwned};

use super::address::Address;

/// The system wakes a blocked writer only once much of its buffer is free, so it looks this often.
const LOOK: Duration = Duration::from_millis(250);

/// How long to wait.
#[derive(Clone)]
pub struct Patience {
    /// For one byte.
    pub silence: Duration,
    /// For the whole run. A drip of bytes or pings cannot put it off.
    pub end: Rc<Cell<Instant>>,
}

impl Patience {
    /// What is left of it, when nothing has moved since `start`.
    fn left(&self, start: Instant) -> io::Result<Duration> {
        let left = self
            .end
            .get()
            .min(start + self.silence)
            .saturating_duration_since(Instant::now());
        Some(left)
            .filter(|left| !left.is_zero())
            .ok_or(ErrorKind::TimedOut.into())
    }

    fn persist(&self, mut attempt: impl FnMut(Duration) -> io::Result<usize>) -> io::Result<usize> {
        let start = Instant::now();
        loop {
            match attempt(self.left(start)?.min(LOOK)) {
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
                    ) => {}
                outcome => return outcome,
            }
        }
    }
}

pub trait Stream: Read + Write {}

impl<S: Read + Write> Stream for S {}

struct Patient {
    socket: TcpStream,
    patience: Patience,
}

impl Read for Patient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.patience.persist(|wait| {
            self.socket.set_read_timeout(Some(wait))?;
            self.socket.read(buffer)
        })
    }
}

impl Write for Patient {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.patience.persist(|wait| {
            self.socket.set_write_timeout(Some(wait))?;
            self.socket.write(bytes)
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.socket.flush()
    }
}

pub fn connect(address: &Address, patience: &Patience) -> io::Result<Box<dyn Stream>> {
    let start = Instant::now();
    let mut socket = Err(io::Error::new(
        ErrorKind::NotFound,
        "the host has no address",
    ));
    for candidate in (address.host.as_str(), address.port).to_socket_addrs()? {
        socket = socket.or_else(|_| TcpStream::connect_timeout(&candidate, patience.left(start)?));
    }
    let plain = Patient {
        socket: socket?,
        patience: patience.clone(),
    };
    plain.socket.set_nodelay(true)?;
    if address.is_secure {
        Ok(Box::new(StreamOwned::new(secure(&address.host)?, plain)))
    } else {
        Ok(Box::new(plain))
    }
}

/// Trusts the system's authorities, or those in `SSL_CERT_FILE`.
fn secure(host: &str) -> io::Result<ClientConnection> {
    let found = rustls_native_certs::load_native_certs();
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(found.certs);
    if let Some(error) = found.errors.into_iter().next().filter(|_| roots.is_empty()) {
        return Err(io::Error::other(error));
    }
    #[expect(
        deprecated,
        reason = "it lacks post-quantum key exchange, but the other provider is a long C build"
    )]
    let provider = rustls::crypto::ring::default_provider();
    let builder = ClientConfig::builder_with_provider(provider.into());
    let builder = builder
        .with_safe_default_protocol_versions()
        .map_err(io::Error::other)?;
    let config = builder.with_root_certificates(roots).with_no_client_auth();
    let name = ServerName::try_from(host.to_owned()).map_err(io::Error::other)?;
    ClientConnection::new(Arc::new(config), name).map_err(io::Error::other)
}
