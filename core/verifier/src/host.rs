//! What the verifier needs from its surroundings, and tells them while it runs.

use serde::Serialize;

/// One step of the conversation.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's own line names its fields")]
pub enum Event {
    /// The prover says what it is doing. The text is the prover's, with control characters removed.
    Progress { text: String },
    /// Over QQ, the verifier has drawn this prime, in decimal, and the rest runs modulo it.
    Prime { prime: String, bits: u64 },
    /// The challenge field is fixed: an extension of this degree, with about 2^bits elements.
    Field { degree: usize, bits: f64 },
    /// A protocol starts, inside those that have not ended.
    Enter { protocol: &'static str },
    /// The innermost protocol accepts.
    Leave,
    /// The verifier sends a challenge.
    Challenge {
        label: &'static str,
        bytes: usize,
        summary: String,
    },
    /// The prover sends a message.
    Message {
        label: &'static str,
        bytes: usize,
        summary: String,
    },
    /// The verifier makes a check.
    Check { name: &'static str, passed: bool },
}

/// What the verifier needs from its surroundings, besides a prover.
pub trait Host {
    /// Milliseconds on a monotonic clock.
    fn now_ms(&self) -> f64;

    /// Observes one step.
    fn event(&self, _event: Event) {}
}
