//! Four lanes. Two fused multiply-adds on doubles give both limbs of a 52-bit product exactly.

#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "only `run` reaches these intrinsics"
)]

use std::arch::asm;
use std::arch::x86_64::*;

use polycert_verifier::field::{BinaryModulus, Wide};

use super::{Factor, Kernel, LIMB, Lanes, MAX_WIDTH};

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("pclmulqdq")
}

#[target_feature(enable = "avx2,fma,bmi2")]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Vector>();
}

#[target_feature(enable = "avx2,bmi2,pclmulqdq")]
pub fn binary_dot(modulus: &BinaryModulus, a: &[Wide], b: &[Wide]) -> Wide {
    modulus.dot_with(a, b, |x, y| {
        let product =
            _mm_clmulepi64_si128(_mm_cvtsi64_si128(x as i64), _mm_cvtsi64_si128(y as i64), 0);
        unsafe { std::mem::transmute::<__m128i, u128>(product) }
    })
}

/// Added to a limb, this puts the limb in the double's low bits.
pub(super) const LOW: f64 = (1u64 << 52) as f64;
/// Added to a product of limbs, this puts the rounded high limb there.
const HIGH: f64 = LOW * LOW;

/// The intrinsic becomes shifts and a product, which the compiler then fails to put back together.
#[inline]
#[target_feature(enable = "avx2")]
fn add_signed_halves(mut sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
    unsafe {
        asm!(
            "vpmuldq {product}, {a}, {b}",
            "vpaddq {sum}, {sum}, {product}",
            sum = inout(ymm_reg) sum,
            a = in(ymm_reg) a,
            b = in(ymm_reg) b,
            product = lateout(ymm_reg) _,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    sum
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Vector(pub __m256i);

impl Vector {
    /// The lanes, which are below 2^52, as doubles.
    #[inline(always)]
    pub fn to_doubles(self) -> __m256d {
        unsafe {
            _mm256_sub_pd(
                _mm256_or_pd(_mm256_castsi256_pd(self.0), _mm256_set1_pd(LOW)),
                _mm256_set1_pd(LOW),
            )
        }
    }

    /// For the low limbs of a and b: the signed low limb of their product, and its rounded high
    /// limb.
    #[inline(always)]
    fn signed_product(a: Self, b: Self) -> [Self; 2] {
        let (a, b) = (
            a.and(Self::splat(LIMB)).to_doubles(),
            b.and(Self::splat(LIMB)).to_doubles(),
        );
        unsafe {
            let high = _mm256_fmadd_pd(a, b, _mm256_set1_pd(HIGH));
            let low = _mm256_fmadd_pd(a, b, _mm256_sub_pd(_mm256_set1_pd(HIGH), high));
            let low = _mm256_add_pd(low, _mm256_set1_pd(1.5 * LOW));
            [
                Self(_mm256_castpd_si256(low)).sub(Self::splat((1.5 * LOW).to_bits())),
                Self(_mm256_castpd_si256(high)).sub(Self::splat(HIGH.to_bits())),
            ]
        }
    }

    #[inline(always)]
    fn first_lanes(count: usize) -> __m256i {
        unsafe { _mm256_cmpgt_epi64(Self::splat(count as u64).0, _mm256_setr_epi64x(0, 1, 2, 3)) }
    }
}

impl Lanes for Vector {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        unsafe { Self(_mm256_set1_epi64x(word as i64)) }
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        match words.len() {
            0 => Self::splat(0),
            4.. => unsafe { Self(_mm256_loadu_si256(words.as_ptr().cast())) },
            len => unsafe {
                Self(_mm256_maskload_epi64(
                    words.as_ptr().cast(),
                    Self::first_lanes(len),
                ))
            },
        }
    }

    #[inline(always)]
    unsafe fn write(self, target: *mut u64, count: usize) {
        match count {
            4.. => unsafe { _mm256_storeu_si256(target.cast(), self.0) },
            _ => unsafe { _mm256_maskstore_epi64(target.cast(), Self::first_lanes(count), self.0) },
        }
    }

    #[inline(always)]
    fn transpose(block: &mut [Self; MAX_WIDTH]) {
        let [Self(a), Self(b), Self(c), Self(d), ..] = *block;
        unsafe {
            let even = (_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d));
            let odd = (_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d));
            block[0].0 = _mm256_permute2x128_si256(even.0, even.1, 0x20);
            block[1].0 = _mm256_permute2x128_si256(odd.0, odd.1, 0x20);
            block[2].0 = _mm256_permute2x128_si256(even.0, even.1, 0x31);
            block[3].0 = _mm256_permute2x128_si256(odd.0, odd.1, 0x31);
        }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        unsafe { Self(_mm256_add_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        unsafe { Self(_mm256_sub_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        unsafe { Self(_mm256_and_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        unsafe { Self(_mm256_srlv_epi64(self.0, Self::splat(bits.into()).0)) }
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        unsafe { Self(_mm256_sllv_epi64(self.0, Self::splat(bits.into()).0)) }
    }

    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        // The comparison is signed, so both sides move by 2^63.
        let sign = Self::splat(1 << 63);
        let borrow = unsafe { Self(_mm256_cmpgt_epi64(other.add(sign).0, self.add(sign).0)) };
        self.sub(other).add(borrow.and(modulus))
    }

    #[inline(always)]
    fn reduce_once(self, bound: Self) -> Self {
        unsafe {
            let less = _mm256_castsi256_pd(self.sub(bound).0);
            Self(_mm256_castpd_si256(_mm256_blendv_pd(
                less,
                _mm256_castsi256_pd(self.0),
                less,
            )))
        }
    }

    #[inline(always)]
    fn add_short_pairs(self, a: Self, b: Self) -> Self {
        unsafe { Self(_mm256_add_epi32(self.0, _mm256_madd_epi16(a.0, b.0))) }
    }

    #[inline(always)]
    fn add_upper_pairs(self, a: Self, b: Self) -> Self {
        unsafe {
            Self(_mm256_add_epi32(
                self.0,
                _mm256_srai_epi32::<16>(_mm256_madd_epi16(a.0, b.0)),
            ))
        }
    }

    #[inline(always)]
    fn add_signed(self, a: Self, b: Self) -> Self {
        unsafe { Self(add_signed_halves(self.0, a.0, b.0)) }
    }

    #[inline(always)]
    fn splat_pair(pair: u32) -> Self {
        unsafe { Self(_mm256_set1_epi32(pair as i32)) }
    }

    #[inline(always)]
    fn add_low(self, a: Self, b: Self) -> Self {
        self.add(Self::signed_product(a, b)[0].and(Self::splat(LIMB)))
    }

    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        let [low, high] = Self::signed_product(a, b);
        self.add(high).sub(low.shift_right(63))
    }

    #[inline(always)]
    fn add_narrow(self, a: Self, b: Self) -> Self {
        unsafe { self.add(Self(_mm256_mul_epu32(a.0, b.0))) }
    }

    #[inline(always)]
    fn prefetch(word: *const u64) {
        unsafe { _mm_prefetch::<_MM_HINT_T1>(word.cast()) }
    }

    #[inline(always)]
    fn mul_mod(self, factor: Factor, p: u64) -> Self {
        unsafe {
            // The ratio is within 2^-53 of value / p, so the quotient is off by less than 1.
            let ratio = _mm256_set1_pd((factor.quotient as i64 as f64 + 0.5) / LOW);
            let (x, value, p) = (
                self.to_doubles(),
                _mm256_set1_pd(factor.value as i64 as f64),
                p as i64 as f64,
            );
            let quotient = _mm256_sub_pd(
                _mm256_fmadd_pd(x, ratio, _mm256_set1_pd(LOW)),
                _mm256_set1_pd(LOW),
            );
            let rounded = _mm256_mul_pd(x, value);
            let error = _mm256_fmsub_pd(x, value, rounded);
            let rest = _mm256_add_pd(
                _mm256_fnmadd_pd(quotient, _mm256_set1_pd(p), rounded),
                error,
            );
            Self(_mm256_castpd_si256(_mm256_add_pd(
                rest,
                _mm256_set1_pd(LOW + p),
            )))
            .and(Self::splat(LIMB))
        }
    }
}
