//! Sums of products modulo p, on vectors, for three sizes of p.

use polycert_verifier::field::{Field, PrimeField};

use crate::simd::{Factor, LIMB, Lanes};

/// A sum has at most this many terms. The bounds below rest on it.
pub const DEPTH: usize = 256;

/// A prime, with the constants that reduction needs.
#[derive(Clone, Copy, Debug)]
pub struct Modulus {
    pub(super) p: u64,
    /// 1 / p modulo 2^52, for odd p.
    inverse: u64,
    /// 1, 2^52 and 2^104 modulo p, for p below 2^50.
    limb_powers: [Factor; 3],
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
        Self {
            p,
            inverse: (0..5).fold(p, newton_step) & LIMB,
            limb_powers: [1, limb, square].map(factor),
            fourth_limb_power: field.mul(square, square),
        }
    }

    pub(super) fn is_narrow(&self) -> bool {
        self.p >> 26 == 0
    }

    pub(super) fn is_wide(&self) -> bool {
        self.p >> 50 != 0
    }

    /// x modulo p, for x below 2^52 and p below 2^50.
    #[inline(always)]
    pub(super) fn reduce_limb<L: Lanes>(&self, x: L) -> L {
        x.mul_mod(self.limb_powers[0], self.p).reduce_once(L::splat(self.p))
    }

    /// (low + high * 2^52) / 2^104 modulo p, at most p + 2^12, for an odd p below 2^50.
    #[inline(always)]
    pub(super) fn montgomery<L: Lanes>(&self, [mut low, mut high]: [L; 2]) -> L {
        let (zero, p) = (L::splat(0), L::splat(self.p));
        for _ in 0..2 {
            let multiple = zero.add_low(low, L::splat(self.inverse));
            low = high.add(low.shift_right(52)).add(p).sub(zero.add_high(multiple, p));
            high = zero;
        }
        low
    }

    /// x * 2^104 modulo an odd p.
    #[inline(always)]
    pub(super) fn to_montgomery<L: Lanes>(self, x: L) -> L {
        WideSum::start(1).add(x, L::splat(self.fourth_limb_power)).finish(&self)
    }

    /// A sum of three limbs, over 2^104, modulo an odd p. The sum must be below p * 2^103.
    #[inline(always)]
    pub(super) fn wide_montgomery<L: Lanes>(&self, [low, middle, high]: [L; 3]) -> L {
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

impl<L: Lanes> Accumulator<L> for LimbSum<L> {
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
        modulus.montgomery(self.0).mul_mod(modulus.limb_powers[2], modulus.p).reduce_once(L::splat(modulus.p))
    }
}

/// For any odd p: a factor takes two limbs, and a product three. One factor comes multiplied by 2^104.
#[derive(Clone, Copy)]
pub struct WideSum<L>(pub [L; 3]);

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
