//! Random matrices, which are the same for a seed on every platform.

use super::Value;
use crate::field::{AnyField, Coefficient, PrimeField, Rational};
use crate::instance::{Answer, Ring};
use crate::limits::Allowance;
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::text::{Reader, RingHints};
use crate::wire::Coins;
use crate::{Error, Limits};

/// Over QQ, coefficients are integers of at most this size.
const LARGEST_INTEGER: u64 = 99;

impl Value {
    /// A matrix with these rows, columns and largest degree, and uniform coefficients.
    #[doc(hidden)]
    pub fn random(
        hints: &RingHints,
        shape: [u64; 3],
        seed: u64,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let ring = Reader::new(hints, limits)?.ring()?;
        match ring.field.field() {
            AnyField::Word(field) => over(&ring, shape, seed, limits, |coins, len| {
                coins.draw(field, len)
            }),
            AnyField::Wide(field) => over(&ring, shape, seed, limits, |coins, len| {
                coins.draw(field, len)
            }),
            AnyField::Rational => over(&ring, shape, seed, limits, small_integers),
        }
    }
}

fn small_integers(coins: &mut Coins, len: usize) -> Result<Vec<Rational>, Error> {
    let digits = coins.draw(
        &PrimeField::new(2 * LARGEST_INTEGER + 1).expect("it is prime"),
        len,
    )?;
    Ok(digits
        .into_iter()
        .map(|digit| (digit as i64 - LARGEST_INTEGER as i64).into())
        .collect())
}

fn over<E: Coefficient>(
    ring: &Ring,
    [rows, cols, degree]: [u64; 3],
    seed: u64,
    limits: &Limits,
    draw: impl Fn(&mut Coins, usize) -> Result<Vec<E>, Error>,
) -> Result<Value, Error> {
    let (mut allowance, mut coins) = (
        Allowance::for_problem(limits),
        Coins::hashing(&seed.to_le_bytes()),
    );
    let ((rows, cols), len) = (allowance.matrix(rows, cols)?, allowance.degree(degree)? + 1);
    (0..rows * cols).try_for_each(|_| allowance.polynomial::<E>(len as u64).map(drop))?;
    let entries = (0..rows * cols).map(|_| draw(&mut coins, len).map(Poly::new));
    Ok(Value::new(
        ring,
        Answer::matrix(Matrix::new(rows, cols, entries.collect::<Result<_, _>>()?)),
    ))
}
