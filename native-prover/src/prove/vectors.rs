//! Vectors over L, stored compactly until a combination of them is wanted.

use std::ops::Range;

use polycert_algebra::{Algebra, Scalars, constant, tabulate};
use polycert_core::field::{Element, Field, Wide};
use polycert_core::matrix::Matrix;

use super::Session;
use super::extension::{generator, multiplication};

/// So many vectors are combined at a time.
const BATCH: usize = 256;
/// So many of their entries are unpacked at a time.
const STRIP: usize = 96;

/// Each vector is a row of elements, or a row for each coordinate. An entry takes only the bytes
/// that it needs.
pub struct Vectors {
    n: usize,
    holds_coordinates: bool,
    /// The entries of a vector, and the bytes of an entry.
    len: usize,
    width: usize,
    bytes: Vec<u8>,
}

impl Vectors {
    /// With room for n vectors like this one, whose entries have so many bits.
    pub fn like<E: Element>(vector: &Matrix<E>, bits: usize) -> Self {
        let n = vector.cols();
        let len = vector.entries().len();
        let width = if bits <= 32 {
            bits.div_ceil(8).next_power_of_two()
        } else {
            8 * bits.div_ceil(64)
        };
        Self {
            n,
            holds_coordinates: E::WORDS == 1,
            len,
            width,
            bytes: Vec::with_capacity(n * len * width),
        }
    }

    pub fn push<E: Element>(&mut self, entries: &[E]) {
        let start = self.bytes.len();
        self.bytes.resize(start + entries.len() * self.width, 0);
        let write = match self.width {
            1 => write::<E, 1>,
            2 => write::<E, 2>,
            4 => write::<E, 4>,
            _ => write::<E, 8>,
        };
        write(entries, &mut self.bytes[start..]);
    }

    /// Some entries of each of these vectors, as rows.
    fn block<E: Element>(&self, vectors: Range<usize>, first: usize) -> Matrix<E> {
        let mut block = Matrix::zero(vectors.len(), STRIP.min(self.len - first));
        let read = match self.width {
            1 => read::<E, 1>,
            2 => read::<E, 2>,
            4 => read::<E, 4>,
            _ => read::<E, 8>,
        };
        for (row, vector) in vectors.enumerate() {
            let bytes = &self.bytes[(vector * self.len + first) * self.width..]
                [..block.cols() * self.width];
            read(bytes, block.row_mut(row));
        }
        block
    }

    /// `weights` times the first vectors, as rows.
    fn weigh<F: Scalars>(
        &self,
        algebra: &Algebra<F>,
        weights: &Matrix<F::Elem>,
    ) -> Matrix<F::Elem> {
        let batch = |first: usize| {
            let vectors = first..weights.cols().min(first + BATCH);
            (
                weights
                    .select_cols(&Vec::from_iter(vectors.clone()))
                    .map(|&weight| algebra.field.neg(weight)),
                vectors,
            )
        };
        let batches: Vec<_> = (0..weights.cols()).step_by(BATCH).map(batch).collect();
        let strip = |index: usize| {
            let mut sum = Matrix::zero(weights.rows(), STRIP.min(self.len - index * STRIP));
            for (negated, vectors) in &batches {
                constant::subtract_product(
                    algebra,
                    &mut sum,
                    negated,
                    &self.block(vectors.clone(), index * STRIP),
                );
            }
            sum
        };
        let strips = tabulate(self.len.div_ceil(STRIP), self.bytes.len(), strip);
        let rows = (0..weights.rows()).flat_map(|i| strips.iter().map(move |strip| strip.row(i)));
        Matrix::new(weights.rows(), self.len, rows.collect::<Vec<_>>().concat())
    }

    /// The sum of the first vectors with these weights.
    pub fn combine<K: Scalars>(&self, weights: &[Wide], session: &Session<'_, '_, K>) -> Vec<Wide> {
        if !self.holds_coordinates {
            return self
                .weigh(&session.extended, &Matrix::row_vector(weights.to_vec()))
                .into_entries();
        }
        // Row s holds coordinate s of the weights times every coordinate of the vectors.
        let base = session.base;
        let field = &session.field;
        let degree = session.field.degree();
        let products = self.weigh(base, &session.coordinates(weights));
        let times_minus_generator = multiplication(field, field.neg(generator(field)));
        let mut total = Matrix::zero(degree, self.n);
        for row in products.entries().chunks(self.len).rev() {
            let higher = std::mem::replace(&mut total, Matrix::new(degree, self.n, row.to_vec()));
            constant::subtract_product(base, &mut total, &times_minus_generator, &higher);
        }
        (0..self.n)
            .map(|i| field.pack(total.column(i).copied()))
            .collect()
    }
}

/// Fills the bytes with `N` from each of the entries' low words.
fn write<E: Element, const N: usize>(entries: &[E], bytes: &mut [u8]) {
    let slots = bytes.as_chunks_mut::<N>().0;
    let words = (slots.len() / entries.len()).min(E::WORDS);
    for (slots, entry) in slots.chunks_exact_mut(words).zip(entries) {
        for (slot, word) in slots.iter_mut().zip(entry.words()) {
            slot.copy_from_slice(&word.to_le_bytes()[..N]);
        }
    }
}

/// The opposite, into entries that are zero.
fn read<E: Element, const N: usize>(bytes: &[u8], entries: &mut [E]) {
    let slots = bytes.as_chunks::<N>().0;
    let words = (slots.len() / entries.len()).min(E::WORDS);
    let widened = |slot: &[u8; N]| {
        let mut whole = [0; 8];
        whole[..N].copy_from_slice(slot);
        u64::from_le_bytes(whole)
    };
    for (slots, entry) in slots.chunks_exact(words).zip(entries) {
        for (slot, word) in slots.iter().zip(entry.words_mut()) {
            *word = widened(slot);
        }
    }
}
