//! If most rows of A are distinct unit vectors, they take care of their columns.

use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};

use super::solution::{RowSolution, Solver};
use crate::coefficient::Algebra;
use crate::constant::Pivot;
use crate::polynomial::entries::{all, difference, place};
use crate::polynomial::product::{ProductKernels, product};

pub fn solve<K: ProductKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    solve_rest: Solver<K>,
) -> Option<RowSolution<K::Elem>> {
    let units = unit_rows(a);
    if 2 * units.len() <= a.rows() {
        return None;
    }
    let unit_rows = Pivot::rows(&units);
    let covered = Pivot::columns(&units);
    let other_rows = complement(&unit_rows, a.rows());
    let open = complement(&covered, a.cols());
    let inner = solve_rest(
        algebra,
        &v.select_cols(&open),
        &a.select(&other_rows, &open),
    );
    let is_exact = inner.is_exact;
    let (quotient, kernel) = inner.expand(algebra);

    // The unit rows make up what the others leave of the target in the covered columns.
    let others_there = a.select(&other_rows, &covered);
    let complete = |weights: PolyMatrix<K::Elem>, target: PolyMatrix<K::Elem>| {
        let rows = all(weights.rows());
        let missing = difference(
            algebra,
            target,
            0,
            &product(algebra, &weights, &others_there),
        );
        let mut whole = Matrix::zero(rows.len(), a.rows());
        place(&mut whole, &rows, &unit_rows, missing);
        place(&mut whole, &rows, &other_rows, weights);
        whole
    };
    let zero = Matrix::zero(kernel.rows(), units.len());
    Some(RowSolution::new(
        complete(quotient, v.select_cols(&covered)),
        complete(kernel, zero),
        is_exact,
    ))
}

fn unit_rows<E: Element>(a: &PolyMatrix<E>) -> Vec<Pivot> {
    let mut is_covered = vec![false; a.cols()];
    let mut units = Vec::new();
    for row in 0..a.rows() {
        let entries = a.row(row);
        let Some(column) = entries.iter().position(|entry| !entry.is_zero()) else {
            continue;
        };
        let is_unit = entries[column][..] == [E::ONE]
            && entries[column + 1..].iter().all(|entry| entry.is_zero());
        if is_unit && !is_covered[column] {
            is_covered[column] = true;
            units.push(Pivot { row, column });
        }
    }
    units
}
