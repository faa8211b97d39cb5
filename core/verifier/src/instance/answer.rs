//! Claims and results.

use std::any::Any;
use std::borrow::Cow;

use super::AnswerKind;
use crate::Error;
use crate::field::{Coefficient, Rational, Wide};
use crate::limits::Allowance;
use crate::matrix::{ConstantMatrix, PolyMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::wire::{Codec, Encoding, Reader, Writer};

/// A claim or a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<E: Coefficient> {
    /// A rank.
    Integer(usize),
    /// A determinant.
    Polynomial(Poly<E>),
    /// A matrix.
    Matrix(StoredMatrix<E>),
    /// A matrix, and its one denominator.
    Solution(StoredMatrix<E>, Poly<E>),
    /// Invariant factors.
    Factors(Vec<Poly<E>>),
}

impl<E: Coefficient> Answer<E> {
    /// A matrix as an answer.
    pub fn matrix(matrix: impl Into<StoredMatrix<E>>) -> Self {
        Self::Matrix(matrix.into())
    }

    /// Its kind.
    pub fn kind(&self) -> AnswerKind {
        match self {
            Self::Integer(_) => AnswerKind::Integer,
            Self::Polynomial(_) => AnswerKind::Polynomial,
            Self::Matrix(_) => AnswerKind::Matrix,
            Self::Solution(..) => AnswerKind::Solution,
            Self::Factors(_) => AnswerKind::Factors,
        }
    }

    /// Encodes it. The task tells the reader its kind.
    pub fn write(&self, codec: &Codec<'_, impl Encoding<Elem = E>>, out: &mut Writer) {
        match self {
            Self::Integer(value) => out.size(*value),
            Self::Polynomial(poly) => out.poly(codec.field, poly),
            Self::Matrix(matrix) => codec.write_matrix(matrix, out),
            Self::Solution(v, denominator) => {
                codec.write_matrix(v, out);
                out.poly(codec.field, denominator);
            }
            Self::Factors(factors) => codec.write_matrix(&row_of(factors), out),
        }
    }

    pub(crate) fn read(
        kind: AnswerKind,
        codec: &Codec<'_, impl Encoding<Elem = E>>,
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<Self, Error> {
        Ok(match kind {
            AnswerKind::None => return Err(Error::input("this task has no result")),
            AnswerKind::Bound | AnswerKind::Integer => Self::Integer(reader.count()?),
            AnswerKind::Polynomial => Self::Polynomial(reader.poly(codec.field, allowance)?),
            AnswerKind::Matrix => Self::matrix(codec.read_matrix(reader, allowance)?),
            AnswerKind::Solution => Self::Solution(
                codec.read_matrix(reader, allowance)?,
                reader.poly(codec.field, allowance)?,
            ),
            AnswerKind::Factors => match codec.read_matrix(reader, allowance)? {
                row if row.rows() == 1 => Self::Factors(polys_of(&row)),
                _ => return Err(Error::input("invariant factors come as one row")),
            },
        })
    }

    /// The answer as one matrix: a polynomial alone, factors in a row, or a solution above a row
    /// of zeros that ends in its denominator. An integer has no such form.
    pub fn as_matrix(&self) -> Option<StoredMatrix<E>> {
        match self {
            Self::Integer(_) => None,
            Self::Polynomial(poly) => Some(row_of(std::slice::from_ref(poly))),
            Self::Matrix(matrix) => Some(matrix.clone()),
            Self::Solution(v, denominator) => {
                let mut last_row = vec![Poly::ZERO; v.cols()];
                if let Some(end) = last_row.last_mut() {
                    end.clone_from(denominator);
                }
                Some(v.stack(&row_of(&last_row)))
            }
            Self::Factors(factors) => Some(row_of(factors)),
        }
    }

    /// The inverse of [`Self::as_matrix`]. A row serves for a column, and a column for a row.
    pub fn from_matrix(kind: AnswerKind, matrix: StoredMatrix<E>) -> Result<Self, Error> {
        let rows = matrix.rows();
        let cols = matrix.cols();
        let misfit = |expected| {
            Err(Error::input(format!(
                "expected {expected}, but this is {rows}x{cols}"
            )))
        };
        match kind {
            AnswerKind::Polynomial if (rows, cols) == (1, 1) => {
                Ok(Self::Polynomial(matrix.entry(0, 0).into_owned()))
            }
            AnswerKind::Polynomial => misfit("one polynomial"),
            AnswerKind::Factors if rows.min(cols) <= 1 => Ok(Self::Factors(polys_of(&matrix))),
            AnswerKind::Factors if (0..rows).all(|i| matrix.support(i).all(|j| j == i)) => {
                let mut factors: Vec<_> = (0..rows.min(cols))
                    .map(|i| matrix.entry(i, i).into_owned())
                    .collect();
                while factors.pop_if(|factor| factor.is_zero()).is_some() {}
                Ok(Self::Factors(factors))
            }
            AnswerKind::Factors => misfit("one row of invariant factors, or a diagonal matrix"),
            AnswerKind::Solution if rows.min(cols) == 1 => {
                let mut entries = polys_of(&matrix);
                let denominator = entries.pop().unwrap_or_default();
                Ok(Self::Solution(
                    PolyMatrix::new(entries.len(), 1, entries).into(),
                    denominator,
                ))
            }
            AnswerKind::Solution => Self::from_columns(matrix),
            _ => Ok(Self::matrix(matrix)),
        }
    }

    /// A solution with its denominator in the last row: at the end after zeros, or below each
    /// column.
    pub(super) fn from_columns(matrix: StoredMatrix<E>) -> Result<Self, Error> {
        let rows = Vec::from_iter(0..matrix.rows());
        let (upper, lowest) = rows.split_at(rows.len().saturating_sub(1));
        match &polys_of(&matrix.select_rows(lowest))[..] {
            [] => Ok(Self::Solution(matrix.select_rows(upper), Poly::one())),
            [others @ .., last]
                if others.iter().all(Poly::is_zero) || others.iter().all(|other| other == last) =>
            {
                Ok(Self::Solution(matrix.select_rows(upper), last.clone()))
            }
            _ => Err(Error::input(
                "expected a solution above a row of zeros that ends in its denominator",
            )),
        }
    }
}

/// These polynomials as one row.
pub fn row_of<E: Coefficient>(polys: &[Poly<E>]) -> StoredMatrix<E> {
    if polys.iter().all(|poly| poly.len() <= 1) {
        return ConstantMatrix::from_fn(1, polys.len(), |_, j| polys[j].coefficient(0)).into();
    }
    PolyMatrix::row_vector(polys.to_vec()).into()
}

/// The entries, row by row.
pub fn polys_of<E: Coefficient>(matrix: &StoredMatrix<E>) -> Vec<Poly<E>> {
    matrix.entries().map(Cow::into_owned).collect()
}

/// An answer over one of the three field types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyAnswer {
    /// Over a finite field whose elements fit one word.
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

impl AnyAnswer {
    /// The answer, if it has this type of coefficients.
    pub fn over<E: Coefficient>(&self) -> Option<&Answer<E>> {
        let answer: &dyn Any = match self {
            Self::Word(answer) => answer,
            Self::Wide(answer) => answer,
            Self::Rational(answer) => answer,
        };
        answer.downcast_ref()
    }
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
