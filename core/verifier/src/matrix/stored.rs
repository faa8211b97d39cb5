//! A matrix of a problem or an opening, in the form that suits it.

use std::borrow::Cow;
use std::sync::Arc;

use super::{ConstantMatrix, Matrix, PolyMatrix, SparseMatrix};
use crate::field::{Coefficient, Number};
use crate::poly::Poly;

/// The words that an entry of a [`PolyMatrix`] takes beside its coefficients.
const ENTRY_WORDS: usize = 3;

/// Numerators, and their one denominator.
pub type OverDenominator<E> = (StoredMatrix<E>, Poly<E>);

/// A polynomial matrix. Its form is no part of its value, and cloning is cheap.
#[derive(Clone, Debug)]
pub enum StoredMatrix<E> {
    /// The coefficients of each entry.
    Polynomial(Arc<PolyMatrix<E>>),
    /// One flat array.
    Constant(Arc<ConstantMatrix<E>>),
    /// The nonzero entries.
    Sparse(Arc<SparseMatrix<E>>),
}

impl<E: Coefficient> StoredMatrix<E> {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        match self {
            Self::Polynomial(matrix) => matrix.rows(),
            Self::Constant(matrix) => matrix.rows(),
            Self::Sparse(matrix) => matrix.rows(),
        }
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        match self {
            Self::Polynomial(matrix) => matrix.cols(),
            Self::Constant(matrix) => matrix.cols(),
            Self::Sparse(matrix) => matrix.cols(),
        }
    }

    /// Entry (i, j).
    pub fn entry(&self, i: usize, j: usize) -> Cow<'_, Poly<E>> {
        match self {
            Self::Polynomial(matrix) => Cow::Borrowed(&matrix[(i, j)]),
            Self::Constant(matrix) => Cow::Owned(Poly::constant(matrix.get(i, j))),
            Self::Sparse(matrix) => matrix
                .find(i, j)
                .map_or_else(Cow::default, |place| matrix.value(place)),
        }
    }

    /// All entries, row by row.
    pub fn entries(&self) -> impl Iterator<Item = Cow<'_, Poly<E>>> {
        (0..self.rows()).flat_map(move |i| (0..self.cols()).map(move |j| self.entry(i, j)))
    }

    /// The number of coefficients of entry (i, j).
    #[inline]
    pub fn entry_len(&self, i: usize, j: usize) -> usize {
        match self {
            Self::Polynomial(matrix) => matrix[(i, j)].len(),
            Self::Constant(matrix) => usize::from(!matrix.get(i, j).is_zero()),
            Self::Sparse(matrix) => matrix.find(i, j).map_or(0, |place| matrix.value_len(place)),
        }
    }

    /// The columns in which row `i` is not zero, in order.
    pub fn support(&self, i: usize) -> Box<dyn DoubleEndedIterator<Item = usize> + '_> {
        match self {
            Self::Polynomial(matrix) => {
                Box::new((0..matrix.cols()).filter(move |&j| !matrix[(i, j)].is_zero()))
            }
            Self::Constant(matrix) => matrix.support(i),
            Self::Sparse(matrix) => Box::new(matrix.places(i).map(|place| matrix.column(place))),
        }
    }

    /// Shows `visit` the row, the column and the coefficients of each entry that is not zero.
    pub fn for_each_nonzero(&self, mut visit: impl FnMut(usize, usize, &[E])) {
        match self {
            Self::Polynomial(matrix) => {
                for (i, j) in self.nonzero_positions() {
                    visit(i, j, &matrix[(i, j)]);
                }
            }
            Self::Constant(matrix) => {
                for (i, j) in matrix.nonzero_places() {
                    visit(i, j, &[matrix.get(i, j)]);
                }
            }
            Self::Sparse(matrix) => {
                for (i, j, place) in matrix.positions() {
                    match matrix.is_constant() {
                        true => visit(i, j, &[matrix.constant(place)]),
                        false => visit(i, j, &matrix.value(place)),
                    }
                }
            }
        }
    }

    /// The largest degree of an entry.
    pub fn degree(&self) -> Option<usize> {
        match self {
            Self::Polynomial(matrix) => matrix.degree(),
            Self::Constant(matrix) => matrix.nonzero_places().next().map(|_| 0),
            Self::Sparse(matrix) => (0..matrix.count())
                .map(|place| matrix.value_len(place) - 1)
                .max(),
        }
    }

    /// Whether no entry has a positive degree.
    pub fn is_constant(&self) -> bool {
        match self {
            Self::Polynomial(matrix) => matrix.entries().iter().all(|entry| entry.len() <= 1),
            Self::Constant(_) => true,
            Self::Sparse(matrix) => matrix.is_constant(),
        }
    }

    /// The flat array, if that is its form.
    pub fn as_constant(&self) -> Option<&Arc<ConstantMatrix<E>>> {
        match self {
            Self::Polynomial(_) | Self::Sparse(_) => None,
            Self::Constant(matrix) => Some(matrix),
        }
    }

    /// The matrix of the constant coefficients.
    pub fn constants(&self) -> Arc<ConstantMatrix<E>> {
        match self {
            Self::Polynomial(matrix) => Arc::new(constants_of(matrix)),
            Self::Constant(matrix) => matrix.clone(),
            Self::Sparse(matrix) => {
                let mut dense = ConstantMatrix::zero(matrix.rows(), matrix.cols());
                for (i, j, place) in matrix.positions() {
                    dense.set(i, j, matrix.constant(place));
                }
                Arc::new(dense)
            }
        }
    }

    /// The matrix with a polynomial for each entry. That makes a constant one many times larger.
    pub fn polynomials(&self) -> Arc<PolyMatrix<E>> {
        match self {
            Self::Polynomial(matrix) => matrix.clone(),
            Self::Constant(matrix) => Arc::new(matrix.to_polynomials()),
            Self::Sparse(matrix) => {
                let mut dense = Matrix::zero(matrix.rows(), matrix.cols());
                for (i, j, place) in matrix.positions() {
                    dense[(i, j)] = matrix.value(place).into_owned();
                }
                Arc::new(dense)
            }
        }
    }

    /// Whether it has the sparse form.
    pub fn is_sparse(&self) -> bool {
        matches!(self, Self::Sparse(_))
    }

    /// The same matrix, in that form.
    pub fn sparse(&self) -> Arc<SparseMatrix<E>> {
        let shape = [self.rows(), self.cols()];
        let count = self.nonzero_count();
        Arc::new(match self {
            Self::Polynomial(matrix) => SparseMatrix::new(
                shape,
                count,
                self.nonzero_positions()
                    .map(|(i, j)| (i, j, &matrix[(i, j)][..])),
            ),
            Self::Constant(matrix) => SparseMatrix::new(
                shape,
                count,
                matrix
                    .nonzero_places()
                    .map(|(i, j)| (i, j, [matrix.get(i, j)])),
            ),
            Self::Sparse(matrix) => return matrix.clone(),
        })
    }

    /// The same matrix, in one of the other forms.
    #[must_use]
    pub fn dense(&self) -> Self {
        match self {
            Self::Sparse(matrix) if matrix.is_constant() => Self::Constant(self.constants()),
            Self::Sparse(_) => Self::Polynomial(self.polynomials()),
            _ => self.clone(),
        }
    }

    /// The positions of the entries that are not zero, row by row.
    pub fn nonzero_positions(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows()).flat_map(|i| self.support(i).map(move |j| (i, j)))
    }

    /// Their number.
    pub fn nonzero_count(&self) -> usize {
        match (self, self.as_constant().and_then(|matrix| matrix.table())) {
            (Self::Sparse(matrix), _) => matrix.count(),
            (_, Some(table)) => table.nonzero_count(),
            _ => self.nonzero_positions().count(),
        }
    }

    /// The position of the first entry that has a coefficient with a denominator.
    pub fn first_fraction(&self) -> Option<(usize, usize)> {
        if self
            .as_constant()
            .is_some_and(|matrix| matrix.table().is_some())
        {
            return None;
        }
        let is_fraction = |c: &E| matches!(c.to_number(), Number::Rational(number) if number.denominator().is_some());
        let mut first = None;
        self.for_each_nonzero(|i, j, entry| {
            if first.is_none() && entry.iter().any(is_fraction) {
                first = Some((i, j));
            }
        });
        first
    }

    /// The number of entries, zeros included.
    pub fn area(&self) -> u64 {
        self.rows() as u64 * self.cols() as u64
    }

    /// Whether at most one entry in eight is not zero.
    pub fn is_mostly_zero(&self) -> bool {
        8 * self.nonzero_count() as u64 <= self.area()
    }

    /// The number of coefficients stored.
    pub fn size(&self) -> usize {
        match self {
            Self::Polynomial(matrix) => matrix.size(),
            Self::Constant(matrix) => matrix.rows() * matrix.cols(),
            Self::Sparse(matrix) => (0..matrix.count())
                .map(|place| matrix.value_len(place))
                .sum(),
        }
    }

    /// The indices of the rows that are not zero.
    pub fn nonzero_rows(&self) -> Vec<usize> {
        (0..self.rows())
            .filter(|&i| self.support(i).next().is_some())
            .collect()
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        match self {
            Self::Polynomial(matrix) => matrix.transpose().into(),
            Self::Constant(matrix) => matrix.transpose().into(),
            Self::Sparse(matrix) => matrix.transpose().into(),
        }
    }

    /// These rows, in this order.
    #[must_use]
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        match self {
            Self::Polynomial(matrix) => matrix.select_rows(rows).into(),
            Self::Constant(matrix) => matrix.select_rows(rows).into(),
            Self::Sparse(matrix) => matrix.select(rows, matrix.cols(), Some).into(),
        }
    }

    /// This matrix above `below`.
    #[must_use]
    pub fn stack(&self, below: &Self) -> Self {
        if self.is_sparse() || below.is_sparse() {
            let parts = [(self, 0), (below, self.rows())];
            let entries = parts.into_iter().flat_map(|(part, first)| {
                part.nonzero_positions()
                    .map(move |(i, j)| (first + i, j, part.entry(i, j).to_vec()))
            });
            let shape = [self.rows() + below.rows(), self.cols()];
            return SparseMatrix::new(shape, self.nonzero_count() + below.nonzero_count(), entries)
                .into();
        }
        let (Self::Constant(top), Self::Constant(bottom)) = (self, below) else {
            let [top, bottom] = [self, below].map(|part| Arc::unwrap_or_clone(part.polynomials()));
            return top.stack(bottom).into();
        };
        let entry = |i: usize, j| match i.checked_sub(top.rows()) {
            None => top.get(i, j),
            Some(lower) => bottom.get(lower, j),
        };
        ConstantMatrix::from_fn(top.rows() + bottom.rows(), top.cols(), entry).into()
    }
}

