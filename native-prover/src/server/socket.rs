//! A client's WebSocket, which times out only when the link makes no progress.
//!
//! What has been written may lie in buffers for minutes. So a long message goes out in fragments
//! with a ping after each, and the pongs, which every client sends unasked, show how far it has
//! got.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use futures_util::stream::{SplitSink, SplitStream};
use futures_util::{SinkExt, StreamExt};
use hyper::upgrade::Upgraded;
use hyper_util::rt::TokioIo;
use polycert_core::wire::packet::{MAX_PACKET_LEN, Packet};
use tokio::time::{Instant, sleep, timeout};
use tokio_tungstenite::WebSocketStream;
use tungstenite::protocol::frame::Frame;
use tungstenite::protocol::frame::coding::{CloseCode, Data, OpCode};
use tungstenite::protocol::{CloseFrame, Role, WebSocketConfig};
use tungstenite::{Bytes, Message};

use super::farewell::Farewell;
use super::meter::Metered;

/// Proxies close a connection that is silent for long, and take a silent prover for a frozen one.
const HEARTBEAT: Duration = Duration::from_secs(2);
const FRAGMENT_LEN: usize = 1 << 14;
/// What the ping after a fragment carries.
const RECEIPT: &[u8] = b"r";
/// The header of a client's control frame.
const CONTROL_HEADER_LEN: usize = 6;
/// The rest of a longer turn stays with the client until the job asks for it.
const MAX_EARLY_PACKETS: usize = 4;

type Stream = WebSocketStream<Metered<TokioIo<Upgraded>>>;

pub struct Socket {
    sink: SplitSink<Stream, Message>,
    inbound: Inbound,
    is_in_a_message: bool,
    last_sent: Instant,
}

struct Inbound {
    stream: SplitStream<Stream>,
    /// Packets that nobody has asked for yet. A quick client may answer before the job has.
    early: VecDeque<Vec<u8>>,
    /// Set once the job is over.
    discards_packets: bool,
    idle: Duration,
    bytes_read: Arc<AtomicU64>,
    /// Those of pings and pongs that show nothing, and must not keep a client its place.
    empty_bytes: u64,
    receipts_due: usize,
    /// The bytes that showed progress, and when they last grew.
    progress: (u64, Instant),
}

impl Socket {
    pub async fn new(upgraded: Upgraded, idle: Duration) -> Self {
        let bytes_read = Arc::<AtomicU64>::default();
        let metered = Metered {
            stream: TokioIo::new(upgraded),
            bytes_read: bytes_read.clone(),
        };
        let config = WebSocketConfig::default()
            .read_buffer_size(1 << 14)
            .max_message_size(Some(MAX_PACKET_LEN))
            .max_frame_size(Some(MAX_PACKET_LEN));
        let (sink, stream) = WebSocketStream::from_raw_socket(metered, Role::Server, Some(config))
            .await
            .split();
        let early = VecDeque::new();
        let progress = (0, Instant::now());
        let inbound = Inbound {
            stream,
            early,
            discards_packets: false,
            idle,
            bytes_read,
            empty_bytes: 0,
            receipts_due: 0,
            progress,
        };
        Self {
            sink,
            inbound,
            is_in_a_message: false,
            last_sent: Instant::now(),
        }
    }

    /// Awaits `work`. Meanwhile it keeps the connection alive, and notices if the client leaves.
    pub async fn wait<T>(
        &mut self,
        stage: &str,
        work: impl Future<Output = T>,
    ) -> Result<T, Farewell> {
        let mut work = std::pin::pin!(work);
        loop {
            tokio::select! {
                biased;
                value = &mut work => return Ok(value),
                farewell = self.inbound.listen() => return Err(farewell),
                () = sleep(HEARTBEAT) => {}
            }
            let progress = Message::binary(Packet::Progress(stage.into()).encode());
            self.inbound.restart_clock();
            self.write(vec![progress, Message::Ping(Bytes::new())])
                .await?;
        }
    }

    /// Waits for a packet. A client whose sending has ended in a buffer hears that it is getting
    /// through.
    pub async fn receive(&mut self) -> Result<Vec<u8>, Farewell> {
        self.inbound.restart_clock();
        loop {
            if let Some(packet) = self.inbound.early.pop_front() {
                return Ok(packet);
            }
            self.inbound.read_in_time().await?;
            if self.last_sent.elapsed() >= HEARTBEAT && self.inbound.early.is_empty() {
                self.write(vec![Message::binary(
                    Packet::Progress("receiving".into()).encode(),
                )])
                .await?;
            }
        }
    }

