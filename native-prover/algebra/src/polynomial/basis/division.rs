//! Division by a reduced matrix, through power series at infinity.
//!
//! Newton's iteration inverts the reversed divisor, so a division costs a few products.

use polycert_verifier::matrix::{Matrix, PolyMatrix};

use super::series::{divide_by_dots, divide_by_halves, divide_by_steps, series_inverse};
use crate::coefficient::{Algebra, Kind};
use crate::polynomial::entries::{
    Slices, all, build, column_degrees, columns, difference, owned, reversed, slices, sum,
};
use crate::polynomial::product::{ProductKernels, partial_product, product};
use crate::runtime::tuning;

/// A square matrix whose entry (i, j) has degree at most `row_degrees[i] + column_degrees[j]`, and
/// whose coefficients at those degrees form an invertible matrix.
pub struct Divisor<'a, E> {
    pub entries: Slices<'a, E>,
    pub row_degrees: Vec<i64>,
    pub column_degrees: Vec<i64>,
}

impl<E> Divisor<'_, E> {
    /// By how much the degrees of `v` exceed the column degrees, unless it is zero.
    fn excess(&self, v: &Slices<'_, E>) -> Option<i64> {
        let entries = v.entries().iter().zip(self.column_degrees.iter().cycle());
        let nonzero = entries.filter(|(entry, _)| !entry.is_empty());
        nonzero
            .map(|(entry, degree)| entry.len() as i64 - 1 - degree)
            .max()
    }

    fn quotient_len(&self, excess: i64) -> usize {
        let least = self.row_degrees.iter().min();
        least.map_or(0, |least| (excess - least + 1).max(0) as usize)
    }

    /// Whether the quotient of `v` is so short that one division is the quickest way to it.
    pub fn divides_quickly(&self, v: &Slices<'_, E>) -> bool {
        let len = self.excess(v).map_or(0, |excess| self.quotient_len(excess));
        self.row_degrees.len() == 1
            || self.mean_len() == 1
            || len <= tuning::SHORT_QUOTIENT * self.mean_len()
            || tuning::suits_single_steps(self.row_degrees.len(), self.degree(), v.rows(), len)
            || tuning::suits_dots(self.row_degrees.len(), self.degree(), len)
    }

    fn degree(&self) -> i64 {
        let highest = |degrees: &[i64]| degrees.iter().copied().max().unwrap_or(0);
        highest(&self.row_degrees) + highest(&self.column_degrees)
    }

    /// The mean length of a row or column.
    fn mean_len(&self) -> usize {
        let total: i64 = self.row_degrees.iter().chain(&self.column_degrees).sum();
        total as usize / self.row_degrees.len().max(1) + 1
    }
}

/// The remainder of `a` on division by `b`, which is square and column-reduced.
pub fn remainder<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    remainder_on(algebra, a, b, &all(b.cols()))
}

/// The same by Horner's rule, a piece of `a` at a time, so that a long quotient is never stored.
pub fn remainder_by_pieces<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    let piece_len = tuning::dividend_piece(b.degree().unwrap_or(0));
    remainder_by_pieces_of(algebra, a, b, piece_len)
}

pub(crate) fn remainder_by_pieces_of<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    piece_len: usize,
) -> PolyMatrix<K::Elem> {
    let starts = (0..=a.degree().unwrap_or(0) / piece_len).map(|piece| piece * piece_len);
    let mut rest = Matrix::zero(a.rows(), a.cols());
    for start in starts.rev() {
        let piece = owned(&slices(a, start..start + piece_len));
        rest = remainder(algebra, sum(algebra, piece, piece_len, &rest), b);
    }
    rest
}

/// Reduces `a` by the rows of `b` in these columns, where `b` is square and column-reduced.
pub fn remainder_on<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    cols: &[usize],
) -> PolyMatrix<K::Elem> {
    let degrees = column_degrees(b);
    let divisor = Divisor {
        entries: columns(b, cols),
        row_degrees: vec![0; cols.len()],
        column_degrees: cols.iter().map(|&j| degrees[j]).collect(),
    };
    let quotient = quotient(algebra, &columns(&a, cols), &divisor);
    if quotient.degree().is_none() {
        return a;
    }
    if cols.len() < b.cols() {
        return difference(algebra, a, 0, &product(algebra, &quotient, b));
    }
    // All higher coefficients cancel.
    let low = 0..b.degree().unwrap_or(0);
    let multiple = partial_product(algebra, &quotient, b, low.clone());
    difference(algebra, owned(&slices(&a, low)), 0, &multiple)
}

/// The polynomial part of v / divisor.
pub fn quotient<K: ProductKernels>(
    algebra: &Algebra<K>,
    v: &Slices<'_, K::Elem>,
    divisor: &Divisor<'_, K::Elem>,
) -> PolyMatrix<K::Elem> {
    let size = v.cols();
    let Some(excess) = divisor
        .excess(v)
        .filter(|&excess| divisor.quotient_len(excess) > 0)
    else {
        return Matrix::zero(v.rows(), size);
    };
    let len = divisor.quotient_len(excess);
    let Divisor {
        entries,
        row_degrees,
        column_degrees,
    } = divisor;
    let numerator = build(v.rows(), size, |i, j| {
        reversed(v[(i, j)], excess + column_degrees[j], len)
    });
    let denominator = build(size, size, |i, j| {
        reversed(entries[(i, j)], row_degrees[i] + column_degrees[j], len)
    });
    let is_odd_prime = matches!(algebra.field.kind(), Kind::Word(_));
    let series = if tuning::suits_single_steps(size, divisor.degree(), v.rows(), len) {
        divide_by_steps(algebra, &numerator, &denominator, len)
    } else if is_odd_prime && tuning::suits_dots(size, divisor.degree(), len) {
        divide_by_dots(algebra, numerator, &denominator, len)
    } else {
        let precision = precision_of_inverse(v.rows(), size, len, divisor.mean_len());
        let inverse = series_inverse(algebra, &denominator, precision);
        divide_by_halves(algebra, numerator, &denominator, &inverse, precision, len)
    };
    build(v.rows(), size, |i, j| {
        reversed(&series[(i, j)], excess - row_degrees[j], usize::MAX)
    })
}

/// A long inverse pays only when many rows share it.
fn precision_of_inverse(rows: usize, size: usize, len: usize, mean_len: usize) -> usize {
    let precision = (len * rows / size).max(mean_len).min(len);
    if 2 * precision > len && rows <= 2 * size {
        len.div_ceil(2)
    } else {
        precision
    }
}
