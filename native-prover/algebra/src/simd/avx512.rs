//! Eight lanes, with the 52-bit multiplier of AVX-512 IFMA.

#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "only `run` reaches these intrinsics"
)]

use std::arch::asm;
use std::arch::x86_64::*;

use super::{Kernel, Lanes, MAX_WIDTH, Residues};

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx512ifma") && is_x86_feature_detected!("avx512vnni")
}

#[target_feature(enable = "avx512f,avx512ifma,avx512vnni,bmi2")]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Vector>();
}

/// The intrinsic becomes shifts and a product, which the compiler then fails to put back together.
#[inline]
#[target_feature(enable = "avx512f")]
fn add_signed_halves(mut sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
    unsafe {
        asm!(
            "vpmuldq {product}, {a}, {b}",
            "vpaddq {sum}, {sum}, {product}",
            sum = inout(zmm_reg) sum,
            a = in(zmm_reg) a,
            b = in(zmm_reg) b,
            product = out(zmm_reg) _,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    sum
}

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Vector(__m512i);

#[inline(always)]
pub fn first_lanes(count: usize) -> __mmask8 {
    ((1u32 << count.min(8)) - 1) as u8
}

impl Residues for Vector {}

impl Lanes for Vector {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        unsafe { Self(_mm512_set1_epi64(word as i64)) }
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        // An empty slice may dangle, and a masked load from an unmapped page is very slow.
        match words.len() {
            0 => Self::splat(0),
            8.. => unsafe { Self(_mm512_loadu_si512(words.as_ptr().cast())) },
            len => unsafe {
                Self(_mm512_maskz_loadu_epi64(
                    first_lanes(len),
                    words.as_ptr().cast(),
                ))
            },
        }
    }

    #[inline(always)]
    unsafe fn write(self, target: *mut u64, count: usize) {
        unsafe { _mm512_mask_storeu_epi64(target.cast(), first_lanes(count), self.0) }
    }

    #[inline(always)]
    fn transpose(block: &mut [Self; MAX_WIDTH]) {
        // Three perfect shuffles of the 64 words.
        unsafe {
            let (low, high) = (
                _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11),
                _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15),
            );
            for _ in 0..3 {
                let before = *block;
                for i in 0..4 {
                    block[2 * i].0 = _mm512_permutex2var_epi64(before[i].0, low, before[i + 4].0);
                    block[2 * i + 1].0 =
                        _mm512_permutex2var_epi64(before[i].0, high, before[i + 4].0);
                }
            }
        }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        unsafe { Self(_mm512_add_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        unsafe { Self(_mm512_sub_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        unsafe { Self(_mm512_and_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        unsafe { Self(_mm512_srlv_epi64(self.0, Self::splat(bits.into()).0)) }
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        unsafe { Self(_mm512_sllv_epi64(self.0, Self::splat(bits.into()).0)) }
    }

    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        let difference = self.sub(other).0;
        unsafe {
            Self(_mm512_mask_add_epi64(
                difference,
                _mm512_cmplt_epu64_mask(self.0, other.0),
                difference,
                modulus.0,
            ))
        }
    }

    #[inline(always)]
    fn reduce_once(self, bound: Self) -> Self {
        unsafe { Self(_mm512_min_epu64(self.0, self.sub(bound).0)) }
    }

    #[inline(always)]
    fn add_short_pairs(self, a: Self, b: Self) -> Self {
        unsafe { Self(_mm512_dpwssd_epi32(self.0, a.0, b.0)) }
    }

    #[inline(always)]
    fn add_signed(self, a: Self, b: Self) -> Self {
        unsafe { Self(add_signed_halves(self.0, a.0, b.0)) }
    }

    #[inline(always)]
    fn splat_pair(pair: u32) -> Self {
        unsafe { Self(_mm512_set1_epi32(pair as i32)) }
    }

    #[inline(always)]
    fn prefetch(word: *const u64) {
        unsafe { _mm_prefetch::<_MM_HINT_T1>(word.cast()) }
    }

    #[inline(always)]
    fn add_low(self, a: Self, b: Self) -> Self {
        unsafe { Self(_mm512_madd52lo_epu64(self.0, a.0, b.0)) }
    }

    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        unsafe { Self(_mm512_madd52hi_epu64(self.0, a.0, b.0)) }
    }
}
