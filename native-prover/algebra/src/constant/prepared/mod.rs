//! A constant matrix, prepared for many products.

mod diagonals;
pub mod small_entries;
mod strips;
pub(super) mod words;

use polycert_verifier::field::{Wide, WideField};
use polycert_verifier::matrix::Matrix;

use super::{ConstantKernels, subtract_product};
use crate::coefficient::{Algebra, FastField, Kind};
use crate::runtime::tabulate;

/// c -= a * b for a fixed b, given c and an a with a fixed number of rows.
pub type RightFactor<'a, E> = Box<dyn Fn(&mut Matrix<E>, &Matrix<E>) + Sync + 'a>;

/// Multiplication of columns by a fixed matrix.
pub type LinearMap<'a> = Box<dyn Fn(&[Wide]) -> Vec<Wide> + 'a>;

/// Prepares `b` to stand on the right of matrices with this many rows.
pub fn right_factor<K: ConstantKernels>(
    algebra: &Algebra<K>,
    b: Matrix<K::Elem>,
    rows: usize,
) -> RightFactor<'_, K::Elem> {
    K::right_factor(algebra, b, rows)
}

pub(super) fn as_it_is<K: ConstantKernels>(
    algebra: &Algebra<K>,
    b: Matrix<K::Elem>,
) -> RightFactor<'_, K::Elem> {
    Box::new(move |c, a| subtract_product(algebra, c, a, &b))
}

/// Prepares a matrix over a wide field to multiply columns.
pub fn linear_map<'a>(algebra: &'a Algebra<WideField>, matrix: &'a Matrix<Wide>) -> LinearMap<'a> {
    if algebra.field.kind() == Kind::LargePrime
        && let Some(map) = small_entries::linear_map(&algebra.field, matrix)
    {
        return map;
    }
    let cycles = 8 * matrix.entries().len();
    Box::new(move |v| tabulate(matrix.rows(), cycles, |i| algebra.dot(matrix.row(i), v)))
}
