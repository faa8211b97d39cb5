//! The verifier's end of the conversation, over a live prover or a recorded one.

use std::any::Any;
use std::borrow::Cow;
use std::pin::Pin;
use std::sync::Arc;

use num_bigint::BigUint;

use super::codec::exact_poly;
use super::packet::{Packet, ProverTimes, is_about_a_timeout};
use super::{Coins, Reader, Writer, packed_len};
use crate::deadline::Deadline;
use crate::field::Field;
use crate::poly::Poly;
use crate::protocol::Stop;
use crate::{Error, Event, Host};

/// The deadline is looked at after this many challenges.
const DRAWS_PER_BATCH: usize = 1024;

/// A transport operation under way.
pub type Pending<'a, T> = Pin<Box<dyn Future<Output = Result<T, Error>> + 'a>>;

/// Carries packets to a prover and back, in order.
pub trait Transport {
    /// Sends one packet.
    fn send(&mut self, packet: Vec<u8>) -> Pending<'_, ()>;

    /// Waits for one packet, and fails when the prover has been silent for too long. A message that
    /// is text, or longer than [`MAX_PACKET_LEN`](super::packet::MAX_PACKET_LEN), may be returned
    /// as an empty packet, which the verifier rejects.
    fn receive(&mut self) -> Pending<'_, Vec<u8>>;

    /// The newest version of the wire protocol that the prover is known to speak. It is asked before
    /// the first packet, if at all. With 3, constant matrices are sent packed and proved far more
    /// quickly. A server says that it speaks 3 by choosing the subprotocol `polycert.3`.
    fn version(&mut self) -> Pending<'_, u64> {
        Box::pin(std::future::ready(Ok(2)))
    }

    /// Offers the statements that follow from the opening, so that a prover in the same process
    /// need not keep its own copy of their matrices. They hold no secret, and cannot be
    /// changed.
    #[doc(hidden)]
    fn lend(&mut self, _statements: Arc<dyn Any + Send + Sync>) {}
}

/// The conversation, and the figures that a report gives about it.
pub(crate) struct Channel<'a> {
    /// Absent when a certificate is replayed.
    transport: Option<&'a mut dyn Transport>,
    host: &'a dyn Host,
    coins: Coins,
    /// What the verifier has said in its current turn. Absent during the prover's turn.
    outbox: Option<Writer>,
    inbox: Cow<'a, [u8]>,
    read: usize,
    turn_is_complete: bool,
    deadline: &'a Deadline<'a>,
    /// Everything the prover has said, when a certificate is being made.
    pub record: Option<Vec<u8>>,
    /// A newer version than the request's, which the prover may answer in.
    pub offer: Option<u64>,
    pub round_trips: usize,
    pub bytes: usize,
    pub waiting_ms: f64,
    pub prover_times: ProverTimes,
}

impl<'a> Channel<'a> {
    /// A conversation that opens with `request`.
    pub fn live(
        transport: &'a mut dyn Transport,
        request: Writer,
        coins: Coins,
        host: &'a dyn Host,
        deadline: &'a Deadline<'a>,
    ) -> Self {
        Self {
            transport: Some(transport),
            outbox: Some(request),
            ..Self::recorded(&[], coins, host, deadline)
        }
    }

    /// The replay of a prover's recorded messages.
    pub fn recorded(
        messages: &'a [u8],
        coins: Coins,
        host: &'a dyn Host,
        deadline: &'a Deadline<'a>,
    ) -> Self {
        Self {
            transport: None,
            host,
            coins,
            outbox: Some(Writer::default()),
            inbox: messages.into(),
            read: 0,
            turn_is_complete: true,
            deadline,
            record: None,
            offer: None,
            round_trips: 0,
            bytes: 0,
            waiting_ms: 0.0,
            prover_times: ProverTimes::default(),
        }
    }

    pub fn deadline(&self) -> &'a Deadline<'a> {
        self.deadline
    }

