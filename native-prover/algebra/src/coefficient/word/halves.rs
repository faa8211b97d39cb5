//! Sums of products modulo a prime below 2^60, on the 32-bit multiplier that every vector unit has.
//!
//! A value is centred on zero and cut into two signed halves of 30 bits. Karatsuba's method then
//! takes three multiplications for a product, and Montgomery's reduction works on digits of the
//! same width.

use polycert_verifier::field::{Field, PrimeField};

use crate::simd::Lanes;

/// So many products fit signed words.
pub const RUN: usize = 16;
pub const DIGIT_BITS: u32 = 30;
pub const DIGIT: u64 = (1 << DIGIT_BITS) - 1;
/// Each sum starts from this, so that it ends positive.
const BIAS: u64 = 1 << 63;

/// An odd prime below 2^60, with the constants that reduction needs.
#[derive(Clone, Copy, Debug)]
pub struct Halves {
    field: PrimeField,
    /// -1 / p modulo 2^30.
    inverse: u64,
    /// What cancels the bias of one run.
    unbias: u64,
    /// 2^180 modulo p.
    radix_square: u64,
}

impl Halves {
    /// `inverse` is 1 / p modulo 2^64.
    pub fn new(field: &PrimeField, inverse: u64) -> Self {
        let weights = field.integer(1 + (1 << DIGIT_BITS) + (1 << (2 * DIGIT_BITS)));
        Self {
            field: *field,
            inverse: inverse.wrapping_neg() & DIGIT,
            unbias: field.neg(field.mul(field.integer(BIAS), weights)),
            radix_square: field.pow(field.integer(1 << DIGIT_BITS), &6u8.into()),
        }
    }

    /// A reduced value as one word, with the low half in its low 32 bits and the high half above.
    #[inline(always)]
    pub fn split<L: Lanes>(&self, value: L) -> L {
        let p = self.field.modulus();
        let middle = 1 << (DIGIT_BITS - 1);
        let centred = value.add(L::splat(p / 2)).reduce_once(L::splat(p));
        let raised = centred.add(L::splat((middle << DIGIT_BITS) + middle - p / 2));
        let low = raised.and(L::splat(DIGIT)).sub(L::splat(middle));
        let high = raised.shift_right(DIGIT_BITS).sub(L::splat(middle));
        low.and(L::splat(u32::MAX.into())).add(high.shift_left(32))
    }

    /// value * 2^90 modulo p, for a prime above 2^40.
    #[inline(always)]
    pub fn to_montgomery<L: Lanes>(self, value: L) -> L {
        let factor = self.split(L::splat(self.radix_square));
        let product = Run::start().add(parts(self.split(value)), parts(factor));
        self.total_of(1).add(product).finish(&self)
    }

    /// The total that stands for zero once it has taken this many runs, up to 16.
    #[inline(always)]
    pub fn total_of<L: Lanes>(&self, runs: usize) -> Total<L> {
        let zero = L::splat(0);
        let unbias = self.unbias * runs as u64;
        Total([
            L::splat(unbias & DIGIT),
            L::splat(unbias >> DIGIT_BITS),
            zero,
            zero,
        ])
    }

    /// (low + high * 2^30) / 2^30 modulo p, which is below that quotient plus p. `low` is below
    /// 2^63.
    #[inline(always)]
    pub fn montgomery_step<L: Lanes>(&self, low: L, high: L) -> L {
        let p = self.field.modulus();
        let multiple = L::splat(0)
            .add_signed(low, L::splat(self.inverse))
            .and(L::splat(DIGIT));
        let carry = low
            .add_signed(multiple, L::splat(p & DIGIT))
            .shift_right(DIGIT_BITS);
        high.add(carry)
            .add_signed(multiple, L::splat(p >> DIGIT_BITS))
    }
}

/// The low half of a split value, the sum of its halves, and the high half.
#[inline(always)]
pub fn parts<L: Lanes>(split: L) -> [L; 3] {
    let high = split.shift_right(32);
    [split, split.add(high), high]
}

/// The sums of up to [`RUN`] products of [`parts`]. The middle one may wrap around.
#[derive(Clone, Copy)]
pub struct Run<L>(pub [L; 3]);

impl<L: Lanes> Run<L> {
    #[inline(always)]
    pub fn start() -> Self {
        Self([L::splat(BIAS); 3])
    }

    #[inline(always)]
    pub fn add(self, a: [L; 3], b: [L; 3]) -> Self {
        let [low, middle, high] = self.0;
        Self([
            low.add_signed(a[0], b[0]),
            middle.add_signed(a[1], b[1]),
            high.add_signed(a[2], b[2]),
        ])
    }
}

/// A sum of runs, as four digits that have room for carries.
#[derive(Clone, Copy)]
pub struct Total<L>([L; 4]);

impl<L: Lanes> Total<L> {
    #[inline(always)]
    pub fn add(self, Run([low, middle, high]): Run<L>) -> Self {
        let mut digits = self.0;
        for (place, sum) in [low, middle.sub(low).sub(high), high]
            .into_iter()
            .enumerate()
        {
            digits[place] = digits[place].add(sum.and(L::splat(DIGIT)));
            digits[place + 1] = digits[place + 1].add(sum.shift_right(DIGIT_BITS));
        }
        Self(digits)
    }

    /// The sum over 2^90, below a prime above 2^40.
    #[inline(always)]
    pub fn finish(self, halves: &Halves) -> L {
        let [mut value, higher @ ..] = self.0;
        for digit in higher {
            value = halves.montgomery_step(value, digit);
        }
        value.reduce_once(L::splat(halves.field.modulus()))
    }
}
