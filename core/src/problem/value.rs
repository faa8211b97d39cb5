//! A result or a matrix, with the ring that it is written in.

use serde::{Serialize, Serializer};

use super::input::Input;
use crate::field::{AnyField, Coefficient, Rationals};
use crate::instance::{Answer, AnyAnswer, Ring, choose};
use crate::matrix::StoredMatrix;
use crate::text::{
    Arithmetic, Document, Evaluator, Fractions, Output, Purpose, Read, Reader, RingHints, Role,
    is_too_large_for_zeros, serialize_answer, write_answers,
};
use crate::{AnswerKind, Error, Format, Limits, with_answer};

/// A matrix with fewer entries is easier to read with its zeros.
const LEAST_LISTED_AREA: u64 = 10_000;

/// A result, or a matrix that has been read, with its field and its variable's name.
///
/// ```
/// use polycert_core::{Format, Limits, Value};
///
/// let matrix = Value::read(b"{{t^2 - 1, 5 t}}", Some("7"), None, &Limits::default())?;
/// assert_eq!(matrix.write(Format::Json), b"[[\"t^2 + 6\",\"5*t\"]]\n");
/// # Ok::<(), polycert_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Value {
    #[doc(hidden)]
    pub ring: Ring,
    #[doc(hidden)]
    pub answer: AnyAnswer,
    /// If it holds fractions, the same with each numerator's denominator in its place.
    #[doc(hidden)]
    pub denominators: Option<AnyAnswer>,
    pub(crate) role: Role,
    pub(crate) notes: Vec<String>,
    /// Whether JSON gives its matrix in the sparse form.
    lists_entries: bool,
}

impl Value {
    #[doc(hidden)]
    pub fn new<E: Coefficient>(ring: &Ring, answer: Answer<E>) -> Self {
        Self::of(ring, answer.into(), Role::Result, false)
    }

    /// Programs that know only the dense JSON form keep getting it, unless a sparse one `is_invited`.
    pub(crate) fn of(ring: &Ring, answer: AnyAnswer, role: Role, is_invited: bool) -> Self {
        fn is_listed<E: Coefficient>(matrix: &StoredMatrix<E>, is_invited: bool) -> bool {
            is_too_large_for_zeros(matrix)
                || is_invited && matrix.area() >= LEAST_LISTED_AREA && matrix.is_mostly_zero()
        }
        let lists_entries = with_answer!(&answer, answer => {
            matrix_in(answer).is_some_and(|matrix| is_listed(matrix, is_invited))
        });
        Self {
            ring: ring.clone(),
            answer,
            denominators: None,
            role,
            notes: Vec::new(),
            lists_entries,
        }
    }

    pub(super) fn of_fractions<E: Coefficient>(
        ring: &Ring,
        kind: AnswerKind,
        matrix: Fractions<E>,
    ) -> Result<Self, Error> {
        let answer = |matrix| Answer::from_matrix(kind, matrix);
        let is_one = |all: &StoredMatrix<E>, (i, j)| all.entry(i, j).is_one();
        let denominators = matrix
            .denominators
            .filter(|all| !all.nonzero_positions().all(|at| is_one(all, at)));
        Ok(Self {
            denominators: denominators.map(answer).transpose()?.map(AnyAnswer::from),
            ..Self::new(ring, answer(matrix.numerators)?)
        })
    }

    /// The same, with the sparse JSON form if it is large, mostly zero, and `is_invited`.
    pub(crate) fn listed_if(self, is_invited: bool) -> Self {
        Self {
            denominators: self.denominators,
            notes: self.notes,
            ..Self::of(&self.ring, self.answer, self.role, is_invited)
        }
    }

    /// The same, with the sparse JSON form if that is how it is stored.
    pub(super) fn in_stored_form(self) -> Self {
        let lists_entries = with_answer!(&self.answer, answer => matrix_in(answer).is_some_and(StoredMatrix::is_sparse));
        Self {
            lists_entries,
            ..self
        }
    }

    /// Reads a matrix in any form that polycert knows. `field` may be left out if the text names
    /// it.
    pub fn read(
        bytes: &[u8],
        field: Option<&str>,
        modulus: Option<&str>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let hints = RingHints {
            field: field.map(Into::into),
            modulus: modulus.map(Into::into),
            ..RingHints::default()
        };
        Self::read_with(bytes, &hints, limits)
    }

    #[doc(hidden)]
    pub fn read_with(bytes: &[u8], hints: &RingHints, limits: &Limits) -> Result<Self, Error> {
        let reader = Reader::new(hints, limits)?;
        Self::from_document(
            &reader.open(bytes)?,
            Purpose::Matrix,
            AnswerKind::Matrix,
            &reader,
        )
    }

    /// Reads a text as it would be read as a claim, and gives it as a matrix.
    #[doc(hidden)]
    pub fn read_claim(
        bytes: &[u8],
        kind: AnswerKind,
        hints: &RingHints,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let reader = Reader::new(hints, &for_results(limits))?;
        let document =
            reader.open_claim(kind == AnswerKind::Matrix, |reader| reader.open(bytes))?;
        Self::from_document(&document, Purpose::of(kind), AnswerKind::Matrix, &reader)
    }

