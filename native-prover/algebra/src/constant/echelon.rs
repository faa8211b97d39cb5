//! Gauss-Jordan elimination, by halving the rows.
//!
//! Nearly all of the O(m n r) operations for an m by n matrix of rank r are in products.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, is_odd};

use super::ConstantKernels;
pub use super::few_rows::Pivot;
use super::few_rows::Progress;
use super::product::subtract_on_rows;
use crate::coefficient::Algebra;

/// Brings a matrix to reduced row echelon form, but leaves each row in its place. The pivots come
/// by row, and give both rank profiles.
pub fn echelon<K: ConstantKernels>(
    algebra: &Algebra<K>,
    matrix: &mut Matrix<K::Elem>,
) -> Vec<Pivot> {
    echelon_and_minor(algebra, matrix).pivots
}

/// The same, with the product of the pivots' values.
pub fn echelon_and_minor<K: ConstantKernels>(
    algebra: &Algebra<K>,
    matrix: &mut Matrix<K::Elem>,
) -> Progress<K::Elem> {
    let mut progress = Progress {
        pivots: Vec::new(),
        minor: K::Elem::ONE,
    };
    let cols = matrix.cols();
    if !matrix.entries().is_empty() {
        let mut rows: Vec<_> = matrix.entries_mut().chunks_mut(cols).collect();
        eliminate_rows(algebra, &mut rows, 0, &mut progress);
    }
    progress
}

/// The pivots. Their number is the rank.
pub fn pivots<K: ConstantKernels>(algebra: &Algebra<K>, mut matrix: Matrix<K::Elem>) -> Vec<Pivot> {
    echelon(algebra, &mut matrix)
}

/// The determinant of a square matrix.
pub fn determinant<K: ConstantKernels>(
    algebra: &Algebra<K>,
    mut matrix: Matrix<K::Elem>,
) -> K::Elem {
    let Progress { pivots, minor } = echelon_and_minor(algebra, &mut matrix);
    if pivots.len() < matrix.rows() {
        return K::Elem::ZERO;
    }
    if is_odd(Pivot::columns(&pivots)) {
        algebra.field.neg(minor)
    } else {
        minor
    }
}

/// `rows` start at row `first`, and are reduced by the pivots found so far.
fn eliminate_rows<K: ConstantKernels>(
    algebra: &Algebra<K>,
    rows: &mut [&mut [K::Elem]],
    first: usize,
    progress: &mut Progress<K::Elem>,
) {
    let before = progress.pivots.len();
    if before == rows[0].len() {
        return;
    }
    if K::eliminate_few_rows(algebra, rows, progress) {
        for pivot in &mut progress.pivots[before..] {
            pivot.row += first;
        }
        return;
    }
    let (top, bottom) = rows.split_at_mut(rows.len() / 2);
    let middle = first + top.len();
    eliminate_rows(algebra, top, first, progress);
    let between = progress.pivots.len();
    clear_columns(algebra, bottom, top, first, &progress.pivots[before..]);
    eliminate_rows(algebra, bottom, middle, progress);
    clear_columns(algebra, top, bottom, middle, &progress.pivots[between..]);
}

/// Clears the pivots' columns in `targets`, with `sources` that start at row `first`.
fn clear_columns<K: ConstantKernels>(
    algebra: &Algebra<K>,
    targets: &mut [&mut [K::Elem]],
    sources: &[&mut [K::Elem]],
    first: usize,
    pivots: &[Pivot],
) {
    let Some(start) = pivots.iter().map(|pivot| pivot.column).min() else {
        return;
    };
    // Leading columns that all have pivots end as zero, and need no arithmetic.
    let leading = pivots
        .iter()
        .zip(start..)
        .take_while(|(pivot, column)| pivot.column == *column);
    let end = start + leading.count();
    let sources: Vec<_> = pivots
        .iter()
        .map(|pivot| &sources[pivot.row - first][end..])
        .collect();

    let mut factors = Vec::with_capacity(targets.len() * pivots.len());
    let mut rests = Vec::with_capacity(targets.len());
    for row in targets {
        // In a sparse matrix, most rows have nothing to clear.
        if pivots.iter().all(|pivot| row[pivot.column].is_zero()) {
            continue;
        }
        factors.extend(pivots.iter().map(|pivot| row[pivot.column]));
        row[start..end].fill(K::Elem::ZERO);
        rests.push(&mut row[end..]);
    }
    subtract_on_rows(algebra, &mut rests, &factors, &sources);
}
