//! Vectors of words, with one implementation for each instruction set.
//!
//! Three rules keep it sound.
//!
//! - Each instruction set's vector types are private to its file. Only that file's `run` functions
//!   name them, and [`Isa`] calls those only once it has found the instructions.
//! - Vectors go to and from memory through slices, whose length bounds the lanes that move.
//! - A vector is plain data, so that words can be viewed as vectors without `unsafe`.

#![allow(unsafe_code, reason = "vector instructions")]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod carryless;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod intrinsics;
#[cfg(target_arch = "aarch64")]
mod neon;
mod panel;
#[cfg(target_arch = "x86_64")]
mod pclmul;
mod portable;
mod residues;
mod words;

use std::sync::LazyLock;

use bytemuck::Pod;
pub use carryless::{Carryless, CarrylessKernel};
pub use panel::{Panel, rows_of};
use polycert_verifier::field::{BinaryModulus, Wide};
pub use residues::{Form, Prime, Residues, Twiddle};
pub use words::suits_words;

/// The low 52 bits of a word: a limb, as AVX-512 IFMA multiplies it.
pub const LIMB: u64 = (1 << 52) - 1;
/// No vector has more lanes.
pub const MAX_WIDTH: usize = 8;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

impl Isa {
    /// All of them, slowest first.
    pub fn available() -> Vec<Self> {
        let levels = [
            Some(Level::Portable),
            #[cfg(target_arch = "x86_64")]
            avx2::is_available().then_some(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            (avx2::is_available() && avx512::is_available()).then_some(Level::Avx512),
            #[cfg(target_arch = "aarch64")]
            Some(Level::Neon),
        ];
        levels.into_iter().flatten().map(Self).collect()
    }

    /// The fastest, unless `POLYCERT_ISA` names another that the processor has.
    pub fn best() -> Self {
        static BEST: LazyLock<Isa> = LazyLock::new(|| {
            let available = Isa::available();
            let wanted = std::env::var("POLYCERT_ISA").unwrap_or_default();
            let named = available.iter().find(|isa| isa.name() == wanted);
            named
                .or(available.last())
                .copied()
                .unwrap_or(Isa(Level::Portable))
        });
        *BEST
    }

    /// `portable`, `avx2`, `avx512` or `neon`.
    pub fn name(self) -> &'static str {
        self.name_and_width().0
    }

    /// The number of lanes.
    pub(crate) fn width(self) -> usize {
        self.name_and_width().1
    }

    /// How its vectors hold residues modulo this transform prime.
    pub(crate) fn form(self, p: u64) -> Form {
        match self.0 {
            _ if p >> 50 != 0 => Form::Words,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => Form::Doubles,
            _ => Form::Limbs,
        }
    }

    fn name_and_width(self) -> (&'static str, usize) {
        match self.0 {
            Level::Portable => ("portable", 1),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => ("avx2", 4),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => ("avx512", 8),
            #[cfg(target_arch = "aarch64")]
            Level::Neon => ("neon", 2),
        }
    }

    pub(crate) fn run(self, kernel: impl Kernel) {
        match self.0 {
            Level::Portable => kernel.run::<u64>(),
            // SAFETY: `available` found the instructions.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512::run(kernel) },
            #[cfg(target_arch = "aarch64")]
            Level::Neon => neon::run(kernel),
        }
    }

    /// Runs a kernel on residues of this form.
    pub(crate) fn run_in(self, form: Form, kernel: impl Kernel) {
        if form == Form::Words {
            self.run(words::InWords(kernel))
        } else {
            self.run(kernel)
        }
    }

    /// Runs a kernel that has use for this many lanes.
    pub(crate) fn run_carryless(self, lanes: usize, kernel: impl CarrylessKernel) {
        match self.0 {
            // SAFETY: `available` and the guard found the instructions.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 if lanes > 2 && pclmul::has_eight_lanes() => unsafe {
                pclmul::run_in_eight_lanes(kernel)
            },
            // SAFETY: `available` found the instructions.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 | Level::Avx512 => unsafe { pclmul::run_in_two_lanes(kernel) },
            // SAFETY: the guard found the instructions.
            #[cfg(target_arch = "aarch64")]
            Level::Neon if neon::has_carryless() => unsafe { neon::run_carryless(kernel) },
            _ => kernel.run::<u64>(),
        }
        let _ = lanes;
    }

    /// A dot product in a binary field, if there is an instruction for carry-less products.
    pub(crate) fn binary_dot(
        self,
        modulus: &BinaryModulus,
        a: &[Wide],
        b: &[Wide],
    ) -> Option<Wide> {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: `available` found the instructions.
            return Some(unsafe { avx2::binary_dot(modulus, a, b) });
        }
        let _ = (modulus, a, b);
        None
    }
}

