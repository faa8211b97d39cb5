//! Dot products modulo a prime of several words, reduced by Montgomery's method.
//!
//! The radix R has one word more than the prime, so a sum of up to 2^64 products reduces to less
//! than twice the prime.

use num_bigint::BigUint;
use polycert_verifier::field::{Coefficient, Element, Wide};

/// An odd prime, with its constants.
pub struct Montgomery {
    prime: Wide,
    words: usize,
    /// -1 / p modulo 2^64.
    negated_inverse: u64,
    /// R^2 modulo p, highest word first.
    radix_squared: Vec<u64>,
}

/// Calls a method with the prime's number of words as a constant, which unrolls its loops.
macro_rules! unrolled {
    ($prime:ident.$method:ident($($argument:expr),*)) => {
        match $prime.words {
            1 => $prime.$method::<1>($($argument),*),
            2 => $prime.$method::<2>($($argument),*),
            3 => $prime.$method::<3>($($argument),*),
            4 => $prime.$method::<4>($($argument),*),
            5 => $prime.$method::<5>($($argument),*),
            6 => $prime.$method::<6>($($argument),*),
            7 => $prime.$method::<7>($($argument),*),
            8 => $prime.$method::<8>($($argument),*),
            _ => $prime.$method::<9>($($argument),*),
        }
    };
}

impl Montgomery {
    pub fn new(p: &BigUint) -> Self {
        let words = p.bits().div_ceil(64) as usize;
        let prime = Wide::from_integer(p);
        let lowest = prime.0[0];
        let newton_step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(lowest.wrapping_mul(x)));
        let Wide(square) = Wide::from_integer(&((BigUint::from(1u8) << (128 * (words + 1))) % p));
        Self {
            prime,
            words,
            negated_inverse: (0..5).fold(lowest, newton_step).wrapping_neg(),
            radix_squared: square[..words].iter().rev().copied().collect(),
        }
    }

    /// The words of the prime.
    pub fn words(&self) -> usize {
        self.words
    }

    /// An element times R.
    pub fn times_radix(&self, element: &[u64]) -> Wide {
        unrolled!(self.dot_over_radix(element, &self.radix_squared))
    }

    /// Takes a dot product over R from an element. `rising` has the lowest words of its entries,
    /// and so on up. `falling` starts with the highest.
    #[inline]
    pub fn subtract_dot(&self, element: &mut [u64], rising: &[u64], falling: &[u64]) {
        let Wide(dot) = unrolled!(self.dot_over_radix(rising, falling));
        if subtract(element, &dot) {
            add(element, &self.prime.0);
        }
    }

    fn dot_over_radix<const WORDS: usize>(&self, rising: &[u64], falling: &[u64]) -> Wide {
        let depth = rising.len() / WORDS;
        let prime = &self.prime.0[..WORDS];
        let mut quotient = [0; Wide::WORDS];
        let mut result = Wide::ZERO;
        let mut sum = Sum::default();
        for column in 0..=2 * WORDS {
            // The pairs of words of this weight lie side by side, in both lists.
            let skipped_rising = (column + 1).saturating_sub(WORDS).min(WORDS);
            let skipped_falling = WORDS.saturating_sub(column + 1);
            sum.add_dot(
                &rising[skipped_rising * depth..],
                &falling[skipped_falling * depth..],
            );
            for index in (column + 1).saturating_sub(WORDS)..column.min(WORDS + 1) {
                sum.add_product(quotient[index], prime[column - index]);
            }
            if column <= WORDS {
                quotient[column] = (sum.low as u64).wrapping_mul(self.negated_inverse);
                sum.add_product(quotient[column], prime[0]);
                sum.shift();
            } else {
                result.0[column - WORDS - 1] = sum.shift();
            }
        }
        let remainder = &mut result.0[..WORDS];
        if subtract(remainder, prime) && sum.low == 0 {
            add(remainder, prime);
        }
        result
    }
}

/// A number of three words.
#[derive(Clone, Copy, Default)]
struct Sum {
    low: u128,
    high: u64,
}

impl Sum {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        self.low = low;
        self.high += u64::from(carry);
    }

    /// Over the shorter length.
    #[inline(always)]
    fn add_dot(&mut self, a: &[u64], b: &[u64]) {
        for (&x, &y) in a.iter().zip(b) {
            self.add_product(x, y);
        }
    }

    /// Takes out the lowest word.
    #[inline(always)]
    fn shift(&mut self) -> u64 {
        let lowest = self.low as u64;
        self.low = self.low >> 64 | u128::from(self.high) << 64;
        self.high = 0;
        lowest
    }
}

/// target -= term, in the target's words. Returns whether it went below zero.
#[inline(always)]
fn subtract(target: &mut [u64], term: &[u64]) -> bool {
    let mut borrow = false;
    for (word, &other) in target.iter_mut().zip(term) {
        let difference = u128::from(*word).wrapping_sub(u128::from(other) + u128::from(borrow));
        *word = difference as u64;
        borrow = difference >> 64 != 0;
    }
    borrow
}

/// target += term, in the target's words.
#[inline(always)]
fn add(target: &mut [u64], term: &[u64]) {
    let mut carry = 0;
    for (word, &other) in target.iter_mut().zip(term) {
        let total = u128::from(*word) + u128::from(other) + carry;
        *word = total as u64;
        carry = total >> 64;
    }
}
