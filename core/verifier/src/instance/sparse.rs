//! Which problems keep their sparse matrices sparse.

use super::{Answer, Instance, Task};
use crate::field::Domain;
use crate::limits::{Allowance, enforce};
use crate::matrix::StoredMatrix;
use crate::{Error, Limits};

impl<K: Domain> Instance<K> {
    /// Whether an input has the sparse form.
    pub fn is_sparse(&self) -> bool {
        self.a.is_sparse() || self.b.is_sparse()
    }

    /// Whether there are algorithms and proofs for it that never store the zeros of A.
    fn has_sparse_methods(&self) -> bool {
        let has_such_a_task = match self.task {
            Task::Smith => self.quotient.is_none() && !self.options.transform,
            Task::Solve => !self.ring.field.is_integral(),
            task => matches!(
                task,
                Task::Singular
                    | Task::NonSingular
                    | Task::Rank
                    | Task::RankAtLeast
                    | Task::RankAtMost
                    | Task::Determinant
                    | Task::Charpoly
                    | Task::Product
                    | Task::Saturated
            ),
        };
        has_such_a_task
            && !self.has_fraction_result()
            && self.a.is_constant()
            && self.b.is_constant()
    }

    /// The same problem, with a dense form for each matrix that needs one.
    pub(super) fn with_suitable_forms(mut self, limits: &Limits) -> Result<Self, Error> {
        let task = self.task.name();
        let explain = |error| match error {
            Error::Limit { what, name, limit } => Error::Limit {
                what: format!("`{task}` needs a dense form here, and {what}"),
                name,
                limit,
            },
            other => other,
        };
        let mut allowance = Allowance::for_problem(limits);
        let field = &self.ring.field;
        let zero_bits = field.characteristic().bits() as usize * field.degree();
        let is_kept = self.has_sparse_methods();
        if is_kept && self.task == Task::Solve && self.is_sparse() {
            // A solution is dense.
            let longer = self.a.rows().max(self.a.cols());
            allowance
                .zeros(longer as u64 * self.b.cols() as u64, zero_bits)
                .map_err(explain)?;
        }
        let claim = match &mut self.claim {
            Some(Answer::Matrix(matrix) | Answer::Solution(matrix, _)) => Some(matrix),
            _ => None,
        };
        let matrices = [&mut self.a, &mut self.b].into_iter().chain(claim);
        for matrix in matrices.filter(|matrix| !is_kept && matrix.is_sparse()) {
            let longer = matrix.rows().max(matrix.cols()) as u64;
            enforce("a dimension of", longer, "dimension", limits.dimension)
                .and_then(|_| allowance.zeros(matrix.area(), zero_bits))
                .map_err(explain)?;
            *matrix = matrix.dense();
        }
        Ok(self)
    }

    /// Whether a version without the sparse form could hold its matrices, under the default limits.
    pub(super) fn fits_dense_forms(&self) -> bool {
        let fits = |matrix: &StoredMatrix<K::Elem>| {
            !matrix.is_sparse() || matrix.rows().max(matrix.cols()) <= Limits::default().dimension
        };
        fits(&self.a) && fits(&self.b)
    }
}
