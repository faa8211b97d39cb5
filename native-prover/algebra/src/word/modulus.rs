//! Sums of products modulo p, on vectors, for each size of p.

use polycert_verifier::field::{Field, PrimeField};

use super::halves::Halves;
use crate::simd::{Factor, LIMB, Lanes, Prime, Residues};

/// A sum has at most this many terms. The bounds below rest on it.
pub const DEPTH: usize = 256;

/// A prime, with the constants that reduction needs.
#[derive(Clone, Copy, Debug)]
pub struct Modulus {
    pub(super) p: u64,
    field: PrimeField,
    /// For p below 2^50.
    pub(super) prime: Prime,
    /// For odd p below 2^60.
    pub(super) halves: Halves,
    /// 1 / p modulo 2^64, for odd p.
    inverse: u64,
    /// 1 and 2^52 modulo p, for p below 2^50.
    limb_powers: [Factor; 2],
    /// 2^208 modulo p.
    fourth_limb_power: u64,
}

impl Modulus {
    pub(super) fn new(field: &PrimeField) -> Self {
        let p = field.modulus();
        let newton_step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        let limb = field.integer(1 << 52);
        let square = field.mul(limb, limb);
        let factor = |value| if p >> 50 == 0 { Factor::new(value, p) } else { Factor::new(0, 2) };
        let inverse = (0..5).fold(p, newton_step);
        Self {
            p,
            field: *field,
            prime: if p >> 50 == 0 { Prime::new(field, inverse) } else { Prime::default() },
            halves: Halves::new(field, inverse),
            inverse,
            limb_powers: [1, limb].map(factor),
            fourth_limb_power: field.mul(square, square),
        }
    }

    pub(super) fn is_narrow(&self) -> bool {
        self.p >> 26 == 0
    }

    pub(super) fn is_wide(&self) -> bool {
        self.p >> 50 != 0
    }

    /// Whether products are taken in halves on so many lanes.
    pub(super) fn suits_halves(&self, lanes: usize) -> bool {
        lanes > 1 && self.is_wide() && self.p >> 60 == 0
    }

    /// x modulo p, for x below 2^52 and p below 2^50.
    #[inline(always)]
    pub(super) fn reduce_limb<L: Lanes>(&self, x: L) -> L {
        x.mul_mod(self.limb_powers[0], self.p).reduce_once(L::splat(self.p))
    }

    /// x * 2^64 modulo p.
    pub(super) fn to_word_montgomery(self, x: u64) -> u64 {
        self.field.reduce_pair(x, 0)
    }

    /// sum / 2^64 modulo an odd p, for a sum below p * 2^64.
    #[inline(always)]
    pub(super) fn word_montgomery(&self, sum: u128) -> u64 {
        let multiple = u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        self.field.sub((sum >> 64) as u64, (multiple >> 64) as u64)
    }

    /// x * 2^104 modulo an odd p.
    #[inline(always)]
    pub(super) fn to_montgomery<L: Lanes>(self, x: L) -> L {
        WideSum::start(1).add(x, L::splat(self.fourth_limb_power)).finish(&self)
    }

    /// A sum of three limbs, over 2^104, modulo an odd p. The sum must be below p * 2^103.
    #[inline(always)]
    fn wide_montgomery<L: Lanes>(&self, [low, middle, high]: [L; 3]) -> L {
        let (zero, p, p_high) = (L::splat(0), L::splat(self.p), L::splat(self.p >> 52));
        let first = zero.add_low(low, L::splat(self.inverse.wrapping_neg()));
        let middle =
            middle.add(low.add_low(first, p).shift_right(52)).add_high(first, p).add_low(first, p_high);
        let high = high.add_high(first, p_high).add(middle.shift_right(52));
        // The second multiple is subtracted, so that nothing overflows when p is near 2^64.
        let second = zero.add_low(middle, L::splat(self.inverse));
        let excess = zero.add_high(second, p_high).shift_left(52).add_high(second, p).add_low(second, p_high);
        high.sub_mod(excess, p)
    }
}

/// A way to sum up to [`DEPTH`] products of reduced values.
pub trait Accumulator<L: Lanes>: Copy {
    /// A reduced value as a factor.
    #[inline(always)]
    fn factor(value: L) -> L {
        value
    }

