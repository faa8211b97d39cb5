//! A matrix over any field, as the texts of its entries. The writers that take it are compiled once.

use super::print::Printer;
use crate::field::Coefficient;
use crate::matrix::StoredMatrix;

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
