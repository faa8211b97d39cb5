//! One WebSocket: read the request, wait for room, and relay between the client and a worker.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use polycert_core::wire::packet::Packet;
use tokio::sync::SemaphorePermit;
use tokio::time::{Instant, timeout};

use super::admission::{Denial, Pass};
use super::farewell::Farewell;
use super::metrics::Ending;
use super::outline::Outline;
use super::socket::Socket;
use super::workers::{Pipes, Shortage, Worker};
use super::{Server, footprint};
use crate::memory::{Ulimit, cap};
use crate::worker::frame::Kind;

/// A client that has all it needs may leave this long before its job has tidied up.
const TIDYING: Duration = Duration::from_millis(250);
/// How long a client that has timed out gets to take the news.
const LAST_CALL: Duration = Duration::from_millis(250);

/// The bytes of a request, and their part of the room for uploads.
struct Request<'a> {
    bytes: Arc<Vec<u8>>,
    _room: Vec<SemaphorePermit<'a>>,
}

pub(super) async fn serve(server: &Server, mut socket: Socket, dishonest: bool) {
    let start = Instant::now();
    let mut summary = String::new();
    let job = Job {
        server,
        socket: &mut socket,
        dishonest,
    }
    .run(&mut summary);
    let Farewell(ending, last) = match timeout(server.config.job_time, job).await {
        Ok(Ok(ending)) => Farewell(ending, None),
        Ok(Err(farewell)) => farewell,
        Err(_) => Farewell::late("the job ran past the prover's --job-timeout"),
    };
    server.metrics.count(ending);
    tracing::info!(
        ending = ending.name(),
        job = summary,
        ms = start.elapsed().as_millis() as u64,
        "connection ended"
    );
    let patience = match ending {
        Ending::TimedOut => LAST_CALL,
        Ending::Finished => server.config.job_time,
        _ => 4 * server.config.idle,
    };
    let _ = timeout(patience, socket.close(last)).await;
}

struct Job<'a> {
    server: &'a Server,
    socket: &'a mut Socket,
    dishonest: bool,
}

impl<'a> Job<'a> {
    async fn run(mut self, summary: &mut String) -> Result<Ending, Farewell> {
        let request = self.read_request().await?;
        let outline = self.outline(&request).await?;
        *summary = outline.to_string();
        let admission = self.server.admission.admit(footprint::estimate(&outline));
        let pass = self
            .socket
            .wait("waiting in the queue", admission)
            .await?
            .map_err(|denial| match denial {
                Denial::QueueIsFull => Farewell::busy("its queue is full"),
                Denial::TooLarge(need) => Farewell::refuse(format!(
                    "it needs about {need} MiB, which is over the prover's --memory"
                )),
            })?;
        self.delegate(request, pass).await
    }

