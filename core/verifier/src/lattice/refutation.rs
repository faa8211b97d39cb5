//! The statements that make a claim about a lattice false, and the reason that the user is given.

use super::Operand;
use super::planner::{Planner, is_positive, is_unit, row};
use super::shape::positive_factors;
use crate::field::{Rational, Rationals};
use crate::instance::{Instance, Task, polys_of};
use crate::plan::{Condition, Flaw, Requirement, ensure, plain_requirements, rank, separation};
use crate::poly::Poly;
use crate::reason::Reason;

/// What a true claim makes true. `saturated` has none: its Smith form refutes it.
pub fn requirements(instance: &Instance<Rationals>) -> Vec<Requirement<Rational>> {
    let mut requirements = plain_requirements(instance);
    for requirement in &mut requirements {
        match (instance.task, &requirement.condition) {
            (Task::Inverse, _) => requirement.failure = "A has no inverse over the integers",
            (Task::Completion, Condition::Unimodular(_)) => {
                requirement.failure = "A above the claim has no inverse over the integers"
            }
            (Task::Coprime, _) => {
                requirement.failure = "the integers are not coprime";
                requirement.condition =
                    Condition::SaturatedBasis(Operand::stored(instance.a.clone()));
            }
            _ => {}
        }
    }
    requirements
}

impl Planner<'_> {
    /// The requirement with this index fails.
    pub fn disprove(&mut self, index: usize) -> Result<Reason, Flaw> {
        if (self.instance.task, index) == (Task::Saturated, 0) {
            return self.has_torsion();
        }
        let requirements = requirements(self.instance);
        let requirement = requirements
            .get(index)
            .ok_or("there is no such requirement")?;
        let reason = Reason::from(requirement.failure);
        Ok(match &requirement.condition {
            Condition::Rank(name, matrix, allowed) => {
                let found = self.index(matrix.sizes().max_rank() + 1)?;
                ensure(!allowed.contains(&found), || {
                    "that rank agrees with the claim".into()
                })?;
                self.state(rank(matrix, found));
                reason.then(format!(": {name} has rank {found}"))
            }
            Condition::Unimodular(matrix) => {
                let value = self.number()?;
                ensure(!is_unit(&value), || {
                    "that determinant agrees with the claim".into()
                })?;
                self.determinant(matrix.clone(), value.clone());
                reason
                    .then(": its determinant is ")
                    .then(&Poly::constant(value))
            }
            Condition::RationalSubset(rows, module) => {
                for statement in
                    separation(rows, module, self.index(module.sizes().max_rank() + 1)?)
                {
                    self.state(statement);
                }
                reason
            }
            Condition::Subset(rows, lattice) => {
                reason.then(format!(" (row {})", self.row_outside(rows, lattice)? + 1))
            }
            other => {
                let (rows, lattice) = other
                    .as_subset()
                    .ok_or("no evidence fits that requirement")?;
                self.row_outside(&rows, &lattice)?;
                reason
            }
        })
    }

    /// A column z takes the lattice into the multiples of e, and one of the rows elsewhere. It gives
    /// that row's index.
    fn row_outside(&mut self, rows: &Operand, lattice: &Operand) -> Result<usize, Flaw> {
        let index = self.index(rows.rows())?;
        let z = self.operand(lattice.cols(), 1)?;
        let y = self.operand(lattice.rows(), 1)?;
        let e = self.number()?;
        let quotient = self.number()?;
        let remainder = self.number()?;
        ensure(is_positive(&remainder) && remainder.is_below(&e), || {
            "the remainder is not between 0 and e".into()
        })?;
        self.product(lattice, &z, &y.times(&row([e.clone()])));
        let divided = row([quotient, remainder]).times(&row([e, 1.into()]).transposed());
        self.product(&rows.slice(index..index + 1), &z, &divided);
        Ok(index)
    }

    fn has_torsion(&mut self) -> Result<Reason, Flaw> {
        let [a, _] = self.instance.operands();
        let factors = polys_of(&self.rows(1)?);
        positive_factors(&factors, a.sizes().max_rank())?;
        let last = factors
            .last()
            .filter(|&last| !last.is_one())
            .ok_or("those factors agree with the claim")?;
        self.smith_form(&a, &factors)?;
        Ok(Reason::from("A is not saturated: its last invariant factor is ").then(last))
    }
}
