//! A constant left factor takes one constant product, with the other's coefficients side by side.

use std::ops::Range;

use polycert_verifier::matrix::Matrix;

use crate::coefficient::Algebra;
use crate::constant::{self, ConstantKernels};
use crate::polynomial::entries::{Slices, build, clip};

pub fn multiply<K: ConstantKernels>(
    algebra: &Algebra<K>,
    a: &Slices<'_, K::Elem>,
    b: &Slices<'_, K::Elem>,
    range: Range<usize>,
) -> Matrix<Vec<K::Elem>> {
    let len = range.len();
    let mut flat = Matrix::zero(b.rows(), b.cols() * len);
    for (slots, entry) in flat.entries_mut().chunks_mut(len).zip(b.entries()) {
        let entry = clip(entry, range.clone());
        slots[..entry.len()].copy_from_slice(entry);
    }
    let constants = a.map(|entry| entry.first().copied().unwrap_or_default());
    let product = constant::product(algebra, &constants, &flat);
    build(a.rows(), b.cols(), |i, j| {
        product.row(i)[j * len..][..len].to_vec()
    })
}
