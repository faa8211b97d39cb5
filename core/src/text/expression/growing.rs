//! A matrix whose entries are read one by one.

use crate::field::Coefficient;
use crate::matrix::{ConstantMatrix, PolyMatrix, StoredMatrix};
use crate::poly::Poly;

/// It stays packed for as long as its entries are constant. An index counts them row by row.
pub(super) enum Growing<E> {
    Constant(ConstantMatrix<E>),
    Polynomial(PolyMatrix<E>),
}

impl<E: Coefficient> Growing<E> {
    pub fn zero(rows: usize, cols: usize) -> Self {
        Self::Constant(ConstantMatrix::zero(rows, cols))
    }

    pub fn take(&mut self, index: usize) -> Poly<E> {
        match self {
            Self::Constant(matrix) => {
                Poly::constant(matrix.get(index / matrix.cols(), index % matrix.cols()))
            }
            Self::Polynomial(matrix) => std::mem::take(&mut matrix.entries_mut()[index]),
        }
    }

    pub fn set(&mut self, index: usize, entry: Poly<E>) {
        match self {
            Self::Constant(matrix) if entry.len() <= 1 => {
                let cols = matrix.cols();
                matrix.set(index / cols, index % cols, entry.coefficient(0));
            }
            Self::Constant(matrix) => {
                *self = Self::Polynomial(matrix.to_polynomials());
                self.set(index, entry);
            }
            Self::Polynomial(matrix) => matrix.entries_mut()[index] = entry,
        }
    }

    pub fn finish(self) -> StoredMatrix<E> {
        match self {
            Self::Constant(matrix) => matrix.into(),
            Self::Polynomial(matrix) => matrix.into(),
        }
    }
}
