//! A long right factor is cut into pieces, which become more columns. So the short left factor is
//! transformed once, and at few points.

use std::ops::Range;

use polycert_verifier::field::Field;
use polycert_verifier::matrix::Matrix;

use crate::polynomial::entries::{Slices, clip, longest, merge_into};
use crate::runtime::{tabulate, tuning};

/// `multiply_even` takes the product with the pieces.
pub fn multiply<K: Field>(
    field: &K,
    a: &Slices<'_, K::Elem>,
    b: &Slices<'_, K::Elem>,
    range: Range<usize>,
    multiply_even: impl Fn(
        &Slices<'_, K::Elem>,
        &Slices<'_, K::Elem>,
        Range<usize>,
    ) -> Matrix<Vec<K::Elem>>,
) -> Matrix<Vec<K::Elem>> {
    let piece_len = tuning::piece_len(longest(a));
    let count = longest(b).div_ceil(piece_len);
    let pieces = Matrix::from_fn(b.rows(), b.cols() * count, |k, j| {
        let start = j % count * piece_len;
        clip(b[(k, j / count)], start..start + piece_len)
    });
    let products = multiply_even(a, &pieces, 0..usize::MAX);
    let cycles = 2 * products.entries().len() * piece_len;
    let entries = tabulate(a.rows() * b.cols(), cycles, |index| {
        let terms = &products.entries()[index * count..][..count];
        overlap(field, terms, piece_len, range.clone())
    });
    Matrix::new(a.rows(), b.cols(), entries)
}

/// These coefficients of the sum of term k times x^(k * step).
fn overlap<K: Field>(
    field: &K,
    terms: &[Vec<K::Elem>],
    step: usize,
    range: Range<usize>,
) -> Vec<K::Elem> {
    let mut sum = Vec::with_capacity(range.len());
    for (start, term) in (0..).step_by(step).zip(terms) {
        let term = clip(
            term,
            range.start.saturating_sub(start)..range.end.saturating_sub(start),
        );
        let offset = start.saturating_sub(range.start);
        sum.resize(sum.len().max(offset.min(range.len())), K::Elem::default());
        let (shared, fresh) = term.split_at(term.len().min(sum.len().saturating_sub(offset)));
        merge_into(&mut sum, offset, shared, |x, y| field.add(x, y));
        sum.extend_from_slice(fresh);
    }
    sum
}
