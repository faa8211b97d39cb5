//! The matrices that a proof calls for beside the result.

use std::sync::Arc;

use polycert_algebra::{Scalars, polynomial};
use polycert_core::Task;
use polycert_core::blackbox::Operand;
use polycert_core::field::Coefficient;
use polycert_core::instance::Answer;
use polycert_core::matrix::{ConstantMatrix, Matrix, PolyMatrix, StoredMatrix};
use polycert_core::poly::Poly;

use super::constant::{is_linear_algebra, stored};
use super::{Helpers, Opener};
use crate::prove::form;

impl<K: Scalars> Opener<'_, K> {
    /// Those that the user has asked to see.
    pub fn transforms(&self, answer: &Answer<K::Elem>) -> Helpers<K::Elem> {
        match answer {
            _ if !self.instance.options.transform => Vec::new(),
            _ if self.instance.task == Task::Smith => self.smith_transforms(),
            Answer::Matrix(basis @ StoredMatrix::Constant(_))
                if is_linear_algebra(self.instance) =>
            {
                vec![self.constant_transform(basis)]
            }
            Answer::Matrix(basis) => {
                vec![polynomial::transform(self.algebra, &self.a(), &basis.polynomials()).into()]
            }
            _ => Vec::new(),
        }
    }

    /// All others.
    pub(super) fn hidden_helpers(
        &mut self,
        answer: Option<&Answer<K::Elem>>,
        transforms: &[StoredMatrix<K::Elem>],
    ) -> Helpers<K::Elem> {
        let algebra = self.algebra;
        let a = &self.instance.a;
        if let Some(eliminated) = self.eliminated() {
            return eliminated.helpers.clone();
        }
        if let Some(split) = self.split() {
            return self.block_helpers(split);
        }
        match (self.instance.task, answer) {
            (_, Some(_)) if self.has_constant_proofs() && self.instance.has_a_pencil() => {
                self.pencil_helpers()
            }
            (_, Some(_)) if self.is_smith_form_a_rank() => Vec::new(),
            (Task::Saturated, _) if self.has_constant_proofs() && a.is_constant() => Vec::new(),
            (Task::Saturated, _)
                if self.rank(&Operand::stored(a.clone())) < a.rows().min(a.cols()) =>
            {
                match a.as_constant() {
                    Some(a) => vec![stored(
                        self.findings
                            .factorise(algebra, a)
                            .parts
                            .echelon_form(algebra),
                    )],
                    None => vec![polynomial::saturation(algebra, &a.polynomials()).into()],
                }
            }
            (Task::Smith | Task::Minpoly | Task::Frobenius, Some(answer)) => {
                self.smith_helpers(answer, transforms)
            }
            (_, Some(_)) if self.instance.asks_for_relations() => self.common_divisor(),
            (Task::Series, _) => self.series_helpers(),
            (Task::Completion, Some(Answer::Matrix(rows))) => {
                vec![self.unit_determinant(a.stack(rows).constants())]
            }
            (Task::Approximant, Some(Answer::Matrix(basis))) => {
                self.approximant_helpers(&basis.polynomials())
            }
            _ => transforms
                .iter()
                .map(|u| self.unit_determinant(u.constants()))
                .collect(),
        }
    }

    /// The smaller normal form of A above B, unless that is the identity.
    fn common_divisor(&self) -> Helpers<K::Elem> {
        let [a, b] = self.instance.operands();
        let popov = polynomial::popov(
            self.algebra,
            Arc::unwrap_or_clone(form(self.algebra, &a.above(&b))),
            &vec![0; a.cols()],
        )
        .matrix;
        if popov.degree() <= Some(0) {
            return Vec::new();
        }
        let hermite = polynomial::hermite(self.algebra, popov.clone(), false).matrix;
        vec![StoredMatrix::from(if hermite.size() < popov.size() {
            hermite
        } else {
            popov
        })]
    }

    pub(super) fn approximant_helpers(&self, basis: &PolyMatrix<K::Elem>) -> Helpers<K::Elem> {
        let a = &self.instance.a.polynomials();
        let options = &self.instance.options;
        let order = options.order.unwrap_or(0);
        let leading = basis.leading_matrix(&options.shift_or_zero(a.rows()));
        let residual = polynomial::partial_product(self.algebra, basis, a, order..order + 1);
        vec![
            residual.into(),
            self.unit_determinant(Arc::new((&leading).into())),
        ]
    }

    /// A determinant as a 1x1 helper. A false claim may leave none, and then 1 stands in.
    pub(super) fn unit_determinant(
        &self,
        matrix: Arc<ConstantMatrix<K::Elem>>,
    ) -> StoredMatrix<K::Elem> {
        let determinant =
            (matrix.rows() == matrix.cols()).then(|| self.determinant_of_constants(&matrix));
        Matrix::row_vector(vec![
            determinant
                .filter(|unit| !unit.is_zero())
                .map_or_else(Poly::one, Poly::constant),
        ])
        .into()
    }
}
