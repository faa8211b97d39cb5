//! Each task's result, and the helper matrices that its proof calls for.

use std::sync::Arc;

use polycert_algebra::Scalars;
use polycert_core::Task;
use polycert_core::field::Coefficient;
use polycert_core::instance::Answer;
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::{Helpers, Opener};

/// A result, and for a Smith form the transform that came with it.
type Computed<E> = (Answer<E>, Option<PolyMatrix<E>>);

impl<K: Scalars> Opener<'_, K> {
    /// The result, unless there is none.
    pub(super) fn compute(&self) -> Option<Computed<K::Elem>> {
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

    /// The helpers for a proof of `answer`. A refutation has no use for the user's transform.
    pub(super) fn helpers(
        &self,
        answer: Option<&Answer<K::Elem>>,
        smith_transform: Option<PolyMatrix<K::Elem>>,
        is_offered: bool,
    ) -> Helpers<K::Elem> {
        let (algebra, a) = (self.algebra, &self.instance.a);
        let with_determinant = |u: PolyMatrix<K::Elem>| {
            let determinant = self.unit_determinant(u.coefficient(0));
            vec![Arc::new(u), determinant]
        };
        match (self.instance.task, answer) {
            (Task::Saturated, _) if algebra.rank(a) < a.rows().min(a.cols()) => {
                vec![Arc::new(algebra.saturation(a))]
            }
            (Task::Smith, Some(Answer::Factors(factors))) => {
                let quotient = |pair: &[Poly<K::Elem>]| {
                    algebra.divide_all(&pair[1..], &pair[0]).and_then(|mut all| all.pop())
                };
                let quotients = factors.windows(2).map(|pair| quotient(pair).unwrap_or_default()).collect();
                let mut helpers =
                    with_determinant(smith_transform.unwrap_or_else(|| algebra.smith(a).transform));
                helpers.push(Arc::new(Matrix::row_vector(quotients)));
                helpers
            }
            (Task::Approximant, Some(Answer::Matrix(basis))) => self.approximant_helpers(basis),
            (_, Some(Answer::Matrix(basis))) if is_offered && self.instance.options.transform => {
                with_determinant(algebra.transform(a, basis))
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn approximant_helpers(&self, basis: &PolyMatrix<K::Elem>) -> Helpers<K::Elem> {
        let (a, options) = (&self.instance.a, &self.instance.options);
        let order = options.order.unwrap_or(0);
        let residual = self.algebra.partial_product(basis, a, order..order + 1);
        vec![
            Arc::new(residual),
            self.unit_determinant(basis.leading_matrix(&options.shift_or_zero(a.rows()))),
        ]
    }

    /// A determinant as a 1x1 helper. A false claim may leave none, and then 1 stands in.
    fn unit_determinant(&self, matrix: Matrix<K::Elem>) -> Arc<PolyMatrix<K::Elem>> {
        let determinant = (matrix.rows() == matrix.cols()).then(|| self.algebra.constant_determinant(matrix));
        Arc::new(Matrix::row_vector(vec![
            determinant.filter(|unit| !unit.is_zero()).map_or_else(Poly::one, Poly::constant),
        ]))
    }
}