/// A loop that is compiled once for each instruction set. `run` and all that it calls with vectors
/// must be `#[inline(always)]`, and closures must not touch vectors, or they lose the instruction
/// set.
pub trait Kernel {
    fn run<L: Residues>(self);
}

/// A constant w modulo p < 2^50, with floor(w * 2^52 / p) for Shoup's multiplication.
#[derive(Clone, Copy, Debug)]
pub struct Factor {
    value: u64,
    quotient: u64,
}

impl Factor {
    pub fn new(value: u64, p: u64) -> Self {
        debug_assert!(value < p && p < 1 << 50);
        Self {
            value,
            quotient: ((u128::from(value) << 52) / u128::from(p)) as u64,
        }
    }
}

/// A vector of words. Sums wrap around.
pub trait Lanes: Pod {
    const WIDTH: usize;

    fn splat(word: u64) -> Self;
    /// The first words, and zero for any that are missing.
    fn load(words: &[u64]) -> Self;
    /// Overwrites the first words, as far as there are any.
    fn store(self, words: &mut [u64]);
    /// Transposes the first `WIDTH` vectors.
    fn transpose(block: &mut [Self; MAX_WIDTH]);

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn shift_right(self, bits: u32) -> Self;
    fn shift_left(self, bits: u32) -> Self;
    /// self - other, plus `modulus` where that is negative.
    fn sub_mod(self, other: Self, modulus: Self) -> Self;
    /// self - bound where that is not negative. Both are below 2^63.
    fn reduce_once(self, bound: Self) -> Self;
    /// self plus the low limb of the product of the low limbs of a and b.
    fn add_low(self, a: Self, b: Self) -> Self;
    /// self plus the high limb of that product.
    fn add_high(self, a: Self, b: Self) -> Self;

    /// Takes each word as two 32-bit sums, and adds to each the dot product of the two signed
    /// 16-bit values that lie in its place in a and in b.
    fn add_short_pairs(self, a: Self, b: Self) -> Self;
    /// Two 16-bit values, in both halves of each word.
    fn splat_pair(pair: u32) -> Self;

    /// [`Self::add_short_pairs`] with each dot product over 2^16, rounded down. No sum may wrap
    /// around.
    #[inline(always)]
    fn add_upper_pairs(self, a: Self, b: Self) -> Self {
        let positive = Self::splat_pair(1 << 31).add_short_pairs(a, b);
        self.add(positive.shift_right(16).and(Self::splat_pair(0xffff)))
            .sub(Self::splat_pair(1 << 15))
    }

    /// self + a * b, where the low 32 bits of a and of b are read as signed.
    fn add_signed(self, a: Self, b: Self) -> Self;

    /// self + a * b, for a and b below 2^26.
    #[inline(always)]
    fn add_narrow(self, a: Self, b: Self) -> Self {
        self.add_low(a, b)
    }

    /// Starts to bring the cache line after that of the first word into the second-level cache.
    #[inline(always)]
    fn prefetch_next_line(_words: &[u64]) {}

    /// self * factor modulo p, below 2p, for self below 2^52.
    #[inline(always)]
    fn mul_mod(self, factor: Factor, p: u64) -> Self {
        let zero = Self::splat(0);
        let quotient = zero.add_high(self, Self::splat(factor.quotient));
        let product = zero.add_low(self, Self::splat(factor.value));
        product
            .add_low(quotient, Self::splat((1 << 52) - p))
            .and(Self::splat(LIMB))
    }
}

/// Scratch words as vectors. They must be aligned, and fill whole vectors.
#[inline(always)]
pub fn as_vectors<L: Lanes>(words: &mut [u64]) -> &mut [L] {
    bytemuck::cast_slice_mut(words)
}
