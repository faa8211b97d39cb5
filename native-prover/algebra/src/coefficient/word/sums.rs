//! Sums of products modulo p, on vectors, for each size of p.

use polycert_verifier::field::Field;

use super::halves::{RUN, Run, parts};
use super::modulus::{DEPTH, Modulus, add_wide_product, suits_halves};
use crate::simd::{Kernel, LIMB, Lanes, MAX_WIDTH, Residues};

/// A loop that works with any way to sum products. The rules of a kernel apply.
pub trait Summation {
    fn run<L: Lanes, A: Accumulator<L>>(self, modulus: &Modulus);
}

/// Runs one in the way that suits the prime.
pub struct Summing<'a, S>(pub &'a Modulus, pub S);

impl<S: Summation> Kernel for Summing<'_, S> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        let Self(modulus, summation) = self;
        if modulus.is_narrow() {
            summation.run::<L, NarrowSum<L>>(modulus);
        } else if !modulus.is_wide() {
            summation.run::<L, LimbSum<L>>(modulus);
        } else if L::WIDTH == MAX_WIDTH {
            summation.run::<L, WideSum<L>>(modulus);
        } else if suits_halves(modulus.p, L::WIDTH) {
            summation.run::<L, HalfSum<L>>(modulus);
        } else {
            summation.run::<u64, WordSum<true>>(modulus);
        }
    }
}

/// A way to sum products of reduced values. The sum comes out over a radix, which may be 1.
pub trait Accumulator<L: Lanes>: Copy {
    const MOST_TERMS: usize = DEPTH;

    /// A reduced value as a factor.
    #[inline(always)]
    fn factor(value: L, _: &Modulus) -> L {
        value
    }

    fn start(terms: usize) -> Self;
    fn add(self, a: L, b: L) -> Self;
    /// The sum, below p.
    fn finish(self, modulus: &Modulus) -> L;

    /// 1 over the radix.
    #[inline(always)]
    fn over_radix(modulus: &Modulus) -> u64 {
        let one = Self::factor(L::splat(1), modulus);
        let mut word = [0];
        Self::start(1)
            .add(one, one)
            .finish(modulus)
            .store(&mut word);
        word[0]
    }
}

/// Replaces the target by a combination of itself and the start of the source, over the radix.
#[inline(always)]
pub fn combine<L: Lanes, A: Accumulator<L>>(
    target: &mut [u64],
    source: &[u64],
    weights: [u64; 2],
    modulus: &Modulus,
) {
    let own = A::factor(L::splat(weights[0]), modulus);
    let other = A::factor(L::splat(weights[1]), modulus);
    for first in (0..target.len()).step_by(L::WIDTH) {
        let x = A::factor(L::load(&target[first..]), modulus);
        let y = A::factor(L::load(&source[first..]), modulus);
        A::start(2)
            .add(own, x)
            .add(other, y)
            .finish(modulus)
            .store(&mut target[first..]);
    }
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
        let high = self
            .0
            .shift_right(52)
            .mul_mod(modulus.limb_powers[1], modulus.p);
        modulus.reduce_limb(high.add(modulus.reduce_limb(self.0.and(L::splat(LIMB)))))
    }
}

/// For p from 2^26 to 2^50: a product takes two limbs.
#[derive(Clone, Copy)]
pub struct LimbSum<L>([L; 2]);

impl<L: Residues> Accumulator<L> for LimbSum<L> {
    #[inline(always)]
    fn factor(value: L, _: &Modulus) -> L {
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

/// For any odd p: a factor takes two limbs, and a product three. The radix is 2^104.
#[derive(Clone, Copy)]
pub struct WideSum<L>([L; 3]);

impl<L: Lanes> WideSum<L> {
    /// Adds a * b, for a below 2^52.
    #[inline(always)]
    pub fn add_limb(self, a: L, b: L) -> Self {
        let [low, middle, high] = self.0;
        let b_high = b.shift_right(52);
        Self([
            low.add_low(a, b),
            middle.add_high(a, b).add_low(a, b_high),
            high.add_high(a, b_high),
        ])
    }
}

impl<L: Lanes> Accumulator<L> for WideSum<L> {
    #[inline(always)]
    fn start(_: usize) -> Self {
        Self([L::splat(0); 3])
    }

    #[inline(always)]
    fn add(self, a: L, b: L) -> Self {
        Self(add_wide_product(self.0, a, b))
    }

    #[inline(always)]
    fn finish(self, modulus: &Modulus) -> L {
        modulus.wide_montgomery(self.0)
    }
}

/// For p from 2^50 to 2^60, in halves. The radix is 2^90.
#[derive(Clone, Copy)]
pub struct HalfSum<L>(Run<L>);

impl<L: Lanes> Accumulator<L> for HalfSum<L> {
    const MOST_TERMS: usize = RUN;

    #[inline(always)]
    fn factor(value: L, modulus: &Modulus) -> L {
        modulus.halves.split(value)
    }

    #[inline(always)]
    fn start(_: usize) -> Self {
        Self(Run::start())
    }

    #[inline(always)]
    fn add(self, a: L, b: L) -> Self {
        Self(self.0.add(parts(a), parts(b)))
    }

    #[inline(always)]
    fn finish(self, modulus: &Modulus) -> L {
        modulus
            .halves
            .total_of(1)
            .add(self.0)
            .finish(&modulus.halves)
    }
}

/// For any odd p, on the scalar multiplier. The radix is 2^64. Below 2^60, nothing carries.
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
        Self {
            low,
            carries: self.carries + u64::from(CARRIES && carry),
        }
    }

    #[inline(always)]
    fn finish(self, modulus: &Modulus) -> u64 {
        let high = (self.low >> 64) as u64;
        let high = if CARRIES {
            modulus.field.reduce_pair(self.carries, high)
        } else {
            modulus.field.integer(high)
        };
        modulus.word_montgomery(u128::from(high) << 64 | u128::from(self.low as u64))
    }
}
