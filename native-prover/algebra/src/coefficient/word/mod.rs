//! GF(p) for p below 2^64, with a word for each element.

pub mod halves;
pub mod modulus;
pub mod primes;
pub mod remainders;
pub mod sums;
pub mod transform;

use std::iter::successors;
use std::sync::{Arc, OnceLock};

use modulus::Modulus;
use polycert_verifier::field::{Field, PrimeField};
use primes::TransformPrime;
use remainders::{Cofactors, MOST_PRIMES};

use super::{FastField, Kind};
use crate::runtime::Context;

/// What is precomputed for a prime.
pub struct Backend {
    pub(crate) modulus: Modulus,
    own: Option<TransformPrime>,
    /// For the field's own prime, and then for each number of others.
    cofactors: [OnceLock<Cofactors>; MOST_PRIMES + 1],
}

impl FastField for PrimeField {
    type Backend = Backend;

    fn backend(&self, _: &Arc<Context>) -> Backend {
        Backend {
            modulus: Modulus::new(self),
            own: TransformPrime::own(self),
            cofactors: Default::default(),
        }
    }

    fn kind(&self) -> Kind {
        match self.modulus() {
            2 => Kind::Bit,
            p => Kind::Word(p),
        }
    }
}

/// 1, ratio, ratio^2 and so on.
pub fn powers(field: &PrimeField, ratio: u64) -> impl Iterator<Item = u64> {
    successors(Some(1), move |&power| Some(field.mul(power, ratio)))
}

/// Inverts nonzero values with one division, by Montgomery's trick.
pub fn invert_all(field: &PrimeField, values: &mut [u64]) {
    let mut products_before = Vec::with_capacity(values.len());
    let mut product = 1;
    for &value in &*values {
        products_before.push(product);
        product = field.mul(product, value);
    }
    let mut inverse = field.invert(product);
    for (value, before) in values.iter_mut().zip(products_before).rev() {
        let inverse_before = field.mul(inverse, *value);
        *value = field.mul(inverse, before);
        inverse = inverse_before;
    }
}
