//! Polynomial matrices over GF(2), packed.

use std::ops::Range;

use polycert_verifier::field::low_mask;
use polycert_verifier::matrix::Matrix;

use crate::polynomial::entries::clip;
use crate::runtime::parallel::tabulate;
use crate::scalars::{Slices, longest};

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
    pub fn from_bits(matrix: &Slices<'_, u64>, len: usize) -> Self {
        let mut packed = Self::zero(
            matrix.rows(),
            matrix.cols(),
            longest(matrix).min(len).div_ceil(64),
        );
        let area = packed.area();
        for (index, entry) in matrix.entries().iter().enumerate() {
            for (plane, bits) in clip(entry, 0..len).chunks(64).enumerate() {
                let byte = |bits: &[u64]| {
                    bits.iter()
                        .enumerate()
                        .fold(0, |byte, (i, bit)| byte | bit << i)
                };
                let (bytes, rest) = bits.as_chunks::<8>();
                let word = bytes
                    .iter()
                    .rev()
                    .fold(byte(rest), |word, bits| word << 8 | byte(bits));
                packed.words[plane * area + index] = word;
            }
        }
        packed
    }

    /// These coefficients, one to a word and without the zeros at the end.
    pub fn to_bits(&self, range: Range<usize>) -> Matrix<Vec<u64>> {
        let range = range.start..range.end.min(64 * self.planes());
        self.map_entries(range.len(), |index| {
            let word = |start: usize| self.word_at(index, start) & low_mask(range.end - start);
            let top = range
                .clone()
                .step_by(64)
                .rev()
                .find(|&start| word(start) != 0);
            let end = top.map_or(range.start, |start| {
                start + word(start).ilog2() as usize + 1
            });
            let mut bits = Vec::with_capacity(end - range.start);
            for start in (range.start..end).step_by(64) {
                let word = word(start);
                bits.extend((0..(end - start).min(64)).map(|i| word >> i & 1));
            }
            bits
        })
    }

    /// The image of each entry's index, which takes about `cycles`.
    pub fn map_entries<T: Send>(
        &self,
        cycles: usize,
        image: impl Fn(usize) -> T + Sync,
    ) -> Matrix<T> {
        Matrix::new(
            self.rows,
            self.cols,
            tabulate(self.area(), self.area() * cycles, image),
        )
    }

    /// 64 coefficients of the entry at `index`, from x^power on.
    #[inline]
    pub fn word_at(&self, index: usize, power: usize) -> u64 {
        let word = |plane: usize| {
            u128::from(
                self.words
                    .get(plane * self.area() + index)
                    .copied()
                    .unwrap_or(0),
            )
        };
        ((word(power / 64 + 1) << 64 | word(power / 64)) >> (power % 64)) as u64
    }

    /// Adds x^power times `word`, which must fit the planes, to the entry at `index`.
    #[inline]
    pub fn add_word_at(&mut self, index: usize, power: usize, word: u64) {
        let (position, shifted) = (
            power / 64 * self.area() + index,
            u128::from(word) << (power % 64),
        );
        self.words[position] ^= shifted as u64;
        if shifted >> 64 != 0 {
            let area = self.area();
            self.words[position + area] ^= (shifted >> 64) as u64;
        }
    }

    /// These coefficients, moved down to x^0.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let end = range.end.min(64 * self.planes());
        let mut words =
            Vec::with_capacity(self.area() * end.saturating_sub(range.start).div_ceil(64));
        for start in (range.start..end).step_by(64) {
            let mask = low_mask(end - start);
            words.extend((0..self.area()).map(|index| self.word_at(index, start) & mask));
        }
        Self { words, ..*self }.trimmed()
    }

    /// Without the zero planes at the top.
    pub fn trimmed(mut self) -> Self {
        let len = self
            .words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |last| last + 1);
        self.words.truncate(len.next_multiple_of(self.area()));
        self
    }
}
