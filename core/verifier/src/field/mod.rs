//! Finite fields with a modulus chosen at run time, and the rationals.
//!
//! A [`WordField`] has elements of one word: it is a [`PrimeField`] or a [`ShortField`].
//! [`WideField`] is every other finite field: a larger prime, a larger GF(p^k), and the extensions
//! that challenges come from.

mod big_prime;
mod binary;
mod challenge;
pub(crate) mod convolution;
mod conway;
mod domain;
mod element;
pub mod euclid;
mod logarithms;
mod packing;
mod primality;
mod prime;
mod quotient;
mod rational;
mod short;
mod spec;
#[cfg(test)]
mod tests;
mod wide;
mod word;

use num_bigint::BigUint;

pub use big_prime::BigPrime;
pub use binary::{BinaryModulus, BinaryProduct, carryless_product};
pub use challenge::{ChallengeField, Weights};
pub use domain::{Coefficient, Domain, Number};
pub use element::{Element, Wide, low_mask};
pub use packing::Packing;
pub(crate) use primality::passes_miller_rabin;
pub use prime::PrimeField;
pub use quotient::Quotient;
pub use rational::{Rational, Rationals};
pub(crate) use rational::{from_zigzag, zigzag};
pub use short::ShortField;
pub use spec::{AnyField, FieldSpec, MAX_FIELD_BITS};
pub use wide::{Representation, WideField};
pub use word::WordField;

/// A finite field. Elements are plain values in one canonical form, so `==` compares them.
pub trait Field: Domain<Elem: Element> {
    /// A sum of products that has not been reduced yet.
    type Sum: Copy + Default;

    /// The number of elements.
    fn order(&self) -> BigUint;
    /// The width of a packed element.
    fn bits(&self) -> usize;
    /// Whether this is GF(p) for p below 2^64, where arithmetic is far cheaper than elsewhere.
    fn is_word_prime(&self) -> bool {
        false
    }

    /// Whether a value of at most [`Self::bits`] bits is the canonical form of an element.
    fn contains(&self, a: &Self::Elem) -> bool;
    /// The image of an integer.
    fn integer(&self, n: u64) -> Self::Elem;
    /// A uniform element, by rejection sampling from uniform words.
    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> Self::Elem;

    /// a + b.
    fn add(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;
    /// a - b.
    fn sub(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;
    /// a * b.
    fn mul(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;
    /// 1 / a, and zero for zero.
    fn invert(&self, a: Self::Elem) -> Self::Elem;

    /// Adds the dot product of `a` and `b`, over the shorter length, to `sum`.
    fn accumulate(&self, sum: &mut Self::Sum, a: &[Self::Elem], b: &[Self::Elem]);
    /// The value of a sum.
    fn reduce(&self, sum: Self::Sum) -> Self::Elem;

    /// The quotient of the polynomial ring by a monic polynomial: a field if that is irreducible.
    /// Its degree must have a [`Self::packing`].
    fn quotient(&self, modulus: &[Self::Elem]) -> WideField;

    /// How an extension of this degree stores its coordinates, unless they would not fit a
    /// [`Wide`].
    fn packing(&self, degree: usize) -> Option<Packing> {
        Packing::plain(self.bits(), degree)
    }

    /// -a.
    fn neg(&self, a: Self::Elem) -> Self::Elem {
        self.sub(Self::Elem::ZERO, a)
    }

    /// The dot product, over the shorter length.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        let mut sum = Self::Sum::default();
        self.accumulate(&mut sum, a, b);
        self.reduce(sum)
    }

    /// The dot product of the words of `n`, from the lowest on, with as many weights.
    fn weigh_words(&self, n: &BigUint, weights: &[Self::Elem]) -> Self::Elem {
        let words = Vec::from_iter(n.iter_u64_digits().map(|word| self.integer(word)));
        self.dot(&words, weights)
    }

    /// a^exponent.
    fn pow(&self, a: Self::Elem, exponent: &BigUint) -> Self::Elem {
        let Some(top) = exponent.bits().checked_sub(1) else {
            return Self::Elem::ONE;
        };
        (0..top).rev().fold(a, |power, bit| {
            let square = self.mul(power, power);
            if exponent.bit(bit) {
                self.mul(square, a)
            } else {
                square
            }
        })
    }
}

/// Montgomery's trick: one inversion, of the product. There is none if a value is zero.
pub fn invert_all<K: Field>(field: &K, mut values: Vec<K::Elem>) -> Option<Vec<K::Elem>> {
    let mut product = K::Elem::ONE;
    let multiply = |&value: &K::Elem| {
        let next = field.mul(product, value);
        std::mem::replace(&mut product, next)
    };
    let earlier: Vec<K::Elem> = values.iter().map(multiply).collect();
    if product.is_zero() {
        return None;
    }
    let mut inverse = field.invert(product);
    for (value, earlier) in values.iter_mut().zip(earlier).rev() {
        (*value, inverse) = (field.mul(inverse, earlier), field.mul(inverse, *value));
    }
    Some(values)
}