    pub async fn send(&mut self, packet: Vec<u8>) -> Result<(), Farewell> {
        let packet = Bytes::from(packet);
        let mut messages = Vec::new();
        for start in (0..packet.len()).step_by(FRAGMENT_LEN) {
            let end = packet.len().min(start + FRAGMENT_LEN);
            let kind = OpCode::Data(if start == 0 {
                Data::Binary
            } else {
                Data::Continue
            });
            messages.push(Message::Frame(Frame::message(
                packet.slice(start..end),
                kind,
                end == packet.len(),
            )));
            if end - start == FRAGMENT_LEN {
                messages.push(Message::Ping(RECEIPT.into()));
                self.inbound.receipts_due += 1;
            }
        }
        self.inbound.restart_clock();
        self.write(messages).await
    }

    /// Says the last words, and closes. Hanging up with unread data would reset the connection and
    /// could destroy the last packets, so it waits for the client's part of the closing
    /// handshake.
    pub async fn close(mut self, last: Option<Packet<'_>>) {
        // A message that was cut short cannot be followed by another.
        let last = last
            .filter(|_| !self.is_in_a_message)
            .map(|packet| Message::binary(packet.encode()));
        let close = Message::Close(Some(CloseFrame {
            code: CloseCode::Normal,
            reason: "".into(),
        }));
        self.inbound.restart_clock();
        self.inbound.discards_packets = true;
        if self
            .write(last.into_iter().chain([close]).collect())
            .await
            .is_ok()
        {
            while self.inbound.read_in_time().await.is_ok() {}
        }
    }

    async fn write(&mut self, messages: Vec<Message>) -> Result<(), Farewell> {
        let Self {
            sink,
            inbound,
            is_in_a_message,
            last_sent,
        } = self;
        let writing = async {
            for message in messages {
                let goes_on = matches!(&message, Message::Frame(frame) if !frame.header().is_final);
                let is_data = !message.is_ping();
                sink.feed(message).await?;
                *is_in_a_message = if is_data { goes_on } else { *is_in_a_message };
            }
            sink.flush().await
        };
        let reading = async {
            loop {
                inbound.read_in_time().await?;
            }
        };
        let outcome = tokio::select! {
            biased;
            written = writing => written.map_err(|_| Farewell::GONE),
            stopped = reading => stopped,
        };
        *last_sent = Instant::now();
        outcome
    }
}

impl Inbound {
    fn restart_clock(&mut self) {
        self.progress.1 = Instant::now();
    }

    /// Reads until the client leaves or misbehaves.
    async fn listen(&mut self) -> Farewell {
        loop {
            if let Err(farewell) = self.read().await {
                return farewell;
            }
        }
    }

    /// Reads a message if one comes soon, and fails if the link has stood still for too long.
    async fn read_in_time(&mut self) -> Result<(), Farewell> {
        timeout((self.idle / 8).min(HEARTBEAT / 4), self.read())
            .await
            .unwrap_or(Ok(()))?;
        let bytes = self
            .bytes_read
            .load(Ordering::Relaxed)
            .saturating_sub(self.empty_bytes);
        if bytes > self.progress.0 {
            self.progress = (bytes, Instant::now());
        }
        if self.progress.1.elapsed() > self.idle {
            return Err(Farewell::late(
                "the verifier was silent past the prover's --idle-timeout",
            ));
        }
        Ok(())
    }

    async fn read(&mut self) -> Result<(), Farewell> {
        if self.early.len() >= MAX_EARLY_PACKETS && !self.discards_packets {
            return std::future::pending().await;
        }
        match self.stream.next().await {
            Some(Ok(Message::Binary(_) | Message::Text(_))) if self.discards_packets => {}

            Some(Ok(Message::Binary(packet))) => self.early.push_back(packet.into()),
            Some(Ok(Message::Text(_))) => return Err(Farewell::refuse("messages must be binary")),
            Some(Ok(Message::Pong(payload))) if payload == RECEIPT && self.receipts_due > 0 => {
                self.receipts_due -= 1
            }
            Some(Ok(control)) => self.empty_bytes += (CONTROL_HEADER_LEN + control.len()) as u64,
            Some(Err(_)) | None => return Err(Farewell::GONE),
        }
        Ok(())
    }
}
