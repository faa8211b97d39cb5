//! Entry-by-entry work on polynomial matrices.

use std::iter::successors;
use std::ops::Range;

use polycert_verifier::field::{Coefficient, Element, Field};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::coefficient::{Algebra, FastField};
use crate::runtime::parallel::{convert, in_pieces, tabulate, task_count};

/// About what making one short entry takes.
const CYCLES: usize = 100;

/// A matrix of borrowed coefficient lists, which may end in zeros.
pub type Slices<'a, E> = Matrix<&'a [E]>;

/// These coefficients of each entry.
pub fn slices<E: Element>(matrix: &PolyMatrix<E>, range: Range<usize>) -> Slices<'_, E> {
    let entries = matrix.entries();
    let clipped = tabulate(entries.len(), 4 * entries.len(), |index| {
        clip(&entries[index], range.clone())
    });
    Matrix::new(matrix.rows(), matrix.cols(), clipped)
}

pub fn whole<E: Element>(matrix: &PolyMatrix<E>) -> Slices<'_, E> {
    slices(matrix, 0..usize::MAX)
}

pub fn borrowed<E>(matrix: &Matrix<Vec<E>>) -> Slices<'_, E> {
    let entries = matrix.entries().iter().map(Vec::as_slice);
    Matrix::new(matrix.rows(), matrix.cols(), entries.collect())
}

/// These columns.
pub fn columns<'a, E: Element>(matrix: &'a PolyMatrix<E>, cols: &[usize]) -> Slices<'a, E> {
    Matrix::from_fn(matrix.rows(), cols.len(), |i, j| &matrix[(i, cols[j])][..])
}

/// The part of `range` that exists.
pub fn clip<E>(coefficients: &[E], range: Range<usize>) -> &[E] {
    let end = range.end.min(coefficients.len());
    &coefficients[range.start.min(end)..end]
}

/// The length of the longest entry.
pub fn longest<E>(matrix: &Slices<'_, E>) -> usize {
    matrix
        .entries()
        .iter()
        .map(|entry| entry.len())
        .max()
        .unwrap_or(0)
}

/// [`Matrix::from_fn`] in parallel.
pub fn build<T: Send>(
    rows: usize,
    cols: usize,
    entry: impl Fn(usize, usize) -> T + Sync,
) -> Matrix<T> {
    let area = rows * cols;
    let entries = tabulate(area, area * CYCLES, |index| {
        entry(index / cols, index % cols)
    });
    Matrix::new(rows, cols, entries)
}

pub fn owned<E: Element>(matrix: &Slices<'_, E>) -> PolyMatrix<E> {
    build(matrix.rows(), matrix.cols(), |i, j| {
        Poly::new(matrix[(i, j)].to_vec())
    })
}

/// The transpose, a band of columns at a time, so that each cache line is fetched once.
pub fn transposed<E: Element>(matrix: &PolyMatrix<E>) -> PolyMatrix<E> {
    const BAND: usize = 32;
    let rows = matrix.rows();
    let area = matrix.entries().len();
    let band_len = BAND * rows.max(1);
    let mut entries = tabulate(area, 4 * area, |_| Poly::ZERO);
    in_pieces(&mut entries, band_len, area * CYCLES, |start, entries| {
        for (band, targets) in entries.chunks_mut(band_len).enumerate() {
            let first_column = start / rows + band * BAND;
            for i in 0..rows {
                let sources = matrix.row(i)[first_column..].iter().take(BAND);
                for (j, entry) in sources.enumerate().filter(|(_, entry)| !entry.is_zero()) {
                    targets[j * rows + i] = entry.clone();
                }
            }
        }
    });
    Matrix::new(matrix.cols(), rows, entries)
}

/// The square or oblong matrix with these entries at the start of its diagonal.
pub fn diagonal<E: Element>(rows: usize, cols: usize, entries: &[Poly<E>]) -> PolyMatrix<E> {
    let mut matrix = Matrix::zero(rows, cols);
    for (i, entry) in entries.iter().enumerate() {
        matrix[(i, i)] = entry.clone();
    }
    matrix
}

