//! Bit-packed arithmetic in GF(2)[y] modulo a polynomial.

use super::{Coefficient, Wide};

/// A polynomial over GF(2) of up to twice an element's degree, one bit per coefficient.
pub type BinaryProduct = [u64; 2 * Wide::WORDS + 1];

/// A monic modulus over GF(2).
#[derive(Clone, Debug)]
pub struct BinaryModulus {
    degree: usize,
    /// The exponents of the terms below the leading one, in increasing order.
    tail: Vec<usize>,
    /// Present where the tail has too many terms, or comes too close to the degree, to fold term
    /// by term.
    dense: Option<Dense>,
}

/// What Barrett's reduction needs to take a word of the quotient at a time.
#[derive(Clone, Debug)]
struct Dense {
    modulus: Vec<u64>,
    /// The quotient of y^(degree + 64) by the modulus, without its leading term.
    reciprocal: u64,
}

/// A carry-less product of words costs about as much as folding this many terms.
const TERMS_PER_PRODUCT: usize = 8;

impl Dense {
    fn new(modulus: &[u64]) -> Self {
        let pack = |bits: &[u64]| bits.iter().rev().fold(0, |word, bit| word << 1 | bit);
        let top = modulus
            .iter()
            .rev()
            .take(65)
            .enumerate()
            .fold(0, |top, (i, &bit)| top | u128::from(bit) << (64 - i));
        let mut rest = 1u128 << 64;
        let mut reciprocal = 0u64;
        for _ in 0..=64 {
            let bit = (rest >> 64) as u64;
            reciprocal = reciprocal << 1 | bit;
            rest = (rest ^ (top * u128::from(bit))) << 1;
        }
        Self {
            modulus: modulus.chunks(64).map(pack).collect(),
            reciprocal,
        }
    }
}

impl BinaryModulus {
    pub(super) fn new(modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let tail = (0..degree).filter(|&i| modulus[i] == 1).collect();
        let sparse = Self {
            degree,
            tail,
            dense: None,
        };
        let folding = degree.div_ceil(sparse.stride()) * (sparse.tail.len() + 1);
        let dividing = degree.div_ceil(64) * (degree / 64 + 2) * TERMS_PER_PRODUCT;
        Self {
            dense: (dividing < folding).then(|| Dense::new(modulus)),
            ..sparse
        }
    }

    /// The dot product, given a carry-less multiplication of words.
    #[inline(always)]
    pub fn dot_with(&self, a: &[Wide], b: &[Wide], multiply: impl Fn(u64, u64) -> u128) -> Wide {
        let words = self.degree.div_ceil(64);
        let mut sum = [0; 2 * Wide::WORDS + 1];
        for i in 0..words {
            for j in 0..words {
                let column = a
                    .iter()
                    .zip(b)
                    .fold(0, |column, (x, y)| column ^ multiply(x.0[i], y.0[j]));
                sum[i + j] ^= column as u64;
                sum[i + j + 1] ^= (column >> 64) as u64;
            }
        }
        self.residue_with(sum, multiply)
    }

    /// The element that a product of two stands for.
    pub fn residue(&self, product: BinaryProduct) -> Wide {
        self.residue_with(product, carryless_product)
    }

    #[inline(always)]
    fn residue_with(
        &self,
        mut product: BinaryProduct,
        multiply: impl Fn(u64, u64) -> u128,
    ) -> Wide {
        match &self.dense {
            Some(dense) => self.divide(dense, &mut product, multiply),
            None if self.degree + self.tail.last().unwrap_or(&0) < 128 => {
                return self.fold_two_words(&product);
            }
            None => self.fold(&mut product),
        }
        Wide(std::array::from_fn(|i| product[i]))
    }

    pub(super) fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        self.dot_with(a, b, carryless_product)
    }

    /// How many bits can be folded at once: the gap below the leading term.
    fn stride(&self) -> usize {
        (self.degree - self.tail.last().unwrap_or(&0)).min(64)
    }

    /// The positions of a product from the degree on, from the top down, in runs of at most `len`.
    #[inline(always)]
    fn excess(&self, len: usize) -> impl Iterator<Item = usize> {
        (0..(self.degree - 1).div_ceil(len))
            .rev()
            .map(move |run| self.degree + run * len)
    }

    /// The same as `fold`, within registers.
    #[inline]
    fn fold_two_words(&self, product: &BinaryProduct) -> Wide {
        let pair_at = |start| {
            u128::from(word_at(product, start + 64)) << 64 | u128::from(word_at(product, start))
        };
        let mut low = pair_at(0);
        let mut high = pair_at(self.degree);
        while high != 0 {
            let folded = self
                .tail
                .iter()
                .fold(0, |sum, exponent| sum ^ high << exponent);
            low ^= folded;
            high = folded >> self.degree;
        }
        low &= (1 << self.degree) - 1;
        Wide::from_digits([low as u64, (low >> 64) as u64], 64)
    }

    fn fold(&self, product: &mut BinaryProduct) {
        for start in self.excess(self.stride()) {
            let high = word_at(product, start);
            for &exponent in self.tail.iter().chain([&self.degree]) {
                add_word_at(product, start - self.degree + exponent, high);
            }
        }
    }

    #[inline(always)]
    fn divide(
        &self,
        dense: &Dense,
        product: &mut BinaryProduct,
        multiply: impl Fn(u64, u64) -> u128,
    ) {
        for start in self.excess(64) {
            let high = word_at(product, start);
            let quotient = high ^ (multiply(high, dense.reciprocal) >> 64) as u64;
            for (sum, &word) in ((start - self.degree) / 64..).zip(&dense.modulus) {
                let term = multiply(quotient, word);
                product[sum] ^= term as u64;
                product[sum + 1] ^= (term >> 64) as u64;
            }
        }
    }
}

#[inline(always)]
fn word_at(product: &BinaryProduct, position: usize) -> u64 {
    let pair = u128::from(product[position / 64 + 1]) << 64 | u128::from(product[position / 64]);
    (pair >> (position % 64)) as u64
}

#[inline(always)]
fn add_word_at(product: &mut BinaryProduct, position: usize, word: u64) {
    let shifted = u128::from(word) << (position % 64);
    product[position / 64] ^= shifted as u64;
    product[position / 64 + 1] ^= (shifted >> 64) as u64;
}

/// The product of two polynomials over GF(2) of degree below 64.
pub fn carryless_product(a: u64, b: u64) -> u128 {
    let a0 = a as u32;
    let a1 = (a >> 32) as u32;
    let b0 = b as u32;
    let b1 = (b >> 32) as u32;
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
