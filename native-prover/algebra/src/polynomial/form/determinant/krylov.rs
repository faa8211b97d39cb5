//! A matrix of degree 1 is a constant one times x - M, and `constant/krylov.rs` shrinks that.

use polycert_verifier::blackbox::scatter;
use polycert_verifier::matrix::{Matrix, PolyMatrix, is_odd};

use super::Parts;
use crate::coefficient::Algebra;
use crate::constant::krylov::presentation;
use crate::constant::{ConstantKernels, Pivot, echelon_and_minor};
use crate::polynomial::entries::all;

/// For A1 * x + A0, unless A1 is singular or there are too many invariant factors.
pub fn shrink<K: ConstantKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
) -> Option<Parts<K::Elem>> {
    let field = &algebra.field;
    let size = a.rows();
    let mut system = a
        .coefficient(1)
        .beside(a.map(|entry| field.neg(entry.coefficient(0))));
    let found = echelon_and_minor(algebra, &mut system);
    let columns = Pivot::columns(&found.pivots);
    if columns.len() < size || columns.iter().any(|&column| column >= size) {
        return None;
    }
    let rows = scatter(&all(size), &columns, size);
    let m = Matrix::from_fn(size, size, |i, j| system[(rows[i], size + j)]);
    drop(system);
    let scale = if is_odd(columns) {
        field.neg(found.minor)
    } else {
        found.minor
    };
    Some(Parts {
        scale,
        matrices: vec![relations(algebra, &m)?],
    })
}

/// A small matrix with the determinant of x - M.
fn relations<K: ConstantKernels>(
    algebra: &Algebra<K>,
    m: &Matrix<K::Elem>,
) -> Option<PolyMatrix<K::Elem>> {
    let no_rows = Matrix::zero(0, m.cols());
    Some(presentation(algebra, m, &no_rows)?.relations)
}
