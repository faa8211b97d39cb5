//! Either kind of field whose elements fit one word.

use num_bigint::BigUint;

use super::{Domain, Field, Packing, PrimeField, ShortField, WideField};

/// One type for both, so that WebAssembly holds one copy of the reader and the protocols for them.
/// The prover takes it apart.
#[derive(Clone, Debug)]
pub enum WordField {
    /// GF(p).
    Prime(PrimeField),
    /// GF(p^k).
    Extension(ShortField),
}

/// Calls the method of the same name on whichever field this is.
macro_rules! forward {
    ($field:ident.$method:ident($($argument:expr),*)) => {
        match $field {
            WordField::Prime(field) => field.$method($($argument),*),
            WordField::Extension(field) => field.$method($($argument),*),
        }
    };
}

impl Domain for WordField {
    type Elem = u64;
}

impl Field for WordField {
    type Sum = (<PrimeField as Field>::Sum, <ShortField as Field>::Sum);

    fn order(&self) -> BigUint {
        forward!(self.order())
    }

    #[inline]
    fn bits(&self) -> usize {
        forward!(self.bits())
    }

    #[inline]
    fn is_word_prime(&self) -> bool {
        forward!(self.is_word_prime())
    }

    #[inline]
    fn contains(&self, a: &u64) -> bool {
        forward!(self.contains(a))
    }

    #[inline]
    fn integer(&self, n: u64) -> u64 {
        forward!(self.integer(n))
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> u64 {
        forward!(self.random(next_word))
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        forward!(self.add(a, b))
    }

    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        forward!(self.sub(a, b))
    }

    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        forward!(self.mul(a, b))
    }

    fn invert(&self, a: u64) -> u64 {
        forward!(self.invert(a))
    }

    #[inline]
    fn accumulate(&self, sum: &mut Self::Sum, a: &[u64], b: &[u64]) {
        match self {
            Self::Prime(field) => field.accumulate(&mut sum.0, a, b),
            Self::Extension(field) => field.accumulate(&mut sum.1, a, b),
        }
    }

    #[inline]
    fn reduce(&self, sum: Self::Sum) -> u64 {
        match self {
            Self::Prime(field) => field.reduce(sum.0),
            Self::Extension(field) => field.reduce(sum.1),
        }
    }

    fn quotient(&self, modulus: &[u64]) -> WideField {
        forward!(self.quotient(modulus))
    }

    fn packing(&self, degree: usize) -> Option<Packing> {
        forward!(self.packing(degree))
    }
}
