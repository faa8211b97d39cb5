//! Products modulo a large prime, over the integers.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;
use polycert_verifier::field::{Coefficient, Element, Field, PrimeField, Wide, WideField};
use polycert_verifier::matrix::Matrix;

use super::{borrowed, map_entries};
use crate::coefficient::word::{PRIME_BITS, transform_primes};
use crate::scalars::{Scalars, Slices, longest};
use crate::{Algebra, Context};

/// The explicit Chinese remainder theorem, for primes q with product M.
pub struct Residues {
    primes: Vec<Residue>,
    /// Each M / q, and then -M, modulo the field's prime.
    weights: Vec<Wide>,
}

struct Residue {
    algebra: Algebra<PrimeField>,
    /// The powers of 2^64 modulo q, one for each word of an element.
    word_powers: Vec<u64>,
    /// The inverse of M / q modulo q.
    cofactor_inverse: u64,
}

impl Residues {
    pub fn new(p: &BigUint, context: &Arc<Context>) -> Self {
        // Room for 2^38 terms, which then stay below M / 4.
        let primes = &transform_primes()[..((2 * p.bits() + 40) as f64 / PRIME_BITS) as usize + 1];
        let product: BigUint = primes.iter().map(|prime| prime.field.modulus()).product();
        let residue = |field: &PrimeField| {
            let reduced = |n: BigUint| u64::from_integer(&(n % field.modulus()));
            Residue {
                algebra: Algebra::new(field, context),
                word_powers: (0..p.bits().div_ceil(64))
                    .map(|i| reduced(BigUint::from(1u8) << (64 * i)))
                    .collect(),
                cofactor_inverse: field.invert(reduced(&product / field.modulus())),
            }
        };
        let weights = primes
            .iter()
            .map(|prime| &product / prime.field.modulus())
            .chain([&product * (p - 1u8)]);
        Self {
            primes: primes.iter().map(|prime| residue(&prime.field)).collect(),
            weights: weights
                .map(|weight| Wide::from_integer(&(weight % p)))
                .collect(),
        }
    }

    pub fn product(
        &self,
        field: &WideField,
        a: &Slices<'_, Wide>,
        b: &Slices<'_, Wide>,
        range: Range<usize>,
    ) -> Matrix<Vec<Wide>> {
        let modulo = |prime: &Residue| {
            let reduce = |entry: &&[Wide]| {
                entry
                    .iter()
                    .map(|c| prime.algebra.field.dot(&c.0, &prime.word_powers))
                    .collect()
            };
            let [a, b] = [a, b].map(|matrix| map_entries(matrix, longest(matrix), reduce));
            PrimeField::dense_product(&prime.algebra, &borrowed(&a), &borrowed(&b), range.clone())
        };
        let images: Vec<_> = self.primes.iter().map(modulo).collect();
        let positions = Matrix::from_fn(a.rows(), b.cols(), |i, j| (i, j));
        map_entries(&positions, range.len(), |&position| {
            let mut digits = vec![Wide::ZERO; self.weights.len()];
            let coefficient = |power: usize| {
                let mut wraps = 0.25;
                for ((prime, image), digit) in self.primes.iter().zip(&images).zip(&mut digits) {
                    let field = &prime.algebra.field;
                    digit.0[0] = field.mul(image[position][power], prime.cofactor_inverse);
                    wraps += digit.0[0] as f64 / field.modulus() as f64;
                }
                digits[self.primes.len()].0[0] = wraps as u64;
                field.dot(&digits, &self.weights)
            };
            (0..range.len()).map(coefficient).collect()
        })
    }
}
