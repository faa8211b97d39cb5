//! Matrices of elements or of polynomials. A polynomial matrix stores only the coefficients it has,
//! a constant one is packed, and a sparse one leaves out its zeros.

mod constant;
mod pivots;
mod sparse;
mod stored;
mod table;

use std::ops::{Index, IndexMut};

pub use constant::ConstantMatrix;
pub use pivots::{Side, Triangle};
pub use sparse::SparseMatrix;
pub use stored::{OverDenominator, StoredMatrix};
pub use table::Table;

use crate::field::Coefficient;
use crate::poly::Poly;

/// A matrix in row-major order. Either dimension may be zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matrix<T> {
    rows: usize,
    cols: usize,
    entries: Vec<T>,
}

/// A matrix of polynomials.
pub type PolyMatrix<E> = Matrix<Poly<E>>;

impl<T> Matrix<T> {
    /// The matrix with these entries, row by row.
    ///
    /// # Panics
    /// If their number is not `rows * cols`.
    pub fn new(rows: usize, cols: usize, entries: Vec<T>) -> Self {
        assert_eq!(entries.len(), rows * cols);
        Self {
            rows,
            cols,
            entries,
        }
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`.
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * cols);
        for i in 0..rows {
            entries.extend((0..cols).map(|j| entry(i, j)));
        }
        Self {
            rows,
            cols,
            entries,
        }
    }

    /// A matrix with one row.
    pub fn row_vector(entries: Vec<T>) -> Self {
        Self::new(1, entries.len(), entries)
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// All entries, row by row.
    #[inline]
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// All entries, to be changed.
    #[inline]
    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    /// All entries, row by row.
    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    /// Row `i`.
    #[inline]
    pub fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.cols..][..self.cols]
    }

    /// Row `i`, to be changed.
    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.cols..][..self.cols]
    }

    /// Column `j`.
    pub fn column(&self, j: usize) -> impl Iterator<Item = &T> + Clone {
        self.entries.iter().skip(j).step_by(self.cols.max(1))
    }

    /// The matrix of images under `image`.
    pub fn map<U>(&self, image: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix::new(
            self.rows,
            self.cols,
            self.entries.iter().map(image).collect(),
        )
    }

    /// This matrix above `below`.
    #[must_use]
    pub fn stack(mut self, below: Self) -> Self {
        assert_eq!(self.cols, below.cols);
        self.entries.extend(below.entries);
        self.rows += below.rows;
        self
    }

    /// This matrix to the left of `right`.
    #[must_use]
    pub fn beside(self, right: Self) -> Self {
        assert_eq!(self.rows, right.rows);
        let mut entries = Vec::with_capacity(self.entries.len() + right.entries.len());
        let mut lefts = self.entries.into_iter();
        let mut rights = right.entries.into_iter();
        for _ in 0..self.rows {
            entries.extend(
                lefts
                    .by_ref()
                    .take(self.cols)
                    .chain(rights.by_ref().take(right.cols)),
            );
        }
        Self::new(self.rows, self.cols + right.cols, entries)
    }
}

impl<T: Clone + Default> Matrix<T> {
    /// The zero matrix.
    pub fn zero(rows: usize, cols: usize) -> Self {
        Self::new(rows, cols, vec![T::default(); rows * cols])
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.cols, self.rows, |i, j| self[(j, i)].clone())
    }

    /// These rows, in this order.
    #[must_use]
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * self.cols);
        for &i in rows.iter() {
            entries.extend_from_slice(self.row(i));
        }
        Self::new(rows.len(), self.cols, entries)
    }

    /// These columns, in this order.
    #[must_use]
    pub fn select_cols(&self, cols: &[usize]) -> Self {
        Self::from_fn(self.rows, cols.len(), |i, j| self[(i, cols[j])].clone())
    }

    /// The entries in these rows and columns.
    #[must_use]
    pub fn select(&self, rows: &[usize], cols: &[usize]) -> Self {
        Self::from_fn(rows.len(), cols.len(), |i, j| {
            self[(rows[i], cols[j])].clone()
        })
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        debug_assert!(j < self.cols);
        &self.entries[i * self.cols + j]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        debug_assert!(j < self.cols);
        &mut self.entries[i * self.cols + j]
    }
}

impl<E: Coefficient> PolyMatrix<E> {
    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        Self::from_fn(
            size,
            size,
            |i, j| if i == j { Poly::one() } else { Poly::ZERO },
        )
    }

    /// A constant matrix as a polynomial one.
    pub fn from_constants(constants: &Matrix<E>) -> Self {
        constants.map(|c| Poly::constant(c.clone()))
    }

    /// The largest degree of an entry.
    pub fn degree(&self) -> Option<usize> {
        self.entries.iter().filter_map(Poly::degree).max()
    }

    /// The number of coefficients stored.
    pub fn size(&self) -> usize {
        self.entries.iter().map(|entry| entry.len()).sum()
    }

    /// The length of the longest entry of each row: its degree plus one.
    pub fn row_lengths(&self) -> Vec<usize> {
        (0..self.rows)
            .map(|i| {
                self.row(i)
                    .iter()
                    .map(|entry| entry.len())
                    .max()
                    .unwrap_or(0)
            })
            .collect()
    }

    /// The length of the longest entry of each column.
    pub fn column_lengths(&self) -> Vec<usize> {
        let mut lengths = vec![0; self.cols];
        for i in 0..self.rows {
            for (length, entry) in lengths.iter_mut().zip(self.row(i)) {
                *length = entry.len().max(*length);
            }
        }
        lengths
    }

    /// The matrix of the coefficients of x^power.
    pub fn coefficient(&self, power: usize) -> Matrix<E> {
        self.map(|entry| entry.coefficient(power))
    }

    /// The shifted degree of row `i`, and the last column that reaches it. A zero row has neither.
    pub fn row_pivot(&self, i: usize, shift: &[i64]) -> Option<(i64, usize)> {
        let entries = self.row(i).iter().zip(shift).enumerate();
        entries
            .filter_map(|(j, (entry, offset))| Some((entry.degree()? as i64 + offset, j)))
            .max()
    }

    /// The coefficients that reach each row's shifted degree. The matrix is reduced for the shift
    /// exactly when this one has full row rank.
    pub fn leading_matrix(&self, shift: &[i64]) -> Matrix<E> {
        let degrees: Vec<_> = (0..self.rows).map(|i| self.row_pivot(i, shift)).collect();
        Matrix::from_fn(self.rows, self.cols, |i, j| {
            let power = degrees[i].and_then(|(degree, _)| usize::try_from(degree - shift[j]).ok());
            power.map_or(E::ZERO, |power| self[(i, j)].coefficient(power))
        })
    }

    /// The coefficients that reach each column's degree.
    pub fn column_leading_matrix(&self) -> Matrix<E> {
        let lengths = self.column_lengths();
        Matrix::from_fn(self.rows, self.cols, |i, j| {
            self[(i, j)].coefficient(lengths[j].saturating_sub(1))
        })
    }

    /// The indices of the rows that are not zero.
    pub fn nonzero_rows(&self) -> Vec<usize> {
        (0..self.rows)
            .filter(|&i| self.row(i).iter().any(|entry| !entry.is_zero()))
            .collect()
    }
}

/// The indices below `size` that are not in `indices`, in increasing order.
pub fn complement(indices: &[usize], size: usize) -> Vec<usize> {
    let mut taken = vec![false; size];
    for &i in indices.iter() {
        taken[i] = true;
    }
    (0..size).filter(|&i| !taken[i]).collect()
}

/// Whether a permutation is odd.
pub fn is_odd(mut permutation: Vec<usize>) -> bool {
    let mut odd = false;
    for i in 0..permutation.len() {
        while permutation[i] != i {
            let image = permutation[i];
            permutation.swap(i, image);
            odd = !odd;
        }
    }
    odd
}
