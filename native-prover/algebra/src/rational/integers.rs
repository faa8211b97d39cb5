//! Between matrices of fractions and matrices of integers.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint};
use polycert_verifier::field::euclid::gcd;
use polycert_verifier::field::{Coefficient, Rational};
use polycert_verifier::matrix::ConstantMatrix;

use crate::runtime::tabulate;

/// Whether no entry has a denominator.
pub fn are_integers(matrix: &ConstantMatrix<Rational>) -> bool {
    let is_integer = |(i, j)| matrix.get(i, j).denominator().is_none();
    matrix.table().is_some() || matrix.nonzero_places().all(is_integer)
}

/// About the bits of the longest numerator.
pub fn height(matrix: &ConstantMatrix<Rational>) -> usize {
    let bits = |(i, j)| {
        let number = matrix.get(i, j);
        number
            .packed_bits()
            .unwrap_or(number.heap_bits()[0] as usize)
    };
    match matrix.table() {
        Some(table) => table.bits(),
        None => matrix.nonzero_places().map(bits).max().unwrap_or(0),
    }
}

/// The matrix with each row times its least common denominator, and those denominators.
pub fn cleared(
    matrix: &ConstantMatrix<Rational>,
) -> (Cow<'_, ConstantMatrix<Rational>>, Vec<BigUint>) {
    let mut scales = vec![BigUint::from(1u8); matrix.rows()];
    if are_integers(matrix) {
        return (Cow::Borrowed(matrix), scales);
    }
    for (i, j) in matrix.nonzero_places() {
        if let Some(denominator) = matrix.get(i, j).denominator() {
            let missing = denominator / gcd(&scales[i], denominator);
            scales[i] *= missing;
        }
    }
    let integers = ConstantMatrix::from_fn(matrix.rows(), matrix.cols(), |i, j| {
        let number = matrix.get(i, j);
        let factor = number
            .denominator()
            .map_or(scales[i].clone(), |below| &scales[i] / below);
        (&*number.numerator() * BigInt::from(factor)).into()
    });
    (Cow::Owned(integers), scales)
}

/// Integers over one denominator, in lowest terms.
///
/// Whatever a numerator shares with the denominator, their product does too. That is seldom much,
/// so one long greatest common divisor leaves only short ones.
pub fn over(numerators: &[Rational], denominator: &BigUint) -> Vec<Rational> {
    if denominator.bits() == 1 {
        return numerators.to_vec();
    }
    let mut product = BigUint::from(1u8);
    for numerator in numerators.iter().filter(|numerator| !numerator.is_zero()) {
        product = product * numerator.numerator().magnitude() % denominator;
    }
    let shared = gcd(&product, denominator);
    let cycles = numerators.len() * denominator.bits() as usize;
    tabulate(numerators.len(), cycles, |index| {
        let numerator = numerators[index].numerator();
        if numerator.bits() == 0 {
            return Rational::ZERO;
        }
        let common = gcd(&(numerator.magnitude() % &shared), &shared);
        Rational::from_coprime(
            &*numerator / BigInt::from(common.clone()),
            denominator / common,
        )
    })
}

/// Divides integers, which are not all zero, by their greatest common divisor.
pub fn make_coprime(integers: &mut [Rational]) {
    if let Some(smalls) = integers
        .iter()
        .map(Rational::to_small)
        .collect::<Option<Vec<_>>>()
    {
        let content = smalls
            .iter()
            .fold(0, |common, small| word_gcd(common, small.unsigned_abs()));
        for (integer, small) in integers.iter_mut().zip(smalls) {
            *integer = ((i128::from(small) / i128::from(content)) as i64).into();
        }
        return;
    }
    let mut content = BigUint::ZERO;
    for integer in &*integers {
        content = gcd(&content, integer.numerator().magnitude());
        if content.bits() == 1 {
            return;
        }
    }
    let content = BigInt::from(content);
    for integer in integers {
        *integer = (&*integer.numerator() / &content).into();
    }
}

fn word_gcd(mut a: u64, mut b: u64) -> u64 {
    while a > 1 {
        (a, b) = (b % a, a);
    }
    if a == 1 { 1 } else { b }
}
