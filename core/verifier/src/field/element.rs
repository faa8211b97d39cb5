//! The two shapes of a field element: one word, or ten.

use num_bigint::BigUint;

use super::{Coefficient, Number};

/// An element of a finite field, as a little-endian integer.
pub trait Element: Coefficient + Copy {
    /// The words, least significant first.
    fn words(&self) -> &[u64];
    /// The words, to be written.
    fn words_mut(&mut self) -> &mut [u64];

    /// The same words, and zeros after them.
    #[inline]
    fn widened(&self) -> Wide {
        Wide::unpack(self.words())
    }

    /// The inverse of [`Self::widened`].
    #[inline]
    fn narrowed(wide: &Wide) -> Self {
        Self::unpack(&wide.0[..Self::WORDS])
    }

    /// The integer that the words spell.
    fn to_integer(&self) -> BigUint {
        BigUint::new(
            self.words()
                .iter()
                .flat_map(|&word| [word as u32, (word >> 32) as u32])
                .collect(),
        )
    }

    /// The element spelt by the low words of `n`.
    fn from_integer(n: &BigUint) -> Self {
        let mut element = Self::ZERO;
        for (word, digit) in element.words_mut().iter_mut().zip(n.iter_u64_digits()) {
            *word = digit;
        }
        element
    }
}

impl Coefficient for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;
    const WORDS: usize = 1;

    #[inline]
    fn packed_bits(&self) -> Option<usize> {
        Some((Self::BITS - self.leading_zeros()) as usize)
    }

    #[inline]
    fn pack(&self, slot: &mut [u64]) {
        slot[0] = *self;
    }

    #[inline]
    fn unpack(slot: &[u64]) -> Self {
        slot[0]
    }

    fn to_number(&self) -> Number {
        Number::Word(*self)
    }
}

impl Element for u64 {
    #[inline]
    fn words(&self) -> &[u64] {
        std::slice::from_ref(self)
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        std::slice::from_mut(self)
    }
}

/// An element of a [`WideField`](super::WideField). In an extension it holds the coordinates over
/// the base field, packed side by side with the constant one lowest.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Wide(pub [u64; 10]);

/// The derived one calls `memcmp`, which WebAssembly runs a byte at a time.
impl PartialEq for Wide {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0
            .iter()
            .zip(&other.0)
            .all(|(own, others)| own == others)
    }
}

impl Coefficient for Wide {
    const ZERO: Self = Self([0; 10]);
    const ONE: Self = Self([1, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    const WORDS: usize = 10;

    #[inline]
    fn packed_bits(&self) -> Option<usize> {
        let top = self.0.iter().rposition(|&word| word != 0).unwrap_or(0);
        self.0[top].packed_bits().map(|bits| 64 * top + bits)
    }

    #[inline]
    fn pack(&self, slot: &mut [u64]) {
        slot.copy_from_slice(&self.0[..slot.len()]);
    }

    #[inline]
    fn unpack(slot: &[u64]) -> Self {
        let mut wide = Self::ZERO;
        let mut i = 0;
        // The WebAssembly module is optimised for size, and there only a plain loop stays free of calls.
        while i < slot.len() && i < Self::WORDS {
            wide.0[i] = slot[i];
            i += 1;
        }
        wide
    }

    fn to_number(&self) -> Number {
        Number::Wide(*self)
    }
}

impl Element for Wide {
    #[inline]
    fn words(&self) -> &[u64] {
        &self.0
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}

impl Wide {
    /// The largest width of an element.
    pub const BITS: usize = 64 * Self::WORDS;

    /// The coordinate at `index`, when each takes `bits` bits.
    #[inline]
    pub fn digit<E: Element>(&self, index: usize, bits: usize) -> E {
        let mut digit = E::ZERO;
        for (i, word) in digit
            .words_mut()
            .iter_mut()
            .enumerate()
            .take(bits.div_ceil(64))
        {
            let start = index * bits + 64 * i;
            let next = self.0.get(start / 64 + 1).copied().unwrap_or(0);
            let pair = u128::from(next) << 64 | u128::from(self.0[start / 64]);
            *word = (pair >> (start % 64)) as u64 & low_mask(bits - 64 * i);
        }
        digit
    }

    /// Packs coordinates of `bits` bits each.
    #[inline]
    pub fn from_digits<E: Element>(digits: impl IntoIterator<Item = E>, bits: usize) -> Self {
        let mut packed = Self::ZERO;
        for (index, digit) in digits.into_iter().enumerate() {
            for (i, &word) in digit.words().iter().enumerate().take(bits.div_ceil(64)) {
                let start = index * bits + 64 * i;
                let pair = u128::from(word) << (start % 64);
                packed.0[start / 64] |= pair as u64;
                if let Some(next) = packed.0.get_mut(start / 64 + 1) {
                    *next |= (pair >> 64) as u64;
                }
            }
        }
        packed
    }

    /// The sum in characteristic two.
    #[inline]
    #[must_use]
    pub fn xor(mut self, other: Self) -> Self {
        for (word, others) in self.0.iter_mut().zip(&other.0) {
            *word ^= others;
        }
        self
    }
}

/// A word with its lowest `bits` bits set, or all of them from 64 on.
#[inline]
pub fn low_mask(bits: usize) -> u64 {
    if bits >= 64 {
        u64::MAX
    } else {
        (1 << bits) - 1
    }
}
