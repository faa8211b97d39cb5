//! Residues as doubles, for AVX2. They are whole numbers of either sign, and every step is exact.

use std::arch::x86_64::__m256d;

use super::{
    _mm256_add_pd, _mm256_castpd_si256, _mm256_castsi256_pd, _mm256_fmadd_pd, _mm256_fmsub_pd,
    _mm256_fnmadd_pd, _mm256_mul_pd, _mm256_set1_pd, _mm256_sub_pd, LOW, Vector,
};
use crate::simd::{LIMB, Lanes, Prime, Residues};

/// Added to a number of size at most 2^51, this rounds it and puts it in the double's low bits.
const ROUNDER: f64 = 1.5 * LOW;
/// Added to a product, this does the same to its multiples of 2^51.
const HIGH_ROUNDER: f64 = ROUNDER * (1u64 << 51) as f64;
const DIGIT: u64 = (1 << 51) - 1;

#[inline(always)]
fn doubles(vector: Vector) -> __m256d {
    _mm256_castsi256_pd(vector.0)
}

#[inline(always)]
fn vector(doubles: __m256d) -> Vector {
    Vector(_mm256_castpd_si256(doubles))
}

#[inline(always)]
fn splat(value: f64) -> __m256d {
    _mm256_set1_pd(value)
}

/// The whole number nearest to x * ratio.
#[inline(always)]
fn quotient(x: __m256d, ratio: __m256d) -> __m256d {
    _mm256_sub_pd(_mm256_fmadd_pd(x, ratio, splat(ROUNDER)), splat(ROUNDER))
}

impl Residues for Vector {
    const HAS_HEADROOM: bool = true;

    #[inline(always)]
    fn narrow_to_residue(self) -> Self {
        vector(self.to_doubles())
    }

    #[inline(always)]
    fn wide_to_residue(self, prime: &Prime) -> Self {
        let low = self.and(Self::splat((1 << 50) - 1));
        let high = self.shift_right(50);
        let fold = splat(LOW / 4.0 - prime.doubles[0]);
        vector(_mm256_fmadd_pd(high.to_doubles(), fold, low.to_doubles()))
    }

    #[inline(always)]
    fn to_word(self, prime: &Prime) -> Self {
        let positive = _mm256_add_pd(doubles(self), splat(LOW + prime.doubles[0]));
        vector(positive)
            .and(Self::splat(LIMB))
            .reduce_once(Self::splat(prime.p))
    }

    #[inline(always)]
    fn tighten(self, prime: &Prime) -> Self {
        let x = doubles(self);
        let [p, reciprocal] = prime.doubles;
        vector(_mm256_fnmadd_pd(
            quotient(x, splat(reciprocal)),
            splat(p),
            x,
        ))
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        vector(_mm256_add_pd(doubles(self), doubles(other)))
    }

    #[inline(always)]
    fn minus(self, other: Self, _: &Prime) -> Self {
        vector(_mm256_sub_pd(doubles(self), doubles(other)))
    }

    /// The ratio is within 2^-55 of value / p, so for |x| <= 2^52 the quotient is within 5/8 of the
    /// truth.
    #[inline(always)]
    fn times_each(self, [values, ratios]: [Self; 2], prime: &Prime) -> Self {
        let x = doubles(self);
        let value = doubles(values);
        let ratio = doubles(ratios);
        let rounded = _mm256_mul_pd(x, value);
        let error = _mm256_fmsub_pd(x, value, rounded);
        let rest = _mm256_fnmadd_pd(quotient(x, ratio), splat(prime.doubles[0]), rounded);
        vector(_mm256_add_pd(rest, error))
    }

    #[inline(always)]
    fn empty_sum(terms: usize) -> [Self; 2] {
        let excess = |rounder: f64| rounder.to_bits().wrapping_mul(terms as u64).wrapping_neg();
        [
            Self::splat(excess(ROUNDER)),
            Self::splat(excess(HIGH_ROUNDER)),
        ]
    }

    /// The sum is low + high * 2^51. Both parts of a product are read off the bits of a double.
    #[inline(always)]
    fn add_product([low, high]: [Self; 2], a: Self, b: Self) -> [Self; 2] {
        let a = doubles(a);
        let b = doubles(b);
        let upper = _mm256_fmadd_pd(a, b, splat(HIGH_ROUNDER));
        let lower = _mm256_fmadd_pd(a, b, _mm256_sub_pd(splat(HIGH_ROUNDER + ROUNDER), upper));
        [low.add(vector(lower)), high.add(vector(upper))]
    }

    #[inline(always)]
    fn finish_scaled([low, high]: [Self; 2], prime: &Prime) -> Self {
        // Each half borrows from above, to be positive while it is cut into digits.
        let low = low.add(Self::splat(1 << 61));
        let high = high
            .add(low.shift_right(51))
            .add(Self::splat((1 << 60) - (1 << 10)));
        let top = vector(_mm256_sub_pd(
            high.shift_right(51).to_doubles(),
            splat(512.0),
        ));
        let middle = high.and(Self::splat(DIGIT)).narrow_to_residue();
        let upper = middle
            .times(prime.digit_weights[0], prime)
            .plus(top.times(prime.digit_weights[1], prime));
        low.and(Self::splat(DIGIT))
            .narrow_to_residue()
            .plus(upper)
            .tighten(prime)
    }

    #[inline(always)]
    fn finish(sum: [Self; 2], prime: &Prime) -> Self {
        Self::finish_scaled(sum, prime)
    }
}
