//! A constant matrix in one flat array, at about the size of its entries.

use super::{Matrix, PolyMatrix, Table};
use crate::field::Coefficient;
use crate::poly::Poly;

/// A matrix of coefficients. It is packed unless it holds a fraction or a long integer.
#[derive(Clone, Debug)]
pub struct ConstantMatrix<E>(Entries<E>);

#[derive(Clone, Debug)]
enum Entries<E> {
    Packed(Table),
    Whole(Matrix<E>),
}

impl<E: Coefficient> ConstantMatrix<E> {
    /// The zero matrix.
    pub fn zero(rows: usize, cols: usize) -> Self {
        Self::from_table(Table::zero(rows, cols, 1))
    }

    /// The matrix whose entries are packed in these slots.
    pub fn from_table(table: Table) -> Self {
        Self(Entries::Packed(table))
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`.
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        let mut matrix = Self::zero(rows, cols);
        for i in 0..rows {
            for j in 0..cols {
                let value = entry(i, j);
                if !value.is_zero() {
                    matrix.set(i, j, value);
                }
            }
        }
        matrix
    }

    /// Its slots, if it is packed.
    pub fn table(&self) -> Option<&Table> {
        match &self.0 {
            Entries::Packed(table) => Some(table),
            Entries::Whole(_) => None,
        }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        match &self.0 {
            Entries::Packed(table) => table.rows(),
            Entries::Whole(matrix) => matrix.rows(),
        }
    }

    /// The number of columns.
    #[inline]
    pub fn cols(&self) -> usize {
        match &self.0 {
            Entries::Packed(table) => table.cols(),
            Entries::Whole(matrix) => matrix.cols(),
        }
    }

    /// Entry (i, j).
    #[inline]
    pub fn get(&self, i: usize, j: usize) -> E {
        match &self.0 {
            Entries::Packed(table) => table.get(i, j),
            Entries::Whole(matrix) => matrix[(i, j)].clone(),
        }
    }

    /// Fills `values` with the first entries of row `i`.
    pub fn read_row(&self, i: usize, values: &mut [E]) {
        match &self.0 {
            Entries::Packed(table) => table.read_row(i, values),
            Entries::Whole(matrix) => values.clone_from_slice(&matrix.row(i)[..values.len()]),
        }
    }

    /// Overwrites an entry. If it does not fit its slot, all slots grow.
    #[inline]
    pub fn set(&mut self, i: usize, j: usize, value: E) {
        let bits = value.packed_bits();
        match &mut self.0 {
            Entries::Packed(table) if bits.is_some_and(|bits| bits <= table.bits()) => {
                table.set(i, j, &value);
            }
            Entries::Packed(_) => {
                self.widen(bits);
                self.set(i, j, value);
            }
            Entries::Whole(matrix) => matrix[(i, j)] = value,
        }
    }

    /// Makes room for entries of so many bits, or for any.
    #[cold]
    fn widen(&mut self, bits: Option<usize>) {
        let mut wider = Self(match bits {
            Some(bits) => Entries::Packed(Table::zero(self.rows(), self.cols(), bits)),
            None => Entries::Whole(Matrix::zero(self.rows(), self.cols())),
        });
        for (i, j) in self.nonzero_places() {
            wider.set(i, j, self.get(i, j));
        }
        *self = wider;
    }

    /// The columns in which row `i` is not zero, in order.
    pub fn support(&self, i: usize) -> Box<dyn DoubleEndedIterator<Item = usize> + '_> {
        match &self.0 {
            Entries::Packed(table) => Box::new(table.support(i)),
            Entries::Whole(matrix) => {
                Box::new((0..matrix.cols()).filter(move |&j| !matrix[(i, j)].is_zero()))
            }
        }
    }

    /// The places of the entries that are not zero, row by row.
    pub fn nonzero_places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows()).flat_map(|i| self.support(i).map(move |j| (i, j)))
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut transpose = Self::zero(self.cols(), self.rows());
        for (i, j) in self.nonzero_places() {
            transpose.set(j, i, self.get(i, j));
        }
        transpose
    }

    /// These rows, in this order.
    #[must_use]
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        match &self.0 {
            Entries::Packed(table) => {
                let mut selected = Table::zero(rows.len(), table.cols(), table.bits());
                for (k, &i) in rows.iter().enumerate() {
                    selected.row_mut(k).copy_from_slice(table.row(i));
                }
                Self::from_table(selected)
            }
            Entries::Whole(matrix) => Self(Entries::Whole(matrix.select_rows(rows))),
        }
    }

    /// The same matrix, with a polynomial for each entry.
    pub fn to_polynomials(&self) -> PolyMatrix<E> {
        Matrix::from_fn(self.rows(), self.cols(), |i, j| {
            Poly::constant(self.get(i, j))
        })
    }
}

impl<E: Coefficient> From<&Matrix<E>> for ConstantMatrix<E> {
    fn from(matrix: &Matrix<E>) -> Self {
        Self::from_fn(matrix.rows(), matrix.cols(), |i, j| matrix[(i, j)].clone())
    }
}

/// The width of the slots plays no part.
impl<E: Coefficient> PartialEq for ConstantMatrix<E> {
    fn eq(&self, other: &Self) -> bool {
        match (self.table(), other.table()) {
            (Some(own), Some(others)) if own.bits() == others.bits() => own == others,
            _ => {
                let agrees_in = |i| (0..self.cols()).all(|j| self.get(i, j) == other.get(i, j));
                (self.rows(), self.cols()) == (other.rows(), other.cols())
                    && (0..self.rows()).all(agrees_in)
            }
        }
    }
}
