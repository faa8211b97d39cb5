//! A large prime field, as integers modulo many transform primes.
//!
//! The way back is the explicit Chinese remainder theorem, after Montgomery and Silverman. It takes
//! one dot product in the field, with a term for each prime.

use std::sync::Arc;

use num_bigint::BigUint;
use polycert_verifier::field::{Coefficient, Element, Field, PrimeField, Wide, WideField};

use super::Montgomery;
use crate::coefficient::Algebra;
use crate::coefficient::word::primes::{PRIME_BITS, transform_primes};
use crate::runtime::Context;

/// A sum of 2^38 products then stays below a quarter of the primes' product.
const SPARE_BITS: u64 = 40;

/// Primes q, whose product is M.
pub struct Residues {
    pub primes: Vec<Residue>,
    /// Each M / q, and then -M, modulo the field's prime.
    weights: Vec<Wide>,
    /// For the products that stay in the field.
    pub montgomery: Montgomery,
}

/// One of the primes.
pub struct Residue {
    pub algebra: Algebra<PrimeField>,
    /// The powers of 2^64 modulo q, one for each word of an element.
    word_powers: Vec<u64>,
    /// The inverse of M / q modulo q.
    cofactor_inverse: u64,
}

impl Residue {
    fn new(field: &PrimeField, cofactor: &BigUint, words: u64, context: &Arc<Context>) -> Self {
        let reduced = |n: &BigUint| u64::from_integer(&(n % field.modulus()));
        let word_power = |word| reduced(&(BigUint::from(1u8) << (64 * word)));
        Self {
            algebra: Algebra::new(field, context),
            word_powers: (0..words).map(word_power).collect(),
            cofactor_inverse: field.invert(reduced(cofactor)),
        }
    }

    /// An element's least integer, modulo this prime.
    pub fn reduce(&self, element: &Wide) -> u64 {
        self.algebra.field.dot(&element.0, &self.word_powers)
    }
}

impl Residues {
    pub fn new(p: &BigUint, context: &Arc<Context>) -> Self {
        let count = ((2 * p.bits() + SPARE_BITS) as f64 / PRIME_BITS) as usize + 1;
        let fields = transform_primes()[..count].iter().map(|prime| &prime.field);
        let product: BigUint = fields.clone().map(PrimeField::modulus).product();
        let mut primes = Vec::new();
        let mut weights = Vec::new();
        for field in fields {
            let cofactor = &product / field.modulus();
            primes.push(Residue::new(
                field,
                &cofactor,
                p.bits().div_ceil(64),
                context,
            ));
            weights.push(Wide::from_integer(&(cofactor % p)));
        }
        weights.push(Wide::from_integer(&(product * (p - 1u8) % p)));
        Self {
            primes,
            weights,
            montgomery: Montgomery::new(p),
        }
    }

    /// Room for [`Self::combine`] to work in.
    pub fn scratch(&self) -> Vec<Wide> {
        vec![Wide::ZERO; self.weights.len()]
    }

    /// The element that an integer with these residues stands for.
    pub fn combine(
        &self,
        field: &WideField,
        residues: impl Iterator<Item = u64>,
        digits: &mut [Wide],
    ) -> Wide {
        let mut wraps = 0.25;
        for ((prime, residue), digit) in self.primes.iter().zip(residues).zip(&mut *digits) {
            let small_field = &prime.algebra.field;
            digit.0[0] = small_field.mul(residue, prime.cofactor_inverse);
            wraps += digit.0[0] as f64 / small_field.modulus() as f64;
        }
        digits[self.primes.len()].0[0] = wraps as u64;
        field.dot(digits, &self.weights)
    }
}
