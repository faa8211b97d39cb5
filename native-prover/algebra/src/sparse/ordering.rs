//! Elimination of constant matrices where the order is free, so that a sparse one fills in little.

use polycert_verifier::blackbox::{gather, scale};
use polycert_verifier::field::{Coefficient, Element};
use polycert_verifier::matrix::{Matrix, complement};

use crate::polynomial::entries::all;
use crate::{Algebra, Pivot, Scalars};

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

impl<K: Scalars> Algebra<K> {
    /// A reduced echelon form with the sparsest of the first `free` columns first, and the sparsest
    /// rows, since those fill in least. Later columns stay where they are.
    pub fn sparse_echelon(
        &self,
        rows: usize,
        [free, cols]: [usize; 2],
        entry: impl Fn(usize, usize) -> K::Elem,
    ) -> Echelon<K::Elem> {
        let (mut by_row, mut by_column) = (vec![0; rows], vec![0; free]);
        for (i, row_count) in by_row.iter_mut().enumerate() {
            for (j, count) in by_column.iter_mut().enumerate() {
                let present = usize::from(!entry(i, j).is_zero());
                (*row_count, *count) = (*row_count + present, *count + present);
            }
        }
        let [rows, mut columns] = [by_row, by_column].map(|counts| {
            let mut order = all(counts.len());
            order.sort_by_key(|&index| counts[index]);
            order
        });
        columns.extend(free..cols);
        let mut matrix = Matrix::from_fn(rows.len(), cols, |i, j| entry(rows[i], columns[j]));
        Echelon {
            pivots: self.echelon(&mut matrix),
            matrix,
            rows,
            columns,
        }
    }

    /// Pivots of which every first few lie in a nonsingular submatrix. They give no rank profile.
    pub fn any_pivots(&self, a: &Matrix<K::Elem>) -> Vec<Pivot> {
        let mut pivots = lone_in_rows(a);
        if 2 * pivots.len() < a.rows() {
            pivots = [pivots, lone_in_columns(a)]
                .into_iter()
                .max_by_key(Vec::len)
                .unwrap_or_default();
        }
        let [rows, cols] = lines_without(&pivots, a);
        let rest = self.sparse_echelon(rows.len(), [cols.len(); 2], |i, j| a[(rows[i], cols[j])]);
        let (rows, cols) = (gather(&rows, &rest.rows), gather(&cols, &rest.columns));
        pivots.extend(rest.pivots.iter().map(|pivot| Pivot {
            row: rows[pivot.row],
            column: cols[pivot.column],
        }));
        pivots
    }

    /// An x with a * x = b, if there is one.
    pub fn constant_solve(
        &self,
        a: Matrix<K::Elem>,
        b: Matrix<K::Elem>,
    ) -> Option<Matrix<K::Elem>> {
        let (first, mut x) = (lone_in_rows(&a), Matrix::zero(a.cols(), b.cols()));
        // An unknown that is in one equation alone can be found after all others.
        let last = if 2 * first.len() < a.rows() {
            lone_in_columns(&a)
        } else {
            Vec::new()
        };
        let (first, last) = if first.len() < last.len() {
            (Vec::new(), last)
        } else {
            (first, Vec::new())
        };
        let [rows, cols] = lines_without(&[&first[..], &last].concat(), &a);
        let sides = |rows: &[usize], known: &[usize], x: &Matrix<K::Elem>| {
            let mut sides = b.select_rows(rows);
            self.subtract_constant_product(
                &mut sides,
                &a.select(rows, known),
                &x.select_rows(known),
            );
            sides
        };
        let divide = |pivots: &[Pivot], known: &[usize], x: &mut Matrix<K::Elem>| {
            let sides = sides(
                &Vec::from_iter(pivots.iter().map(|pivot| pivot.row)),
                known,
                x,
            );
            for (i, &Pivot { row, column }) in pivots.iter().enumerate() {
                let quotients = scale(
                    &self.field,
                    sides.row(i),
                    self.field.invert(a[(row, column)]),
                );
                x.row_mut(column).copy_from_slice(&quotients);
            }
        };

        divide(&first, &[], &mut x);
        let (b, unknowns) = (
            sides(
                &rows,
                &Vec::from_iter(first.iter().map(|pivot| pivot.column)),
                &x,
            ),
            cols.len(),
        );
        let entry = |i: usize, j: usize| {
            if j < unknowns {
                a[(rows[i], cols[j])]
            } else {
                b[(i, j - unknowns)]
            }
        };
        let system = self.sparse_echelon(rows.len(), [unknowns, unknowns + b.cols()], entry);
        for pivot in system.pivots {
            let unknown = cols.get(system.columns[pivot.column])?;
            x.row_mut(*unknown)
                .copy_from_slice(&system.matrix.row(pivot.row)[unknowns..]);
        }
        divide(&last, &cols, &mut x);
        Some(x)
    }
}

/// Entries that are alone in their rows, in different columns. They are pivots that clear nothing
/// else.
fn lone_in_rows<E: Element>(a: &Matrix<E>) -> Vec<Pivot> {
    let mut is_taken = vec![false; a.cols()];
    let lone = |row: usize| {
        let column = a.row(row).iter().position(|entry| !entry.is_zero())?;
        let is_lone = a.row(row)[column + 1..].iter().all(E::is_zero);
        (is_lone && !std::mem::replace(&mut is_taken[column], true))
            .then_some(Pivot { row, column })
    };
    (0..a.rows()).filter_map(lone).collect()
}

/// The same for columns.
fn lone_in_columns<E: Element>(a: &Matrix<E>) -> Vec<Pivot> {
    let mut counts = vec![0u32; a.cols()];
    for row in 0..a.rows() {
        counts
            .iter_mut()
            .zip(a.row(row))
            .for_each(|(count, entry)| *count += u32::from(!entry.is_zero()));
    }
    let lone = |row: usize| {
        let column = counts
            .iter()
            .zip(a.row(row))
            .position(|(&count, entry)| count == 1 && !entry.is_zero())?;
        Some(Pivot { row, column })
    };
    (0..a.rows()).filter_map(lone).collect()
}

/// The rows and the columns that have none of these pivots.
fn lines_without<E>(pivots: &[Pivot], a: &Matrix<E>) -> [Vec<usize>; 2] {
    let (rows, cols): (Vec<usize>, Vec<usize>) =
        pivots.iter().map(|pivot| (pivot.row, pivot.column)).unzip();
    [complement(&rows, a.rows()), complement(&cols, a.cols())]
}
