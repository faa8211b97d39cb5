//! An extension field, as polynomials in y over its base.

use std::sync::{Arc, OnceLock};

use polycert_verifier::field::{Coefficient, Quotient};
use polycert_verifier::matrix::Matrix;
use polycert_verifier::poly::Poly;

use crate::coefficient::{Algebra, FastField};
use crate::runtime::Context;

/// An extension, with its base prepared.
pub struct Extension<K: FastField> {
    pub ring: Quotient<K>,
    pub base: Algebra<K>,
    overflow: OnceLock<Matrix<K::Elem>>,
}

impl<K: FastField> Extension<K> {
    pub fn new(ring: &Quotient<K>, context: &Arc<Context>) -> Self {
        Self {
            ring: ring.clone(),
            base: Algebra::new(ring.base(), context),
            overflow: OnceLock::new(),
        }
    }

    /// Row i is minus the coordinates of y^(degree + i), for each such power that a product has.
    pub fn overflow(&self) -> &Matrix<K::Elem> {
        self.overflow.get_or_init(|| {
            let degree = self.ring.degree();
            let minus_one = self.ring.base().neg(K::Elem::ONE);
            let mut coordinates = Vec::with_capacity((degree - 1) * degree);
            for power in degree..2 * degree - 1 {
                let mut monomial = Poly::monomial(minus_one, power).into_coefficients();
                let element = self.ring.residue(&mut monomial);
                coordinates.extend(self.ring.digits(&element));
            }
            Matrix::new(degree - 1, degree, coordinates)
        })
    }
}