/// Drops a matrix in parallel. That takes a good part of the time of making it.
pub fn discard<T: Send + Default>(mut matrix: Matrix<T>) {
    let cycles = matrix.entries().len() * CYCLES / 3;
    if task_count(2, cycles) > 1 {
        in_pieces(matrix.entries_mut(), 1, cycles, |_, entries| {
            entries.fill_with(T::default)
        });
    }
}

/// Coefficient lists as polynomials.
pub fn trimmed<E: Element>(matrix: Matrix<Vec<E>>) -> PolyMatrix<E> {
    let rows = matrix.rows();
    let cols = matrix.cols();
    let entries = convert(matrix.into_entries(), rows * cols * CYCLES / 8, Poly::new);
    Matrix::new(rows, cols, entries)
}

/// Moves these rows and columns out, and leaves zeros.
pub fn take<T: Default>(matrix: &mut Matrix<T>, rows: &[usize], cols: &[usize]) -> Matrix<T> {
    Matrix::from_fn(rows.len(), cols.len(), |i, j| {
        std::mem::take(&mut matrix[(rows[i], cols[j])])
    })
}

/// The same for whole rows.
pub fn take_rows<T: Default>(matrix: &mut Matrix<T>, rows: &[usize]) -> Matrix<T> {
    take(matrix, rows, &all(matrix.cols()))
}

/// The first `count` rows, and the others.
pub fn split_rows<T>(matrix: Matrix<T>, count: usize) -> (Matrix<T>, Matrix<T>) {
    let rest = matrix.rows() - count;
    let cols = matrix.cols();
    let mut above = matrix.into_entries();
    let below = above.split_off(count * cols);
    (
        Matrix::new(count, cols, above),
        Matrix::new(rest, cols, below),
    )
}

/// The first `count` columns, and the others.
pub fn split_columns<T: Default>(mut matrix: Matrix<T>, count: usize) -> (Matrix<T>, Matrix<T>) {
    let rows = all(matrix.rows());
    let cols = all(matrix.cols());
    let left = take(&mut matrix, &rows, &cols[..count]);
    let right = take(&mut matrix, &rows, &cols[count..]);
    (left, right)
}

/// Moves `block` into these rows and columns.
pub fn place<T>(matrix: &mut Matrix<T>, rows: &[usize], cols: &[usize], block: Matrix<T>) {
    let mut entries = block.into_entries().into_iter();
    for &i in rows {
        for (&j, entry) in cols.iter().zip(&mut entries) {
            matrix[(i, j)] = entry;
        }
    }
}

pub fn all(len: usize) -> Vec<usize> {
    (0..len).collect()
}

/// The degree of each row, and -1 for a zero row.
pub fn row_degrees<E: Element>(matrix: &PolyMatrix<E>) -> Vec<i64> {
    matrix
        .row_lengths()
        .into_iter()
        .map(|len| len as i64 - 1)
        .collect()
}

pub fn column_degrees<E: Element>(matrix: &PolyMatrix<E>) -> Vec<i64> {
    matrix
        .column_lengths()
        .into_iter()
        .map(|len| len as i64 - 1)
        .collect()
}

/// How far the greatest of a shift's entries lies above the least.
pub fn spread(shift: &[i64]) -> usize {
    let extremes = shift.iter().max().zip(shift.iter().min());
    extremes.map_or(0, |(most, least)| most.abs_diff(*least) as usize)
}

/// An index and a power for each coefficient of lists of these lengths.
pub fn coefficient_places(lengths: &[usize]) -> Vec<(usize, usize)> {
    let mut places = Vec::new();
    for (index, &len) in lengths.iter().enumerate() {
        places.extend((0..len).map(|power| (index, power)));
    }
    places
}

