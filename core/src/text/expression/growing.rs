//! A matrix whose entries are read one by one.

use super::clearing::Fractions;
use super::quotients::Fraction;
use crate::field::Coefficient;
use crate::matrix::{ConstantMatrix, PolyMatrix, StoredMatrix};
use crate::poly::Poly;

/// It stays packed for as long as its entries are constant. An index counts them row by row.
enum Growing<E> {
    Constant(ConstantMatrix<E>),
    Polynomial(PolyMatrix<E>),
}

impl<E: Coefficient> Growing<E> {
    fn zero(rows: usize, cols: usize) -> Self {
        Self::Constant(ConstantMatrix::zero(rows, cols))
    }

    fn take(&mut self, index: usize) -> Poly<E> {
        match self {
            Self::Constant(matrix) => {
                Poly::constant(matrix.get(index / matrix.cols(), index % matrix.cols()))
            }
            Self::Polynomial(matrix) => std::mem::take(&mut matrix.entries_mut()[index]),
        }
    }

    fn set(&mut self, index: usize, entry: Poly<E>) {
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

    fn finish(self) -> StoredMatrix<E> {
        match self {
            Self::Constant(matrix) => matrix.into(),
            Self::Polynomial(matrix) => matrix.into(),
        }
    }
}

/// Two such matrices. The second starts with the first denominator, and has zero for none.
pub(super) struct GrowingFractions<E> {
    shape: [usize; 2],
    numerators: Growing<E>,
    denominators: Option<Growing<E>>,
}

impl<E: Coefficient> GrowingFractions<E> {
    pub fn zero(rows: usize, cols: usize) -> Self {
        Self {
            shape: [rows, cols],
            numerators: Growing::zero(rows, cols),
            denominators: None,
        }
    }

    pub fn take(&mut self, index: usize) -> Fraction<E> {
        let denominator = self.denominators.as_mut().map(|all| all.take(index));
        Fraction {
            numerator: self.numerators.take(index),
            denominator: denominator.filter(|below| !below.is_zero()),
        }
    }

    pub fn set(&mut self, index: usize, entry: Fraction<E>) {
        self.numerators.set(index, entry.numerator);
        if entry.denominator.is_some() || self.denominators.is_some() {
            let [rows, cols] = self.shape;
            let denominators = self
                .denominators
                .get_or_insert_with(|| Growing::zero(rows, cols));
            denominators.set(index, entry.denominator.unwrap_or_default());
        }
    }

    pub fn finish(self) -> Fractions<E> {
        Fractions {
            numerators: self.numerators.finish(),
            denominators: self.denominators.map(Growing::finish),
        }
    }
}
