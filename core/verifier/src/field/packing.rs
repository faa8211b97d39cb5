//! How the coordinates of an extension's element lie in a [`Wide`].

use num_bigint::BigUint;

use super::{Element, PrimeField, Wide};

/// Coordinates side by side, with the constant one lowest.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    bits: usize,
    /// Present when a coordinate in GF(p^k) is stored as the integer whose base-p digits it holds.
    /// That is slower but shorter, and is only used where nothing else fits.
    radix: Option<Radix>,
}

#[derive(Clone, Copy, Debug)]
struct Radix {
    base: PrimeField,
    digits: usize,
}

impl Packing {
    /// For `degree` coordinates that keep their own form of `bits` bits, if they fit.
    pub(super) fn plain(bits: usize, degree: usize) -> Option<Self> {
        Self { bits, radix: None }.holding(degree)
    }

    /// For `degree` coordinates that each consist of `digits` elements of `base`, if they fit.
    pub(super) fn in_radix(base: PrimeField, digits: usize, degree: usize) -> Option<Self> {
        let bits = BigUint::from(base.modulus()).pow(digits as u32).bits() as usize;
        Self {
            bits,
            radix: Some(Radix { base, digits }),
        }
        .holding(degree)
    }

    fn holding(self, degree: usize) -> Option<Self> {
        (1..=Wide::BITS / self.bits)
            .contains(&degree)
            .then_some(self)
    }

    /// The width of a coordinate.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The coordinate at `index`.
    #[inline]
    pub fn coordinate<E: Element>(&self, a: &Wide, index: usize) -> E {
        let stored = a.digit(index, self.bits);
        self.radix.map_or(stored, |radix| radix.expand(stored))
    }

    /// The element with these coordinates.
    #[inline]
    pub fn pack<E: Element>(&self, coordinates: impl IntoIterator<Item = E>) -> Wide {
        match self.radix {
            None => Wide::from_digits(coordinates, self.bits),
            Some(radix) => Wide::from_digits(
                coordinates.into_iter().map(|c| radix.compress(c)),
                self.bits,
            ),
        }
    }

    /// Whether `a` is the one way to store its first `degree` coordinates.
    pub(super) fn is_canonical<E: Element>(&self, a: &Wide, degree: usize) -> bool {
        self.radix.is_none() || self.pack((0..degree).map(|i| self.coordinate::<E>(a, i))) == *a
    }
}

impl Radix {
    fn digit_bits(self) -> usize {
        (self.base.modulus() - 1).ilog2() as usize + 1
    }

    #[cold]
    fn compress<E: Element>(self, coordinate: E) -> E {
        let coordinate = Wide::from_digits([coordinate], 64 * E::WORDS);
        let mut integer = E::ZERO;
        for index in (0..self.digits).rev() {
            let mut carry: u64 = coordinate.digit(index, self.digit_bits());
            for word in integer.words_mut() {
                let total = u128::from(*word) * u128::from(self.base.modulus()) + u128::from(carry);
                *word = total as u64;
                carry = (total >> 64) as u64;
            }
        }
        integer
    }

    #[cold]
    fn expand<E: Element>(self, mut integer: E) -> E {
        let p = u128::from(self.base.modulus());
        let lowest_digit = |_| {
            let words = integer
                .words_mut()
                .iter_mut()
                .rev()
                .skip_while(|word| **word == 0);
            words.fold(0, |rest, word| {
                let pair = u128::from(rest) << 64 | u128::from(*word);
                *word = (pair / p) as u64;
                (pair - u128::from(*word) * p) as u64
            })
        };
        Wide::from_digits((0..self.digits).map(lowest_digit), self.digit_bits())
            .digit(0, 64 * E::WORDS)
    }
}
