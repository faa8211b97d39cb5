//! A matrix of a problem or an opening, in the form that suits it.

use std::borrow::Cow;
use std::sync::Arc;

use super::{ConstantMatrix, Matrix, PolyMatrix};
use crate::field::Coefficient;
use crate::poly::Poly;

/// The words that an entry of a [`PolyMatrix`] takes beside its coefficients.
const ENTRY_WORDS: usize = 3;

/// A polynomial matrix. Its form is no part of its value, and cloning is cheap.
#[derive(Clone, Debug)]
pub enum StoredMatrix<E> {
    /// The coefficients of each entry.
    Polynomial(Arc<PolyMatrix<E>>),
    /// One flat array.
    Constant(Arc<ConstantMatrix<E>>),
}

impl<E: Coefficient> StoredMatrix<E> {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        match self {
            Self::Polynomial(matrix) => matrix.rows(),
            Self::Constant(matrix) => matrix.rows(),
        }
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        match self {
            Self::Polynomial(matrix) => matrix.cols(),
            Self::Constant(matrix) => matrix.cols(),
        }
    }

    /// Entry (i, j).
    pub fn entry(&self, i: usize, j: usize) -> Cow<'_, Poly<E>> {
        match self {
            Self::Polynomial(matrix) => Cow::Borrowed(&matrix[(i, j)]),
            Self::Constant(matrix) => Cow::Owned(Poly::constant(matrix.get(i, j))),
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
        }
    }

    /// The columns in which row `i` is not zero, in order.
    pub fn support(&self, i: usize) -> Box<dyn DoubleEndedIterator<Item = usize> + '_> {
        match self {
            Self::Polynomial(matrix) => {
                Box::new((0..matrix.cols()).filter(move |&j| !matrix[(i, j)].is_zero()))
            }
            Self::Constant(matrix) => matrix.support(i),
        }
    }

    /// Shows `visit` the row, the column and the coefficients of each entry that is not zero.
    pub fn for_each_nonzero(&self, mut visit: impl FnMut(usize, usize, &[E])) {
        for i in 0..self.rows() {
            for j in self.support(i) {
                match self {
                    Self::Polynomial(matrix) => visit(i, j, &matrix[(i, j)]),
                    Self::Constant(matrix) => visit(i, j, &[matrix.get(i, j)]),
                }
            }
        }
    }

    /// The largest degree of an entry.
    pub fn degree(&self) -> Option<usize> {
        match self {
            Self::Polynomial(matrix) => matrix.degree(),
            Self::Constant(matrix) => matrix.nonzero_places().next().map(|_| 0),
        }
    }

    /// Whether no entry has a positive degree.
    pub fn is_constant(&self) -> bool {
        match self {
            Self::Polynomial(matrix) => matrix.entries().iter().all(|entry| entry.len() <= 1),
            Self::Constant(_) => true,
        }
    }

    /// The flat array, if that is its form.
    pub fn as_constant(&self) -> Option<&Arc<ConstantMatrix<E>>> {
        match self {
            Self::Polynomial(_) => None,
            Self::Constant(matrix) => Some(matrix),
        }
    }

    /// The matrix of the constant coefficients.
    pub fn constants(&self) -> Arc<ConstantMatrix<E>> {
        match self {
            Self::Polynomial(matrix) => Arc::new(constants_of(matrix)),
            Self::Constant(matrix) => matrix.clone(),
        }
    }

    /// The matrix with a polynomial for each entry. That makes a constant one many times larger.
    pub fn polynomials(&self) -> Arc<PolyMatrix<E>> {
        match self {
            Self::Polynomial(matrix) => matrix.clone(),
            Self::Constant(matrix) => Arc::new(matrix.to_polynomials()),
        }
    }

    /// The number of coefficients stored.
    pub fn size(&self) -> usize {
        match self {
            Self::Polynomial(matrix) => matrix.size(),
            Self::Constant(matrix) => matrix.rows() * matrix.cols(),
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
        }
    }

    /// These rows, in this order.
    #[must_use]
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        match self {
            Self::Polynomial(matrix) => matrix.select_rows(rows).into(),
            Self::Constant(matrix) => matrix.select_rows(rows).into(),
        }
    }

    /// This matrix above `below`.
    #[must_use]
    pub fn stack(&self, below: &Self) -> Self {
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
                    && self.entries().eq(other.entries())
            }
        }
    }
}

impl<E: Coefficient> Eq for StoredMatrix<E> {}
