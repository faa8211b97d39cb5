//! Elimination that always takes a pivot with little fill, after Markowitz, and stops before the
//! matrix has grown much.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::SparseMatrix;

use super::Ring;
use crate::constant::Pivot;
use crate::runtime::Context;
use crate::runtime::tuning::{SPARSE_GROWTH, SPARSE_WORK};

/// By rising columns.
type Row<E> = Vec<(usize, E)>;

/// An elimination under way.
pub(super) struct Elimination<'r, R: Ring> {
    ring: &'r R,
    /// A pivot's row stays as it was at its step.
    pub rows: Vec<Row<R::Elem>>,
    /// For each row, the steps whose rows were taken from it, and how often.
    pub multiples: Vec<Row<R::Elem>>,
    pub pivots: Vec<Pivot>,
    is_active: Vec<bool>,
    /// For each column, the rows that have had an entry in it.
    columns: Vec<Vec<usize>>,
    /// The entries of all rows and multiples.
    size: usize,
    /// The entries that have been looked at.
    work: usize,
}

impl<'r, R: Ring> Elimination<'r, R> {
    pub fn run(ring: &'r R, context: &Context, matrix: &SparseMatrix<R::Elem>) -> Self {
        let mut elimination = Self::new(ring, matrix);
        // The fill of each column's best pivot, as far as it is known.
        let mut queue = BinaryHeap::from_iter((0..matrix.cols()).map(|j| Reverse((0, j))));
        while let Some(Reverse((hoped, column))) = queue.pop() {
            context.admit(elimination.size);
            if elimination.size > SPARSE_GROWTH * matrix.count()
                || elimination.work > SPARSE_WORK * matrix.count()
            {
                break;
            }
            let Some((fill, row)) = elimination.best_pivot(column) else {
                continue;
            };
            if fill > hoped {
                queue.push(Reverse((fill, column)));
                continue;
            }
            elimination.step(Pivot { row, column });
            for &(j, _) in &elimination.rows[row] {
                queue.push(Reverse((elimination.columns[j].len().saturating_sub(2), j)));
            }
        }
        elimination
    }

    fn new(ring: &'r R, matrix: &SparseMatrix<R::Elem>) -> Self {
        let row = |i| {
            matrix
                .places(i)
                .map(|place| (matrix.column(place), matrix.constant(place)))
                .collect()
        };
        let mut columns = vec![Vec::new(); matrix.cols()];
        for (i, j, _) in matrix.positions() {
            columns[j].push(i);
        }
        Self {
            ring,
            rows: (0..matrix.rows()).map(row).collect(),
            multiples: vec![Vec::new(); matrix.rows()],
            pivots: Vec::new(),
            is_active: vec![true; matrix.rows()],
            columns,
            size: matrix.count(),
            work: 0,
        }
    }

    /// What is left, with zeros in the pivots' rows.
    pub fn rest(&self) -> SparseMatrix<R::Elem> {
        let active = (0..self.rows.len()).filter(|&i| self.is_active[i]);
        let entries = active.flat_map(|i| {
            self.rows[i]
                .iter()
                .map(move |(j, entry)| (i, *j, [entry.clone()]))
        });
        SparseMatrix::new([self.rows.len(), self.columns.len()], self.size, entries)
    }

    /// The most fill that the best unit of a column makes, and its row.
    fn best_pivot(&mut self, column: usize) -> Option<(usize, usize)> {
        let rows = &self.rows;
        let members = &mut self.columns[column];
        self.work += members.len();
        members.sort_unstable();
        members.dedup();
        members.retain(|&i| self.is_active[i] && entry(&rows[i], column).is_some());
        let units = members
            .iter()
            .filter(|&&i| entry(&rows[i], column).is_some_and(|entry| self.ring.is_unit(entry)));
        units
            .map(|&i| ((members.len() - 1) * (rows[i].len() - 1), i))
            .min()
    }

    fn step(&mut self, pivot: Pivot) {
        let source = std::mem::take(&mut self.rows[pivot.row]);
        let reciprocal = self
            .ring
            .reciprocal(entry(&source, pivot.column).expect("the pivot is in its row"));
        self.is_active[pivot.row] = false;
        for i in std::mem::take(&mut self.columns[pivot.column]) {
            let Some(leading) = entry(&self.rows[i], pivot.column) else {
                continue;
            };
            let multiple = self.ring.times(leading, &reciprocal);
            self.add_to_row(i, &self.ring.negated(&multiple), &source);
            self.multiples[i].push((self.pivots.len(), multiple));
            self.size += 1;
        }
        self.rows[pivot.row] = source;
        self.pivots.push(pivot);
    }

    fn add_to_row(&mut self, i: usize, factor: &R::Elem, source: &Row<R::Elem>) {
        let before = std::mem::take(&mut self.rows[i]);
        self.work += before.len() + source.len();
        self.size -= before.len();
        let mut sum = Vec::with_capacity(before.len() + source.len() - 1);
        let mut own = before.into_iter().peekable();
        for (j, entry) in source {
            sum.extend(std::iter::from_fn(|| own.next_if(|(column, _)| column < j)));
            let mut value = [own
                .next_if(|(column, _)| column == j)
                .map_or(R::Elem::ZERO, |(_, value)| value)];
            if value[0].is_zero() {
                self.columns[*j].push(i);
            }
            self.ring
                .add_multiple(&mut value, factor, std::slice::from_ref(entry));
            sum.extend(
                value
                    .into_iter()
                    .filter(|value| !value.is_zero())
                    .map(|value| (*j, value)),
            );
        }
        sum.extend(own);
        self.size += sum.len();
        self.rows[i] = sum;
    }
}

fn entry<E>(row: &Row<E>, column: usize) -> Option<&E> {
    row.binary_search_by_key(&column, |&(j, _)| j)
        .ok()
        .map(|place| &row[place].1)
}