/// The coefficients of x^top, x^(top - 1) and so on, but no more than `len`.
pub fn reversed<E: Element>(coefficients: &[E], top: i64, len: usize) -> Poly<E> {
    let end = (top + 1).max(0) as usize;
    let kept = clip(coefficients, end.saturating_sub(len)..end);
    let Some(lowest) = kept.iter().position(|c| !c.is_zero()) else {
        return Poly::ZERO;
    };
    let gap = end.saturating_sub(coefficients.len());
    let mut result = Vec::with_capacity(gap + kept.len() - lowest);
    result.resize(gap, E::ZERO);
    result.extend(kept[lowest..].iter().rev());
    Poly::new(result)
}

/// Combines each coefficient of `sum`, from `offset` on, with the matching one of `term`.
#[inline]
pub fn merge_into<E: Element>(
    sum: &mut Vec<E>,
    offset: usize,
    term: &[E],
    combine: impl Fn(E, E) -> E,
) {
    if term.is_empty() {
        return;
    }
    sum.resize(sum.len().max(offset + term.len()), E::ZERO);
    for (s, &t) in sum[offset..].iter_mut().zip(term) {
        *s = combine(*s, t);
    }
}

/// a + x^offset * b.
pub fn sum<K: FastField>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    offset: usize,
    b: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    merge(a, offset, b, |x, y| algebra.field.add(x, y))
}

/// a - x^offset * b.
pub fn difference<K: FastField>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    offset: usize,
    b: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    merge(a, offset, b, |x, y| algebra.field.sub(x, y))
}

pub fn negated<K: FastField>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
    difference(algebra, Matrix::zero(a.rows(), a.cols()), 0, a)
}

pub fn negated_poly<K: Field>(field: &K, f: &Poly<K::Elem>) -> Poly<K::Elem> {
    f.iter().map(|&c| field.neg(c)).collect()
}

fn merge<E: Element>(
    mut a: PolyMatrix<E>,
    offset: usize,
    b: &PolyMatrix<E>,
    combine: impl Fn(E, E) -> E + Sync,
) -> PolyMatrix<E> {
    in_pieces(a.entries_mut(), 1, 2 * b.size(), |first, entries| {
        for (entry, term) in entries.iter_mut().zip(&b.entries()[first..]) {
            let mut coefficients = std::mem::take(entry).into_coefficients();
            merge_into(&mut coefficients, offset, term, &combine);
            *entry = Poly::new(coefficients);
        }
    });
    a
}

/// The value at a point of the field.
pub fn evaluate<K: FastField>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    point: K::Elem,
) -> Matrix<K::Elem> {
    evaluate_rows(algebra, a, &all(a.rows()), point)
}

/// The value at a point that is no root of what people write down, as small integers would be.
pub fn sample<K: FastField>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>) -> Matrix<K::Elem> {
    evaluate(algebra, a, algebra.field.integer(0x9e37_79b9_7f4a_7c15))
}

/// These rows of the value at a point.
pub fn evaluate_rows<K: FastField>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    rows: &[usize],
    point: K::Elem,
) -> Matrix<K::Elem> {
    let field = &algebra.field;
    let len = a.degree().map_or(0, |degree| degree + 1);
    let powers = successors(Some(K::Elem::ONE), |&power| Some(field.mul(power, point)));
    let powers: Vec<_> = powers.take(len).collect();
    let cols = a.cols().max(1);
    let mut values = Matrix::zero(rows.len(), a.cols());
    in_pieces(
        values.entries_mut(),
        cols,
        rows.len() * cols * (10 + len),
        |first, values| {
            for (&i, values) in rows[first / cols..].iter().zip(values.chunks_mut(cols)) {
                for (value, entry) in values.iter_mut().zip(a.row(i)) {
                    if !entry.is_zero() {
                        *value = field.dot(entry, &powers);
                    }
                }
            }
        },
    );
    values
}