    pub fn host(&self) -> &'a dyn Host {
        self.host
    }

    pub fn lend(&mut self, statements: Arc<dyn Any + Send + Sync>) {
        if let Some(transport) = &mut self.transport {
            transport.lend(statements);
        }
    }

    pub fn draws_from_a_hash(&self) -> bool {
        self.coins.are_hashed()
    }

    pub fn digest(&self) -> [u8; 32] {
        self.coins.digest()
    }

    pub fn draw<L: Field>(&mut self, field: &L, count: usize) -> Result<Vec<L::Elem>, Stop> {
        let mut elements = Vec::with_capacity(count);
        while elements.len() < count {
            let batch = DRAWS_PER_BATCH.min(count - elements.len());
            self.deadline.admit(batch)?;
            elements.extend(self.coins.draw(field, batch)?);
        }
        Ok(elements)
    }

    /// A uniform integer below 2^bits.
    pub fn draw_integer(&mut self, bits: u64) -> Result<BigUint, Stop> {
        Ok(self.coins.draw_integer(bits)?)
    }

    /// Tells the prover the degree of the challenge field. It opens the turn after the opening.
    pub fn announce(&mut self, degree: usize) -> Result<(), Stop> {
        self.coins.absorb(&(degree as u64).to_le_bytes());
        self.say(|out| out.size(degree))
    }

    /// Adds to the verifier's turn, which is sent when an answer is needed.
    pub fn say(&mut self, write: impl FnOnce(&mut Writer)) -> Result<(), Stop> {
        if self.outbox.is_none() && self.transport.is_some() {
            self.finish()?;
        }
        let outbox = self.outbox.get_or_insert_default();
        let before = outbox.0.len();
        write(outbox);
        self.bytes += outbox.0.len() - before;
        Ok(())
    }

    /// Fails if the prover has said more than was asked.
    pub fn finish(&self) -> Result<(), Stop> {
        let drained = self.turn_is_complete && self.read == self.inbox.len();
        if drained {
            Ok(())
        } else {
            Err(Stop::malformed("the prover sent more than was asked"))
        }
    }

    /// Reads exactly `len` bytes from the prover, and decodes them.
    pub async fn read<T>(
        &mut self,
        len: usize,
        decode: impl FnOnce(&mut Reader<'_>) -> Result<T, Error>,
    ) -> Result<T, Stop> {
        let mut reader = Reader(self.take(len).await?);
        let value = decode(&mut reader).and_then(|value| reader.finish().map(|()| value));
        value.map_err(Stop::undecodable)
    }

    pub async fn integer(&mut self) -> Result<u64, Stop> {
        let mut bytes = Vec::new();
        while bytes.len() < 10 && bytes.last().is_none_or(|&byte| byte >= 0x80) {
            bytes.push(self.take(1).await?[0]);
        }
        Reader(&bytes).integer().map_err(Stop::undecodable)
    }

    /// The coefficients of a polynomial whose length has been read and bounded.
    pub async fn poly<L: Field>(&mut self, field: &L, len: usize) -> Result<Poly<L::Elem>, Stop> {
        self.read(packed_len(len, field.bits()), |reader| {
            exact_poly(reader.elements(field, len)?)
        })
        .await
    }

    async fn take(&mut self, len: usize) -> Result<&[u8], Stop> {
        if let Some(turn) = self.outbox.take() {
            self.round_trips += 1;
            self.send_turn(turn).await?;
        }
        while self.inbox.len() - self.read < len {
            self.receive_packet().await?;
        }
        let bytes = &self.inbox[self.read..][..len];
        self.read += len;
        self.bytes += len;
        self.coins.absorb(bytes);
        if let Some(record) = &mut self.record {
            append(record, bytes)?;
        }
        Ok(bytes)
    }

    async fn send_turn(&mut self, turn: Writer) -> Result<(), Stop> {
        let Some(transport) = &mut self.transport else {
            return Ok(());
        };
        let start = self.host.now_ms();
        for packet in Packet::turn(&turn.0, ProverTimes::offering(self.offer.take())) {
            prover_is_in_time(self.deadline)?;
            transport.send(packet).await?;
        }
        self.waiting_ms += self.host.now_ms() - start;
        self.inbox = Cow::default();
        self.read = 0;
        self.turn_is_complete = false;
        // Even a turn with nothing in it is awaited, which keeps the two sides in step.
        while !self.turn_is_complete && self.inbox.is_empty() {
            self.receive_packet().await?;
        }
        Ok(())
    }

    async fn receive_packet(&mut self) -> Result<(), Stop> {
        let Some(transport) = self.transport.as_mut().filter(|_| !self.turn_is_complete) else {
            return Err(Stop::malformed("the prover sent less than was asked"));
        };
        let start = self.host.now_ms();
        prover_is_in_time(self.deadline)?;
        let bytes = transport.receive().await?;
        self.waiting_ms += self.host.now_ms() - start;
        match Packet::decode(&bytes)
            .ok_or_else(|| Stop::malformed("a packet is malformed or too long"))?
        {
            Packet::Part(part) => append(self.inbox.to_mut(), part)?,
            Packet::End(times, rest) => {
                append(self.inbox.to_mut(), rest)?;
                self.prover_times = times;
                self.turn_is_complete = true;
            }
            Packet::Progress(text) => self.host.event(Event::Progress { text }),
            Packet::GiveUp(text) | Packet::Busy(text) if is_about_a_timeout(&text) => {
                return Err(Error::Timeout(format!("the prover stopped: {text}")).into());
            }
            Packet::GiveUp(text) => return Err(Stop::GaveUp(text)),
            Packet::Busy(text) => return Err(Error::Busy(text).into()),
            Packet::Refused(text) => {
                let is_old = text.starts_with("it speaks wire version");
                let advice = if is_old {
                    "; this problem needs a newer polycert on the server"
                } else {
                    ""
                };
                return Err(
                    Error::input(format!("the prover refused the job: {text}{advice}")).into(),
                );
            }
        }
        Ok(())
    }
}

fn prover_is_in_time(deadline: &Deadline<'_>) -> Result<(), Error> {
    deadline.enforce()?;
    if deadline.has_passed_now() {
        return Err(Error::Timeout(
            "the prover did not finish within the timeout".into(),
        ));
    }
    Ok(())
}

fn append(buffer: &mut Vec<u8>, bytes: &[u8]) -> Result<(), Stop> {
    buffer
        .try_reserve(bytes.len())
        .map_err(|_| Stop::malformed("it does not fit in memory"))?;
    buffer.extend_from_slice(bytes);
    Ok(())
}
