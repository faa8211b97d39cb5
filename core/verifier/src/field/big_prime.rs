//! Arithmetic modulo a number of several words.

use num_bigint::{BigInt, BigUint, Sign};

use super::element::low_mask;
use super::prime::ProductSum;
use super::{Coefficient, Element, Wide, euclid};

/// Room for a sum of 2^64 products, and a word for the division's scaling.
const SUM_WORDS: usize = 2 * Wide::WORDS + 2;

/// A sum of products in a wide field. Modulo a large prime, it is reduced only at the end.
#[derive(Clone, Copy, Debug, Default)]
pub struct WideSum([u64; SUM_WORDS]);

impl WideSum {
    /// The sum in any other field, where it is always an element.
    pub(super) fn element(&mut self) -> &mut [u64; Wide::WORDS] {
        self.0
            .first_chunk_mut()
            .expect("a sum is longer than an element")
    }
}

/// The integers modulo a prime above 2^64.
#[derive(Clone, Debug)]
pub struct BigPrime {
    p: Wide,
    words: usize,
    /// `p << shift` has the top bit of its last word set, as long division needs.
    scaled: Wide,
    shift: u32,
    /// floor((2^128 - 1) / t) - 2^64, for that last word t.
    reciprocal: u64,
}

impl BigPrime {
    pub(super) fn new(p: &BigUint) -> Self {
        let words = p.bits().div_ceil(64);
        let shift = (64 * words - p.bits()) as u32;
        let words = words as usize;
        let scaled = Wide::from_integer(&(p << shift));
        let reciprocal = (u128::MAX / u128::from(scaled.0[words - 1])) as u64;
        Self {
            p: Wide::from_integer(p),
            words,
            scaled,
            shift,
            reciprocal,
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
        add_words(&mut a.0[..=self.words], &b.0);
        self.sub(a, self.p)
    }

    pub(super) fn sub(&self, mut a: Wide, b: Wide) -> Wide {
        if subtract_words(&mut a.0[..=self.words], &b.0) {
            add_words(&mut a.0[..=self.words], &self.p.0);
        }
        a
    }

    pub(super) fn integer(&self, n: u64) -> Wide {
        Wide::from_digits([if self.words == 1 { n % self.p.0[0] } else { n }], 64)
    }

    pub(super) fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        let mut sum = WideSum::default();
        self.accumulate(&mut sum, a, b);
        self.reduce(&sum)
    }

    pub(super) fn accumulate(&self, WideSum(sum): &mut WideSum, a: &[Wide], b: &[Wide]) {
        // A proof over the rationals runs modulo a prime of two or three words.
        match self.words {
            2 => add_products::<2>(sum, a, b),
            3 => add_products::<3>(sum, a, b),
            words => {
                for (x, y) in a.iter().zip(b) {
                    for (i, &word) in x.0[..words]
                        .iter()
                        .enumerate()
                        .filter(|(_, word)| **word != 0)
                    {
                        add_multiple(&mut sum[i..], &y.0[..words], word);
                    }
                }
            }
        }
    }

    pub(super) fn reduce(&self, sum: &WideSum) -> Wide {
        self.remainder(&sum.0[..=2 * self.words])
    }

    pub(super) fn invert(&self, a: Wide) -> Wide {
        let mut remainders = [self.modulus(), a.to_integer()].map(BigInt::from);
        let mut cofactors = [BigInt::ZERO, 1.into()];
        while remainders[1].bits() > 0 {
            euclid::advance(&mut remainders, Some(&mut cofactors));
        }
        let size = Wide::from_integer(cofactors[0].magnitude());
        if cofactors[0].sign() == Sign::Minus {
            self.sub(Wide::ZERO, size)
        } else {
            size
        }
    }

    /// Two words over the last word of the scaled prime, but at most a word, after Möller and
    /// Granlund.
    #[inline]
    fn divide_pair(&self, high: u64, low: u64) -> u64 {
        let divisor = self.scaled.0[self.words - 1];
        if high >= divisor {
            return u64::MAX;
        }
        let pair = u128::from(high) << 64 | u128::from(low);
        let estimate = (u128::from(self.reciprocal) * u128::from(high)).wrapping_add(pair);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = low.wrapping_sub(quotient.wrapping_mul(divisor));
        if rest > estimate as u64 {
            quotient = quotient.wrapping_sub(1);
            rest = rest.wrapping_add(divisor);
        }
        quotient + u64::from(rest >= divisor)
    }

    /// Long division, keeping only the remainder.
    fn remainder(&self, dividend: &[u64]) -> Wide {
        let mut rest = [0; SUM_WORDS];
        add_multiple(&mut rest, dividend, 1 << self.shift);
        let n = self.words;
        let divisor = &self.scaled.0[..self.words];
        for start in (0..=dividend.len() - n).rev() {
            let window = &mut rest[start..=start + n];
            // This estimate is never too small, and at most two too large.
            let estimate = self.divide_pair(window[n], window[n - 1]);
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

/// Adds a dot product of numbers of `N` words, one column of the long multiplication at a time.
#[inline(always)]
fn add_products<const N: usize>(sum: &mut [u64], a: &[Wide], b: &[Wide]) {
    // So many terms stay in the cache from one column to the next.
    const RUN: usize = 128;
    for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
        for (i, j) in (0..N * N).map(|pair| (pair / N, pair % N)) {
            let mut column = ProductSum::default();
            column.add_products(a.len().min(b.len()), |k| (a[k].0[i], b[k].0[j]));
            add_multiple(&mut sum[i + j..], &column.words(), 1);
        }
    }
}

/// sum += a * factor, where `sum` is longer than `a`. Returns whether it overflowed.
#[inline]
fn add_multiple(sum: &mut [u64], a: &[u64], factor: u64) -> bool {
    let (low, high) = sum.split_at_mut(a.len());
    let mut carry = 0;
    for (word, &x) in low.iter_mut().zip(a) {
        let total = u128::from(x) * u128::from(factor) + u128::from(*word) + u128::from(carry);
        *word = total as u64;
        carry = (total >> 64) as u64;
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
        *word = difference;
        borrow = (term >> 64) as u64 + u64::from(wrapped);
    }
    let negative;
    (sum[a.len()], negative) = sum[a.len()].overflowing_sub(borrow);
    negative
}

/// target += source, in as many words as the target has. It takes no wide product, which WebAssembly lacks.
#[inline]
fn add_words(target: &mut [u64], source: &[u64]) {
    let mut carry = false;
    for (word, &other) in target.iter_mut().zip(source) {
        let (sum, first) = word.overflowing_add(other);
        let (sum, second) = sum.overflowing_add(carry.into());
        *word = sum;
        carry = first || second;
    }
}

/// The same for target -= source. It says whether that went below zero.
#[inline]
fn subtract_words(target: &mut [u64], source: &[u64]) -> bool {
    let mut borrow = false;
    for (word, &other) in target.iter_mut().zip(source) {
        let (difference, first) = word.overflowing_sub(other);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        *word = difference;
        borrow = first || second;
    }
    borrow
}
