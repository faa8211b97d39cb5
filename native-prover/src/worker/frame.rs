//! What a server and its worker say to each other: a kind, a length and that many bytes.

/// The bytes before a frame's body.
pub const HEAD_LEN: usize = 9;

/// What a frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// To the worker: a request.
    Job,
    /// To the worker: a request to cheat on.
    DishonestJob,
    /// Either way: a packet from the verifier or for it.
    Packet,
    /// To the server: the job waits for a packet.
    Listening,
    /// To the server: the worker has started, or its job is over, and it can take one.
    Ready,
    /// To the server: the job is over, and was not a valid one.
    Refused,
    /// To the server: the job is over, through a fault of polycert's.
    Panicked,
}

impl Kind {
    const ALL: [Self; 7] = [
        Self::Job,
        Self::DishonestJob,
        Self::Packet,
        Self::Listening,
        Self::Ready,
        Self::Refused,
        Self::Panicked,
    ];

    /// The head of a frame of this kind.
    pub fn head(self, len: usize) -> [u8; HEAD_LEN] {
        let mut head = [self as u8; HEAD_LEN];
        head[1..].copy_from_slice(&(len as u64).to_le_bytes());
        head
    }

    /// The kind and the length that a head announces.
    pub fn parse([kind, len @ ..]: [u8; HEAD_LEN]) -> Option<(Self, usize)> {
        Some((
            *Self::ALL.get(usize::from(kind))?,
            u64::from_le_bytes(len).try_into().ok()?,
        ))
    }
}
