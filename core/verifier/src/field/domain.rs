//! What polynomials need of their coefficients, short of arithmetic.

use std::fmt::Debug;

/// A value in its one canonical form, so `==` compares two. Zero and one look the same in every field.
pub trait Coefficient: Clone + Default + Eq + Debug + Send + Sync + 'static {
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;
    /// The number of 64-bit words.
    const WORDS: usize;

    /// Whether this is zero.
    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

/// A field that a problem can be over.
pub trait Domain: Clone + Debug + Send + Sync + 'static {
    /// An element.
    type Elem: Coefficient;
}
