//! GF(p) for p below 2^64.

use num_bigint::BigUint;

use super::element::low_mask;
use super::{Domain, Field, Quotient, WideField, primality};

/// GF(p) for a prime p below 2^64. Elements are the integers below p.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    p: u64,
    /// floor((2^64 - 1) / p), to reduce one word.
    word_reciprocal: u64,
    /// floor((2^128 - 1) / (p << p.leading_zeros())) - 2^64, to reduce two.
    pair_reciprocal: u64,
}

impl PrimeField {
    /// The field with `p` elements, if `p` is prime.
    pub fn new(p: u64) -> Option<Self> {
        let field = (p >= 2).then(|| Self {
            p,
            word_reciprocal: u64::MAX / p,
            pair_reciprocal: (u128::MAX / u128::from(p << p.leading_zeros())) as u64,
        })?;
        primality::is_word_prime(&field).then_some(field)
    }

    /// The prime.
    #[inline]
    pub fn modulus(&self) -> u64 {
        self.p
    }

    /// (high * 2^64 + low) mod p, for high below p: Möller and Granlund's division by an invariant.
    #[inline]
    pub fn reduce_pair(&self, high: u64, low: u64) -> u64 {
        debug_assert!(high < self.p);
        let shift = self.p.leading_zeros();
        let divisor = self.p << shift;
        let scaled = (u128::from(high) << 64 | u128::from(low)) << shift;
        let estimate = (u128::from(self.pair_reciprocal) * (scaled >> 64)).wrapping_add(scaled);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (scaled as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = if rest > estimate as u64 {
            rest.wrapping_add(divisor)
        } else {
            rest
        };
        rest.min(rest.wrapping_sub(divisor)) >> shift
    }
}

/// A sum of up to 2^64 products of words.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProductSum {
    low: u128,
    carries: u64,
}

impl ProductSum {
    #[inline]
    fn add(&mut self, term: u128) {
        let (low, carry) = self.low.overflowing_add(term);
        self.low = low;
        self.carries += u64::from(carry);
    }

    /// Adds `len` products, which must be at most [`RUN`].
    #[inline(always)]
    pub(super) fn add_products(&mut self, len: usize, factors: impl Fn(usize) -> (u64, u64)) {
        #[cfg(target_arch = "wasm32")]
        accumulate_by_halves(self, len, factors);
        #[cfg(not(target_arch = "wasm32"))]
        for (x, y) in (0..len).map(factors) {
            self.add(u128::from(x) * u128::from(y));
        }
    }

    pub(super) fn words(self) -> [u64; 3] {
        [self.low as u64, (self.low >> 64) as u64, self.carries]
    }
}

/// Terms per inner loop. It keeps every partial sum below inside a word.
const RUN: usize = 256;

/// The dot product of at most [`RUN`] values below 2^28.
#[inline]
fn narrow_dot(a: &[u64], b: &[u64]) -> u64 {
    a.iter()
        .zip(b)
        .map(|(&x, &y)| u64::from(x as u32) * u64::from(y as u32))
        .sum()
}

/// Adds a dot product of at most [`RUN`] words, from products of halves: WebAssembly has no wider
/// one.
#[cfg(any(target_arch = "wasm32", test))]
#[inline]
pub(super) fn accumulate_by_halves(
    sum: &mut ProductSum,
    len: usize,
    factors: impl Fn(usize) -> (u64, u64),
) {
    // Each column is kept modulo 2^64, beside the sum of its terms' upper halves, which restores
    // it.
    #[inline(always)]
    fn add(column: &mut (u64, u64), product: u64) {
        *column = (column.0.wrapping_add(product), column.1 + (product >> 32));
    }
    #[inline(always)]
    fn restore((wrapped, upper): (u64, u64)) -> u128 {
        (u128::from(upper) << 32) + u128::from(wrapped.wrapping_sub(upper << 32))
    }
    let mut low = (0, 0);
    let mut middle = (0, 0);
    let mut high = (0, 0);
    let mut i = 0;
    // The module is optimised for size, and there only a plain loop stays free of calls.
    while i < len {
        let (x, y) = factors(i);
        let x0 = x & 0xffff_ffff;
        let x1 = x >> 32;
        let y0 = y & 0xffff_ffff;
        let y1 = y >> 32;
        add(&mut low, x0 * y0);
        add(&mut middle, x0 * y1);
        add(&mut middle, x1 * y0);
        add(&mut high, x1 * y1);
        i += 1;
    }
    let low = restore(low);
    let middle = restore(middle);
    let high = restore(high);
    sum.add(low + (middle << 32));
    sum.add(high << 64);
    sum.carries += (high >> 64) as u64;
}

