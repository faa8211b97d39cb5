//! The matrices that a proof calls for beside the result.

use std::sync::Arc;

use polycert_algebra::Scalars;
use polycert_core::Task;
use polycert_core::field::Coefficient;
use polycert_core::instance::Answer;
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::{Factored, Helpers, Opener};

impl<K: Scalars> Opener<'_, K> {
    /// Those that the user has asked to see.
    pub fn transforms(&self, answer: &Answer<K::Elem>, _: Option<Factored<K::Elem>>) -> Helpers<K::Elem> {
        match answer {
            Answer::Matrix(basis) if self.instance.options.transform => {
                vec![Arc::new(self.algebra.transform(&self.instance.a, basis))]
            }
            _ => Vec::new(),
        }
    }

    /// All others.
    pub(super) fn hidden_helpers(
        &mut self,
        answer: Option<&Answer<K::Elem>>,
        transforms: &[Arc<PolyMatrix<K::Elem>>],
        smith: Option<Factored<K::Elem>>,
    ) -> Helpers<K::Elem> {
        let (algebra, a) = (self.algebra, &self.instance.a);
        match (self.instance.task, answer) {
            (Task::Saturated, _) if algebra.rank(a) < a.rows().min(a.cols()) => {
                vec![Arc::new(algebra.saturation(a))]
            }
            (Task::Smith, Some(Answer::Factors(factors))) => {
                let quotient = |pair: &[Poly<K::Elem>]| {
                    algebra.divide_all(&pair[1..], &pair[0]).and_then(|mut all| all.pop())
                };
                let quotients = factors.windows(2).map(|pair| quotient(pair).unwrap_or_default()).collect();
                let v = smith.unwrap_or_else(|| algebra.smith(a).transform);
                let determinant = self.unit_determinant(v.coefficient(0));
                vec![Arc::new(v), determinant, Arc::new(Matrix::row_vector(quotients))]
            }
            (Task::Approximant, Some(Answer::Matrix(basis))) => self.approximant_helpers(basis),
            _ => transforms.iter().map(|u| self.unit_determinant(u.coefficient(0))).collect(),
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
