//! What a run tells its caller: events while it lasts, and a report at the end.

use serde::Serialize;

use crate::{Problem, Task, Value};

/// The outcome of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The claim is true, up to the report's error probability.
    Accepted,
    /// The claim is false, up to the report's error probability.
    Refuted,
    /// The prover gave up or failed a check. That says nothing about the claim.
    Unproven,
}

/// The verdict, and what it cost. It serialises to the JSON report.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The outcome.
    pub verdict: Verdict,
    /// The task.
    pub task: Task,
    /// The result or the claim, only when it was accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<Value>,
    /// The unimodular transform, when it was asked for and accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transform: Option<Value>,
    /// Why the claim is refuted or unproven.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// A wrong acceptance or refutation has probability at most 2^-`security_bits` per attempt.
    pub security_bits: f64,
    /// How often the verifier waited for the prover, the request included.
    pub round_trips: usize,
    /// The encoded size of the inputs, and of the claim or result.
    pub statement_bytes: usize,
    /// The size of everything else that was said, in both directions.
    pub proof_bytes: usize,
    /// The prover's word for the time that the result took.
    pub compute_ms: f64,
    /// The prover's word for the time that the proof took.
    pub prove_ms: f64,
    /// The verifier's own time, without encoding the request or waiting.
    pub verify_ms: f64,
    /// The certificate, when one was asked for and the verdict is not `Unproven`.
    #[serde(skip)]
    pub certificate: Option<Vec<u8>>,
}

impl Report {
    /// Withdraws the verdict on `proved`, unless that is the `expected` problem.
    #[doc(hidden)]
    pub fn confine_to(&mut self, proved: &Problem, expected: &Problem) {
        if proved != expected {
            self.withdraw(format!("the certificate is about another problem ({})", proved.summary()));
        }
    }

    pub(crate) fn withdraw(&mut self, reason: String) {
        (self.verdict, self.reason, self.result, self.transform) =
            (Verdict::Unproven, Some(reason), None, None);
    }
}

/// One step of the conversation.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's own line names its fields")]
pub enum Event {
    /// The prover says what it is doing. The text is the prover's, with control characters removed.
    Progress { text: String },
    /// The challenge field is fixed: an extension of this degree, with about 2^bits elements.
    Field { degree: usize, bits: f64 },
    /// A protocol starts, inside those that have not ended.
    Enter { protocol: &'static str },
    /// The innermost protocol accepts.
    Leave,
    /// The verifier sends a challenge.
    Challenge { label: &'static str, bytes: usize, summary: String },
    /// The prover sends a message.
    Message { label: &'static str, bytes: usize, summary: String },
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
