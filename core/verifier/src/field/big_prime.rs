//! Arithmetic modulo a number of several words.

use num_bigint::BigUint;

use super::element::low_mask;
use super::{Coefficient, Element, Wide};

/// Room for a sum of 2^64 products, and a word for the division's scaling.
const SUM_WORDS: usize = 2 * Wide::WORDS + 2;

/// The integers modulo a prime above 2^64.
#[derive(Clone, Debug)]
pub struct BigPrime {
    p: Wide,
    words: usize,
    /// `p << shift` has the top bit of its last word set, as long division needs.
    scaled: Wide,
    shift: u32,
}

impl BigPrime {
    pub(super) fn new(p: &BigUint) -> Self {
        let words = p.bits().div_ceil(64);
        let shift = (64 * words - p.bits()) as u32;
        Self {
            p: Wide::from_integer(p),
            words: words as usize,
            scaled: Wide::from_integer(&(p << shift)),
            shift,
        }
    }

    /// The prime.
    pub fn modulus(&self) -> BigUint {
        self.p.to_integer()
    }

    pub(super) fn bits(&self) -> usize {
        64 * self.words - self.shift as usize
    }

    pub(super) fn contains(&self, a: &Wide) -> bool {
        a.0.iter().rev().lt(self.p.0.iter().rev())
    }

    pub(super) fn random(&self, next_word: &mut dyn FnMut() -> u64) -> Wide {
        loop {
            let mut candidate = Wide::ZERO;
            for (i, word) in candidate.0[..self.words].iter_mut().enumerate() {
                *word = next_word() & low_mask(self.bits() - 64 * i);
            }
            if self.contains(&candidate) {
                return candidate;
            }
        }
    }

    pub(super) fn add(&self, mut a: Wide, b: Wide) -> Wide {
        add_multiple(&mut a.0[..=self.words], &b.0[..self.words], 1);
        self.sub(a, self.p)
    }

    pub(super) fn sub(&self, mut a: Wide, b: Wide) -> Wide {
        if subtract_multiple(&mut a.0[..=self.words], &b.0[..self.words], 1) {
            add_multiple(&mut a.0[..=self.words], &self.p.0[..self.words], 1);
        }
        a
    }

    pub(super) fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        let mut sum = [0; SUM_WORDS];
        for (x, y) in a.iter().zip(b) {
            for (i, &word) in x.0[..self.words].iter().enumerate().filter(|(_, word)| **word != 0) {
                add_multiple(&mut sum[i..], &y.0[..self.words], word);
            }
        }
        self.remainder(&sum[..=2 * self.words])
    }

    pub(super) fn invert(&self, a: Wide) -> Wide {
        a.to_integer().modinv(&self.modulus()).map_or(Wide::ZERO, |inverse| Wide::from_integer(&inverse))
    }

    /// Long division, keeping only the remainder.
    fn remainder(&self, dividend: &[u64]) -> Wide {
        let mut rest = [0; SUM_WORDS];
        add_multiple(&mut rest, dividend, 1 << self.shift);
        let (n, divisor) = (self.words, &self.scaled.0[..self.words]);
        for start in (0..=dividend.len() - n).rev() {
            let window = &mut rest[start..=start + n];
            let top = u128::from(window[n]) << 64 | u128::from(window[n - 1]);
            // This estimate is never too small, and at most two too large.
            let estimate = u64::try_from(top / u128::from(divisor[n - 1])).unwrap_or(u64::MAX);
            let mut negative = estimate != 0 && subtract_multiple(window, divisor, estimate);
            while negative {
                negative = !add_multiple(window, divisor, 1);
            }
        }
        let mut reduced = Wide::ZERO;
        for (word, pair) in reduced.0[..n].iter_mut().zip(rest.windows(2)) {
            *word = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> self.shift) as u64;
        }
        reduced
    }
}

/// sum += a * factor, where `sum` is longer than `a`. Returns whether it overflowed.
#[inline]
fn add_multiple(sum: &mut [u64], a: &[u64], factor: u64) -> bool {
    let (low, high) = sum.split_at_mut(a.len());
    let mut carry = 0;
    for (word, &x) in low.iter_mut().zip(a) {
        let total = u128::from(x) * u128::from(factor) + u128::from(*word) + u128::from(carry);
        (*word, carry) = (total as u64, (total >> 64) as u64);
    }
    high.iter_mut().all(|word| {
        let overflowed;
        (*word, overflowed) = word.overflowing_add(carry);
        carry = 1;
        overflowed
    })
}

/// sum -= a * factor, where `sum` has one word more than `a`. Returns whether it went below zero.
#[inline]
fn subtract_multiple(sum: &mut [u64], a: &[u64], factor: u64) -> bool {
    let mut borrow = 0;
    for (word, &x) in sum.iter_mut().zip(a) {
        let term = u128::from(x) * u128::from(factor) + u128::from(borrow);
        let (difference, wrapped) = word.overflowing_sub(term as u64);
        (*word, borrow) = (difference, (term >> 64) as u64 + u64::from(wrapped));
    }
    let negative;
    (sum[a.len()], negative) = sum[a.len()].overflowing_sub(borrow);
    negative
}
