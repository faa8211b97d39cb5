//! Random matrices, which are the same for a seed on every platform.

use super::Value;
use crate::field::{AnyField, Field};
use crate::instance::{Answer, Ring};
use crate::limits::Allowance;
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::text::{Reader, RingHints};
use crate::wire::Coins;
use crate::{Error, Limits};

impl Value {
    /// A matrix with these rows, columns and largest degree, and uniform coefficients.
    #[doc(hidden)]
    pub fn random(hints: &RingHints, shape: [u64; 3], seed: u64, limits: &Limits) -> Result<Self, Error> {
        let ring = Reader::new(hints, limits)?.ring()?;
        match ring.field.field() {
            AnyField::Word(field) => over(field, &ring, shape, seed, limits),
            AnyField::Wide(field) => over(field, &ring, shape, seed, limits),
        }
    }
}

fn over<K: Field>(
    field: &K,
    ring: &Ring,
    [rows, cols, degree]: [u64; 3],
    seed: u64,
    limits: &Limits,
) -> Result<Value, Error> {
    let (mut allowance, mut coins) = (Allowance::for_problem(limits), Coins::hashing(&seed.to_le_bytes()));
    let ((rows, cols), len) = (allowance.matrix(rows, cols)?, allowance.degree(degree)? + 1);
    (0..rows * cols).try_for_each(|_| allowance.polynomial::<K::Elem>(len as u64).map(drop))?;
    let entries = (0..rows * cols).map(|_| coins.draw(field, len).map(Poly::new));
    Ok(Value::new(ring, Answer::matrix(Matrix::new(rows, cols, entries.collect::<Result<_, _>>()?))))
}
