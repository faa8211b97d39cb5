//! GF(2) and its extensions, with 64 coefficients to a word.

pub(crate) mod matrix;
pub(crate) mod product;

use std::ops::Range;

pub use crate::constant::product::byte_tables::subtract_byte_product;
pub use crate::polynomial::basis::packed::approximants;
use matrix::BitMatrix;
use polycert_verifier::field::{BinaryModulus, BinaryProduct, Coefficient, Wide, low_mask};
use polycert_verifier::matrix::Matrix;

use crate::Context;
use crate::runtime::parallel::in_pieces;
use crate::scalars::{Slices, longest};

/// These coefficients of a * b over GF(2). The range lies within the product.
pub fn multiply(
    context: &Context,
    a: &Slices<'_, u64>,
    b: &Slices<'_, u64>,
    range: Range<usize>,
) -> Matrix<Vec<u64>> {
    let [a, b] = [a, b].map(|factor| BitMatrix::from_bits(factor, usize::MAX));
    product::multiply(context, &a, &b).to_bits(range)
}

/// The same over GF(2^k), by Kronecker's substitution: each coefficient takes 2k - 1 bits.
pub fn multiply_extended(
    context: &Context,
    (modulus, degree): (&BinaryModulus, usize),
    [a, b]: [&Slices<'_, Wide>; 2],
    range: Range<usize>,
) -> Matrix<Vec<Wide>> {
    let run = 2 * degree - 1;
    let spread = |matrix: &Slices<'_, Wide>| {
        let len = ((longest(matrix) - 1) * run + degree).div_ceil(64);
        let mut packed = BitMatrix::zero(matrix.rows(), matrix.cols(), len);
        for (index, entry) in matrix.entries().iter().enumerate() {
            for (power, coefficient) in entry.iter().enumerate() {
                for (i, &word) in coefficient.0[..degree.div_ceil(64)].iter().enumerate() {
                    packed.add_word_at(index, power * run + 64 * i, word);
                }
            }
        }
        packed
    };
    let product = product::multiply(context, &spread(a), &spread(b));
    let coefficient = |index: usize, power: usize| {
        let mut words: BinaryProduct = [0; 2 * Wide::WORDS + 1];
        for (start, word) in (0..run).step_by(64).zip(&mut words) {
            *word = product.word_at(index, power * run + start) & low_mask(run - start);
        }
        modulus.residue(words)
    };
    product.map_entries(100 * range.len(), |index| {
        range
            .clone()
            .map(|power| coefficient(index, power))
            .collect()
    })
}

/// c -= a * b for constant matrices over GF(2^k), whose entries are polynomials already.
pub fn subtract_product(
    context: &Context,
    (modulus, degree): (&BinaryModulus, usize),
    c: &mut [&mut [Wide]],
    a: &[Wide],
    b: &[&[Wide]],
) {
    let (depth, cols, planes) = (b.len(), b[0].len(), degree.div_ceil(64));
    let pack = |rows: &[&[Wide]]| {
        let mut words = Vec::with_capacity(planes * rows.len() * rows[0].len());
        for plane in 0..planes {
            rows.iter()
                .for_each(|row| words.extend(row.iter().map(|entry| entry.0[plane])));
        }
        BitMatrix {
            rows: rows.len(),
            cols: rows[0].len(),
            words,
        }
    };
    let product = product::multiply(
        context,
        &pack(&a.chunks(depth).take(c.len()).collect::<Vec<_>>()),
        &pack(b),
    );
    in_pieces(c, 1, 50 * product.area(), |first, rows| {
        for (index, entry) in (first * cols..).zip(rows.iter_mut().flat_map(|row| row.iter_mut())) {
            let mut sum: BinaryProduct = [0; 2 * Wide::WORDS + 1];
            sum[..Wide::WORDS].copy_from_slice(&entry.0);
            let terms = product.words.iter().skip(index).step_by(product.area());
            sum.iter_mut()
                .zip(terms)
                .for_each(|(word, term)| *word ^= term);
            *entry = modulus.residue(sum);
        }
    });
}
