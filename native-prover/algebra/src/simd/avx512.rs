//! Eight lanes, with the 52-bit multiplier of AVX-512 IFMA.

use std::arch::asm;
use std::arch::x86_64::{self as arch, *};

use bytemuck::{Pod, Zeroable};

use super::intrinsics::register_intrinsics;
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
    // SAFETY: both instructions come with the feature above, and touch only these registers.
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

#[derive(Clone, Copy, Pod, Zeroable)]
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
        Self(_mm512_set1_epi64(word as i64))
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let source = words.as_ptr();
        // An empty slice may dangle, and a masked load from an unmapped page is very slow.
        match words.len() {
            0 => Self::splat(0),
            // SAFETY: the slice has eight words.
            8.. => Self(unsafe { _mm512_loadu_si512(source.cast()) }),
            // SAFETY: the mask lets only the slice's words be read.
            len => Self(unsafe { _mm512_maskz_loadu_epi64(first_lanes(len), source.cast()) }),
        }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        let mask = first_lanes(words.len());
        // SAFETY: the mask lets only the slice's words be written.
        unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), mask, self.0) }
    }

    #[inline(always)]
    fn transpose(block: &mut [Self; MAX_WIDTH]) {
        // Three perfect shuffles of the 64 words.
        let low = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
        let high = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
        for _ in 0..3 {
            let before = *block;
            for i in 0..4 {
                block[2 * i].0 = _mm512_permutex2var_epi64(before[i].0, low, before[i + 4].0);
                block[2 * i + 1].0 = _mm512_permutex2var_epi64(before[i].0, high, before[i + 4].0);
            }
        }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(_mm512_add_epi64(self.0, other.0))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(_mm512_sub_epi64(self.0, other.0))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(_mm512_and_si512(self.0, other.0))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(_mm512_srlv_epi64(self.0, Self::splat(bits.into()).0))
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(_mm512_sllv_epi64(self.0, Self::splat(bits.into()).0))
    }

    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        let difference = self.sub(other).0;
        Self(_mm512_mask_add_epi64(
            difference,
            _mm512_cmplt_epu64_mask(self.0, other.0),
            difference,
            modulus.0,
        ))
    }

    #[inline(always)]
    fn reduce_once(self, bound: Self) -> Self {
        Self(_mm512_min_epu64(self.0, self.sub(bound).0))
    }

    #[inline(always)]
    fn add_short_pairs(self, a: Self, b: Self) -> Self {
        Self(_mm512_dpwssd_epi32(self.0, a.0, b.0))
    }

    #[inline(always)]
    fn add_signed(self, a: Self, b: Self) -> Self {
        // SAFETY: only `run` reaches this type, and it has the feature.
        Self(unsafe { add_signed_halves(self.0, a.0, b.0) })
    }

    #[inline(always)]
    fn splat_pair(pair: u32) -> Self {
        Self(_mm512_set1_epi32(pair as i32))
    }

    #[inline(always)]
    fn prefetch_next_line(words: &[u64]) {
        let next_line = words.as_ptr().wrapping_add(MAX_WIDTH);
        // SAFETY: every x86-64 has this instruction, and it is a hint that never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(next_line.cast()) }
    }

    #[inline(always)]
    fn add_low(self, a: Self, b: Self) -> Self {
        Self(_mm512_madd52lo_epu64(self.0, a.0, b.0))
    }

    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        Self(_mm512_madd52hi_epu64(self.0, a.0, b.0))
    }
}

register_intrinsics! {
    fn _mm512_add_epi64(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_and_si512(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_min_epu64(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_sllv_epi64(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_srlv_epi64(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_sub_epi64(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_dpwssd_epi32(a: __m512i, b: __m512i, c: __m512i) -> __m512i;
    fn _mm512_madd52hi_epu64(a: __m512i, b: __m512i, c: __m512i) -> __m512i;
    fn _mm512_madd52lo_epu64(a: __m512i, b: __m512i, c: __m512i) -> __m512i;
    fn _mm512_permutex2var_epi64(a: __m512i, b: __m512i, c: __m512i) -> __m512i;
    fn _mm512_cmplt_epu64_mask(a: __m512i, b: __m512i) -> __mmask8;
    fn _mm512_mask_add_epi64(rest: __m512i, mask: __mmask8, a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_set1_epi32(a: i32) -> __m512i;
    fn _mm512_set1_epi64(a: i64) -> __m512i;
    fn _mm512_setr_epi64(a: i64, b: i64, c: i64, d: i64, e: i64, f: i64, g: i64, h: i64) -> __m512i;
}
