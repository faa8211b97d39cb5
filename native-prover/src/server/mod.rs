//! `polycert serve`: a prover behind a WebSocket. It only relays: the jobs run in worker processes.

mod access;
mod admission;
mod budget;
mod connection;
mod farewell;
mod footprint;
mod handshake;
mod meter;
mod metrics;
mod outline;
mod routes;
mod socket;
mod workers;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub use access::Access;
use admission::Admission;
pub use admission::Capacity;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use metrics::Metrics;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};
use tower::ServiceExt;
pub use workers::LAUNCHER;
use workers::Workers;

use crate::job::JobSettings;

/// Everything that the operator sets.
pub struct Config {
    pub listen: String,
    /// A folder with the page.
    pub web: Option<PathBuf>,
    pub access: Access,
    pub capacity: Capacity,
    pub job: JobSettings,
    /// How long a client may make no progress.
    pub idle: Duration,
    /// How long a connection may last.
    pub job_time: Duration,
    /// How long running jobs get after a signal to stop.
    pub drain: Duration,
}

struct Server {
    config: Config,
    admission: Admission,
    workers: Workers,
    metrics: Metrics,
    connections: Arc<Semaphore>,
}

/// A place among the open connections. A request without one is answered with "busy".
type Seat = Option<Arc<OwnedSemaphorePermit>>;

/// Serves until SIGTERM or Ctrl-C, and then lets running jobs finish.
pub fn serve(config: Config) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(2)
        .enable_all()
        .build()?;
    let outcome = runtime.block_on(accept_until_stopped(config));
    runtime.shutdown_background();
    outcome
}

fn announce(config: &Config, address: std::net::SocketAddr) {
    // Whoever started the server may not be reading.
    let _ = writeln!(io::stdout(), "listening on ws://{address}");
    if config.web.is_some() {
        let _ = writeln!(io::stdout(), "the page is at http://{address}/");
    }
    if !address.ip().is_loopback() && config.access.token.is_none() {
        tracing::warn!(
            "listening beyond loopback without a token: anyone who can reach {address} can use this machine"
        );
    }
}

async fn accept_until_stopped(config: Config) -> io::Result<()> {
    let listener = TcpListener::bind(&config.listen).await?;
    let address = listener.local_addr()?;
    let mut signals = stop_signals()?;
    announce(&config, address);
    let seats = config.capacity.connections;
    let drain = config.drain;
    let admission = Admission::new(config.capacity);
    let connections = Arc::new(Semaphore::new(seats as usize));
    let workers = Workers::new(config.job, config.capacity.memory);
    let server = Arc::new(Server {
        config,
        admission,
        workers,
        metrics: Metrics::default(),
        connections,
    });
    let router = routes::router(&server);
    let latecomers = Arc::new(Semaphore::new(seats as usize));
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            _ = signals.changed() => break,
        };
        match accepted {
            Ok((socket, _)) => {
                let seat = server.connections.clone().try_acquire_owned().ok();
                // Even saying "busy" takes a socket, so those who wait for it are bounded too.
                let standing = match seat {
                    Some(_) => Ok(None),
                    None => latecomers.clone().try_acquire_owned().map(Some),
                };
                let Ok(standing) = standing else { continue };
                let idle = server.config.idle;
                let seat = seat.map(Arc::new);
                let http = speak_http(socket, router.clone(), seat, idle, signals.clone());
                tokio::spawn(async move { (http.await, standing) });
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
    drop(listener);
    tracing::info!("stopping once the running jobs are done");
    tokio::select! {
        _ = tokio::time::timeout(drain, server.connections.acquire_many(seats)) => {}
        _ = signals.changed() => {}
    }
    Ok(())
}

/// Serves plain requests until one is upgraded to a WebSocket, which then holds the seat.
async fn speak_http(
    socket: TcpStream,
    router: axum::Router,
    seat: Seat,
    idle: Duration,
    mut signals: watch::Receiver<()>,
) {
    let _ = socket.set_nodelay(true);
    let service = hyper::service::service_fn(move |mut request: hyper::Request<_>| {
        request.extensions_mut().insert(seat.clone());
        router.clone().oneshot(request)
    });
    let mut builder = http1::Builder::new();
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(idle)
        .max_buf_size(1 << 16);
    let connection = builder
        .serve_connection(TokioIo::new(socket), service)
        .with_upgrades();
    tokio::select! {
        _ = tokio::time::timeout(4 * idle, connection) => {}
        _ = signals.changed() => {}
    }
}

/// Changes at each SIGTERM or Ctrl-C.
fn stop_signals() -> io::Result<watch::Receiver<()>> {
    let (sender, receiver) = watch::channel(());
    #[cfg(unix)]
    let streams = {
        use tokio::signal::unix::{SignalKind, signal};
        [
            signal(SignalKind::terminate())?,
            signal(SignalKind::interrupt())?,
        ]
    };
    #[cfg(not(unix))]
    let streams = [tokio::signal::windows::ctrl_c()?];
    for (mut stream, sender) in streams.into_iter().zip(std::iter::repeat(sender)) {
        tokio::spawn(
            async move { while stream.recv().await.is_some() && sender.send(()).is_ok() {} },
        );
    }
    Ok(receiver)
}
