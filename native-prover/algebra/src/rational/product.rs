//! The product of integer matrices, digit by digit.

use polycert_verifier::field::Rational;
use polycert_verifier::matrix::ConstantMatrix;

use super::digits::{DigitRows, base_bits, of_digits};
use super::integers::{are_integers, height};
use crate::runtime::Context;
use crate::runtime::tuning::{PRODUCT_BLOCK_ROWS, suits_digit_products};

/// a * b, unless they have fractions, or entries so long that many primes are quicker.
pub fn product(
    context: &Context,
    a: &ConstantMatrix<Rational>,
    b: &ConstantMatrix<Rational>,
) -> Option<ConstantMatrix<Rational>> {
    let depth = a.cols();
    let bits = base_bits(depth);
    let lengths = [a, b].map(|factor| height(factor).div_ceil(bits as usize));
    if !are_integers(a) || !are_integers(b) || !suits_digit_products(lengths, depth) {
        return None;
    }
    let base = 1 << bits;
    let columns = DigitRows::by_place([b.cols(), depth], base, |j, k| b.get(k, j));
    let mut c = ConstantMatrix::zero(a.rows(), b.cols());
    for top in (0..a.rows()).step_by(PRODUCT_BLOCK_ROWS) {
        let count = PRODUCT_BLOCK_ROWS.min(a.rows() - top);
        let rows = DigitRows::by_place([count, depth], base, |i, k| a.get(top + i, k));
        let len = rows.len() + columns.len();
        let mut digits = vec![0; count * b.cols() * len];
        for (row_place, rows) in rows.iter().enumerate() {
            for (column_place, columns) in columns.iter().enumerate() {
                let dots = rows.dots(context, columns);
                for (entry, &dot) in digits.chunks_mut(len).zip(dots.entries()) {
                    // Cut in two, so that many can be added up.
                    entry[row_place + column_place] += dot & (base - 1);
                    entry[row_place + column_place + 1] += dot >> bits;
                }
            }
        }
        for (index, entry) in digits.chunks(len).enumerate() {
            c.set(
                top + index / b.cols(),
                index % b.cols(),
                of_digits(entry, base),
            );
        }
    }
    Some(c)
}
