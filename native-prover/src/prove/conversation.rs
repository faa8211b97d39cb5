//! The prover's end of the conversation. It takes turns as the verifier's channel does.

use std::any::Any;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use polycert_core::Error;
use polycert_core::field::Wide;
use polycert_core::wire::packet::{Packet, ProverTimes};
use polycert_core::wire::{Reader, Writer};

/// No turn of challenges is longer than two vectors of the widest elements, in this many dimensions or
/// in those of the problem.
const LEAST_SIDE: usize = 50_000;

/// Why a prover stopped early.
#[derive(Debug)]
pub enum Halt {
    /// The verifier has left.
    Gone,
    /// The verifier sent something invalid.
    Refused(String),
}

/// The statements of a verifier in this process.
pub type Loan = Arc<dyn Any + Send + Sync>;

/// Carries packets to a verifier and back. Both calls block.
pub trait Link: Send {
    fn send(&mut self, packet: Vec<u8>) -> Result<(), Halt>;
    fn receive(&mut self) -> Result<Vec<u8>, Halt>;

    /// Where the verifier's statements arrive, if it is in this process.
    fn loans(&self) -> Option<&Receiver<Loan>> {
        None
    }

    /// Waits for a whole turn of at most `max_len` bytes.
    fn receive_turn(&mut self, max_len: usize) -> Result<Vec<u8>, Halt> {
        let mut turn = Vec::new();
        loop {
            match Packet::decode(&self.receive()?) {
                Some(Packet::Part(bytes)) if turn.len() + bytes.len() <= max_len => {
                    turn.extend_from_slice(bytes)
                }
                Some(Packet::End(_, bytes)) => {
                    turn.extend_from_slice(bytes);
                    return Ok(turn);
                }
                _ => {
                    return Err(Halt::Refused(
                        "a packet is malformed, or a turn is too long".into(),
                    ));
                }
            }
        }
    }
}

pub struct Conversation<'l> {
    link: &'l mut dyn Link,
    /// The newest version that the verifier understands.
    pub version: u64,
    /// The longer side of the problem's matrix.
    pub side: usize,
    /// What the prover has said in its current turn. Absent during the verifier's turn.
    outbox: Option<Writer>,
    /// Whether the verifier's turn has yet to arrive.
    is_waiting: bool,
    inbox: Vec<u8>,
    read: usize,
    /// When the prover last stopped waiting.
    resumed: Instant,
    computing: Duration,
    proving: Duration,
}

impl<'l> Conversation<'l> {
    /// A conversation in which the request has just arrived.
    pub fn new(link: &'l mut dyn Link, version: u64) -> Self {
        let inbox = Vec::new();
        let resumed = Instant::now();
        let zero = Duration::ZERO;
        Self {
            link,
            version,
            side: 0,
            outbox: None,
            is_waiting: false,
            inbox,
            read: 0,
            resumed,
            computing: zero,
            proving: zero,
        }
    }

    /// From this moment on, time counts as proving.
    pub fn end_computing(&mut self, end: Instant) {
        self.computing = end - self.resumed;
        self.resumed = end;
    }

    pub fn progress(&mut self, text: &str) -> Result<(), Halt> {
        self.link.send(Packet::Progress(text.into()).encode())
    }

    /// Adds to the prover's turn, which is sent when a challenge is needed.
    pub fn say(&mut self, write: impl FnOnce(&mut Writer)) {
        write(self.outbox.get_or_insert_default());
    }

    pub fn hear<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'_>) -> Result<T, Error>,
    ) -> Result<T, Halt> {
        self.flush()?;
        if std::mem::take(&mut self.is_waiting) {
            self.inbox = self
                .link
                .receive_turn(2 * size_of::<Wide>() * self.side.max(LEAST_SIDE))?;
            self.read = 0;
            self.resumed = Instant::now();
        }
        let mut reader = Reader(&self.inbox[self.read..]);
        let value = read(&mut reader)
            .map_err(|error| Halt::Refused(format!("a challenge is not valid: {error}")))?;
        self.read = self.inbox.len() - reader.0.len();
        Ok(value)
    }

    pub fn can_borrow(&self) -> bool {
        self.link.loans().is_some()
    }

    /// Ends the turn with the opening, and waits for the verifier's statements.
    pub fn borrow<T: Any + Send + Sync>(&mut self) -> Result<Arc<T>, Halt> {
        self.flush()?;
        self.link
            .loans()
            .and_then(|loans| loans.recv().ok()?.downcast().ok())
            .ok_or(Halt::Gone)
    }

    /// Ends the prover's turn.
    pub fn flush(&mut self) -> Result<(), Halt> {
        let Some(turn) = self.outbox.take() else {
            return Ok(());
        };
        self.is_waiting = true;
        self.proving += self.resumed.elapsed();
        let times = ProverTimes {
            compute: self.computing.as_micros() as u64,
            prove: self.proving.as_micros() as u64,
        };
        Packet::turn(&turn.0, times).try_for_each(|packet| self.link.send(packet))
    }
}