    /// Reads the `result` of a JSON report. The text must be valid JSON.
    #[doc(hidden)]
    pub fn read_result(
        kind: AnswerKind,
        json: &str,
        hints: &RingHints,
        limits: &Limits,
    ) -> Result<Self, Error> {
        // A result is written out, whatever the inputs were.
        let hints = &RingHints {
            entries: None,
            from: None,
            ..hints.clone()
        };
        let reader = Reader::new(hints, &for_results(limits))?;
        let input = Input::Json("the result", json, 0..json.len());
        match kind {
            AnswerKind::None => Err(Error::input("this task has no result")),
            AnswerKind::Bound | AnswerKind::Integer => {
                let count = input.count(limits, &mut Vec::new())?;
                Ok(Self::new(&reader.ring()?, Answer::<u64>::Integer(count)))
            }
            _ => Self::from_document(
                &input.open(kind, &reader)?,
                Purpose::of(kind),
                kind,
                &reader,
            ),
        }
    }

    fn from_document(
        document: &Document<'_>,
        purpose: Purpose,
        kind: AnswerKind,
        reader: &Reader<'_>,
    ) -> Result<Self, Error> {
        fn over<K: Arithmetic>(
            mut evaluator: Evaluator<'_, K>,
            document: &Document<'_>,
            purpose: Purpose,
            kind: AnswerKind,
        ) -> Result<Value, Error> {
            let Read {
                matrix,
                notes,
                invites_sparse_results,
                has_ring_with_fractions,
                doubt_among_fractions,
                ..
            } = evaluator.read(document, purpose)?;
            let has_fractions = matrix.denominators.is_some();
            if let Some(doubt) =
                doubt_among_fractions.filter(|_| has_fractions || has_ring_with_fractions)
            {
                return Err(doubt);
            }
            if has_fractions && kind == AnswerKind::Solution {
                return Err(Error::input(
                    "a solution is polynomials and one denominator",
                ));
            }
            let ring = evaluator.ring()?;
            if ring.field.is_integral()
                && let Some((i, j)) = matrix.numerators.first_fraction()
            {
                return Err(Error::input(format!(
                    "there is a fraction in row {}, column {}, so this is not over ZZ; use `--field QQ`",
                    i + 1,
                    j + 1
                )));
            }
            let is_invited = invites_sparse_results || is_beyond_dense_sides(&matrix.numerators);
            Ok(Value {
                notes,
                ..Value::of_fractions(&ring, kind, matrix)?.listed_if(is_invited)
            })
        }
        let agreed = reader.agree(std::slice::from_ref(document))?;
        match agreed.ring.field.field().clone() {
            AnyField::Word(field) => over(
                Evaluator::new(&field, agreed, reader),
                document,
                purpose,
                kind,
            ),
            AnyField::Wide(field) => over(
                Evaluator::new(&field, agreed, reader),
                document,
                purpose,
                kind,
            ),
            AnyField::Rational => over(
                Evaluator::new(&Rationals, agreed, reader),
                document,
                purpose,
                kind,
            ),
        }
    }

    /// The same matrix, to be written as the part of a report that has this key.
    #[doc(hidden)]
    pub fn into_part(self, key: &str) -> Result<Self, Error> {
        let keys = ["transform", "right_transform", "generators", "coordinates"];
        let roles = [
            Role::Transform,
            Role::RightTransform,
            Role::Generators,
            Role::Coordinates,
        ];
        Ok(Self {
            role: roles[choose("part", key, &keys)?],
            ..self
        })
    }

    /// Whether JSON gives its matrix in the sparse form.
    #[doc(hidden)]
    pub fn lists_entries(&self) -> bool {
        self.lists_entries
    }

    /// What was skipped in its text, or is valid but suspect. Show these to the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The value as a file. Outside JSON, invariant factors are one row, and a solution has its
    /// denominator at the end of one more row. A rank is a bare number in every format. Source code
    /// binds the name `result`, or for the other parts of a report `transform`, `rightTransform`,
    /// `generators` and `coordinates`.
    ///
    /// It fails if Matrix Market or SMS is to hold anything but integers, or if a format that writes
    /// every zero is to hold a sparse matrix of over 2^24 entries.
    pub fn try_write(&self, format: Format) -> Result<Vec<u8>, Error> {
        write_answers(&self.ring, &[self.output()], format)
    }

    /// Like [`Self::try_write`], but a value that the format cannot hold is written as JSON.
    pub fn write(&self, format: Format) -> Vec<u8> {
        self.try_write(format)
            .or_else(|_| self.try_write(Format::Json))
            .unwrap_or_default()
    }

    pub(crate) fn output(&self) -> Output<'_> {
        Output {
            role: self.role,
            answer: &self.answer,
            denominators: self.denominators.as_ref(),
            lists_entries: self.lists_entries,
        }
    }
}

/// Whether only the sparse form lets the default limits admit it.
pub(super) fn is_beyond_dense_sides<E: Coefficient>(matrix: &StoredMatrix<E>) -> bool {
    matrix.is_sparse() && matrix.rows().max(matrix.cols()) > Limits::default().dimension
}

fn matrix_in<E: Coefficient>(answer: &Answer<E>) -> Option<&StoredMatrix<E>> {
    match answer {
        Answer::Matrix(matrix) | Answer::Solution(matrix, _) => Some(matrix),
        _ => None,
    }
}

/// What goes with a sparse matrix may be as long, and dense.
fn for_results(limits: &Limits) -> Limits {
    let mut raised = *limits;
    raised.dimension = limits.dimension.max(limits.side);
    raised
}

/// Polynomials are strings, and a matrix without entries is `{"rows": m, "cols": n}`. A sparse one
/// adds `"entries": [[i, j, value], …]`.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_answer(&self.ring, self.output(), serializer)
    }
}
