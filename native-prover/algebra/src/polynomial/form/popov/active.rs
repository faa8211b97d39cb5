//! The columns that a reduction looks at.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix};

use crate::polynomial::entries::all;
use crate::runtime::tuning::LONG_ROW;

/// Some columns, in increasing order, with their shifts. The other columns are only carried along.
pub struct Active {
    pub cols: Vec<usize>,
    pub shift: Vec<i64>,
}

impl Active {
    pub fn every(shift: &[i64]) -> Self {
        Self {
            cols: all(shift.len()),
            shift: shift.to_vec(),
        }
    }

    pub fn unshifted(cols: usize) -> Self {
        Self::every(&vec![0; cols])
    }

    fn part(&self, mut positions: Vec<usize>) -> Self {
        positions.sort_unstable();
        Self {
            cols: gather(&self.cols, &positions),
            shift: gather(&self.shift, &positions),
        }
    }

    pub fn without_zero_columns<E: Element>(&self, a: &PolyMatrix<E>) -> Self {
        let is_used = |&k: &usize| a.column(self.cols[k]).any(|entry| !entry.is_zero());
        self.part((0..self.cols.len()).filter(is_used).collect())
    }

    /// So many columns of the highest shift, and the others.
    pub fn split_by_shift(&self, count: usize) -> (Self, Self) {
        let mut high: Vec<usize> = (0..self.cols.len()).rev().collect();
        high.sort_by_key(|&k| -self.shift[k]);
        let low = high.split_off(count.min(self.cols.len()));
        (self.part(high), self.part(low))
    }

    /// The shifted degree of a row, unless it is zero.
    pub fn degree<E: Element>(&self, a: &PolyMatrix<E>, i: usize) -> Option<i64> {
        let shifted = |(&j, shift): (&usize, &i64)| Some(a[(i, j)].degree()? as i64 + shift);
        self.cols.iter().zip(&self.shift).filter_map(shifted).max()
    }

    /// The coefficients at these shifted degrees of the rows.
    pub fn leading_matrix<E: Element>(&self, a: &PolyMatrix<E>, degrees: &[i64]) -> Matrix<E> {
        Matrix::from_fn(a.rows(), self.cols.len(), |i, j| {
            let power = usize::try_from(degrees[i] - self.shift[j]);
            power.map_or(E::ZERO, |power| a[(i, self.cols[j])].coefficient(power))
        })
    }

    /// The few rows that are far longer than the rest and of higher shifted degree, if any are.
    pub fn rows_far_above<E: Element>(&self, a: &PolyMatrix<E>) -> Option<Vec<usize>> {
        let lengths = self.row_lengths(a);
        let mean_len = lengths.iter().sum::<usize>().div_ceil(a.rows().max(1));
        let (long, short): (Vec<usize>, Vec<usize>) =
            (0..a.rows()).partition(|&i| lengths[i] > LONG_ROW * mean_len);
        let lowest = long.iter().filter_map(|&i| self.degree(a, i)).min()?;
        let are_above = short.iter().all(|&i| self.degree(a, i) < Some(lowest));
        are_above.then_some(long)
    }

    pub fn row_lengths<E: Element>(&self, a: &PolyMatrix<E>) -> Vec<usize> {
        let longest = |i| {
            self.cols
                .iter()
                .map(|&j| a[(i, j)].len())
                .max()
                .unwrap_or(0)
        };
        (0..a.rows()).map(longest).collect()
    }
}
