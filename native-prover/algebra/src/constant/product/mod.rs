//! Products of constant matrices. `choice.rs` picks one of the methods beside it.
//!
//! All of them take the n^3 terms of the definition, and differ in what a term costs.

pub(super) mod byte_tables;
pub(super) mod carryless;
mod choice;
pub(super) mod dots;
pub mod half_matrix;
mod short_lanes;
mod tiles;
pub(super) mod words;

pub use choice::{Method, choose};
use polycert_verifier::matrix::Matrix;

use super::ConstantKernels;
use crate::coefficient::Algebra;
use crate::runtime::tuning::Sides;

/// a * b.
pub fn product<K: ConstantKernels>(
    algebra: &Algebra<K>,
    a: &Matrix<K::Elem>,
    b: &Matrix<K::Elem>,
) -> Matrix<K::Elem> {
    let negated = a.map(|&entry| algebra.field.neg(entry));
    let mut c = Matrix::zero(a.rows(), b.cols());
    subtract_product(algebra, &mut c, &negated, b);
    c
}

/// c -= a * b.
pub fn subtract_product<K: ConstantKernels>(
    algebra: &Algebra<K>,
    c: &mut Matrix<K::Elem>,
    a: &Matrix<K::Elem>,
    b: &Matrix<K::Elem>,
) {
    let b_rows: Vec<_> = (0..b.rows()).map(|k| b.row(k)).collect();
    let mut c_rows: Vec<_> = c.entries_mut().chunks_mut(b.cols().max(1)).collect();
    subtract_on_rows(algebra, &mut c_rows, a.entries(), &b_rows);
}

/// c -= a * b, where `a` is row-major and the rows of `b` and `c` all have one length.
pub fn subtract_on_rows<K: ConstantKernels>(
    algebra: &Algebra<K>,
    c: &mut [&mut [K::Elem]],
    a: &[K::Elem],
    b: &[&[K::Elem]],
) {
    let sides = Sides {
        rows: c.len(),
        depth: b.len(),
        cols: b.first().map_or(0, |row| row.len()),
    };
    if sides.least() > 0 {
        let method = choose(algebra.field.kind(), algebra.lanes(), sides);
        K::subtract_by(algebra, method, c, a, b);
    }
}
