//! Vectors of words that multiply as polynomials over GF(2).

use polycert_verifier::field::carryless_product;

/// A loop over such vectors. The rules of [`super::Kernel`] apply.
pub trait CarrylessKernel {
    fn run<C: Carryless>(self);
}

/// A vector of words, each a polynomial of degree below 64.
pub trait Carryless: Copy {
    const WIDTH: usize;

    fn zero() -> Self;
    /// The first words, and zero for any that are missing. There is at least one.
    fn load(words: &[u64]) -> Self;
    /// Adds the lanes to as many words as there are.
    fn add_to(self, words: &mut [u64]);
    /// Adds `factor` times each lane to a sum, whose layout only [`Self::halves`] knows.
    fn add_product(self, factor: u64, sum: [Self; 2]) -> [Self; 2];
    /// The low word of each lane of a sum, and the high one.
    fn halves(sum: [Self; 2]) -> [Self; 2];
}

impl Carryless for u64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn zero() -> Self {
        0
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        words[0]
    }

    #[inline(always)]
    fn add_to(self, words: &mut [u64]) {
        words[0] ^= self;
    }

    #[inline(always)]
    fn add_product(self, factor: u64, [low, high]: [Self; 2]) -> [Self; 2] {
        let product = carryless_product(self, factor);
        [low ^ product as u64, high ^ (product >> 64) as u64]
    }

    #[inline(always)]
    fn halves(sum: [Self; 2]) -> [Self; 2] {
        sum
    }
}
