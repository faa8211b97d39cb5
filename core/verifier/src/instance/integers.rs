//! What a problem over ZZ may ask.

use super::{Instance, Method, Task};
use crate::field::{Coefficient, Domain, Number};
use crate::matrix::StoredMatrix;

impl<K: Domain> Instance<K> {
    /// Whether it is over ZZ, and its answer may differ from that over QQ.
    pub fn is_about_a_lattice(&self) -> bool {
        let is_as_over_rationals = matches!(
            self.task,
            Task::Singular
                | Task::NonSingular
                | Task::Rank
                | Task::RankAtLeast
                | Task::RankAtMost
                | Task::Determinant
                | Task::Product
        );
        self.ring.field.is_integral() && !is_as_over_rationals && !self.task.is_about_a_pencil()
    }

    /// Fails unless the task, the options and the entries make sense over ZZ.
    pub(super) fn validate_integers(&self) -> Result<(), String> {
        if let Some(cause) = refusal(self.task) {
            return Err(format!(
                "`{}` does not work over ZZ: {cause}",
                self.task.name()
            ));
        }
        if self.options.fractions && self.is_about_a_lattice() {
            return Err(format!(
                "`{}` takes no fractions over ZZ; use `--field QQ`",
                self.task.name()
            ));
        }
        if self.options.method != Method::Reduced {
            return Err("`method` chooses among proofs for polynomials, and there is only one over ZZ; leave it out".into());
        }
        let is_positive = |number| matches!(number, Number::Rational(n) if !n.is_negative() && n.denominator().is_none());
        if self
            .quotient
            .as_ref()
            .is_some_and(|n| n.len() != 1 || !is_positive(n[0].to_number()))
        {
            return Err("over ZZ, the quotient must be a positive integer, such as 12".into());
        }
        let claim = self.claim.as_ref().and_then(|claim| claim.as_matrix());
        let inputs = self.task.inputs().iter().copied().zip([&self.a, &self.b]);
        inputs
            .chain(claim.as_ref().map(|claim| ("the claim", claim)))
            .try_for_each(|(name, matrix)| self.validate_entries(name, matrix))
    }

    fn validate_entries(&self, name: &str, matrix: &StoredMatrix<K::Elem>) -> Result<(), String> {
        // A monic denominator leaves rational coefficients above it, even for 1/(2x + 1).
        if let Some((i, j)) = matrix.first_fraction().filter(|_| !self.options.fractions) {
            return Err(format!(
                "{name} has a fraction in row {}, column {}, so it is not over ZZ; use `--field QQ`",
                i + 1,
                j + 1
            ));
        }
        if self.is_about_a_lattice() && !matrix.is_constant() {
            return Err(format!(
                "{name} has a polynomial entry, and ZZ[x] has no normal forms, so `{}` takes only integers over ZZ; use `--field QQ` to work over QQ[x]",
                self.task.name()
            ));
        }
        Ok(())
    }
}

fn refusal(task: Task) -> Option<&'static str> {
    match task {
        Task::Popov => {
            Some("a Popov form has the least degrees, and integers have none; use `hermite`")
        }
        Task::Approximant => Some(
            "it works modulo a power of the variable; use `kernel` with `quotient`, or `--field QQ`",
        ),
        Task::Relations => {
            Some("it needs a field to divide in; use `kernel` with `quotient`, or `--field QQ`")
        }
        Task::Echelon => Some("it needs a field to divide in; use `hermite`, or `--field QQ`"),
        Task::Remainder | Task::Series => Some("it needs a field to divide in; use `--field QQ`"),
        _ => None,
    }
}
