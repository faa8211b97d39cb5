//! One WebSocket: read the request, wait for room, and relay between the client and the job's threads.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::ws::{Message, WebSocket};
use polycert_algebra::Context;
use polycert_core::wire::packet::Packet;
use tokio::sync::{OwnedSemaphorePermit, mpsc, oneshot};
use tokio::time::{Instant, sleep, timeout};

use super::admission::{Denial, Pass};
use super::metrics::Ending;
use super::{Server, footprint};
use crate::job::{self, JobSettings};
use crate::prove::{Halt, Link};

/// Proxies close a connection that is silent for about a minute.
const HEARTBEAT: Duration = Duration::from_secs(2);
/// No turn of challenges has more, within the default limits.
const MAX_EARLY_PACKETS: usize = 4;

/// How a connection ends, and the last thing that the client is told.
struct Farewell(Ending, Option<Packet<'static>>);

impl Farewell {
    const GONE: Self = Self(Ending::Abandoned, None);

    fn refuse(cause: impl ToString) -> Self {
        Self(Ending::Refused, Some(Packet::Refused(cause.to_string())))
    }

    fn busy(cause: &str) -> Self {
        Self(Ending::Busy, Some(Packet::Busy(cause.into())))
    }

    fn late(cause: &str) -> Self {
        Self(Ending::TimedOut, Some(Packet::GiveUp(cause.into())))
    }
}

pub(super) async fn serve(server: &Server, socket: WebSocket, settings: JobSettings) {
    let (start, mut summary) = (Instant::now(), String::new());
    let mut client = Client { server, settings, socket, early: VecDeque::new() };
    let Farewell(ending, last) = match timeout(server.config.job_time, client.work(&mut summary)).await {
        Ok(Ok(farewell) | Err(farewell)) => farewell,
        Err(_) => Farewell::late("the job ran past the prover's --job-timeout"),
    };
    server.metrics.count(ending);
    tracing::info!(
        ending = ending.name(),
        job = summary,
        ms = start.elapsed().as_millis() as u64,
        "connection ended"
    );
    if let Some(packet) = last {
        let _ = client.send(packet.encode()).await;
    }
    // Closing with unread data would reset the connection, and could destroy the last packets.
    let linger = async { while client.next_packet().await.is_ok() {} };
    let _ =
        timeout(if matches!(ending, Ending::TimedOut) { HEARTBEAT / 8 } else { server.config.idle }, linger)
            .await;
}

struct Client<'a> {
    server: &'a Server,
    settings: JobSettings,
    socket: WebSocket,
    early: VecDeque<Vec<u8>>,
}

