//! The slow, obvious algorithms.

use polycert_verifier::field::{Coefficient, Field};
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

pub fn product<K: Field>(
    field: &K,
    a: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    Matrix::from_fn(a.rows(), b.cols(), |i, j| {
        a.row(i)
            .iter()
            .zip(b.column(j))
            .fold(Poly::ZERO, |sum, (f, g)| sum.add(field, &f.mul(field, g)))
    })
}

/// Bareiss's fraction-free elimination.
pub fn determinant<K: Field>(field: &K, a: &PolyMatrix<K::Elem>) -> Poly<K::Elem> {
    let (mut a, mut previous, mut sign) = (a.clone(), Poly::one(), K::Elem::ONE);
    while a.rows() > 0 {
        let Some(row) = a.column(0).position(|entry| !entry.is_zero()) else {
            return Poly::ZERO;
        };
        let others = complement(&[row], a.rows());
        let next = Matrix::from_fn(others.len(), others.len(), |i, j| {
            let kept = a[(others[i], j + 1)].mul(field, &a[(row, 0)]);
            kept.sub(field, &a[(others[i], 0)].mul(field, &a[(row, j + 1)]))
                .div_rem(field, &previous)
                .0
        });
        sign = if row % 2 == 1 { field.neg(sign) } else { sign };
        (previous, a) = (a[(row, 0)].clone(), next);
    }
    previous.scale(field, sign)
}

/// Reduces entry (target, column) by entry (source, column), if it is not of lower degree.
fn reduce_row<K: Field>(
    field: &K,
    a: &mut PolyMatrix<K::Elem>,
    target: usize,
    source: usize,
    column: usize,
) -> bool {
    let quotient = a[(target, column)]
        .clone()
        .div_rem(field, &a[(source, column)])
        .0;
    for j in 0..a.cols() {
        a[(target, j)] = a[(target, j)].sub(field, &quotient.mul(field, &a[(source, j)]));
    }
    !quotient.is_zero()
}

/// Mulders and Storjohann's algorithm.
pub fn popov<K: Field>(field: &K, a: &PolyMatrix<K::Elem>, shift: &[i64]) -> PolyMatrix<K::Elem> {
    let mut a = a.clone();
    let pivot = |a: &PolyMatrix<K::Elem>, i| a.row_pivot(i, shift).map(|(_, column)| column);
    for only_collisions in [true, false] {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (source, target) in (0..a.rows().pow(2))
                .map(|k| (k / a.rows(), k % a.rows()))
                .collect::<Vec<_>>()
            {
                let column = pivot(&a, source).filter(|&j| {
                    source != target && (!only_collisions || pivot(&a, target) == Some(j))
                });
                changed |=
                    column.is_some_and(|column| reduce_row(field, &mut a, target, source, column));
            }
        }
    }
    let mut rows: Vec<_> = (0..a.rows())
        .filter_map(|i| Some((pivot(&a, i)?, i)))
        .collect();
    rows.sort_unstable();
    Matrix::from_fn(rows.len(), a.cols(), |i, j| {
        let (column, row) = rows[i];
        a[(row, j)].scale(field, field.invert(a[(row, column)].leading()))
    })
}

/// The Popov form of the left kernel: the rows of the form of [A | I] that vanish on A.
pub fn kernel<K: Field>(field: &K, a: &PolyMatrix<K::Elem>, shift: &[i64]) -> PolyMatrix<K::Elem> {
    let steep = [vec![1 << 40; a.cols()], shift.to_vec()].concat();
    let form = popov(
        field,
        &a.clone().beside(PolyMatrix::identity(a.rows())),
        &steep,
    );
    let rows: Vec<_> = (0..form.rows())
        .filter(|&i| form.row(i)[..a.cols()].iter().all(Poly::is_zero))
        .collect();
    form.select(&rows, &(a.cols()..form.cols()).collect::<Vec<_>>())
}
