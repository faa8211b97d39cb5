//! The definition, for the smallest products. It takes n^3 d^2 multiplications.

use std::ops::Range;

use polycert_verifier::field::Field;
use polycert_verifier::matrix::Matrix;

use crate::polynomial::entries::{Slices, clip, merge_into};

pub fn multiply<K: Field>(
    field: &K,
    a: &Slices<'_, K::Elem>,
    b: &Slices<'_, K::Elem>,
    range: Range<usize>,
) -> Matrix<Vec<K::Elem>> {
    Matrix::from_fn(a.rows(), b.cols(), |i, j| {
        let mut sum = Vec::new();
        for (f, g) in a.row(i).iter().zip(b.column(j)) {
            for (power, &factor) in f.iter().enumerate() {
                merge_into(&mut sum, power, g, |x, y| {
                    field.add(x, field.mul(factor, y))
                });
            }
        }
        clip(&sum, range.clone()).to_vec()
    })
}
