//! Claims and results.

use std::any::Any;
use std::sync::Arc;

use super::AnswerKind;
use crate::Error;
use crate::field::{Coefficient, Rational, Wide};
use crate::limits::Allowance;
use crate::matrix::PolyMatrix;
use crate::poly::Poly;
use crate::wire::{Encoding, Reader, Writer};

/// A claim or a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<E> {
    /// A rank.
    Integer(usize),
    /// A determinant.
    Polynomial(Poly<E>),
    /// A matrix.
    Matrix(Arc<PolyMatrix<E>>),
    /// Columns, and their one denominator.
    Solution(Arc<PolyMatrix<E>>, Poly<E>),
    /// Invariant factors.
    Factors(Vec<Poly<E>>),
}

impl<E: Coefficient> Answer<E> {
    /// A matrix as an answer.
    pub fn matrix(matrix: PolyMatrix<E>) -> Self {
        Self::Matrix(Arc::new(matrix))
    }

    /// Encodes it. The task tells the reader its kind.
    pub fn write(&self, field: &impl Encoding<Elem = E>, out: &mut Writer) {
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
        field: &impl Encoding<Elem = E>,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<Self, Error> {
        Ok(match kind {
            AnswerKind::None => return Err(Error::input("this task has no result")),
            AnswerKind::Bound | AnswerKind::Integer => Self::Integer(reader.count()?),
            AnswerKind::Polynomial => Self::Polynomial(reader.poly(field, allowance)?),
            AnswerKind::Matrix => Self::matrix(reader.matrix(field, allowance)?),
            AnswerKind::Solution => Self::Solution(
                Arc::new(reader.matrix(field, allowance)?),
                reader.poly(field, allowance)?,
            ),
            AnswerKind::Factors => match reader.matrix(field, allowance)? {
                row if row.rows() == 1 => Self::Factors(row.into_entries()),
                _ => return Err(Error::input("invariant factors come as one row")),
            },
        })
    }

    /// Its polynomials.
    pub fn polys(&self) -> impl Iterator<Item = &Poly<E>> {
        let (many, one): (&[Poly<E>], _) = match self {
            Self::Integer(_) => (&[], None),
            Self::Polynomial(poly) => (&[], Some(poly)),
            Self::Matrix(matrix) => (matrix.entries(), None),
            Self::Solution(v, denominator) => (v.entries(), Some(denominator)),
            Self::Factors(factors) => (factors, None),
        };
        many.iter().chain(one)
    }

    /// The answer of the same shape with other polynomials, given in the order of [`Self::polys`].
    pub fn with_polys<F: Coefficient>(&self, mut polys: Vec<Poly<F>>) -> Answer<F> {
        let like = |shape: &PolyMatrix<E>, polys| {
            Arc::new(PolyMatrix::new(shape.rows(), shape.cols(), polys))
        };
        match self {
            Self::Integer(value) => Answer::Integer(*value),
            Self::Polynomial(_) => Answer::Polynomial(polys.pop().unwrap_or_default()),
            Self::Matrix(matrix) => Answer::Matrix(like(matrix, polys)),
            Self::Solution(v, _) => {
                let denominator = polys.pop().unwrap_or_default();
                Answer::Solution(like(v, polys), denominator)
            }
            Self::Factors(_) => Answer::Factors(polys),
        }
    }

    /// The answer as one matrix: a polynomial alone, factors in a row, or a solution above a row
    /// of zeros that ends in its denominator. An integer has no such form.
    pub fn as_matrix(&self) -> Option<Arc<PolyMatrix<E>>> {
        let alone = |poly: &Poly<E>| PolyMatrix::row_vector(vec![poly.clone()]);
        match self {
            Self::Integer(_) => None,
            Self::Polynomial(poly) => Some(Arc::new(alone(poly))),
            Self::Matrix(matrix) => Some(matrix.clone()),
            Self::Solution(v, denominator) => {
                let entry = |_, j| {
                    if j + 1 == v.cols() {
                        denominator.clone()
                    } else {
                        Poly::ZERO
                    }
                };
                Some(Arc::new(PolyMatrix::clone(v).stack(PolyMatrix::from_fn(
                    1,
                    v.cols(),
                    entry,
                ))))
            }
            Self::Factors(factors) => Some(Arc::new(PolyMatrix::row_vector(factors.clone()))),
        }
    }

    /// The inverse of [`Self::as_matrix`]. A row serves for a column, and a column for a row.
    pub fn from_matrix(kind: AnswerKind, matrix: PolyMatrix<E>) -> Result<Self, Error> {
        let rows = matrix.rows();
        let cols = matrix.cols();
        let misfit = |expected| {
            Err(Error::input(format!(
                "expected {expected}, but this is {rows}x{cols}"
            )))
        };
        match kind {
            AnswerKind::Polynomial if (rows, cols) == (1, 1) => {
                Ok(Self::Polynomial(matrix[(0, 0)].clone()))
            }
            AnswerKind::Polynomial => misfit("one polynomial"),
            AnswerKind::Factors if rows.min(cols) <= 1 => Ok(Self::Factors(matrix.into_entries())),
            AnswerKind::Factors
                if (0..rows * cols)
                    .all(|k| k / cols == k % cols || matrix.entries()[k].is_zero()) =>
            {
                let mut factors: Vec<_> = (0..rows.min(cols))
                    .map(|i| matrix[(i, i)].clone())
                    .collect();
                while factors.pop_if(|factor| factor.is_zero()).is_some() {}
                Ok(Self::Factors(factors))
            }
            AnswerKind::Factors => misfit("one row of invariant factors, or a diagonal matrix"),
            AnswerKind::Solution if rows.min(cols) == 1 => {
                let mut entries = matrix.into_entries();
                let denominator = entries.pop().unwrap_or_default();
                Ok(Self::Solution(
                    Arc::new(PolyMatrix::new(entries.len(), 1, entries)),
                    denominator,
                ))
            }
            AnswerKind::Solution => Self::from_columns(matrix),
            _ => Ok(Self::matrix(matrix)),
        }
    }

    /// A solution with its denominator in the last row: at the end after zeros, or below each
    /// column.
    pub(super) fn from_columns(matrix: PolyMatrix<E>) -> Result<Self, Error> {
        let rows = matrix.rows().saturating_sub(1);
        let cols = matrix.cols();
        let mut entries = matrix.into_entries();
        match &entries.split_off(rows * cols)[..] {
            [others @ .., last]
                if others.iter().all(Poly::is_zero) || others.iter().all(|other| other == last) =>
            {
                Ok(Self::Solution(
                    Arc::new(PolyMatrix::new(rows, cols, entries)),
                    last.clone(),
                ))
            }
            _ => Err(Error::input(
                "expected a solution above a row of zeros that ends in its denominator",
            )),
        }
    }
}

/// An answer over one of the three field types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyAnswer {
    /// Over GF(p) for p below 2^64.
    Word(Answer<u64>),
    /// Over any other finite field.
    Wide(Answer<Wide>),
    /// Over QQ.
    Rational(Answer<Rational>),
}

/// Evaluates `$body` with `$answer` bound to the answer over its concrete field.
#[doc(hidden)]
#[macro_export]
macro_rules! with_answer {
    ($any:expr, $answer:ident => $body:expr) => {
        match $any {
            $crate::instance::AnyAnswer::Word($answer) => $body,
            $crate::instance::AnyAnswer::Wide($answer) => $body,
            $crate::instance::AnyAnswer::Rational($answer) => $body,
        }
    };
}

impl<E: Coefficient> From<Answer<E>> for AnyAnswer {
    fn from(answer: Answer<E>) -> Self {
        let answer: Box<dyn Any> = Box::new(answer);
        let word = answer.downcast().map(|answer| Self::Word(*answer));
        let finite = word.or_else(|other| other.downcast().map(|answer| Self::Wide(*answer)));
        finite.unwrap_or_else(|other| {
            Self::Rational(*other.downcast().expect("there are only three types"))
        })
    }
}
