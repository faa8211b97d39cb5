//! A Hermite form, by its nonzero entries. Most of its pivots are 1, and alone in their columns.

use dashu_base::DivEuclid;
use dashu_int::IBig;
use polycert_verifier::field::Rational;
use polycert_verifier::matrix::{SparseMatrix, StoredMatrix};

use super::integers::{Integers, add_multiple, gcd, of_rows, to_rational};
use crate::runtime::tuning::INTEGER_CYCLES;
use crate::runtime::{Context, tabulate};

/// The columns and values of a row's nonzero entries, from its pivot on.
pub(super) type SparseRow = Vec<(usize, IBig)>;

/// An upper Hermite form with no zero row.
#[derive(Clone, Debug)]
pub struct Hermite {
    pub(super) cols: usize,
    pub(super) rows: Vec<SparseRow>,
    /// This many times any vector lies in the lattice of the pivots' columns, if it is known.
    pub(super) annihilator: Option<IBig>,
}

impl Hermite {
    /// That of echelon rows with positive pivots, which come from the last to the first.
    pub(super) fn reduced(
        context: &Context,
        cols: usize,
        from_the_last: impl Iterator<Item = Vec<IBig>>,
    ) -> Self {
        let mut rows: Vec<SparseRow> = Vec::new();
        for mut row in from_the_last {
            context.checkpoint();
            for later in rows.iter().rev() {
                take_multiple(&mut row, later);
            }
            rows.push(sparse_row(row));
        }
        rows.reverse();
        Self {
            cols,
            rows,
            annihilator: None,
        }
    }

    /// A matrix that has the form already.
    pub fn of(matrix: &Integers) -> Self {
        let rows = (0..matrix.rows()).map(|i| sparse_row(matrix.row(i).to_vec()));
        Self {
            cols: matrix.cols(),
            rows: rows.filter(|row| !row.is_empty()).collect(),
            annihilator: None,
        }
    }

    /// The number of rows.
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Each row's.
    pub fn pivots(&self) -> impl DoubleEndedIterator<Item = &IBig> {
        self.rows.iter().map(|row| &row[0].1)
    }

    /// Their columns.
    pub(super) fn pivot_columns(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row[0].0).collect()
    }

    /// Their product.
    pub fn index(&self) -> IBig {
        self.pivots().product()
    }

    /// A multiple of the order of every element of the torsion.
    pub(super) fn exponent(&self) -> IBig {
        gcd(
            &self.index(),
            self.annihilator.as_ref().unwrap_or(&IBig::ZERO),
        )
    }

    /// The rows whose pivot is not 1.
    pub fn essential_rows(&self) -> Vec<usize> {
        (0..self.rank())
            .filter(|&i| !self.rows[i][0].1.is_one())
            .collect()
    }

    pub(super) fn row(&self, i: usize) -> Vec<IBig> {
        let mut row = vec![IBig::ZERO; self.cols];
        for (j, entry) in &self.rows[i] {
            row[*j].clone_from(entry);
        }
        row
    }

    /// With its zeros.
    pub fn to_matrix(&self) -> Integers {
        of_rows(self.cols, (0..self.rank()).map(|i| self.row(i)).collect())
    }

    /// Without them.
    pub fn to_stored(&self) -> StoredMatrix<Rational> {
        let entries = self.rows.iter().enumerate().flat_map(|(i, row)| {
            row.iter()
                .map(move |(j, entry)| (i, *j, [to_rational(entry)]))
        });
        let stored = StoredMatrix::from(SparseMatrix::new(
            [self.rank(), self.cols],
            self.count(),
            entries,
        ));
        if stored.is_mostly_zero() {
            stored
        } else {
            stored.dense()
        }
    }

    fn count(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// self * matrix.
    pub(super) fn times(&self, context: &Context, matrix: &Integers) -> Integers {
        let row = |i: usize| {
            context.checkpoint();
            let mut sum = vec![IBig::ZERO; matrix.cols()];
            for (k, factor) in &self.rows[i] {
                add_multiple(&mut sum, factor, matrix.row(*k));
            }
            sum
        };
        of_rows(
            matrix.cols(),
            tabulate(
                self.rank(),
                self.count() * matrix.cols() * INTEGER_CYCLES,
                row,
            ),
        )
    }

    /// X and R with rows = X * self + R, where R is reduced. So a row of R is zero exactly if that row
    /// is in the lattice.
    pub fn divide(&self, context: &Context, rows: &Integers) -> [Integers; 2] {
        let divide = |i| {
            context.checkpoint();
            let mut remainder = rows.row(i).to_vec();
            let quotients = Vec::from_iter(
                self.rows
                    .iter()
                    .map(|row| take_multiple(&mut remainder, row)),
            );
            (quotients, remainder)
        };
        let (quotients, remainders) = tabulate(
            rows.rows(),
            rows.rows() * self.count() * INTEGER_CYCLES,
            divide,
        )
        .into_iter()
        .unzip();
        [
            of_rows(self.rank(), quotients),
            of_rows(self.cols, remainders),
        ]
    }
}

pub(super) fn sparse_row(row: Vec<IBig>) -> SparseRow {
    row.into_iter()
        .enumerate()
        .filter(|(_, entry)| !entry.is_zero())
        .collect()
}

/// Leaves an entry from 0 to the pivot in the pivot's column, and gives the multiple that it took.
fn take_multiple(target: &mut [IBig], source: &SparseRow) -> IBig {
    let (column, pivot) = &source[0];
    if target[*column].is_zero() {
        return IBig::ZERO;
    }
    let quotient = (&target[*column]).div_euclid(pivot);
    if !quotient.is_zero() {
        for (j, entry) in source {
            target[*j] -= &quotient * entry;
        }
    }
    quotient
}
