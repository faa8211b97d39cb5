//! The choice of the pivots of a sparse matrix.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::SparseMatrix;

use super::Ring;
use super::markowitz::Elimination;
use super::triangular::triangular_pivots;
use crate::constant::Pivot;
use crate::runtime::Context;
use crate::runtime::tuning::suits_dense_rest;

/// Some pivots, in an order in which their block is L * U.
pub struct Pivots<E> {
    /// Their rows.
    pub rows: Vec<usize>,
    /// Their columns.
    pub columns: Vec<usize>,
    /// L and U, unless the block is upper triangular itself.
    pub factors: Option<[SparseMatrix<E>; 2]>,
}

impl<E: Coefficient> Pivots<E> {
    /// First those that need no arithmetic. If they leave too much, those with little fill go before
    /// them.
    pub fn find<R: Ring<Elem = E>>(ring: &R, context: &Context, matrix: &SparseMatrix<E>) -> Self {
        let plain = triangular_pivots(ring, matrix);
        let side = shorter_side(matrix) - plain.len();
        if !suits_dense_rest(side, matrix.count()) {
            let elimination = Elimination::run(ring, context, matrix);
            let later = triangular_pivots(ring, &elimination.rest());
            if elimination.pivots.len() + later.len() > plain.len() {
                return Self::with_factors(&elimination, later, matrix.cols());
            }
        }
        Self {
            rows: Pivot::rows(&plain),
            columns: Pivot::columns(&plain),
            factors: None,
        }
    }

    fn with_factors<R: Ring<Elem = E>>(
        elimination: &Elimination<'_, R>,
        later: Vec<Pivot>,
        cols: usize,
    ) -> Self {
        let pivots = [elimination.pivots.clone(), later].concat();
        let mut places = vec![None; cols];
        for (place, pivot) in pivots.iter().enumerate() {
            places[pivot.column] = Some(place);
        }
        let mut lower = Vec::new();
        let mut upper = Vec::new();
        for (i, pivot) in pivots.iter().enumerate() {
            lower.extend(
                elimination.multiples[pivot.row]
                    .iter()
                    .map(|(step, multiple)| (i, *step, multiple.clone())),
            );
            lower.push((i, i, E::ONE));
            upper.extend(
                elimination.rows[pivot.row]
                    .iter()
                    .filter_map(|(j, entry)| Some((i, places[*j]?, entry.clone()))),
            );
        }
        let factors =
            [lower, upper].map(|entries| SparseMatrix::of_constants([pivots.len(); 2], entries));
        Self {
            rows: Pivot::rows(&pivots),
            columns: Pivot::columns(&pivots),
            factors: Some(factors),
        }
    }
}

/// Without the lines that are zero.
fn shorter_side<E: Coefficient>(matrix: &SparseMatrix<E>) -> usize {
    let mut is_used = [vec![false; matrix.rows()], vec![false; matrix.cols()]];
    for (i, j, _) in matrix.positions() {
        is_used[0][i] = true;
        is_used[1][j] = true;
    }
    let [rows, cols] = is_used.map(|lines| lines.into_iter().filter(|&is_used| is_used).count());
    rows.min(cols)
}
