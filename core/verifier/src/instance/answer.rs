//! Claims and results.

use std::any::Any;
use std::sync::Arc;

use super::AnswerKind;
use crate::Error;
use crate::field::{Coefficient, Element, Field, Wide};
use crate::limits::Allowance;
use crate::matrix::PolyMatrix;
use crate::poly::Poly;
use crate::wire::{Reader, Writer};

/// A claim or a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<E> {
    /// A rank.
    Integer(usize),
    /// A determinant.
    Polynomial(Poly<E>),
    /// A matrix.
    Matrix(Arc<PolyMatrix<E>>),
    /// A column, and its denominator.
    Solution(Arc<PolyMatrix<E>>, Poly<E>),
    /// Invariant factors.
    Factors(Vec<Poly<E>>),
}

impl<E: Element> Answer<E> {
    /// A matrix as an answer.
    pub fn matrix(matrix: PolyMatrix<E>) -> Self {
        Self::Matrix(Arc::new(matrix))
    }

    /// Encodes it. The task tells the reader its kind.
    pub fn write(&self, field: &impl Field<Elem = E>, out: &mut Writer) {
        match self {
            Self::Integer(value) => out.size(*value),
            Self::Polynomial(poly) => out.poly(field, poly),
            Self::Matrix(matrix) => out.matrix(field, matrix),
            Self::Solution(v, denominator) => {
                out.matrix(field, v);
                out.poly(field, denominator);
            }
            Self::Factors(factors) => out.matrix(field, &PolyMatrix::row_vector(factors.clone())),
        }
    }

    pub(crate) fn read(
        kind: AnswerKind,
        field: &impl Field<Elem = E>,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance,
    ) -> Result<Self, Error> {
        Ok(match kind {
            AnswerKind::None => return Err(Error::input("this task has no result")),
            AnswerKind::Bound | AnswerKind::Integer => Self::Integer(reader.count()?),
            AnswerKind::Polynomial => Self::Polynomial(reader.poly(field, allowance)?),
            AnswerKind::Matrix => Self::matrix(reader.matrix(field, allowance)?),
            AnswerKind::Solution => {
                Self::Solution(Arc::new(reader.matrix(field, allowance)?), reader.poly(field, allowance)?)
            }
            AnswerKind::Factors => match reader.matrix(field, allowance)? {
                row if row.rows() == 1 => Self::Factors(row.into_entries()),
                _ => return Err(Error::input("invariant factors come as one row")),
            },
        })
    }

    /// The answer as one matrix: a polynomial alone, factors in a row, or a solution's column above
    /// its denominator. An integer has no such form.
    pub fn as_matrix(&self) -> Option<Arc<PolyMatrix<E>>> {
        let alone = |poly: &Poly<E>| PolyMatrix::row_vector(vec![poly.clone()]);
        match self {
            Self::Integer(_) => None,
            Self::Polynomial(poly) => Some(Arc::new(alone(poly))),
            Self::Matrix(matrix) => Some(matrix.clone()),
            Self::Solution(v, denominator) => Some(Arc::new(PolyMatrix::clone(v).stack(alone(denominator)))),
            Self::Factors(factors) => Some(Arc::new(PolyMatrix::row_vector(factors.clone()))),
        }
    }

    /// The inverse of [`Self::as_matrix`]. A row serves for a column, and a column for a row.
    pub fn from_matrix(kind: AnswerKind, matrix: PolyMatrix<E>) -> Result<Self, Error> {
        let (rows, cols) = (matrix.rows(), matrix.cols());
        let misfit = |expected| Err(Error::input(format!("expected {expected}, but this is {rows}x{cols}")));
        match kind {
            AnswerKind::Polynomial if (rows, cols) == (1, 1) => Ok(Self::Polynomial(matrix[(0, 0)].clone())),
            AnswerKind::Polynomial => misfit("one polynomial"),
            AnswerKind::Factors if rows.min(cols) <= 1 => Ok(Self::Factors(matrix.into_entries())),
            AnswerKind::Factors
                if (0..rows * cols).all(|k| k / cols == k % cols || matrix.entries()[k].is_zero()) =>
            {
                let mut factors: Vec<_> = (0..rows.min(cols)).map(|i| matrix[(i, i)].clone()).collect();
                while factors.pop_if(|factor| factor.is_zero()).is_some() {}
                Ok(Self::Factors(factors))
            }
            AnswerKind::Factors => misfit("one row of invariant factors, or a diagonal matrix"),
            AnswerKind::Solution if rows.min(cols) == 1 => {
                let mut entries = matrix.into_entries();
                let denominator = entries.pop().unwrap_or_default();
                Ok(Self::Solution(Arc::new(PolyMatrix::new(entries.len(), 1, entries)), denominator))
            }
            AnswerKind::Solution => misfit("one column, with the denominator last"),
            _ => Ok(Self::matrix(matrix)),
        }
    }
}

/// An answer over one of the two field types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyAnswer {
    /// Over GF(p) for p below 2^64.
    Word(Answer<u64>),
    /// Over any other field.
    Wide(Answer<Wide>),
}

impl<E: Element> From<Answer<E>> for AnyAnswer {
    fn from(answer: Answer<E>) -> Self {
        let answer: Box<dyn Any> = Box::new(answer);
        match answer.downcast() {
            Ok(word) => Self::Word(*word),
            Err(other) => Self::Wide(*other.downcast().expect("there are only two element types")),
        }
    }
}