impl Client<'_> {
    async fn work(&mut self, summary: &mut String) -> Result<Farewell, Farewell> {
        let (server, limits) = (self.server, self.settings.limits);
        let (request, upload) = self.read_request().await?;
        // The problem is read once to size it, and again by the job, so that only bytes wait in the queue.
        let inspection = async {
            let reader = server.admission.readers.clone().acquire_owned().await;
            let inspect = move || {
                let problem = job::read_request(&request, &limits);
                let facts = problem.map(|problem| (problem.summary(), footprint::estimate(&problem)));
                drop(reader);
                facts.map(|facts| (request, facts))
            };
            tokio::task::spawn_blocking(inspect).await
        };
        let inspected = self
            .wait("reading the problem", inspection)
            .await?
            .map_err(|_| Farewell(Ending::Panicked, None))?;
        let (request, (description, estimate)) = inspected.map_err(Farewell::refuse)?;
        *summary = description;
        let pass =
            self.wait("waiting in the queue", server.admission.admit(estimate)).await?.map_err(|denial| {
                match denial {
                    Denial::QueueIsFull => Farewell::busy("its queue is full"),
                    Denial::TooLarge(need) => Farewell::refuse(format!(
                        "it needs about {need} MiB, which is over the prover's --memory"
                    )),
                }
            })?;
        drop(upload);
        self.relay(request, pass).await
    }

    async fn read_request(&mut self) -> Result<(Vec<u8>, Vec<OwnedSemaphorePermit>), Farewell> {
        let (mut request, mut permits) = (Vec::new(), Vec::new());
        loop {
            match Packet::decode(&self.expect_packet().await?) {
                Some(Packet::Part(bytes)) if permits.len() < self.server.config.capacity.memory as usize => {
                    let permit = self.server.admission.uploads.clone().try_acquire_owned();
                    permits.push(permit.map_err(|_| Farewell::busy("it holds too many requests"))?);
                    request.extend_from_slice(bytes);
                }
                Some(Packet::Part(_)) => {
                    return Err(Farewell::refuse("the request is over a quarter of the prover's --memory"));
                }
                Some(Packet::End(_, bytes)) => {
                    request.extend_from_slice(bytes);
                    return Ok((request, permits));
                }
                _ => return Err(Farewell::refuse("a packet is malformed")),
            }
        }
    }

    async fn relay(&mut self, request: Vec<u8>, pass: Pass) -> Result<Farewell, Farewell> {
        let (sender, calls) = mpsc::channel(2);
        let (settings, context) = (self.settings, CancelOnDrop(Arc::default()));
        let shared = context.0.clone();
        let worker = tokio::task::spawn_blocking(move || {
            let _pass = pass;
            job::run(request, &mut Relay(sender), &settings, &shared)
        });
        match self.answer_calls(calls).await {
            // A client that has all it needs may leave before the job has tidied up.
            Ok(()) | Err(Farewell(Ending::Abandoned, _)) => {
                drop(context);
                Ok(Farewell(worker.await.map_or(Ending::Panicked, Ending::from), None))
            }
            Err(farewell) => Err(farewell),
        }
    }

    async fn answer_calls(&mut self, mut calls: mpsc::Receiver<Call>) -> Result<(), Farewell> {
        let mut stage = String::new();
        while let Some(call) = self.wait(&stage, calls.recv()).await? {
            match call {
                Call::Send(packet) => {
                    if let Some(Packet::Progress(text)) = Packet::decode(&packet) {
                        stage = text;
                    }
                    self.send(packet).await?;
                }
                Call::Receive(reply) => drop(reply.send(self.expect_packet().await?)),
            }
        }
        Ok(())
    }

    /// Awaits `work`. Meanwhile it keeps the connection alive, and notices if the client leaves.
    async fn wait<T>(&mut self, stage: &str, work: impl Future<Output = T>) -> Result<T, Farewell> {
        let mut work = std::pin::pin!(work);
        loop {
            tokio::select! {
                biased;
                value = &mut work => return Ok(value),
                packet = self.next_packet() => {
                    // A quick client may answer before the job has asked.
                    self.early.push_back(packet?);
                    if self.early.len() > MAX_EARLY_PACKETS {
                        return Err(Farewell::refuse("packets came out of turn"));
                    }
                    continue;
                }
                () = sleep(HEARTBEAT) => {}
            }
            self.send(Packet::Progress(stage.into()).encode()).await?;
            self.transmit(Message::Ping(Vec::new().into())).await?;
        }
    }

    async fn next_packet(&mut self) -> Result<Vec<u8>, Farewell> {
        loop {
            match self.socket.recv().await {
                Some(Ok(Message::Binary(packet))) => return Ok(packet.into()),
                Some(Ok(Message::Text(_))) => return Err(Farewell::refuse("messages must be binary")),
                Some(Ok(_)) => {}
                Some(Err(_)) | None => return Err(Farewell::GONE),
            }
        }
    }

    async fn expect_packet(&mut self) -> Result<Vec<u8>, Farewell> {
        if let Some(packet) = self.early.pop_front() {
            return Ok(packet);
        }
        let packet = timeout(self.server.config.idle, self.next_packet()).await;
        packet.map_err(|_| Farewell::late("the verifier was silent past the prover's --idle-timeout"))?
    }

    async fn send(&mut self, packet: Vec<u8>) -> Result<(), Farewell> {
        self.transmit(Message::binary(packet)).await
    }

    async fn transmit(&mut self, message: Message) -> Result<(), Farewell> {
        let sent = timeout(self.server.config.idle, self.socket.send(message)).await;
        sent.map_err(|_| Farewell(Ending::TimedOut, None))?.map_err(|_| Farewell::GONE)
    }
}

struct CancelOnDrop(Arc<Context>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// What the job's thread asks of the socket.
enum Call {
    Send(Vec<u8>),
    Receive(oneshot::Sender<Vec<u8>>),
}

struct Relay(mpsc::Sender<Call>);

impl Link for Relay {
    fn send(&mut self, packet: Vec<u8>) -> Result<(), Halt> {
        self.0.blocking_send(Call::Send(packet)).map_err(|_| Halt::Gone)
    }

    fn receive(&mut self) -> Result<Vec<u8>, Halt> {
        let (reply, packet) = oneshot::channel();
        self.0.blocking_send(Call::Receive(reply)).map_err(|_| Halt::Gone)?;
        packet.blocking_recv().map_err(|_| Halt::Gone)
    }
}
