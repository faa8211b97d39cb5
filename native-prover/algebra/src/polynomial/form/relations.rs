//! What follows from one kernel: relations and completions.

use polycert_verifier::matrix::PolyMatrix;

use super::kernel::kernel;
use super::popov::{popov, unshifted_popov};
use super::solve::solve_rows;
use crate::coefficient::Algebra;
use crate::polynomial::basis::{BasisKernels, remainder};
use crate::polynomial::entries::all;

/// The Popov basis of the rows p with p * a in the row space of a square, column-reduced `b`.
pub fn relations<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    shift: &[i64],
) -> PolyMatrix<K::Elem> {
    let on_a = all(a.rows());
    let stacked = remainder(algebra, a, b).stack(b.clone());
    let basis = kernel(algebra, &stacked).select_cols(&on_a);
    popov(algebra, basis, shift).matrix
}

/// The least rows that make `a` unimodular, if any do: they invert a basis of its right kernel.
pub fn completion<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    let right_kernel = unshifted_popov(algebra, kernel(algebra, &a.transpose()))
        .matrix
        .transpose();
    let identity = PolyMatrix::identity(right_kernel.cols());
    let (inverse, freedom) = solve_rows(algebra, &identity, &right_kernel).expand(algebra);
    unshifted_popov(algebra, freedom).reduce(algebra, inverse)
}
