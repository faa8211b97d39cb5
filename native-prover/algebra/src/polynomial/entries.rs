//! Entry-by-entry work on polynomial matrices.

use std::ops::Range;

use polycert_verifier::field::{Coefficient, Element, Field};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::runtime::parallel::{convert, in_pieces, tabulate, task_count};
use crate::scalars::Slices;
use crate::{Algebra, Scalars};

/// About what making one short entry takes.
const CYCLES: usize = 100;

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

/// These columns.
pub fn columns<'a, E: Element>(matrix: &'a PolyMatrix<E>, cols: &[usize]) -> Slices<'a, E> {
    Matrix::from_fn(matrix.rows(), cols.len(), |i, j| &matrix[(i, cols[j])][..])
}

/// The part of `range` that exists.
pub fn clip<E>(coefficients: &[E], range: Range<usize>) -> &[E] {
    let end = range.end.min(coefficients.len());
    &coefficients[range.start.min(end)..end]
}

/// [`Matrix::from_fn`] in parallel.
pub fn build<T: Send>(
    rows: usize,
    cols: usize,
    entry: impl Fn(usize, usize) -> T + Sync,
) -> Matrix<T> {
    Matrix::new(
        rows,
        cols,
        tabulate(rows * cols, rows * cols * CYCLES, |index| {
            entry(index / cols, index % cols)
        }),
    )
}

pub fn owned<E: Element>(matrix: &Slices<'_, E>) -> PolyMatrix<E> {
    build(matrix.rows(), matrix.cols(), |i, j| {
        Poly::new(matrix[(i, j)].to_vec())
    })
}

/// The transpose, a band of columns at a time, so that each cache line is fetched once.
pub fn transposed<E: Element>(matrix: &PolyMatrix<E>) -> PolyMatrix<E> {
    const BAND: usize = 32;
    let (rows, cols) = (matrix.rows(), matrix.cols());
    let mut entries = tabulate(rows * cols, 4 * rows * cols, |_| Poly::ZERO);
    in_pieces(
        &mut entries,
        BAND * rows.max(1),
        rows * cols * CYCLES,
        |start, entries| {
            for (band, entries) in entries.chunks_mut(BAND * rows.max(1)).enumerate() {
                for i in 0..rows {
                    let sources = matrix.row(i)[start / rows + band * BAND..]
                        .iter()
                        .take(BAND)
                        .enumerate();
                    sources
                        .filter(|(_, entry)| !entry.is_zero())
                        .for_each(|(j, entry)| entries[j * rows + i] = entry.clone());
                }
            }
        },
    );
    Matrix::new(cols, rows, entries)
}

/// The square or oblong matrix with these entries at the start of its diagonal.
pub fn diagonal<E: Element>(rows: usize, cols: usize, entries: &[Poly<E>]) -> PolyMatrix<E> {
    let mut matrix = Matrix::zero(rows, cols);
    entries
        .iter()
        .enumerate()
        .for_each(|(i, entry)| matrix[(i, i)] = entry.clone());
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
    let (rows, cols) = (matrix.rows(), matrix.cols());
    Matrix::new(
        rows,
        cols,
        convert(matrix.into_entries(), rows * cols * CYCLES / 8, Poly::new),
    )
}

/// Moves these rows and columns out, and leaves zeros.
pub fn take<T: Default>(matrix: &mut Matrix<T>, rows: &[usize], cols: &[usize]) -> Matrix<T> {
    Matrix::from_fn(rows.len(), cols.len(), |i, j| {
        std::mem::take(&mut matrix[(rows[i], cols[j])])
    })
}

/// Moves `block` into these rows and columns.
pub fn place<T>(matrix: &mut Matrix<T>, rows: &[usize], cols: &[usize], block: Matrix<T>) {
    let positions = rows.iter().flat_map(|&i| cols.iter().map(move |&j| (i, j)));
    positions
        .zip(block.into_entries())
        .for_each(|(position, entry)| matrix[position] = entry);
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

/// Replaces each coefficient s of `sum`, from `offset` on, by `combine(s, t)` for the matching t of
/// `term`.
#[inline]
pub fn merge_into<E: Element>(
    sum: &mut Vec<E>,
    offset: usize,
    term: &[E],
    combine: impl Fn(E, E) -> E,
) {
    if !term.is_empty() {
        sum.resize(sum.len().max(offset + term.len()), E::ZERO);
        sum[offset..]
            .iter_mut()
            .zip(term)
            .for_each(|(s, &t)| *s = combine(*s, t));
    }
}

impl<K: Scalars> Algebra<K> {
    /// a + x^offset * b.
    pub fn sum(
        &self,
        a: PolyMatrix<K::Elem>,
        offset: usize,
        b: &PolyMatrix<K::Elem>,
    ) -> PolyMatrix<K::Elem> {
        merge(a, offset, b, |x, y| self.field.add(x, y))
    }

    /// a - x^offset * b.
    pub fn difference(
        &self,
        a: PolyMatrix<K::Elem>,
        offset: usize,
        b: &PolyMatrix<K::Elem>,
    ) -> PolyMatrix<K::Elem> {
        merge(a, offset, b, |x, y| self.field.sub(x, y))
    }

    /// The value at a point of the field.
    pub fn evaluate(&self, a: &PolyMatrix<K::Elem>, point: K::Elem) -> Matrix<K::Elem> {
        self.evaluate_rows(a, &all(a.rows()), point)
    }

    /// These rows of it.
    pub fn evaluate_rows(
        &self,
        a: &PolyMatrix<K::Elem>,
        rows: &[usize],
        point: K::Elem,
    ) -> Matrix<K::Elem> {
        let powers = std::iter::successors(Some(K::Elem::ONE), |&power| {
            Some(self.field.mul(power, point))
        });
        let powers: Vec<_> = powers
            .take(a.degree().map_or(0, |degree| degree + 1))
            .collect();
        let (mut values, cols) = (Matrix::zero(rows.len(), a.cols()), a.cols().max(1));
        in_pieces(
            values.entries_mut(),
            cols,
            rows.len() * cols * (10 + powers.len()),
            |first, values| {
                for (&i, values) in rows[first / cols..].iter().zip(values.chunks_mut(cols)) {
                    let present = values
                        .iter_mut()
                        .zip(a.row(i))
                        .filter(|(_, entry)| !entry.is_zero());
                    present.for_each(|(value, entry)| {
                        *value = Field::dot(&self.field, entry, &powers)
                    });
                }
            },
        );
        values
    }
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
