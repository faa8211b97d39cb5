//! The verifier's conclusion, in the user's names.

use std::cmp::Ordering;

use polycert_verifier::wire::certificate::HASH_SECURITY;
use serde::Serialize;

use crate::instance::{AnyAnswer, Instance};
use crate::problem::{cokernel, hints, poles_and_zeros, show_answer};
use crate::text::{Arithmetic, Printer, Role, write_answers};
use crate::{Error, Format, Limits, Problem, Task, Value, Verdict, with_instance};
use polycert_verifier::{Conclusion, Cost};

/// The verdict, and what it cost. It serialises to the JSON report.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The outcome.
    pub verdict: Verdict,
    /// The task.
    pub task: Task,
    /// One line for each input and the claim, with its shape, its degree, its field and the form
    /// it was read in.
    pub inputs: Vec<String>,
    /// The result or the claim, only when it was accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<Value>,
    /// For an accepted Smith form over ZZ, Z^n modulo the rows of A, such as `Z^2 x (Z/2)^3 x Z/12`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<String>,
    /// For an accepted Smith-McMillan form, the product of its denominators.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub poles: Option<String>,
    /// And that of its numerators.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zeros: Option<String>,
    /// The unimodular transform, when it was asked for and accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transform: Option<Value>,
    /// For a Smith form, the V with U * A * V diagonal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub right_transform: Option<Value>,
    /// For a Smith form over ZZ, a row that generates each cyclic factor of the group's torsion.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generators: Option<Value>,
    /// With `generators`: row j is the torsion part of the unit vector j, in terms of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coordinates: Option<Value>,
    /// Why the claim is refuted or unproven.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// What was skipped in the problem's texts, or is valid but suspect there or in a certificate.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// A wrong acceptance or refutation has probability at most 2^-`security_bits` per attempt.
    pub security_bits: f64,
    /// Whether the challenges were hashes, as in a certificate. The bound then holds for each hash
    /// that the prover tries, and nobody sees the tries that fail.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub per_hash: bool,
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
    pub(crate) fn new(problem: &Problem, conclusion: Conclusion, limits: &Limits) -> Self {
        let ring = problem.instance.ring();
        let value = |answer, role| Value::of(ring, answer, role, problem.invites_sparse_results());
        let Cost {
            round_trips,
            statement_bytes,
            proof_bytes,
            compute_ms,
            prove_ms,
            verify_ms,
        } = conclusion.cost;
        let explain = |reason| {
            let is_refuted = conclusion.verdict == Verdict::Refuted;
            let hints = if is_refuted {
                hints(problem, conclusion.correction.as_ref())
            } else {
                Vec::new()
            };
            [vec![Printer(ring).reason(&reason)], hints]
                .concat()
                .join("; ")
        };
        let (generators, coordinates) = conclusion.generators.map(<(_, _)>::from).unzip();
        let group = conclusion
            .result
            .as_ref()
            .and_then(|result| cokernel(&problem.instance, result));
        let result = conclusion.result.and_then(
            |answer| with_instance!(problem.instance, instance => shown(instance, &answer, limits)),
        );
        let result = result.map(|result| result.listed_if(problem.invites_sparse_results()));
        let products = result.as_ref().and_then(|result| {
            with_instance!(problem.instance, instance => poles_and_zeros(instance, result))
        });
        let (poles, zeros) = products.map(<(_, _)>::from).unzip();
        let notes = problem
            .notes
            .iter()
            .chain(result.iter().flat_map(Value::notes));
        let notes = notes
            .cloned()
            .chain(conclusion.hashed_security.and_then(warning))
            .collect();
        Self {
            verdict: conclusion.verdict,
            task: problem.task(),
            inputs: problem.describe_inputs(),
            group,
            poles,
            zeros,
            result,
            transform: conclusion
                .transform
                .map(|answer| value(answer, Role::Transform)),
            right_transform: conclusion
                .right_transform
                .map(|answer| value(answer, Role::RightTransform)),
            generators: generators.map(|answer| value(answer, Role::Generators)),
            coordinates: coordinates.map(|answer| value(answer, Role::Coordinates)),
            reason: conclusion.reason.map(explain),
            notes,
            per_hash: conclusion.hashed_security.is_some(),
            security_bits: conclusion.security_bits,
            round_trips,
            statement_bytes,
            proof_bytes,
            compute_ms,
            prove_ms,
            verify_ms,
            certificate: conclusion.certificate,
        }
    }

    /// The result and the matrices beside it as one file, which declares their ring once.
    #[doc(hidden)]
    pub fn write_results(&self, format: Format) -> Option<Result<Vec<u8>, Error>> {
        let ring = &self.result.as_ref()?.ring;
        let parts: Vec<_> = self
            .result
            .iter()
            .chain(&self.transform)
            .chain(&self.right_transform)
            .chain(&self.generators)
            .chain(&self.coordinates)
            .map(Value::output)
            .collect();
        Some(write_answers(ring, &parts, format))
    }
}

/// A result that is too large to be written entry by entry stays a matrix and its denominator.
fn shown<K: Arithmetic>(
    instance: &Instance<K>,
    answer: &AnyAnswer,
    limits: &Limits,
) -> Option<Value> {
    let answer = answer.over()?;
    Some(
        show_answer(instance, answer, limits).unwrap_or_else(|error| {
            let mut value = Value::new(&instance.ring, answer.clone());
            value.notes.push(format!(
                "the result is a matrix `v` and one denominator, as {error}"
            ));
            value
        }),
    )
}

/// What a certificate made for this level is worth, if that is not what it says.
fn warning(security: u32) -> Option<String> {
    match security.cmp(&HASH_SECURITY) {
        Ordering::Less => Some(format!(
            "a certificate for {security} bits is weak: its bound is for each hash tried, and a prover who tries 2^{security} can forge one; use {HASH_SECURITY}"
        )),
        Ordering::Equal => None,
        Ordering::Greater => Some(format!(
            "a certificate's hash gives only {HASH_SECURITY} of the {security} bits asked for"
        )),
    }
}
