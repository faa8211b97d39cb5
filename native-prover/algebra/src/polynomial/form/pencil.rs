//! Matrices of the form x - M.

use polycert_verifier::field::{Coefficient, Field};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::runtime::tuning::PENCIL_DIMENSION;

/// x - M.
pub fn pencil<K: Field>(field: &K, m: &Matrix<K::Elem>) -> PolyMatrix<K::Elem> {
    Matrix::from_fn(m.rows(), m.cols(), |i, j| {
        let leading = if i == j { K::Elem::ONE } else { K::Elem::ZERO };
        Poly::new(vec![field.neg(m[(i, j)]), leading])
    })
}

/// M, if the first rows of `a` are x - M and that is large.
pub fn constant_of<K: Field>(field: &K, a: &PolyMatrix<K::Elem>) -> Option<Matrix<K::Elem>> {
    let size = a.cols();
    if size < PENCIL_DIMENSION || a.rows() < size {
        return None;
    }
    for i in 0..size {
        for (j, entry) in a.row(i).iter().enumerate() {
            let fits = if i == j {
                entry.len() == 2 && entry.is_monic()
            } else {
                entry.len() <= 1
            };
            if !fits {
                return None;
            }
        }
    }
    Some(Matrix::from_fn(size, size, |i, j| {
        field.neg(a[(i, j)].coefficient(0))
    }))
}
