//! Reduction modulo p, on vectors.

use polycert_verifier::field::{Field, PrimeField};

use super::halves::Halves;
use crate::simd::{Factor, Lanes, Prime};

/// A sum has at most this many terms. The bounds below rest on it.
pub const DEPTH: usize = 256;

/// A prime, with the constants that reduction needs.
#[derive(Clone, Copy, Debug)]
pub struct Modulus {
    pub(crate) p: u64,
    pub(crate) field: PrimeField,
    pub(crate) prime: Prime,
    /// For odd p below 2^60.
    pub(crate) halves: Halves,
    /// 1 / p modulo 2^64, for odd p.
    inverse: u64,
    /// 1 and 2^52 modulo p, for p below 2^50.
    pub(crate) limb_powers: [Factor; 2],
    /// 2^208 modulo p.
    fourth_limb_power: u64,
}

impl Modulus {
    pub(crate) fn new(field: &PrimeField) -> Self {
        let p = field.modulus();
        let newton_step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        let limb = field.integer(1 << 52);
        let square = field.mul(limb, limb);
        let factor = |value| {
            if p >> 50 == 0 {
                Factor::new(value, p)
            } else {
                Factor::new(0, 2)
            }
        };
        let inverse = (0..5).fold(p, newton_step);
        Self {
            p,
            field: *field,
            prime: Prime::new(field, inverse),
            halves: Halves::new(field, inverse),
            inverse,
            limb_powers: [1, limb].map(factor),
            fourth_limb_power: field.mul(square, square),
        }
    }

    pub(crate) fn is_narrow(&self) -> bool {
        self.p >> 26 == 0
    }

    pub(crate) fn is_wide(&self) -> bool {
        self.p >> 50 != 0
    }

    /// x modulo p, for x below 2^52 and p below 2^50.
    #[inline(always)]
    pub(crate) fn reduce_limb<L: Lanes>(&self, x: L) -> L {
        x.mul_mod(self.limb_powers[0], self.p)
            .reduce_once(L::splat(self.p))
    }

    /// x * 2^64 modulo p.
    pub(crate) fn to_word_montgomery(self, x: u64) -> u64 {
        self.field.reduce_pair(x, 0)
    }

    /// sum / 2^64 modulo an odd p, for a sum below p * 2^64.
    #[inline(always)]
    pub(crate) fn word_montgomery(&self, sum: u128) -> u64 {
        let multiple = u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        self.field.sub((sum >> 64) as u64, (multiple >> 64) as u64)
    }

    /// x * 2^104 modulo an odd p.
    #[inline(always)]
    pub(crate) fn to_montgomery<L: Lanes>(self, x: L) -> L {
        self.wide_montgomery(add_wide_product(
            [L::splat(0); 3],
            x,
            L::splat(self.fourth_limb_power),
        ))
    }

    /// A sum of three limbs, over 2^104, modulo an odd p. The sum must be below p * 2^103.
    #[inline(always)]
    pub(crate) fn wide_montgomery<L: Lanes>(&self, [low, middle, high]: [L; 3]) -> L {
        let zero = L::splat(0);
        let p = L::splat(self.p);
        let p_high = L::splat(self.p >> 52);
        let first = zero.add_low(low, L::splat(self.inverse.wrapping_neg()));
        let middle = middle
            .add(low.add_low(first, p).shift_right(52))
            .add_high(first, p)
            .add_low(first, p_high);
        let high = high.add_high(first, p_high).add(middle.shift_right(52));
        // The second multiple is subtracted, so that nothing overflows when p is near 2^64.
        let second = zero.add_low(middle, L::splat(self.inverse));
        let excess = zero
            .add_high(second, p_high)
            .shift_left(52)
            .add_high(second, p)
            .add_low(second, p_high);
        high.sub_mod(excess, p)
    }
}

/// Whether products modulo p are taken in halves on so many lanes.
#[inline(always)]
pub fn suits_halves(p: u64, lanes: usize) -> bool {
    lanes > 1 && (1 << 50..1 << 60).contains(&p)
}

/// Adds the product of two words to a sum of three limbs.
#[inline(always)]
pub fn add_wide_product<L: Lanes>([low, middle, high]: [L; 3], a: L, b: L) -> [L; 3] {
    let a_high = a.shift_right(52);
    let b_high = b.shift_right(52);
    [
        low.add_low(a, b),
        middle.add_high(a, b).add_low(a, b_high).add_low(a_high, b),
        high.add_high(a, b_high)
            .add_high(a_high, b)
            .add_low(a_high, b_high),
    ]
}
