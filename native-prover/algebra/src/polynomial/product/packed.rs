//! Products over GF(2) and GF(2^k), with 64 bits to a word.
//!
//! This file packs and unpacks. The product itself is in `coefficient/binary/product.rs`.

use std::ops::Range;

use polycert_verifier::field::{
    BinaryProduct, Coefficient, Element, Representation, Wide, WideField, low_mask,
};
use polycert_verifier::matrix::Matrix;

use crate::coefficient::binary::{self, BitMatrix};
use crate::coefficient::{Algebra, wide};
use crate::polynomial::entries::{Slices, longest};
use crate::runtime::Context;

/// Over GF(2).
pub fn multiply(
    context: &Context,
    a: &Slices<'_, u64>,
    b: &Slices<'_, u64>,
    range: Range<usize>,
) -> Matrix<Vec<u64>> {
    let [a, b] = [a, b].map(|factor| BitMatrix::from_bits(factor, usize::MAX));
    binary::multiply(context, &a, &b).to_bits(range)
}

/// Over GF(2^k), by Kronecker's substitution: each coefficient takes 2k - 1 bits.
pub fn multiply_extended<E: Element>(
    algebra: &Algebra<WideField>,
    a: &Slices<'_, E>,
    b: &Slices<'_, E>,
    range: Range<usize>,
) -> Matrix<Vec<E>> {
    let Representation::Binary(ring, modulus) = algebra.field.representation() else {
        unreachable!("this method is chosen only for GF(2^k)");
    };
    let degree = ring.degree();
    let run = 2 * degree - 1;
    let product = binary::multiply(&algebra.context, &spread(a, degree), &spread(b, degree));
    let coefficient = |index: usize, power: usize| {
        let mut words: BinaryProduct = [0; 2 * Wide::WORDS + 1];
        for (start, word) in (0..run).step_by(64).zip(&mut words) {
            *word = product.word_at(index, power * run + start) & low_mask(run - start);
        }
        E::narrowed(&modulus.residue(words))
    };
    product.map_entries(wide::CYCLES * range.len(), |index| {
        range
            .clone()
            .map(|power| coefficient(index, power))
            .collect()
    })
}

fn spread<E: Element>(matrix: &Slices<'_, E>, degree: usize) -> BitMatrix {
    let run = 2 * degree - 1;
    let bits = (longest(matrix) - 1) * run + degree;
    let mut packed = BitMatrix::zero(matrix.rows(), matrix.cols(), bits.div_ceil(64));
    for (index, entry) in matrix.entries().iter().enumerate() {
        for (power, coefficient) in entry.iter().enumerate() {
            for (i, &word) in coefficient.words()[..degree.div_ceil(64)]
                .iter()
                .enumerate()
            {
                packed.add_word_at(index, power * run + 64 * i, word);
            }
        }
    }
    packed
}
