//! A process that runs a server's jobs, one after another, so that no job can take the server down.

pub mod frame;

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use frame::{HEAD_LEN, Kind};

use crate::job::{self, JobSettings, Outcome, Request};
use crate::memory::ask_server_for_memory;
use crate::prove::{Halt, Link};

type Frame = (Kind, Vec<u8>);

/// Takes jobs from standard input until that closes.
pub fn work(settings: JobSettings) -> io::Result<()> {
    outlive_signals()?;
    let pool = job::pool(settings.threads).map_err(io::Error::other)?;
    // The server caps the memory from what it sees once this is ready, so every thread starts
    // first.
    pool.broadcast(|_| ());
    let (sender, frames) = channel();
    let (announce, has_started) = channel();
    std::thread::Builder::new().spawn(move || {
        let _ = announce.send(());
        let _ = listen(&sender);
        // The server has gone, and a job that is deep in a computation would not notice.
        std::process::exit(0)
    })?;
    has_started.recv().map_err(io::Error::other)?;
    let mut server = Server(frames);
    ask_server_for_memory();
    tell(Kind::Ready, &[])?;
    while let Ok((kind, request)) = server.0.recv() {
        let settings = JobSettings {
            dishonest: kind == Kind::DishonestJob,
            ..settings
        };
        let ending = match job::run_in(
            &pool,
            Request::Encoded(request),
            &mut server,
            &settings,
            &Arc::default(),
        ) {
            Outcome::Finished | Outcome::Abandoned => Kind::Ready,
            Outcome::Refused => Kind::Refused,
            Outcome::Panicked => Kind::Panicked,
        };
        tell(ending, &[])?;
    }
    Ok(())
}

/// A service manager signals every process of the service. The server decides when its workers end.
fn outlive_signals() -> io::Result<()> {
    #[cfg(unix)]
    for signal in [signal_hook::consts::SIGTERM, signal_hook::consts::SIGINT] {
        signal_hook::flag::register(signal, Arc::default())?;
    }
    Ok(())
}

fn listen(frames: &Sender<Frame>) -> io::Result<()> {
    let mut input = io::stdin().lock();
    loop {
        let mut head = [0; HEAD_LEN];
        input.read_exact(&mut head)?;
        let (kind, len) = Kind::parse(head).ok_or(io::ErrorKind::InvalidData)?;
        let mut body = vec![0; len];
        input.read_exact(&mut body)?;
        frames.send((kind, body)).map_err(io::Error::other)?;
    }
}

fn tell(kind: Kind, body: &[u8]) -> io::Result<()> {
    let frame = [&kind.head(body.len())[..], body].concat();
    let mut output = io::stdout().lock();
    output.write_all(&frame)?;
    output.flush()
}

struct Server(Receiver<Frame>);

impl Link for Server {
    fn send(&mut self, packet: Vec<u8>) -> Result<(), Halt> {
        tell(Kind::Packet, &packet).map_err(|_| Halt::Gone)
    }

    fn receive(&mut self) -> Result<Vec<u8>, Halt> {
        tell(Kind::Listening, &[]).map_err(|_| Halt::Gone)?;
        self.0
            .recv()
            .map(|(_, packet)| packet)
            .map_err(|_| Halt::Gone)
    }
}
