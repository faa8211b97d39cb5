//! From a problem and the prover's opening to the statements that settle it.
//!
//! The opening is everything that the prover sends over the input's field: its result, whether it
//! proves or refutes, and any helper matrix. Both sides then derive the same [`Plan`], and only
//! after that is the challenge field chosen. The paper's protocols that merely combine others live
//! here.

pub mod blocks;
mod ceiling;
mod constant;
mod echelon;
pub mod fractions;
mod modules;
mod normal_form;
mod opening;
mod operands;
mod pencil;
pub mod pivots;
mod proof;
mod refutation;
mod relations;
mod requirements;
pub mod series;
mod shape;
pub mod smith;

pub(crate) use ceiling::opening_ceiling;
pub(crate) use modules::{rank, sized};
pub(crate) use normal_form::{Form, align_transform, without_zero_rows};
pub use opening::{Evidence, Opening, Stance};
pub(crate) use refutation::{first_difference, separation};
pub(crate) use requirements::plain_requirements;
pub use requirements::{Condition, Requirement, requirements};
pub use shape::inspect_claim;
pub(crate) use shape::{at_most, inspect_dimensions, inspect_result};

use crate::blackbox::Operand;
use crate::field::{Domain, Element, Field};
use crate::instance::{Answer, AnswerKind, Instance, Task};
use crate::matrix::StoredMatrix;
use crate::protocol::{Budget, Protocol, Statement};
use crate::reason::Reason;
use crate::wire::CONSTANT_VERSION;
use pivots::Cut;

/// Why something is wrong on its face, in words for the user.
pub type Flaw = String;

/// What must be certified, and what follows.
#[derive(Debug)]
pub struct Plan<E> {
    /// The statements, in the order of their proofs.
    pub statements: Vec<Statement<E>>,
    /// Why the claim is false once they hold. If absent, they make it true.
    pub refutation: Option<Reason>,
    /// So many statements, from the first on, are the user's own. The prover has no part in their
    /// identities, so one that fails makes the claim false.
    pub claimed_identities: usize,
}

impl<E: Element> Plan<E> {
    /// The plan that follows from an opening in this version, unless the opening is flawed.
    pub fn new<K: Field<Elem = E>>(
        instance: &Instance<K>,
        opening: &Opening<E>,
        version: u64,
    ) -> Result<Self, Flaw> {
        // The other proofs of these tasks have three helpers, or none.
        if version < CONSTANT_VERSION
            || !instance.takes_pivots()
            || !matches!(opening.helpers.len(), 2 | 4)
        {
            return Self::with_helpers(instance, &opening.stance, &opening.helpers, version);
        }
        let plan = Self::with_helpers(instance, &opening.stance, &[], version)?;
        let cut = Cut::new(
            &Operand::stored(instance.a.clone()),
            &opening.helpers,
            pivots::is_nonzero,
        )?;
        let about_the_rest = plan
            .statements
            .iter()
            .map(|statement| cut.translate(&instance.field, statement));
        let statements = cut
            .premise
            .clone()
            .map(Ok)
            .into_iter()
            .chain(about_the_rest);
        Ok(Self {
            statements: statements.collect::<Result<_, _>>()?,
            ..plan
        })
    }

    fn with_helpers<K: Field<Elem = E>>(
        instance: &Instance<K>,
        stance: &Stance<E>,
        helpers: &[StoredMatrix<E>],
        version: u64,
    ) -> Result<Self, Flaw> {
        let (statements, reason) = match stance {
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
                    helpers,
                    instance.options.transform,
                    version,
                )?;
                let claimed_identities = if instance.claims_an_identity() {
                    statements.len()
                } else {
                    0
                };
                return Ok(Self {
                    statements,
                    refutation: None,
                    claimed_identities,
                });
            }
            Stance::Correct(truth) => {
                let claim = instance.claim_to_correct()?;
                let mut statements = proof::statements(
                    instance,
                    Some(truth),
                    Origin::Prover,
                    helpers,
                    false,
                    version,
                )?;
                if instance.has_fraction_result() {
                    statements.extend(fractions::differs(claim, truth));
                }
                (
                    statements,
                    refutation::first_difference(instance, claim, truth)?,
                )
            }
            Stance::Object(index, evidence) => {
                let (premises, requirements) = requirements(instance, helpers)?;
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
            claimed_identities: 0,
        })
    }

    /// What the whole run asks of the challenge field.
    pub fn budget(&self) -> Budget {
        self.statements.iter().map(Statement::budget).sum()
    }
}

/// Who an answer comes from. More is promised of a computed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    User,
    Prover,
}

impl<K: Domain> Instance<K> {
    /// Whether a wrong claim is refuted by certifying the true result.
    pub fn has_unique_result(&self) -> bool {
        matches!(
            self.task,
            Task::Determinant
                | Task::Hermite
                | Task::Popov
                | Task::Smith
                | Task::Remainder
                | Task::Series
        ) || self.task.is_about_a_pencil()
            || self.asks_for_relations()
    }

    pub(crate) fn claim_to_correct(&self) -> Result<&Answer<K::Elem>, Flaw> {
        let claim = self.claim.as_ref().filter(|_| self.has_unique_result());
        claim.ok_or_else(|| "this problem has no claim that a correction could refute".into())
    }

    /// Whether the prover is to compute a result.
    pub fn wants_result(&self) -> bool {
        self.claim.is_none() && self.task.answer() != AnswerKind::None
    }

    /// Whether a failed product or system proves the user's claim false, because the prover had no
    /// part in it.
    fn claims_an_identity(&self) -> bool {
        self.claim.is_some()
            && matches!(
                self.task,
                Task::Product | Task::Inverse | Task::Solve | Task::Kernel | Task::Echelon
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

pub(crate) fn ensure(holds: bool, flaw: impl FnOnce() -> Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw()) }
}
