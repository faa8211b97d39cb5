//! A matrix over any field, as the texts of its entries. The writers that take it are compiled once.

use super::print::{Printer, as_fraction};
use crate::field::Coefficient;
use crate::instance::AnyAnswer;
use crate::matrix::StoredMatrix;
use crate::with_answer;

pub(super) trait Cells {
    fn shape(&self) -> [usize; 2];
    /// The columns in which a row is not zero.
    fn nonzero_columns(&self, row: usize) -> Box<dyn DoubleEndedIterator<Item = usize> + '_>;
    /// Overwrites `out` with an entry, which spares a large matrix an allocation for each.
    fn print(&self, printer: Printer<'_>, row: usize, col: usize, out: &mut String);
}

impl<E: Coefficient> Cells for StoredMatrix<E> {
    fn shape(&self) -> [usize; 2] {
        [self.rows(), self.cols()]
    }

    fn nonzero_columns(&self, row: usize) -> Box<dyn DoubleEndedIterator<Item = usize> + '_> {
        self.support(row)
    }

    fn print(&self, printer: Printer<'_>, row: usize, col: usize, out: &mut String) {
        match self {
            Self::Constant(matrix) => printer.print_constant(&matrix.get(row, col), out),
            _ => *out = printer.print(&self.entry(row, col)),
        }
    }
}

/// Numerators, each over its own denominator.
pub(super) struct Quotients([Box<dyn Cells>; 2]);

impl Quotients {
    pub fn new(parts: [&AnyAnswer; 2]) -> Self {
        Self(parts.map(|part| with_answer!(part, part => Box::new(part.as_matrix().unwrap_or_default()) as Box<dyn Cells>)))
    }
}

impl Cells for Quotients {
    fn shape(&self) -> [usize; 2] {
        self.0[0].shape()
    }

    fn nonzero_columns(&self, row: usize) -> Box<dyn DoubleEndedIterator<Item = usize> + '_> {
        self.0[0].nonzero_columns(row)
    }

    fn print(&self, printer: Printer<'_>, row: usize, col: usize, out: &mut String) {
        let mut denominator = String::new();
        self.0[0].print(printer, row, col, out);
        self.0[1].print(printer, row, col, &mut denominator);
        *out = as_fraction(std::mem::take(out), Some(denominator));
    }
}

/// The row, the column and the text of each entry that is not zero.
pub(super) fn nonzero<'a>(
    printer: Printer<'a>,
    matrix: &'a dyn Cells,
) -> impl Iterator<Item = (usize, usize, String)> {
    let [rows, _] = matrix.shape();
    let positions = (0..rows).flat_map(|i| matrix.nonzero_columns(i).map(move |j| (i, j)));
    positions.map(move |(i, j)| {
        let mut text = String::new();
        matrix.print(printer, i, j, &mut text);
        (i, j, text)
    })
}
