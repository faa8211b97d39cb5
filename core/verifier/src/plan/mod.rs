//! From a problem and the prover's opening to the statements that settle it.
//!
//! The opening is everything that the prover sends over the input's field: its result, whether it
//! proves or refutes, and any helper matrix. Both sides then derive the same [`Plan`], and only
//! after that is the challenge field chosen. The paper's protocols that merely combine others live
//! here.

mod ceiling;
mod constant;
mod modules;
mod normal_form;
mod opening;
mod operands;
mod pencil;
mod proof;
mod refutation;
mod relations;
mod requirements;
mod shape;
pub mod smith;

pub(crate) use ceiling::opening_ceiling;
pub(crate) use normal_form::align_transform;
pub use opening::{Evidence, Opening, Stance};
pub(crate) use refutation::first_difference;
pub use requirements::{Condition, Requirement, requirements};
pub use shape::inspect_claim;
pub(crate) use shape::inspect_result;

use crate::field::{Domain, Element, Field};
use crate::instance::{Answer, AnswerKind, Instance, Task};
use crate::matrix::StoredMatrix;
use crate::protocol::{Budget, Protocol, Statement};
use crate::reason::Reason;

/// Why something is wrong on its face, in words for the user.
pub type Flaw = String;

/// What must be certified, and what follows.
#[derive(Debug)]
pub struct Plan<E> {
    /// The statements, in the order of their proofs.
    pub statements: Vec<Statement<E>>,
    /// Why the claim is false once they hold. If absent, they make it true.
    pub refutation: Option<Reason>,
}

impl<E: Element> Plan<E> {
    /// The plan that follows from an opening in this version, unless the opening is flawed.
    pub fn new<K: Field<Elem = E>>(
        instance: &Instance<K>,
        opening: &Opening<E>,
        version: u64,
    ) -> Result<Self, Flaw> {
        let (statements, reason) = match &opening.stance {
            Stance::Prove(result) => {
                if result.is_some() != instance.wants_result() {
                    return Err("a result is missing, or was not asked for".into());
                }
                let origin = if result.is_some() {
                    Origin::Prover
                } else {
                    Origin::User
                };
                let answer = result.as_ref().or(instance.claim.as_ref());
                let statements = proof::statements(
                    instance,
                    answer,
                    origin,
                    &opening.helpers,
                    instance.options.transform,
                    version,
                )?;
                return Ok(Self {
                    statements,
                    refutation: None,
                });
            }
            Stance::Correct(truth) => {
                let claim = instance
                    .claim
                    .as_ref()
                    .filter(|_| instance.has_unique_result());
                let claim =
                    claim.ok_or("this problem has no claim that a correction could refute")?;
                let statements = proof::statements(
                    instance,
                    Some(truth),
                    Origin::Prover,
                    &opening.helpers,
                    false,
                    version,
                )?;
                (
                    statements,
                    refutation::first_difference(instance, claim, truth)?,
                )
            }
            Stance::Object(index, evidence) => {
                let (premises, requirements) = requirements(instance, &opening.helpers)?;
                let requirement = requirements
                    .get(*index)
                    .ok_or("there is no such requirement")?;
                let (statements, reason) = refutation::disprove(requirement, evidence)?;
                ([premises, statements].concat(), reason)
            }
        };
        Ok(Self {
            statements: vec![Statement::All(Protocol::Refutation, statements)],
            refutation: Some(reason),
        })
    }

    /// What the whole run asks of the challenge field.
    pub fn budget(&self) -> Budget {
        self.statements.iter().map(Statement::budget).sum()
    }
}

/// Who an answer comes from. More is promised of a computed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    User,
    Prover,
}

impl<K: Domain> Instance<K> {
    /// Whether a wrong claim is refuted by certifying the true result.
    pub fn has_unique_result(&self) -> bool {
        matches!(
            self.task,
            Task::Determinant | Task::Hermite | Task::Popov | Task::Smith | Task::Remainder
        ) || self.task.is_about_a_pencil()
            || self.asks_for_relations()
    }

    /// Whether the prover is to compute a result.
    pub fn wants_result(&self) -> bool {
        self.claim.is_none() && self.task.answer() != AnswerKind::None
    }

    /// Whether a failed product or system proves the user's claim false, because the prover had no
    /// part in it.
    pub(crate) fn claims_an_identity(&self, stance: &Stance<K::Elem>) -> bool {
        matches!(stance, Stance::Prove(None))
            && matches!(
                self.task,
                Task::Product | Task::Inverse | Task::Solve | Task::Kernel
            )
    }

    /// The claimed matrix, if there is one.
    pub fn claimed_matrix(&self) -> Option<&StoredMatrix<K::Elem>> {
        if let Some(Answer::Matrix(matrix)) = &self.claim {
            Some(matrix)
        } else {
            None
        }
    }
}

fn ensure(holds: bool, flaw: impl FnOnce() -> Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw()) }
}
