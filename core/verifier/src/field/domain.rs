//! What polynomials need of their coefficients, short of arithmetic.

use std::fmt::Debug;

use super::{Rational, Wide};

/// A value in its one canonical form, so `==` compares two. Zero and one look the same in every
/// field.
pub trait Coefficient: Clone + Default + Eq + Debug + Send + Sync + 'static {
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;
    /// The 64-bit words that it takes in place.
    const WORDS: usize;
    /// What it counts for in the limits.
    const UNITS: usize = Self::WORDS;

    /// Whether this is zero.
    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// The bits of a numerator and a denominator that lie outside those words.
    #[inline]
    fn heap_bits(&self) -> [u64; 2] {
        [0; 2]
    }

    /// The bits that it takes in a packed matrix, unless it has no packed form. Zero takes none.
    fn packed_bits(&self) -> Option<usize>;

    /// Writes its packed form, which must fit.
    fn pack(&self, slot: &mut [u64]);

    /// The value with this packed form.
    fn unpack(slot: &[u64]) -> Self;

    /// The value, for code that serves every field.
    fn to_number(&self) -> Number;
}

/// A coefficient of any type.
#[derive(Clone, Debug)]
pub enum Number {
    /// In a field whose elements fit one word.
    Word(u64),
    /// In another finite field.
    Wide(Wide),
    /// In QQ.
    Rational(Rational),
}

/// A field that a problem can be over.
pub trait Domain: Clone + Debug + Send + Sync + 'static {
    /// An element.
    type Elem: Coefficient;
}
