//! How a connection ends.

use polycert_core::wire::packet::Packet;

use super::metrics::Ending;

/// How a connection ends, and the last thing that the client is told.
pub struct Farewell(pub Ending, pub Option<Packet<'static>>);

impl Farewell {
    pub const GONE: Self = Self(Ending::Abandoned, None);

    pub fn refuse(cause: impl ToString) -> Self {
        Self(Ending::Refused, Some(Packet::Refused(cause.to_string())))
    }

    pub fn busy(cause: &str) -> Self {
        Self(Ending::Busy, Some(Packet::Busy(cause.into())))
    }

    /// Every client takes `Busy` for an error and not for a verdict. The cause ends with the flag's
    /// name.
    pub fn late(cause: &str) -> Self {
        Self(Ending::TimedOut, Some(Packet::Busy(cause.into())))
    }

    pub fn crashed() -> Self {
        Self(
            Ending::Panicked,
            Some(Packet::GiveUp(
                "the process that ran the job was killed, or crashed".into(),
            )),
        )
    }
}
