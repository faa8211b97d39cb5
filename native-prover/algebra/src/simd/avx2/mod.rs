//! Four lanes. Two fused multiply-adds on doubles give both limbs of a 52-bit product exactly.

mod doubles;

use std::arch::asm;
use std::arch::x86_64::{self as arch, *};

use bytemuck::{Pod, Zeroable};
use polycert_verifier::field::{BinaryModulus, Wide};

use super::intrinsics::register_intrinsics;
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
        let x = _mm_cvtsi64_si128(x as i64);
        let y = _mm_cvtsi64_si128(y as i64);
        bytemuck::cast(_mm_clmulepi64_si128::<0>(x, y))
    })
}

/// Added to a limb, this puts the limb in the double's low bits.
const LOW: f64 = (1u64 << 52) as f64;
/// Added to a product of limbs, this puts the rounded high limb there.
const HIGH: f64 = LOW * LOW;

/// The intrinsic becomes shifts and a product, which the compiler then fails to put back together.
#[inline]
#[target_feature(enable = "avx2")]
fn add_signed_halves(mut sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
    // SAFETY: both instructions come with the feature above, and touch only these registers.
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

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct Vector(__m256i);

impl Vector {
    /// The lanes, which are below 2^52, as doubles.
    #[inline(always)]
    fn to_doubles(self) -> __m256d {
        _mm256_sub_pd(
            _mm256_or_pd(_mm256_castsi256_pd(self.0), _mm256_set1_pd(LOW)),
            _mm256_set1_pd(LOW),
        )
    }

    /// For the low limbs of a and b: the signed low limb of their product, and its rounded high
    /// limb.
    #[inline(always)]
    fn signed_product(a: Self, b: Self) -> [Self; 2] {
        let a = a.and(Self::splat(LIMB)).to_doubles();
        let b = b.and(Self::splat(LIMB)).to_doubles();
        let high = _mm256_fmadd_pd(a, b, _mm256_set1_pd(HIGH));
        let low = _mm256_fmadd_pd(a, b, _mm256_sub_pd(_mm256_set1_pd(HIGH), high));
        let low = _mm256_add_pd(low, _mm256_set1_pd(1.5 * LOW));
        [
            Self(_mm256_castpd_si256(low)).sub(Self::splat((1.5 * LOW).to_bits())),
            Self(_mm256_castpd_si256(high)).sub(Self::splat(HIGH.to_bits())),
        ]
    }

    #[inline(always)]
    fn first_lanes(count: usize) -> __m256i {
        _mm256_cmpgt_epi64(Self::splat(count as u64).0, _mm256_setr_epi64x(0, 1, 2, 3))
    }
}

impl Lanes for Vector {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(_mm256_set1_epi64x(word as i64))
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let source = words.as_ptr();
        match words.len() {
            0 => Self::splat(0),
            // SAFETY: the slice has four words.
            4.. => Self(unsafe { _mm256_loadu_si256(source.cast()) }),
            // SAFETY: the mask lets only the slice's words be read.
            len => Self(unsafe { _mm256_maskload_epi64(source.cast(), Self::first_lanes(len)) }),
        }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        let target = words.as_mut_ptr();
        match words.len() {
            // SAFETY: the slice has four words.
            4.. => unsafe { _mm256_storeu_si256(target.cast(), self.0) },
            // SAFETY: the mask lets only the slice's words be written.
            len => unsafe { _mm256_maskstore_epi64(target.cast(), Self::first_lanes(len), self.0) },
        }
    }

    #[inline(always)]
    fn transpose(block: &mut [Self; MAX_WIDTH]) {
        let [Self(a), Self(b), Self(c), Self(d), ..] = *block;
        let even = (_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d));
        let odd = (_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d));
        block[0].0 = _mm256_permute2x128_si256::<0x20>(even.0, even.1);
        block[1].0 = _mm256_permute2x128_si256::<0x20>(odd.0, odd.1);
        block[2].0 = _mm256_permute2x128_si256::<0x31>(even.0, even.1);
        block[3].0 = _mm256_permute2x128_si256::<0x31>(odd.0, odd.1);
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(_mm256_add_epi64(self.0, other.0))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(_mm256_sub_epi64(self.0, other.0))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(_mm256_and_si256(self.0, other.0))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(_mm256_srlv_epi64(self.0, Self::splat(bits.into()).0))
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(_mm256_sllv_epi64(self.0, Self::splat(bits.into()).0))
    }

    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        // The comparison is signed, so both sides move by 2^63.
        let sign = Self::splat(1 << 63);
        let borrow = Self(_mm256_cmpgt_epi64(other.add(sign).0, self.add(sign).0));
        self.sub(other).add(borrow.and(modulus))
    }

    #[inline(always)]
    fn reduce_once(self, bound: Self) -> Self {
        let less = _mm256_castsi256_pd(self.sub(bound).0);
        Self(_mm256_castpd_si256(_mm256_blendv_pd(
            less,
            _mm256_castsi256_pd(self.0),
            less,
        )))
    }

    #[inline(always)]
    fn add_short_pairs(self, a: Self, b: Self) -> Self {
        Self(_mm256_add_epi32(self.0, _mm256_madd_epi16(a.0, b.0)))
    }

    #[inline(always)]
    fn add_upper_pairs(self, a: Self, b: Self) -> Self {
        Self(_mm256_add_epi32(
            self.0,
            _mm256_srai_epi32::<16>(_mm256_madd_epi16(a.0, b.0)),
        ))
    }

    #[inline(always)]
    fn add_signed(self, a: Self, b: Self) -> Self {
        // SAFETY: only `run` reaches this type, and it has the feature.
        Self(unsafe { add_signed_halves(self.0, a.0, b.0) })
    }

    #[inline(always)]
    fn splat_pair(pair: u32) -> Self {
        Self(_mm256_set1_epi32(pair as i32))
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
        self.add(Self(_mm256_mul_epu32(a.0, b.0)))
    }

    #[inline(always)]
    fn prefetch_next_line(words: &[u64]) {
        let next_line = words.as_ptr().wrapping_add(MAX_WIDTH);
        // SAFETY: every x86-64 has this instruction, and it is a hint that never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(next_line.cast()) }
    }

    #[inline(always)]
    fn mul_mod(self, factor: Factor, p: u64) -> Self {
        // The ratio is within 2^-53 of value / p, so the quotient is off by less than 1.
        let ratio = _mm256_set1_pd((factor.quotient as i64 as f64 + 0.5) / LOW);
        let x = self.to_doubles();
        let value = _mm256_set1_pd(factor.value as i64 as f64);
        let p = p as i64 as f64;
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

register_intrinsics! {
    fn _mm256_add_epi32(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_add_epi64(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_and_si256(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_cmpgt_epi64(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_madd_epi16(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_mul_epu32(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_sllv_epi64(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_srlv_epi64(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_sub_epi64(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_unpackhi_epi64(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_unpacklo_epi64(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_permute2x128_si256<const LANES: i32>(a: __m256i, b: __m256i) -> __m256i;
    fn _mm256_srai_epi32<const BITS: i32>(a: __m256i) -> __m256i;
    fn _mm256_set1_epi32(a: i32) -> __m256i;
    fn _mm256_set1_epi64x(a: i64) -> __m256i;
    fn _mm256_setr_epi64x(a: i64, b: i64, c: i64, d: i64) -> __m256i;
    fn _mm256_castpd_si256(a: __m256d) -> __m256i;
    fn _mm256_castsi256_pd(a: __m256i) -> __m256d;
    fn _mm256_set1_pd(a: f64) -> __m256d;
    fn _mm256_add_pd(a: __m256d, b: __m256d) -> __m256d;
    fn _mm256_mul_pd(a: __m256d, b: __m256d) -> __m256d;
    fn _mm256_or_pd(a: __m256d, b: __m256d) -> __m256d;
    fn _mm256_sub_pd(a: __m256d, b: __m256d) -> __m256d;
    fn _mm256_blendv_pd(a: __m256d, b: __m256d, c: __m256d) -> __m256d;
    fn _mm256_fmadd_pd(a: __m256d, b: __m256d, c: __m256d) -> __m256d;
    fn _mm256_fmsub_pd(a: __m256d, b: __m256d, c: __m256d) -> __m256d;
    fn _mm256_fnmadd_pd(a: __m256d, b: __m256d, c: __m256d) -> __m256d;
}
