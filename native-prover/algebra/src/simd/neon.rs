//! Two lanes, on 64-bit ARM. Limbs are multiplied as doubles, which NEON converts in one
//! instruction.

#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "only the two `run` functions reach these intrinsics"
)]

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;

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

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Vector(uint64x2_t);

impl Vector {
    /// The product of the low limbs, as a signed low limb and a rounded high one.
    #[inline(always)]
    fn limbs(a: Self, b: Self) -> [Self; 2] {
        unsafe {
            let (a, b) = (
                vcvtq_f64_u64(a.and(Self::splat(LIMB)).0),
                vcvtq_f64_u64(b.and(Self::splat(LIMB)).0),
            );
            let high = vfmaq_f64(vdupq_n_f64(HIGH), a, b);
            let low = vcvtq_s64_f64(vfmaq_f64(vsubq_f64(vdupq_n_f64(HIGH), high), a, b));
            [
                Self(vreinterpretq_u64_s64(low)),
                Self(vreinterpretq_u64_f64(high)).sub(Self::splat(HIGH.to_bits())),
            ]
        }
    }

    #[inline(always)]
    fn lanes(self) -> [u64; 2] {
        unsafe { [vgetq_lane_u64(self.0, 0), vgetq_lane_u64(self.0, 1)] }
    }
}

impl Residues for Vector {}

impl Lanes for Vector {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        unsafe { Self(vdupq_n_u64(word)) }
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        match *words {
            [] => Self::splat(0),
            [word] => unsafe { Self(vsetq_lane_u64(word, vdupq_n_u64(0), 0)) },
            _ => unsafe { Self(vld1q_u64(words.as_ptr())) },
        }
    }

    #[inline(always)]
    unsafe fn write(self, target: *mut u64, count: usize) {
        match count {
            0 => {}
            1 => unsafe { target.write(self.lanes()[0]) },
            _ => unsafe { vst1q_u64(target, self.0) },
        }
    }

    #[inline(always)]
    fn transpose(block: &mut [Self; MAX_WIDTH]) {
        [block[0], block[1]] = Self::halves([block[0], block[1]]);
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        unsafe { Self(vaddq_u64(self.0, other.0)) }
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        unsafe { Self(vsubq_u64(self.0, other.0)) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        unsafe { Self(vandq_u64(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        unsafe { Self(vshlq_u64(self.0, vdupq_n_s64(-i64::from(bits)))) }
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        unsafe { Self(vshlq_u64(self.0, vdupq_n_s64(bits.into()))) }
    }

    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        self.sub(other)
            .add(unsafe { Self(vcltq_u64(self.0, other.0)) }.and(modulus))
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
        unsafe {
            let (a, b) = (vreinterpretq_s16_u64(a.0), vreinterpretq_s16_u64(b.0));
            let pairs = vpaddq_s32(
                vmull_s16(vget_low_s16(a), vget_low_s16(b)),
                vmull_high_s16(a, b),
            );
            Self(vreinterpretq_u64_s32(vaddq_s32(
                vreinterpretq_s32_u64(self.0),
                pairs,
            )))
        }
    }

    #[inline(always)]
    fn add_signed(self, a: Self, b: Self) -> Self {
        unsafe {
            let (a, b) = (
                vreinterpret_s32_u32(vmovn_u64(a.0)),
                vreinterpret_s32_u32(vmovn_u64(b.0)),
            );
            Self(vreinterpretq_u64_s64(vmlal_s32(
                vreinterpretq_s64_u64(self.0),
                a,
                b,
            )))
        }
    }

    #[inline(always)]
    fn splat_pair(pair: u32) -> Self {
        unsafe { Self(vreinterpretq_u64_u32(vdupq_n_u32(pair))) }
    }

    #[inline(always)]
    fn add_narrow(self, a: Self, b: Self) -> Self {
        unsafe { Self(vmlal_u32(self.0, vmovn_u64(a.0), vmovn_u64(b.0))) }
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
        words
            .iter_mut()
            .zip(self.lanes())
            .for_each(|(word, lane)| *word ^= lane);
    }

    #[inline(always)]
    fn add_product(self, factor: u64, [first, second]: [Self; 2]) -> [Self; 2] {
        unsafe {
            let products = [
                vmull_p64(self.lanes()[0], factor),
                vmull_p64(self.lanes()[1], factor),
            ];
            [
                Self(veorq_u64(first.0, vreinterpretq_u64_p128(products[0]))),
                Self(veorq_u64(second.0, vreinterpretq_u64_p128(products[1]))),
            ]
        }
    }

    #[inline(always)]
    fn halves([first, second]: [Self; 2]) -> [Self; 2] {
        unsafe {
            [
                Self(vzip1q_u64(first.0, second.0)),
                Self(vzip2q_u64(first.0, second.0)),
            ]
        }
    }
}
