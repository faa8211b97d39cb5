//! Elimination with the sparsest rows and columns first, since those fill in least.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::Matrix;

use super::singletons::Singletons;
use crate::coefficient::Algebra;
use crate::constant::{self, ConstantKernels, Pivot};

/// The reduced row echelon form of a matrix whose rows and columns have been put in another order.
pub struct Echelon<E> {
    /// The form.
    pub matrix: Matrix<E>,
    /// Its pivots.
    pub pivots: Vec<Pivot>,
    /// Where each row came from.
    pub rows: Vec<usize>,
    /// Where each column came from.
    pub columns: Vec<usize>,
}

/// That of the matrix with these entries. Only the first `free` of its columns change places.
pub fn echelon<K: ConstantKernels>(
    algebra: &Algebra<K>,
    rows: usize,
    [free, cols]: [usize; 2],
    entry: impl Fn(usize, usize) -> K::Elem,
) -> Echelon<K::Elem> {
    let mut row_counts = vec![0; rows];
    let mut column_counts = vec![0; free];
    for (i, row_count) in row_counts.iter_mut().enumerate() {
        for (j, column_count) in column_counts.iter_mut().enumerate() {
            let present = usize::from(!entry(i, j).is_zero());
            *row_count += present;
            *column_count += present;
        }
    }
    let rows = sparsest_first(&row_counts);
    let mut columns = sparsest_first(&column_counts);
    columns.extend(free..cols);
    let mut matrix = Matrix::from_fn(rows.len(), cols, |i, j| entry(rows[i], columns[j]));
    let pivots = constant::echelon(algebra, &mut matrix);
    Echelon {
        matrix,
        pivots,
        rows,
        columns,
    }
}

fn sparsest_first(counts: &[usize]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..counts.len());
    order.sort_by_key(|&index| counts[index]);
    order
}

/// Pivots of which every first few lie in a nonsingular submatrix. They give no rank profile.
pub fn any_pivots<K: ConstantKernels>(algebra: &Algebra<K>, a: &Matrix<K::Elem>) -> Vec<Pivot> {
    let Singletons {
        mut pivots,
        other_rows,
        other_columns,
        ..
    } = Singletons::of(a);
    let entry = |i: usize, j: usize| a[(other_rows[i], other_columns[j])];
    let rest = echelon(algebra, other_rows.len(), [other_columns.len(); 2], entry);
    for pivot in rest.pivots {
        pivots.push(Pivot {
            row: other_rows[rest.rows[pivot.row]],
            column: other_columns[rest.columns[pivot.column]],
        });
    }
    pivots
}
