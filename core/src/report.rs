//! The verifier's judgement, in the user's names.

use serde::Serialize;

use crate::problem::hints;
use crate::text::{Printer, Role, write_answers};
use crate::{Format, Problem, Task, Value, Verdict};
use polycert_verifier::{Cost, Judgement};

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
    /// What was skipped in the problem's texts, or is valid but suspect.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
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
    pub(crate) fn new(problem: &Problem, judgement: Judgement) -> Self {
        let ring = problem.instance.ring();
        let value = |answer, role| Value { ring: ring.clone(), answer, role, notes: Vec::new() };
        let Cost { round_trips, statement_bytes, proof_bytes, compute_ms, prove_ms, verify_ms } =
            judgement.cost;
        let explain = |reason| {
            let is_refuted = judgement.verdict == Verdict::Refuted;
            let hints = if is_refuted { hints(problem, judgement.correction.as_ref()) } else { Vec::new() };
            [vec![Printer(ring).reason(&reason)], hints].concat().join("; ")
        };
        Self {
            verdict: judgement.verdict,
            task: problem.task(),
            result: judgement.result.map(|answer| value(answer, Role::Result)),
            transform: judgement.transform.map(|answer| value(answer, Role::Transform)),
            reason: judgement.reason.map(explain),
            notes: problem.notes.clone(),
            security_bits: judgement.security_bits,
            round_trips,
            statement_bytes,
            proof_bytes,
            compute_ms,
            prove_ms,
            verify_ms,
            certificate: judgement.certificate,
        }
    }

    /// The result and its transform as one file, which declares their ring once.
    #[doc(hidden)]
    pub fn write_results(&self, format: Format) -> Option<Vec<u8>> {
        let ring = &self.result.as_ref()?.ring;
        let parts: Vec<_> =
            self.result.iter().chain(&self.transform).map(|value| (value.role, &value.answer)).collect();
        Some(write_answers(ring, &parts, format))
    }

    /// Withdraws the verdict on `proved`, unless that is the `expected` problem.
    #[doc(hidden)]
    pub fn confine_to(&mut self, proved: &Problem, expected: &Problem) {
        self.notes.extend_from_slice(&expected.notes);
        if proved != expected {
            self.verdict = Verdict::Unproven;
            self.reason = Some(format!("the certificate is about another problem ({})", proved.summary()));
            self.result = None;
            self.transform = None;
        }
    }
}
