//! Entries that are alone in their row or their column. As pivots, they cause no fill.

use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, complement};

use crate::constant::Pivot;

/// Such entries of one kind, in different rows and columns.
pub struct Singletons {
    pub pivots: Vec<Pivot>,
    pub are_alone_in_rows: bool,
    /// The rows that have none of them.
    pub other_rows: Vec<usize>,
    /// The same for columns.
    pub other_columns: Vec<usize>,
}

impl Singletons {
    /// Those of the kind that has more.
    pub fn of<E: Element>(a: &Matrix<E>) -> Self {
        let in_rows = lone_in_rows(a);
        let in_columns = if 2 * in_rows.len() < a.rows() {
            lone_in_columns(a)
        } else {
            Vec::new()
        };
        let are_alone_in_rows = in_rows.len() >= in_columns.len();
        let pivots = if are_alone_in_rows {
            in_rows
        } else {
            in_columns
        };
        Self {
            other_rows: complement(&Pivot::rows(&pivots), a.rows()),
            other_columns: complement(&Pivot::columns(&pivots), a.cols()),
            pivots,
            are_alone_in_rows,
        }
    }
}

fn lone_in_rows<E: Element>(a: &Matrix<E>) -> Vec<Pivot> {
    let mut is_taken = vec![false; a.cols()];
    let mut pivots = Vec::new();
    for row in 0..a.rows() {
        let Some(column) = a.row(row).iter().position(|entry| !entry.is_zero()) else {
            continue;
        };
        if !is_taken[column] && a.row(row)[column + 1..].iter().all(E::is_zero) {
            is_taken[column] = true;
            pivots.push(Pivot { row, column });
        }
    }
    pivots
}

fn lone_in_columns<E: Element>(a: &Matrix<E>) -> Vec<Pivot> {
    let mut counts = vec![0u32; a.cols()];
    for row in 0..a.rows() {
        for (count, entry) in counts.iter_mut().zip(a.row(row)) {
            *count += u32::from(!entry.is_zero());
        }
    }
    let first_in = |row: usize| {
        let mut entries = counts.iter().zip(a.row(row));
        let column = entries.position(|(&count, entry)| count == 1 && !entry.is_zero())?;
        Some(Pivot { row, column })
    };
    (0..a.rows()).filter_map(first_in).collect()
}
