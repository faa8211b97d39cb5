//! The WebSocket messages of a live run. The two sides take turns, and a turn is cut into packets.

use super::CONSTANT_VERSION;
use crate::error::printable;

/// The newest version of the live protocol. The verifier's first turn starts with the one that
/// it speaks.
pub const WIRE_VERSION: u64 = 3;
/// The payload of every packet of a turn but the last, which may have less.
pub const PART_LEN: usize = 1 << 18;
/// No packet is longer.
pub const MAX_PACKET_LEN: usize = PART_LEN + 17;

/// The time that a prover says it has spent so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ProverTimes {
    /// Microseconds spent on the result.
    pub compute: u64,
    /// Microseconds spent on the proof.
    pub prove: u64,
}

impl ProverTimes {
    /// A verifier has no times to tell. In their place, its request may offer a newer version.
    pub fn offering(version: Option<u64>) -> Self {
        Self {
            compute: version.unwrap_or(0),
            prove: 0,
        }
    }

    /// Raises the version that a whole request starts with to the one on offer, as far as that
    /// leaves its encoding as it is.
    pub fn accept_offer(self, request: &mut [u8]) {
        if let Some(version) = request.first_mut().filter(|version| **version > 0) {
            *version = (self.compute.min(CONSTANT_VERSION - 1) as u8).max(*version);
        }
    }
}

/// One WebSocket message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Packet<'a> {
    /// Exactly [`PART_LEN`] bytes of a turn that goes on. The fixed size rules out an endless drip.
    Part(&'a [u8]),
    /// The rest of a turn.
    End(ProverTimes, &'a [u8]),
    /// The prover is still at work.
    Progress(String),
    /// The prover stops, and says why.
    GiveUp(String),
    /// The prover has no room for the job now.
    Busy(String),
    /// The prover will never take this job: it is malformed, or over the prover's limits.
    Refused(String),
}

impl<'a> Packet<'a> {
    /// The packets of one turn.
    pub fn turn(bytes: &'a [u8], times: ProverTimes) -> impl Iterator<Item = Vec<u8>> {
        // The last packet is empty only if the turn is, so reading a turn's last byte also ends it.
        let (parts, rest) = bytes.split_at(bytes.len().saturating_sub(1) / PART_LEN * PART_LEN);
        parts
            .chunks(PART_LEN)
            .map(Self::Part)
            .chain([Self::End(times, rest)])
            .map(|packet| packet.encode())
    }

    /// The bytes of the message.
    pub fn encode(&self) -> Vec<u8> {
        match self {
            Self::Part(bytes) => [&[1], *bytes].concat(),
            Self::End(times, bytes) => [
                &[2][..],
                &times.compute.to_le_bytes(),
                &times.prove.to_le_bytes(),
                bytes,
            ]
            .concat(),
            Self::Progress(text) => [&[3], text.as_bytes()].concat(),
            Self::GiveUp(text) => [&[4], text.as_bytes()].concat(),
            Self::Busy(text) => [&[5], text.as_bytes()].concat(),
            Self::Refused(text) => [&[6], text.as_bytes()].concat(),
        }
    }

    /// Reads a message. Its text comes out short and safe to print.
    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        let (kind, body) = bytes
            .split_first()
            .filter(|_| bytes.len() <= MAX_PACKET_LEN)?;
        let text = || printable(&String::from_utf8_lossy(body), 300);
        match kind {
            1 if body.len() == PART_LEN => Some(Self::Part(body)),
            2 => {
                let (compute, body) = body.split_first_chunk()?;
                let (prove, body) = body.split_first_chunk()?;
                let times = ProverTimes {
                    compute: u64::from_le_bytes(*compute),
                    prove: u64::from_le_bytes(*prove),
                };
                Some(Self::End(times, body))
            }
            3 => Some(Self::Progress(text())),
            4 => Some(Self::GiveUp(text())),
            5 => Some(Self::Busy(text())),
            6 => Some(Self::Refused(text())),
            _ => None,
        }
    }
}

/// Whether a prover's last words say that its patience ran out. Those end with the name of its
/// flag.
pub fn is_about_a_timeout(text: &str) -> bool {
    text.ends_with("--idle-timeout") || text.ends_with("--job-timeout")
}
