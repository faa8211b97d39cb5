//! One word as a vector. It defines what the other implementations must do.

use super::{LIMB, Lanes, MAX_WIDTH, Residues};

#[inline(always)]
fn limb_product(a: u64, b: u64) -> u128 {
    u128::from(a & LIMB) * u128::from(b & LIMB)
}

impl Residues for u64 {}

impl Lanes for u64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        word
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        words.first().copied().unwrap_or(0)
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        if let Some(word) = words.first_mut() {
            *word = self;
        }
    }

    #[inline(always)]
    fn transpose(_: &mut [Self; MAX_WIDTH]) {}

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self & other
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        self >> bits
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        self << bits
    }

    #[inline(always)]
    fn sub_mod(self, other: Self, modulus: Self) -> Self {
        self.wrapping_sub(other)
            .wrapping_add(std::hint::select_unpredictable(self < other, modulus, 0))
    }

    #[inline(always)]
    fn reduce_once(self, bound: Self) -> Self {
        self.min(self.wrapping_sub(bound))
    }

    #[inline(always)]
    fn add_short_pairs(self, a: Self, b: Self) -> Self {
        let product =
            |shift: u32| (i32::from((a >> shift) as i16) * i32::from((b >> shift) as i16)) as u32;
        let half = |shift: u32| {
            ((self >> shift) as u32)
                .wrapping_add(product(shift))
                .wrapping_add(product(shift + 16))
        };
        u64::from(half(32)) << 32 | u64::from(half(0))
    }

    #[inline(always)]
    fn add_signed(self, a: Self, b: Self) -> Self {
        self.wrapping_add_signed(i64::from(a as i32) * i64::from(b as i32))
    }

    #[inline(always)]
    fn splat_pair(pair: u32) -> Self {
        u64::from(pair) << 32 | u64::from(pair)
    }

    #[inline(always)]
    fn add_low(self, a: Self, b: Self) -> Self {
        self.wrapping_add(a.wrapping_mul(b) & LIMB)
    }

    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        self.wrapping_add((limb_product(a, b) >> 52) as u64)
    }
}