impl<E: Coefficient> Default for StoredMatrix<E> {
    fn default() -> Self {
        ConstantMatrix::zero(0, 0).into()
    }
}

impl<E> From<ConstantMatrix<E>> for StoredMatrix<E> {
    fn from(matrix: ConstantMatrix<E>) -> Self {
        Self::Constant(Arc::new(matrix))
    }
}

impl<E> From<SparseMatrix<E>> for StoredMatrix<E> {
    fn from(matrix: SparseMatrix<E>) -> Self {
        Self::Sparse(Arc::new(matrix))
    }
}

impl<E: Coefficient> From<&Matrix<E>> for StoredMatrix<E> {
    fn from(constants: &Matrix<E>) -> Self {
        ConstantMatrix::from(constants).into()
    }
}

/// A constant matrix is packed, unless a few wide entries among zeros would make that larger.
impl<E: Coefficient> From<PolyMatrix<E>> for StoredMatrix<E> {
    fn from(matrix: PolyMatrix<E>) -> Self {
        let entries = matrix.entries();
        if entries.iter().any(|entry| entry.len() > 1) {
            return Self::Polynomial(Arc::new(matrix));
        }
        let constants = entries.iter().flat_map(|entry| entry.iter());
        let widest = constants.filter_map(E::packed_bits).max().unwrap_or(0);
        let spare_words = widest.div_ceil(64).saturating_sub(ENTRY_WORDS);
        if entries.len() * spare_words > matrix.size() * E::WORDS {
            return Self::Polynomial(Arc::new(matrix));
        }
        constants_of(&matrix).into()
    }
}

fn constants_of<E: Coefficient>(matrix: &PolyMatrix<E>) -> ConstantMatrix<E> {
    ConstantMatrix::from_fn(matrix.rows(), matrix.cols(), |i, j| {
        matrix[(i, j)].coefficient(0)
    })
}

impl<E: Coefficient> PartialEq for StoredMatrix<E> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Constant(own), Self::Constant(others)) => own == others,
            _ => {
                (self.rows(), self.cols()) == (other.rows(), other.cols())
                    && self.nonzero_positions().eq(other.nonzero_positions())
                    && self
                        .nonzero_positions()
                        .all(|(i, j)| self.entry(i, j) == other.entry(i, j))
            }
        }
    }
}

impl<E: Coefficient> Eq for StoredMatrix<E> {}
