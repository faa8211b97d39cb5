//! Approximant bases, by the algorithms M-Basis and PM-Basis of Giorgi, Jeannerod and Villard.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::PolyMatrix;

use crate::polynomial::entries::{clip, discard, whole};
use crate::runtime::tuning;
use crate::scalars::Slices;
use crate::{Algebra, Scalars};

impl<K: Scalars> Algebra<K> {
    /// A basis of the rows p with p * a = 0 modulo x^order. It is reduced for the shift, with monic
    /// pivots on the diagonal, so its determinant is a power of x.
    pub fn approximant_basis(
        &self,
        a: &PolyMatrix<K::Elem>,
        order: usize,
        shift: &[i64],
    ) -> PolyMatrix<K::Elem> {
        self.approximants(&whole(a), order, &mut shift.to_vec())
    }

    /// The same. The shift ends as the basis's shifted row degrees.
    pub(crate) fn approximants(
        &self,
        a: &Slices<'_, K::Elem>,
        order: usize,
        shift: &mut [i64],
    ) -> PolyMatrix<K::Elem> {
        if a.entries()
            .iter()
            .all(|entry| clip(entry, 0..order).iter().all(Coefficient::is_zero))
        {
            return PolyMatrix::identity(a.rows());
        }
        if let Some(basis) = K::special_approximants(self, a, order, shift) {
            return basis;
        }
        if order <= tuning::iterative_order(a.rows(), self.field.bits(), K::Elem::WORDS) {
            return self.approximants_by_steps(a, order, shift);
        }
        // With an even first half, a generic basis has even degrees.
        let half = if order < 4 { order / 2 } else { order / 4 * 2 };
        let first = self.approximants(a, half, shift);
        let residual = self.multiply(whole(&first), a.clone(), half..order);
        let second = self.approximants(&whole(&residual), order - half, shift);
        discard(residual);
        let basis = self.product(&second, &first);
        [first, second].into_iter().for_each(discard);
        basis
    }
}
