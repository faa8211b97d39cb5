//! The determinant, by block triangularisation as in the algorithm of Labahn, Neiger and Zhou.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::constant::echelon::is_odd;
use crate::polynomial::basis::elimination::Wanted;
use crate::polynomial::entries::{all, columns, discard, owned, row_degrees, whole};
use crate::polynomial::product::ALL;
use crate::runtime::tuning::PENCIL_DIMENSION;
use crate::{Algebra, Scalars};

impl<K: Scalars> Algebra<K> {
    /// The determinant of a square matrix.
    pub fn determinant(&self, a: &PolyMatrix<K::Elem>) -> Poly<K::Elem> {
        let is_pencil = a.rows() >= PENCIL_DIMENSION && a.degree() == Some(1);
        is_pencil
            .then(|| self.pencil_determinant(a))
            .flatten()
            .unwrap_or_else(|| self.determinant_by_blocks(a))
    }

    pub(crate) fn determinant_by_blocks(&self, a: &PolyMatrix<K::Elem>) -> Poly<K::Elem> {
        let (n, minus_one) = (a.rows(), self.field.neg(K::Elem::ONE));
        if a.degree() <= Some(0) {
            return Poly::constant(self.constant_determinant(a.coefficient(0)));
        }
        match a.entries() {
            [entry] => return entry.clone(),
            [a, b, c, d] => {
                let column = Matrix::new(2, 1, vec![d.clone(), c.scale(&self.field, minus_one)]);
                return self
                    .multiply(Matrix::row_vector(vec![a, b]), whole(&column), ALL)
                    .into_entries()
                    .remove(0);
            }
            _ => {}
        }
        if let Some(mut minors) = K::cramer(self, a) {
            return minors.remove(0);
        }
        // Short columns go first, so that long ones are touched only when few rows are left.
        let (mut order, lengths) = (all(n), a.column_lengths());
        order.sort_by_key(|&j| lengths[j]);
        let (left, right) = order.split_at(n / 2);
        let step = self.eliminate(
            owned(&columns(a, left)),
            &row_degrees(a),
            Wanted::Everything,
        );
        if step.top.len() < left.len() {
            return Poly::ZERO;
        }
        let kernel = step.rows(self, &step.kernel);
        let rest = self.multiply(whole(&kernel), columns(a, right), ALL);
        discard(kernel);
        let is_negated = is_odd([&step.top[..], &step.kernel].concat()) != is_odd(order);
        let first = self.determinant_by_blocks(&step.into_basis());
        let first = if is_negated {
            first.scale(&self.field, minus_one)
        } else {
            first
        };
        let second = self.determinant_by_blocks(&rest);
        discard(rest);
        self.poly_product(&first, &second)
    }
}
