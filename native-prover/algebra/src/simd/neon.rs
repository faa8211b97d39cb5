//! Two lanes, on 64-bit ARM. Limbs are multiplied as doubles, which NEON converts in one
//! instruction.

use std::arch::aarch64::{self as arch, *};
use std::arch::is_aarch64_feature_detected;

use bytemuck::{Pod, Zeroable, cast};

use super::intrinsics::register_intrinsics;
use super::{Carryless, CarrylessKernel, Kernel, LIMB, Lanes, MAX_WIDTH, Residues};

/// Added to a product of limbs, this leaves the rounded high limb in the double's low bits.
const HIGH: f64 = (1u128 << 104) as f64;

pub fn has_carryless() -> bool {
    is_aarch64_feature_detected!("aes")
}

pub fn run(kernel: impl Kernel) {
    kernel.run::<Vector>();
}

#[target_feature(enable = "neon,aes")]
pub fn run_carryless(kernel: impl CarrylessKernel) {
    kernel.run::<Vector>();
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct Vector(uint64x2_t);

impl Vector {
    /// The product of the low limbs, as a signed low limb and a rounded high one.
    #[inline(always)]
    fn limbs(a: Self, b: Self) -> [Self; 2] {
        let a = vcvtq_f64_u64(a.and(Self::splat(LIMB)).0);
        let b = vcvtq_f64_u64(b.and(Self::splat(LIMB)).0);
        let high = vfmaq_f64(vdupq_n_f64(HIGH), a, b);
        let low = vcvtq_s64_f64(vfmaq_f64(vsubq_f64(vdupq_n_f64(HIGH), high), a, b));
        [
            Self(cast(low)),
            Self(cast(high)).sub(Self::splat(HIGH.to_bits())),
        ]
    }

    #[inline(always)]
    fn lanes(self) -> [u64; 2] {
        cast(self)
    }
}

impl Residues for Vector {}

impl Lanes for Vector {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(vdupq_n_u64(word))
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        match *words {
            [] => Self::splat(0),
            [word] => cast([word, 0]),
            [first, second, ..] => cast([first, second]),
        }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        match words {
            [] => {}
            [word] => *word = self.lanes()[0],
            _ => words[..2].copy_from_slice(&self.lanes()),
        }
    }

    #[inline(always)]
    fn transpose(block: &mut [Self; MAX_WIDTH]) {
        [block[0], block[1]] = Self::halves([block[0], block[1]]);
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(vaddq_u64(self.0, other.0))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(vsubq_u64(self.0, other.0))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(vandq_u64(self.0, other.0))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(vshlq_u64(self.0, vdupq_n_s64(-i64::from(bits))))
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(vshlq_u64(self.0, vdupq_n_s64(bits.into())))
    }

    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        self.sub(other)
            .add(Self(vcltq_u64(self.0, other.0)).and(modulus))
    }

    #[inline(always)]
    fn reduce_once(self, bound: Self) -> Self {
        self.sub_mod(bound, bound)
    }

    #[inline(always)]
    fn add_low(self, a: Self, b: Self) -> Self {
        self.add(Self::limbs(a, b)[0].and(Self::splat(LIMB)))
    }

    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        let [low, high] = Self::limbs(a, b);
        self.add(high).sub(low.shift_right(63))
    }

    #[inline(always)]
    fn add_short_pairs(self, a: Self, b: Self) -> Self {
        let a = cast(a.0);
        let b = cast(b.0);
        let pairs = vpaddq_s32(
            vmull_s16(vget_low_s16(a), vget_low_s16(b)),
            vmull_high_s16(a, b),
        );
        Self(cast(vaddq_s32(cast(self.0), pairs)))
    }

    #[inline(always)]
    fn add_signed(self, a: Self, b: Self) -> Self {
        let a = cast(vmovn_u64(a.0));
        let b = cast(vmovn_u64(b.0));
        Self(cast(vmlal_s32(cast(self.0), a, b)))
    }

    #[inline(always)]
    fn splat_pair(pair: u32) -> Self {
        Self(cast(vdupq_n_u32(pair)))
    }

    #[inline(always)]
    fn add_narrow(self, a: Self, b: Self) -> Self {
        Self(vmlal_u32(self.0, vmovn_u64(a.0), vmovn_u64(b.0)))
    }
}

/// A sum holds the whole product of the first lane, then that of the second.
impl Carryless for Vector {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        Lanes::load(words)
    }

    #[inline(always)]
    fn add_to(self, words: &mut [u64]) {
        for (word, lane) in words.iter_mut().zip(self.lanes()) {
            *word ^= lane;
        }
    }

    #[inline(always)]
    fn add_product(self, factor: u64, [first, second]: [Self; 2]) -> [Self; 2] {
        let products = [
            vmull_p64(self.lanes()[0], factor),
            vmull_p64(self.lanes()[1], factor),
        ];
        [
            Self(veorq_u64(first.0, cast(products[0]))),
            Self(veorq_u64(second.0, cast(products[1]))),
        ]
    }

    #[inline(always)]
    fn halves([first, second]: [Self; 2]) -> [Self; 2] {
        [
            Self(vzip1q_u64(first.0, second.0)),
            Self(vzip2q_u64(first.0, second.0)),
        ]
    }
}

register_intrinsics! {
    fn vaddq_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t;
    fn vandq_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t;
    fn vcltq_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t;
    fn veorq_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t;
    fn vsubq_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t;
    fn vzip1q_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t;
    fn vzip2q_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t;
    fn vshlq_u64(a: uint64x2_t, bits: int64x2_t) -> uint64x2_t;
    fn vdupq_n_u64(a: u64) -> uint64x2_t;
    fn vdupq_n_s64(a: i64) -> int64x2_t;
    fn vdupq_n_u32(a: u32) -> uint32x4_t;
    fn vdupq_n_f64(a: f64) -> float64x2_t;
    fn vcvtq_f64_u64(a: uint64x2_t) -> float64x2_t;
    fn vcvtq_s64_f64(a: float64x2_t) -> int64x2_t;
    fn vsubq_f64(a: float64x2_t, b: float64x2_t) -> float64x2_t;
    fn vfmaq_f64(sum: float64x2_t, a: float64x2_t, b: float64x2_t) -> float64x2_t;
    fn vaddq_s32(a: int32x4_t, b: int32x4_t) -> int32x4_t;
    fn vpaddq_s32(a: int32x4_t, b: int32x4_t) -> int32x4_t;
    fn vget_low_s16(a: int16x8_t) -> int16x4_t;
    fn vmull_s16(a: int16x4_t, b: int16x4_t) -> int32x4_t;
    fn vmull_high_s16(a: int16x8_t, b: int16x8_t) -> int32x4_t;
    fn vmovn_u64(a: uint64x2_t) -> uint32x2_t;
    fn vmlal_s32(sum: int64x2_t, a: int32x2_t, b: int32x2_t) -> int64x2_t;
    fn vmlal_u32(sum: uint64x2_t, a: uint32x2_t, b: uint32x2_t) -> uint64x2_t;
    fn vmull_p64(a: u64, b: u64) -> u128;
}
