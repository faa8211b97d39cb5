//! The reduced row echelon form over the rational functions: each other column in terms of the
//! first independent ones. It costs one solve, and a kernel or so for each gap between the pivots.

use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};

use super::Scalars;
use super::kernel::{kernel, rank};
use super::solve_fractions::{Fractions, solve_columns};
use crate::coefficient::Algebra;
use crate::polynomial::entries::{all, place, split_columns};
use crate::polynomial::product::product;

/// The form, without zero rows.
pub fn echelon<K: Scalars>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>) -> Fractions<K::Elem> {
    let pivots = pivot_columns(algebra, a.clone());
    let others = complement(&pivots, a.cols());
    let weights = if pivots.is_empty() || others.is_empty() {
        Fractions::whole(Matrix::zero(pivots.len(), others.len()))
    } else {
        solve_columns(algebra, &a.select_cols(&pivots), &a.select_cols(&others))
            .expect("the pivot columns span the others")
    };
    let mut numerators = Matrix::zero(pivots.len(), a.cols());
    place(
        &mut numerators,
        &all(pivots.len()),
        &others,
        weights.numerators,
    );
    for (i, &j) in pivots.iter().enumerate() {
        numerators[(i, j)] = weights.denominator.clone();
    }
    Fractions {
        numerators,
        ..weights
    }
}

/// The columns that are independent of those before them.
fn pivot_columns<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>) -> Vec<usize> {
    if a.degree().is_none() {
        return Vec::new();
    }
    let first = all(a.rows().min(a.cols()));
    if rank(algebra, &a.select_cols(&first)) == first.len() {
        return first;
    }
    let half = a.cols() / 2;
    let (left, right) = split_columns(a, half);
    let unreached = product(algebra, &kernel(algebra, &left), &right);
    let mut pivots = pivot_columns(algebra, left);
    pivots.extend(
        pivot_columns(algebra, unreached)
            .into_iter()
            .map(|j| half + j),
    );
    pivots
}
