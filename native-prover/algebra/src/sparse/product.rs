//! The product of sparse matrices, a row at a time, after Gustavson.

use std::slice;

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::SparseMatrix;

use super::Ring;
use crate::runtime::Context;

/// a * b, for constant matrices.
pub fn product<R: Ring>(
    ring: &R,
    context: &Context,
    a: &SparseMatrix<R::Elem>,
    b: &SparseMatrix<R::Elem>,
) -> SparseMatrix<R::Elem> {
    let mut sums = vec![R::Elem::ZERO; b.cols()];
    let mut touched = Vec::new();
    let mut entries = Vec::new();
    for i in 0..a.rows() {
        for own in a.places(i) {
            let factor = a.constant(own);
            for place in b.places(a.column(own)) {
                let j = b.column(place);
                if sums[j].is_zero() {
                    touched.push(j);
                }
                ring.add_multiple(slice::from_mut(&mut sums[j]), &factor, &[b.constant(place)]);
            }
        }
        touched.sort_unstable();
        entries.extend(
            touched
                .drain(..)
                .map(|j| (i, j, [std::mem::take(&mut sums[j])])),
        );
        // An entry of a sparse result counts four times.
        context.admit(4 * entries.len());
    }
    SparseMatrix::new([a.rows(), b.cols()], entries.len(), entries)
}