    fn start(terms: usize) -> Self;
    fn add(self, a: L, b: L) -> Self;
    /// The sum, below p.
    fn finish(self, modulus: &Modulus) -> L;
}

/// For p below 2^26: a product fits one limb.
#[derive(Clone, Copy)]
pub struct NarrowSum<L>(L);

impl<L: Lanes> Accumulator<L> for NarrowSum<L> {
    #[inline(always)]
    fn start(_: usize) -> Self {
        Self(L::splat(0))
    }

    #[inline(always)]
    fn add(self, a: L, b: L) -> Self {
        Self(self.0.add_narrow(a, b))
    }

    #[inline(always)]
    fn finish(self, modulus: &Modulus) -> L {
        if modulus.p >> 22 == 0 {
            return modulus.reduce_limb(self.0);
        }
        let high = self.0.shift_right(52).mul_mod(modulus.limb_powers[1], modulus.p);
        modulus.reduce_limb(high.add(modulus.reduce_limb(self.0.and(L::splat(LIMB)))))
    }
}

/// For p from 2^26 to 2^50: a product takes two limbs.
#[derive(Clone, Copy)]
pub struct LimbSum<L>([L; 2]);

impl<L: Residues> Accumulator<L> for LimbSum<L> {
    #[inline(always)]
    fn factor(value: L) -> L {
        value.narrow_to_residue()
    }

    #[inline(always)]
    fn start(terms: usize) -> Self {
        Self(L::empty_sum(terms))
    }

    #[inline(always)]
    fn add(self, a: L, b: L) -> Self {
        Self(L::add_product(self.0, a, b))
    }

    #[inline(always)]
    fn finish(self, modulus: &Modulus) -> L {
        L::finish(self.0, &modulus.prime).to_word(&modulus.prime)
    }
}

/// For any odd p: a factor takes two limbs, and a product three. One factor comes multiplied by 2^104.
#[derive(Clone, Copy)]
pub struct WideSum<L>([L; 3]);

impl<L: Lanes> WideSum<L> {
    /// Adds a * b, for a below 2^52.
    #[inline(always)]
    pub fn add_limb(self, a: L, b: L) -> Self {
        let ([low, middle, high], b_high) = (self.0, b.shift_right(52));
        Self([low.add_low(a, b), middle.add_high(a, b).add_low(a, b_high), high.add_high(a, b_high)])
    }
}

impl<L: Lanes> Accumulator<L> for WideSum<L> {
    #[inline(always)]
    fn start(_: usize) -> Self {
        Self([L::splat(0); 3])
    }

    #[inline(always)]
    fn add(self, a: L, b: L) -> Self {
        let ([low, middle, high], a_high, b_high) = (self.0, a.shift_right(52), b.shift_right(52));
        Self([
            low.add_low(a, b),
            middle.add_high(a, b).add_low(a, b_high).add_low(a_high, b),
            high.add_high(a, b_high).add_high(a_high, b).add_low(a_high, b_high),
        ])
    }

    #[inline(always)]
    fn finish(self, modulus: &Modulus) -> L {
        modulus.wide_montgomery(self.0)
    }
}

/// For any odd p, on the scalar multiplier. One factor comes multiplied by 2^64. Below 2^60, nothing carries.
#[derive(Clone, Copy)]
pub struct WordSum<const CARRIES: bool> {
    low: u128,
    carries: u64,
}

impl<const CARRIES: bool> Accumulator<u64> for WordSum<CARRIES> {
    #[inline(always)]
    fn start(_: usize) -> Self {
        Self { low: 0, carries: 0 }
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> Self {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        Self { low, carries: self.carries + u64::from(CARRIES && carry) }
    }

    #[inline(always)]
    fn finish(self, modulus: &Modulus) -> u64 {
        let high = (self.low >> 64) as u64;
        let high =
            if CARRIES { modulus.field.reduce_pair(self.carries, high) } else { modulus.field.integer(high) };
        modulus.word_montgomery(u128::from(high) << 64 | u128::from(self.low as u64))
    }
}
