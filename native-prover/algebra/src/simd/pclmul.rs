//! Carry-less products on x86-64, two lanes or eight at a time. A sum holds the even lanes, then
//! the odd ones.

use std::arch::x86_64::{self as arch, *};

use super::avx512::first_lanes;
use super::carryless::{Carryless, CarrylessKernel};
use super::intrinsics::register_intrinsics;

pub fn has_eight_lanes() -> bool {
    is_x86_feature_detected!("vpclmulqdq")
}

#[target_feature(enable = "avx2,bmi2,pclmulqdq")]
pub fn run_in_two_lanes(kernel: impl CarrylessKernel) {
    kernel.run::<Pair>();
}

#[target_feature(enable = "avx512f,bmi2,vpclmulqdq")]
pub fn run_in_eight_lanes(kernel: impl CarrylessKernel) {
    kernel.run::<Octet>();
}

#[derive(Clone, Copy)]
struct Pair(__m128i);

impl Carryless for Pair {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn zero() -> Self {
        Self(_mm_setzero_si128())
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        match words.len() {
            // SAFETY: the slice has two words.
            2.. => Self(unsafe { _mm_loadu_si128(words.as_ptr().cast()) }),
            _ => Self(_mm_cvtsi64_si128(words[0] as i64)),
        }
    }

    #[inline(always)]
    fn add_to(self, words: &mut [u64]) {
        let lanes: [u64; 2] = bytemuck::cast(self.0);
        for (word, lane) in words.iter_mut().zip(lanes) {
            *word ^= lane;
        }
    }

    #[inline(always)]
    fn add_product(self, factor: u64, [even, odd]: [Self; 2]) -> [Self; 2] {
        let factor = _mm_cvtsi64_si128(factor as i64);
        let products = [
            _mm_clmulepi64_si128::<0>(self.0, factor),
            _mm_clmulepi64_si128::<1>(self.0, factor),
        ];
        [
            Self(_mm_xor_si128(even.0, products[0])),
            Self(_mm_xor_si128(odd.0, products[1])),
        ]
    }

    #[inline(always)]
    fn halves([even, odd]: [Self; 2]) -> [Self; 2] {
        [
            Self(_mm_unpacklo_epi64(even.0, odd.0)),
            Self(_mm_unpackhi_epi64(even.0, odd.0)),
        ]
    }
}

#[derive(Clone, Copy)]
struct Octet(__m512i);

impl Carryless for Octet {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn zero() -> Self {
        Self(_mm512_setzero_si512())
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let mask = first_lanes(words.len());
        // SAFETY: the mask lets only the slice's words be read.
        Self(unsafe { _mm512_maskz_loadu_epi64(mask, words.as_ptr().cast()) })
    }

    #[inline(always)]
    fn add_to(self, words: &mut [u64]) {
        let sum = _mm512_xor_si512(self.0, Self::load(words).0);
        let mask = first_lanes(words.len());
        // SAFETY: the mask lets only the slice's words be written.
        unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), mask, sum) }
    }

    #[inline(always)]
    fn add_product(self, factor: u64, [even, odd]: [Self; 2]) -> [Self; 2] {
        let factor = _mm512_set1_epi64(factor as i64);
        let products = [
            _mm512_clmulepi64_epi128::<0>(self.0, factor),
            _mm512_clmulepi64_epi128::<1>(self.0, factor),
        ];
        [
            Self(_mm512_xor_si512(even.0, products[0])),
            Self(_mm512_xor_si512(odd.0, products[1])),
        ]
    }

    #[inline(always)]
    fn halves([even, odd]: [Self; 2]) -> [Self; 2] {
        [
            Self(_mm512_unpacklo_epi64(even.0, odd.0)),
            Self(_mm512_unpackhi_epi64(even.0, odd.0)),
        ]
    }
}

register_intrinsics! {
    fn _mm_setzero_si128() -> __m128i;
    fn _mm_cvtsi64_si128(a: i64) -> __m128i;
    fn _mm_unpackhi_epi64(a: __m128i, b: __m128i) -> __m128i;
    fn _mm_unpacklo_epi64(a: __m128i, b: __m128i) -> __m128i;
    fn _mm_xor_si128(a: __m128i, b: __m128i) -> __m128i;
    fn _mm_clmulepi64_si128<const HALVES: i32>(a: __m128i, b: __m128i) -> __m128i;
    fn _mm512_setzero_si512() -> __m512i;
    fn _mm512_set1_epi64(a: i64) -> __m512i;
    fn _mm512_unpackhi_epi64(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_unpacklo_epi64(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_xor_si512(a: __m512i, b: __m512i) -> __m512i;
    fn _mm512_clmulepi64_epi128<const HALVES: i32>(a: __m512i, b: __m512i) -> __m512i;
}
