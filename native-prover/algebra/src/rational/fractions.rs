//! From lifted fractions to canonical ones.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use polycert_verifier::field::Rational;
use polycert_verifier::field::euclid::gcd;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;
use rayon::prelude::*;

use super::Lifted;

/// A fraction that need not be in lowest terms.
#[derive(Clone, Debug)]
pub struct Fraction {
    pub(super) numerator: BigInt,
    pub(super) denominator: Arc<BigUint>,
}

/// The matrix itself.
pub fn in_lowest_terms(lifted: Lifted) -> PolyMatrix<Rational> {
    let reduce = |fraction: Fraction| {
        Rational::new(
            fraction.numerator,
            Arc::unwrap_or_clone(fraction.denominator),
        )
    };
    let entry = |entry: Vec<Fraction>| {
        Poly::new(entry.into_par_iter().with_min_len(16).map(reduce).collect())
    };
    Matrix::new(
        lifted.rows(),
        lifted.cols(),
        lifted.into_entries().into_par_iter().map(entry).collect(),
    )
}

/// The matrix with each row scaled to coprime integers. That halves its size, and spares nearly
/// every greatest common divisor.
pub fn with_integer_rows(lifted: &Lifted) -> PolyMatrix<Rational> {
    let rows = (0..lifted.rows())
        .into_par_iter()
        .flat_map_iter(|i| integer_row(lifted.row(i)));
    Matrix::new(lifted.rows(), lifted.cols(), rows.collect())
}

fn integer_row(row: &[Vec<Fraction>]) -> Vec<Poly<Rational>> {
    let integers = cleared_of_denominators(row);
    let content = content(integers.iter().flatten());
    let divided = |entry: Vec<BigInt>| {
        entry
            .into_iter()
            .map(|integer| (integer / &content).into())
            .collect()
    };
    integers.into_iter().map(divided).collect()
}

/// The row times its least common denominator.
fn cleared_of_denominators(row: &[Vec<Fraction>]) -> Vec<Vec<BigInt>> {
    let fractions = row.iter().flatten();
    let mut denominators: Vec<&BigUint> =
        fractions.map(|fraction| &*fraction.denominator).collect();
    denominators.sort_unstable();
    denominators.dedup();
    let mut common = BigUint::from(1u8);
    for &denominator in &denominators {
        common *= denominator / gcd(&common, denominator);
    }
    let factors: Vec<BigInt> = denominators
        .iter()
        .map(|&denominator| (&common / denominator).into())
        .collect();
    let scale = |fraction: &Fraction| {
        let index = denominators.partition_point(|&lower| *lower < *fraction.denominator);
        &fraction.numerator * &factors[index]
    };
    row.iter()
        .map(|entry| entry.iter().map(scale).collect())
        .collect()
}

/// The greatest common divisor, or 1 if all are zero.
fn content<'a>(integers: impl Iterator<Item = &'a BigInt>) -> BigInt {
    let mut content = BigUint::ZERO;
    for integer in integers {
        content = gcd(&content, integer.magnitude());
        if content.bits() == 1 {
            break;
        }
    }
    content.max(1u8.into()).into()
}