    async fn read_request(&mut self) -> Result<Request<'a>, Farewell> {
        let mut bytes = Vec::new();
        let mut room = Vec::new();
        loop {
            match Packet::decode(&self.socket.receive().await?) {
                Some(Packet::Part(part))
                    if room.len() < self.server.config.capacity.memory as usize =>
                {
                    let permit = self.server.admission.uploads.try_acquire();
                    room.push(permit.map_err(|_| Farewell::busy("it holds too many requests"))?);
                    bytes.extend_from_slice(part);
                }
                Some(Packet::Part(_)) => {
                    return Err(Farewell::refuse(
                        "the request is over a quarter of the prover's --memory",
                    ));
                }
                Some(Packet::End(times, rest)) => {
                    bytes.extend_from_slice(rest);
                    times.accept_offer(&mut bytes);
                    return Ok(Request {
                        bytes: bytes.into(),
                        _room: room,
                    });
                }
                _ => return Err(Farewell::refuse("a packet is malformed")),
            }
        }
    }

    async fn outline(&mut self, request: &Request<'_>) -> Result<Outline, Farewell> {
        let server = self.server;
        let bytes = request.bytes.clone();
        let readers = server.admission.readers.clone();
        let limits = server.config.job.limits;
        let reading = async {
            let turn = readers.acquire_owned().await;
            // The turn goes with the thread, which runs on if the client leaves.
            tokio::task::spawn_blocking(move || (Outline::read(&bytes, &limits), turn).0).await
        };
        let outline = self.socket.wait("reading the problem", reading).await?;
        outline
            .map_err(|_| Farewell::crashed())?
            .map_err(Farewell::refuse)
    }

    async fn delegate(
        &mut self,
        request: Request<'_>,
        mut pass: Pass<'_>,
    ) -> Result<Ending, Farewell> {
        let Worker {
            mut pipes,
            mut guard,
        } = self
            .server
            .workers
            .hire(&pass.memory)
            .await
            .map_err(|error| failure_to_hire(&error))?;
        let total = pass.memory.budget.total;
        let outcome = tokio::select! {
            outcome = self.relay(request, &mut pipes) => outcome,
            shortage = guard.watch(&mut pass.memory) => Err(out_of_memory(shortage, total)),
        };
        if matches!(outcome, Ok(Ending::Finished | Ending::Refused)) && pass.memory.mib == 0 {
            self.server.workers.keep(Worker { pipes, guard });
        } else {
            guard.kill().await;
        }
        outcome
    }

    async fn relay(&mut self, request: Request<'_>, pipes: &mut Pipes) -> Result<Ending, Farewell> {
        let mut stage = String::from("reading the problem");
        let kind = if self.dishonest {
            Kind::DishonestJob
        } else {
            Kind::Job
        };
        self.socket
            .wait(&stage, pipes.tell(kind, &request.bytes))
            .await?
            .map_err(|_| Farewell::crashed())?;
        drop(request);
        let mut may_be_done = false;
        loop {
            match self
                .hear(&stage, std::mem::take(&mut may_be_done), pipes)
                .await?
            {
                (Kind::Packet, packet) => {
                    match Packet::decode(&packet) {
                        Some(Packet::Progress(text)) => stage = text,
                        other => may_be_done = matches!(other, Some(Packet::End(..))),
                    }
                    self.socket.send(packet).await?;
                }
                (Kind::Listening, _) => {
                    let packet = self.socket.receive().await?;
                    pipes
                        .tell(Kind::Packet, &packet)
                        .await
                        .map_err(|_| Farewell::crashed())?;
                }
                (Kind::Ready, _) => return Ok(Ending::Finished),
                (Kind::Refused, _) => return Ok(Ending::Refused),
                _ => return Ok(Ending::Panicked),
            }
        }
    }

    async fn hear(
        &mut self,
        stage: &str,
        may_be_done: bool,
        pipes: &mut Pipes,
    ) -> Result<(Kind, Vec<u8>), Farewell> {
        let mut frame = std::pin::pin!(pipes.hear());
        match self.socket.wait(stage, &mut frame).await {
            Ok(frame) => frame.map_err(|_| Farewell::crashed()),
            Err(gone @ Farewell(Ending::Abandoned, _)) if may_be_done => {
                match timeout(TIDYING, frame).await {
                    Ok(Ok(last @ (Kind::Ready, _))) => Ok(last),
                    _ => Err(gone),
                }
            }
            Err(farewell) => Err(farewell),
        }
    }
}

/// Under a limit, a worker that ends before it is ready had no room for its threads. No retry mends
/// that.
fn failure_to_hire(error: &io::Error) -> Farewell {
    tracing::error!(%error, "cannot start a worker");
    match cap::tightest_limit() {
        Some(limit) if error.kind() == io::ErrorKind::UnexpectedEof => over_ulimit(limit),
        _ => Farewell::busy("it cannot start another process"),
    }
}

fn out_of_memory(shortage: Shortage, total_mib: u32) -> Farewell {
    match shortage {
        Shortage::Lasting => Farewell::refuse(format!(
            "it ran out of memory: it needs more than the prover's --memory of {total_mib} MiB"
        )),
        Shortage::Passing => Farewell::busy(
            "the job ran out of memory, since other jobs hold the rest of its --memory",
        ),
        Shortage::Inherited(limit) => over_ulimit(limit),
    }
}

fn over_ulimit(Ulimit { command, bytes }: Ulimit) -> Farewell {
    Farewell::refuse(format!(
        "it ran out of memory: it needs more than the {} MiB that `{command}` leaves the prover",
        bytes >> 20
    ))
}
