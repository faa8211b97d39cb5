//! What the verifier concludes.

use serde::Serialize;

use crate::instance::AnyAnswer;
use crate::reason::Reason;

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

/// The verdict, and what it cost.
#[derive(Clone, Debug)]
pub struct Conclusion {
    /// The outcome.
    pub verdict: Verdict,
    /// The result or the claim, only when it was accepted.
    pub result: Option<AnyAnswer>,
    /// The unimodular transform, when it was asked for and accepted.
    pub transform: Option<AnyAnswer>,
    /// V, beside the U of a Smith form.
    pub right_transform: Option<AnyAnswer>,
    /// Over ZZ, the generators of a Smith form and the coordinates in them, when they were asked for and
    /// accepted.
    pub generators: Option<[AnyAnswer; 2]>,
    /// The true result, when certifying it is what refuted the claim.
    pub correction: Option<AnyAnswer>,
    /// Why the claim is refuted or unproven.
    pub reason: Option<Reason>,
    /// A wrong acceptance or refutation has probability at most 2^-`security_bits` per attempt.
    pub security_bits: f64,
    /// The level asked for, if the challenges were hashes. An attempt is then one hash, tried in
    /// private.
    pub hashed_security: Option<u32>,
    /// What the run took.
    pub cost: Cost,
    /// The certificate, when one was asked for and the verdict is not `Unproven`.
    pub certificate: Option<Vec<u8>>,
}

/// What a run took.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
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
    /// The verifier's own time.
    pub verify_ms: f64,
}

impl Conclusion {
    /// No verdict yet.
    pub(crate) fn open(security: u32, statement_bytes: usize) -> Self {
        Self {
            verdict: Verdict::Unproven,
            result: None,
            transform: None,
            right_transform: None,
            generators: None,
            correction: None,
            reason: None,
            security_bits: security.into(),
            hashed_security: None,
            cost: Cost {
                statement_bytes,
                ..Cost::default()
            },
            certificate: None,
        }
    }

    pub(crate) fn refute(&mut self, reason: impl Into<Reason>) {
        self.verdict = Verdict::Refuted;
        self.reason = Some(reason.into());
    }

    /// Takes the verdict back.
    pub fn withdraw(&mut self, reason: String) {
        self.verdict = Verdict::Unproven;
        self.reason = Some(reason.into());
        self.result = None;
        self.transform = None;
        self.right_transform = None;
        self.generators = None;
        self.correction = None;
    }
}
