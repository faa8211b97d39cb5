//! Each task's result.

use std::sync::Arc;

use polycert_algebra::Scalars;
use polycert_core::Task;
use polycert_core::instance::Answer;
use polycert_core::matrix::{Matrix, PolyMatrix};

use super::{Factored, Opener};

/// A result, and for a Smith form the transform that came with it.
type Computed<E> = (Answer<E>, Option<Factored<E>>);

impl<K: Scalars> Opener<'_, K> {
    /// The result, unless there is none.
    pub fn compute(&self) -> Option<Computed<K::Elem>> {
        let (algebra, options) = (self.algebra, &self.instance.options);
        let (a, b) = (&*self.instance.a, &*self.instance.b);
        let answer = match self.instance.task {
            Task::Rank => Answer::Integer(algebra.rank(a)),
            Task::Determinant => Answer::Polynomial(algebra.determinant(a)),
            Task::Solve => {
                let (v, denominator) = algebra.solve(a.transpose(), &b.transpose())?;
                Answer::Solution(Arc::new(Matrix::new(v.len(), 1, v)), denominator)
            }
            Task::Product => Answer::matrix(algebra.product(a, b)),
            Task::Inverse => {
                Answer::matrix(algebra.solve_rows(&PolyMatrix::identity(a.rows()), a).expand(algebra).0)
            }
            Task::RowBasis => Answer::matrix(algebra.row_basis(a.clone())),
            Task::Saturation => Answer::matrix(algebra.saturation(a)),
            Task::Kernel if options.right => Answer::matrix(algebra.kernel(&a.transpose()).transpose()),
            Task::Kernel => Answer::matrix(algebra.kernel(a)),
            Task::Hermite => Answer::matrix(algebra.hermite(a.clone(), options.lower).matrix),
            Task::Popov => Answer::matrix(algebra.popov(a.clone(), &options.shift_or_zero(a.cols())).matrix),
            Task::Approximant => Answer::matrix(self.approximant_basis()),
            Task::Remainder => Answer::matrix(algebra.remainder(a.clone(), b)),
            Task::Smith => {
                let smith = algebra.smith(a);
                return Some((Answer::Factors(smith.factors), Some(smith.transform)));
            }
            _ => return None,
        };
        Some((answer, None))
    }

    pub(super) fn approximant_basis(&self) -> PolyMatrix<K::Elem> {
        let (a, options) = (&self.instance.a, &self.instance.options);
        self.algebra.approximant_basis(a, options.order.unwrap_or(0), &options.shift_or_zero(a.rows()))
    }
}
