//! Gaussian elimination of constant matrices, in blocks.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::Matrix;

use crate::{Algebra, Scalars};

/// A row that is independent of those above it, and its first nonzero column once reduced by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pivot {
    /// The row.
    pub row: usize,
    /// The column.
    pub column: usize,
}

impl<K: Scalars> Algebra<K> {
    /// Brings a matrix to reduced row echelon form, but leaves each row in its place. The pivots
    /// come by row, and give both rank profiles.
    pub fn echelon(&self, matrix: &mut Matrix<K::Elem>) -> Vec<Pivot> {
        self.echelon_and_minor(matrix).0
    }

    /// The pivots, and the product of their values.
    pub(crate) fn echelon_and_minor(&self, matrix: &mut Matrix<K::Elem>) -> (Vec<Pivot>, K::Elem) {
        let (mut pivots, mut minor, cols) = (Vec::new(), K::Elem::ONE, matrix.cols());
        if !matrix.entries().is_empty() {
            let mut rows: Vec<_> = matrix.entries_mut().chunks_mut(cols).collect();
            self.eliminate_rows(&mut rows, 0, &mut pivots, &mut minor);
        }
        (pivots, minor)
    }

    /// `rows` start at row `first`, and are reduced by the pivots found so far.
    fn eliminate_rows(
        &self,
        rows: &mut [&mut [K::Elem]],
        first: usize,
        pivots: &mut Vec<Pivot>,
        minor: &mut K::Elem,
    ) {
        if pivots.len() == rows[0].len() {
            return;
        }
        let before = pivots.len();
        if K::eliminate_few_rows(self, rows, pivots, minor) {
            return pivots[before..]
                .iter_mut()
                .for_each(|pivot| pivot.row += first);
        }
        let (top, bottom) = rows.split_at_mut(rows.len() / 2);
        self.eliminate_rows(top, first, pivots, minor);
        let between = pivots.len();
        self.clear_columns(bottom, top, first, &pivots[before..]);
        self.eliminate_rows(bottom, first + top.len(), pivots, minor);
        self.clear_columns(top, bottom, first + top.len(), &pivots[between..]);
    }

    /// Clears the pivots' columns in `targets`, with `sources` that start at row `first`.
    fn clear_columns(
        &self,
        targets: &mut [&mut [K::Elem]],
        sources: &[&mut [K::Elem]],
        first: usize,
        pivots: &[Pivot],
    ) {
        let Some(start) = pivots.iter().map(|pivot| pivot.column).min() else {
            return;
        };
        // Leading columns that all have pivots end as zero, and need no arithmetic.
        let run = pivots
            .iter()
            .zip(start..)
            .take_while(|(pivot, column)| pivot.column == *column)
            .count();
        let sources: Vec<_> = pivots
            .iter()
            .map(|pivot| &sources[pivot.row - first][start + run..])
            .collect();
        let (mut factors, mut rests) = (
            Vec::with_capacity(targets.len() * pivots.len()),
            Vec::with_capacity(targets.len()),
        );
        // In a sparse matrix, most rows have nothing to clear.
        for row in targets
            .iter_mut()
            .filter(|row| pivots.iter().any(|pivot| !row[pivot.column].is_zero()))
        {
            factors.extend(pivots.iter().map(|pivot| row[pivot.column]));
            row[start..start + run].fill(K::Elem::ZERO);
            rests.push(&mut row[start + run..]);
        }
        self.subtract_product(&mut rests, &factors, &sources);
    }

    /// The pivots of a constant matrix. Their number is its rank.
    pub fn pivots(&self, mut matrix: Matrix<K::Elem>) -> Vec<Pivot> {
        self.echelon(&mut matrix)
    }

    /// The determinant of a square constant matrix.
    pub fn constant_determinant(&self, mut matrix: Matrix<K::Elem>) -> K::Elem {
        let (pivots, minor) = self.echelon_and_minor(&mut matrix);
        match pivots.len() == matrix.rows() {
            true if is_odd(pivots.iter().map(|pivot| pivot.column).collect()) => {
                self.field.neg(minor)
            }
            true => minor,
            false => K::Elem::ZERO,
        }
    }

    /// The inverse of a square constant matrix, if there is one.
    pub fn constant_inverse(&self, a: Matrix<K::Elem>) -> Option<Matrix<K::Elem>> {
        let identity = Matrix::from_fn(a.rows(), a.rows(), |i, j| {
            if i == j { K::Elem::ONE } else { K::Elem::ZERO }
        });
        if a == identity {
            Some(a)
        } else {
            self.constant_solve(a, identity)
        }
    }
}

/// Whether a permutation is odd.
pub(crate) fn is_odd(mut permutation: Vec<usize>) -> bool {
    let mut odd = false;
    for i in 0..permutation.len() {
        while permutation[i] != i {
            let image = permutation[i];
            permutation.swap(i, image);
            odd = !odd;
        }
    }
    odd
}
