//! Bit-packed arithmetic in GF(2)[y] modulo a polynomial.

use super::element::low_mask;
use super::{Element, Wide};

/// A polynomial over GF(2) of up to twice an element's degree, one bit per coefficient.
pub type BinaryProduct = [u64; 2 * Wide::WORDS + 1];

/// A monic modulus over GF(2).
#[derive(Clone, Debug)]
pub struct BinaryModulus {
    degree: usize,
    /// The exponents of the terms below the leading one, in increasing order.
    tail: Vec<usize>,
}

impl BinaryModulus {
    pub(super) fn new(modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        Self { degree, tail: (0..degree).filter(|&i| modulus[i] == 1).collect() }
    }

    /// The dot product, given a carry-less multiplication of words.
    #[inline(always)]
    pub fn dot_with(&self, a: &[Wide], b: &[Wide], multiply: impl Fn(u64, u64) -> u128) -> Wide {
        let words = self.degree.div_ceil(64);
        let mut sum = [0; 2 * Wide::WORDS + 1];
        for i in 0..words {
            for j in 0..words {
                let column = a.iter().zip(b).fold(0, |column, (x, y)| column ^ multiply(x.0[i], y.0[j]));
                sum[i + j] ^= column as u64;
                sum[i + j + 1] ^= (column >> 64) as u64;
            }
        }
        self.remainder(sum)
    }

    pub(super) fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        self.dot_with(a, b, carryless_product)
    }

    /// Folds the high bits down, as many at a time as the gap below the leading term allows.
    fn remainder(&self, mut product: BinaryProduct) -> Wide {
        let stride = (self.degree - self.tail.last().unwrap_or(&0)).min(64);
        let mut end = 2 * self.degree - 1;
        while end > self.degree {
            let start = end.saturating_sub(stride).max(self.degree);
            let pair = u128::from(product[start / 64 + 1]) << 64 | u128::from(product[start / 64]);
            let high = (pair >> (start % 64)) as u64 & low_mask(end - start);
            for &exponent in self.tail.iter().chain([&self.degree]) {
                let position = start - self.degree + exponent;
                let shifted = u128::from(high) << (position % 64);
                product[position / 64] ^= shifted as u64;
                product[position / 64 + 1] ^= (shifted >> 64) as u64;
            }
            end = start;
        }
        Wide(std::array::from_fn(|i| product[i]))
    }
}

fn carryless_product(a: u64, b: u64) -> u128 {
    let (a0, a1, b0, b1) = (a as u32, (a >> 32) as u32, b as u32, (b >> 32) as u32);
    let low = carryless_halves(a0, b0);
    if a1 | b1 == 0 {
        return low.into();
    }
    let high = carryless_halves(a1, b1);
    let middle = carryless_halves(a0 ^ a1, b0 ^ b1) ^ low ^ high;
    u128::from(low) ^ u128::from(middle) << 32 ^ u128::from(high) << 64
}

/// Integer products of every fourth bit: at most eight terms meet, so no carry crosses the gaps.
#[inline]
fn carryless_halves(a: u32, b: u32) -> u64 {
    const COMB: u64 = 0x1111_1111_1111_1111;
    let part = |x: u32, i: usize| u64::from(x) & COMB << (i % 4);
    (0..4).fold(0, |product, k| {
        product | (0..4).fold(0, |sum, i| sum ^ (part(a, i) * part(b, 4 + k - i))) & COMB << k
    })
}
