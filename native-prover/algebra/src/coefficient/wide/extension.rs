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
    folding: OnceLock<Matrix<K::Elem>>,
}

impl<K: FastField> Extension<K> {
    pub fn new(ring: &Quotient<K>, context: &Arc<Context>) -> Self {
        Self {
            ring: ring.clone(),
            base: Algebra::new(ring.base(), context),
            overflow: OnceLock::new(),
            folding: OnceLock::new(),
        }
    }

    /// Row i is minus the coordinates of y^(degree + i), for each such power that a product has.
    pub fn overflow(&self) -> &Matrix<K::Elem> {
        self.overflow.get_or_init(|| {
            let degree = self.ring.degree();
            let coordinates = (degree..2 * degree - 1).flat_map(|power| self.minus_power(power));
            Matrix::new(degree - 1, degree, coordinates.collect())
        })
    }

    /// Column degree * s + t is minus the coordinates of y^(s + t).
    pub fn folding(&self) -> &Matrix<K::Elem> {
        self.folding.get_or_init(|| {
            let degree = self.ring.degree();
            let powers = Vec::from_iter((0..2 * degree - 1).map(|power| self.minus_power(power)));
            Matrix::from_fn(degree, degree * degree, |i, pair| {
                powers[pair / degree + pair % degree][i]
            })
        })
    }

    /// The coordinates of -y^power.
    fn minus_power(&self, power: usize) -> Vec<K::Elem> {
        let minus_one = self.ring.base().neg(K::Elem::ONE);
        let mut monomial = Poly::monomial(minus_one, power).into_coefficients();
        self.ring
            .digits(&self.ring.residue(&mut monomial))
            .collect()
    }
}