impl Domain for PrimeField {
    type Elem = u64;
}

impl Field for PrimeField {
    type Sum = ProductSum;

    #[inline]
    fn is_word_prime(&self) -> bool {
        true
    }

    fn order(&self) -> BigUint {
        self.p.into()
    }

    #[inline]
    fn bits(&self) -> usize {
        64 - (self.p - 1).leading_zeros() as usize
    }

    #[inline]
    fn contains(&self, a: &u64) -> bool {
        *a < self.p
    }

    #[inline]
    fn integer(&self, n: u64) -> u64 {
        let quotient = ((u128::from(n) * u128::from(self.word_reciprocal)) >> 64) as u64;
        let rest = n - quotient * self.p;
        rest - std::hint::select_unpredictable(rest >= self.p, self.p, 0)
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> u64 {
        loop {
            let candidate = next_word() & low_mask(self.bits());
            if candidate < self.p {
                return candidate;
            }
        }
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.p - b)
    }

    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(std::hint::select_unpredictable(borrow, self.p, 0))
    }

    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        if self.p >> 32 == 0 {
            return self.integer(a * b);
        }
        let product = u128::from(a) * u128::from(b);
        self.reduce_pair((product >> 64) as u64, product as u64)
    }

    fn invert(&self, a: u64) -> u64 {
        // Euclid's cofactors alternate in sign, so their sizes and one flag are enough.
        let mut r0 = self.p;
        let mut r1 = a;
        let mut t0 = 0u64;
        let mut t1 = 1u64;
        let mut negative = false;
        while r1 > 1 {
            let quotient = r0 / r1;
            (r0, r1, t0, t1, negative) = (r1, r0 % r1, t1, t0 + quotient * t1, !negative);
        }
        match (r1, negative) {
            (0, _) => 0,
            (_, true) => self.p - t1,
            (_, false) => t1,
        }
    }

    #[inline]
    fn accumulate(&self, sum: &mut ProductSum, a: &[u64], b: &[u64]) {
        let runs = a.chunks(RUN).zip(b.chunks(RUN));
        if self.p >> 28 == 0 {
            for (a, b) in runs {
                sum.add(narrow_dot(a, b).into());
            }
            return;
        }
        // A copy stays in registers.
        let mut total = *sum;
        for (a, b) in runs {
            total.add_products(a.len().min(b.len()), |i| (a[i], b[i]));
        }
        *sum = total;
    }

    #[inline]
    fn reduce(&self, sum: ProductSum) -> u64 {
        let high = (sum.low >> 64) as u64;
        let low = sum.low as u64;
        match (sum.carries, high) {
            (0, 0) => self.integer(low),
            (0, _) => self.reduce_pair(self.integer(high), low),
            _ => self.reduce_pair(self.reduce_pair(self.integer(sum.carries), high), low),
        }
    }

    fn weigh_words(&self, n: &BigUint, weights: &[u64]) -> u64 {
        // The sum has room for words that are not reduced.
        let mut sum = ProductSum::default();
        for (word, &weight) in n.iter_u64_digits().zip(weights) {
            sum.add(u128::from(word) * u128::from(weight));
        }
        self.reduce(sum)
    }

    fn quotient(&self, modulus: &[u64]) -> WideField {
        WideField::over_word(Quotient::new(*self, modulus))
    }
}
