//! Polynomial matrices over GF(2), packed.

use std::ops::Range;

use polycert_verifier::field::low_mask;
use polycert_verifier::matrix::Matrix;

use crate::runtime::tabulate;

/// Plane k is a row-major matrix of words, with the coefficients from x^64k on of every entry.
pub struct BitMatrix {
    pub rows: usize,
    pub cols: usize,
    pub words: Vec<u64>,
}

impl BitMatrix {
    /// With room for this many planes. Neither side is empty.
    pub fn zero(rows: usize, cols: usize, planes: usize) -> Self {
        Self {
            rows,
            cols,
            words: vec![0; rows * cols * planes],
        }
    }

    pub fn area(&self) -> usize {
        self.rows * self.cols
    }

    pub fn planes(&self) -> usize {
        self.words.len() / self.area()
    }

    /// The first `len` coefficients of each entry.
    pub fn from_bits(matrix: &Matrix<&[u64]>, len: usize) -> Self {
        let kept_len = |entry: &&[u64]| entry.len().min(len);
        let longest = matrix.entries().iter().map(kept_len).max().unwrap_or(0);
        let mut packed = Self::zero(matrix.rows(), matrix.cols(), longest.div_ceil(64));
        let area = packed.area();
        for (index, entry) in matrix.entries().iter().enumerate() {
            for (plane, bits) in entry[..kept_len(entry)].chunks(64).enumerate() {
                packed.words[plane * area + index] = word_of(bits);
            }
        }
        packed
    }

    /// These coefficients, one to a word and without the zeros at the end.
    pub fn to_bits(&self, range: Range<usize>) -> Matrix<Vec<u64>> {
        let range = range.start..range.end.min(64 * self.planes());
        self.map_entries(range.len(), |index| self.bits_of(index, range.clone()))
    }

    fn bits_of(&self, index: usize, range: Range<usize>) -> Vec<u64> {
        let word = |start: usize| self.word_at(index, start) & low_mask(range.end - start);
        let Some(top) = range.clone().step_by(64).rfind(|&start| word(start) != 0) else {
            return Vec::new();
        };
        let end = top + word(top).ilog2() as usize + 1;
        let mut bits = Vec::with_capacity(end - range.start);
        for start in (range.start..end).step_by(64) {
            let word = word(start);
            let count = (end - start).min(64);
            bits.extend((0..count).map(|i| word >> i & 1));
        }
        bits
    }

    /// The image of each entry's index, which takes about `cycles`.
    pub fn map_entries<T: Send>(
        &self,
        cycles: usize,
        image: impl Fn(usize) -> T + Sync,
    ) -> Matrix<T> {
        let images = tabulate(self.area(), self.area() * cycles, image);
        Matrix::new(self.rows, self.cols, images)
    }

    /// 64 coefficients of the entry at `index`, from x^power on.
    #[inline]
    pub fn word_at(&self, index: usize, power: usize) -> u64 {
        let word = |plane: usize| {
            let stored = self.words.get(plane * self.area() + index);
            u128::from(stored.copied().unwrap_or(0))
        };
        let both = word(power / 64 + 1) << 64 | word(power / 64);
        (both >> (power % 64)) as u64
    }

    /// Adds x^power times `word`, which must fit the planes, to the entry at `index`.
    #[inline]
    pub fn add_word_at(&mut self, index: usize, power: usize, word: u64) {
        let area = self.area();
        let position = power / 64 * area + index;
        let shifted = u128::from(word) << (power % 64);
        self.words[position] ^= shifted as u64;
        if shifted >> 64 != 0 {
            self.words[position + area] ^= (shifted >> 64) as u64;
        }
    }

    /// These coefficients, moved down to x^0.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let end = range.end.min(64 * self.planes());
        let planes = end.saturating_sub(range.start).div_ceil(64);
        let mut words = Vec::with_capacity(self.area() * planes);
        for start in (range.start..end).step_by(64) {
            let mask = low_mask(end - start);
            words.extend((0..self.area()).map(|index| self.word_at(index, start) & mask));
        }
        Self { words, ..*self }.trimmed()
    }

    /// Without the zero planes at the top.
    pub fn trimmed(mut self) -> Self {
        let last = self.words.iter().rposition(|&word| word != 0);
        let len = last.map_or(0, |last| last + 1);
        self.words.truncate(len.next_multiple_of(self.area()));
        self
    }
}

/// Packs up to 64 bits. Whole bytes have a fixed length, so their loop is unrolled.
#[inline]
fn word_of(bits: &[u64]) -> u64 {
    let byte_of = |bits: &[u64]| {
        bits.iter()
            .enumerate()
            .fold(0, |byte, (i, bit)| byte | bit << i)
    };
    let (bytes, rest) = bits.as_chunks::<8>();
    bytes
        .iter()
        .rev()
        .fold(byte_of(rest), |word, bits| word << 8 | byte_of(bits))
}
