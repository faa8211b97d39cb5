//! A result or a matrix, with the ring that it is written in.

use serde::{Serialize, Serializer};

use super::input::Input;
use crate::field::{AnyField, Coefficient, Rationals};
use crate::instance::{Answer, AnyAnswer, Ring};
use crate::text::{
    Arithmetic, Document, Evaluator, Purpose, Read, Reader, RingHints, Role, serialize_answer,
    write_answers,
};
use crate::{AnswerKind, Error, Format, Limits};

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
    pub(crate) role: Role,
    pub(crate) notes: Vec<String>,
}

impl Value {
    #[doc(hidden)]
    pub fn new<E: Coefficient>(ring: &Ring, answer: Answer<E>) -> Self {
        Self {
            ring: ring.clone(),
            answer: answer.into(),
            role: Role::Result,
            notes: Vec::new(),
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
        let reader = Reader::new(hints, limits)?;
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
        let reader = Reader::new(hints, limits)?;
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
            let Read { matrix, notes, .. } = evaluator.read(document, purpose)?;
            Ok(Value {
                notes,
                ..Value::new(&evaluator.into_ring()?, Answer::from_matrix(kind, matrix)?)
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

    /// The same matrix, to be written as a transform.
    #[doc(hidden)]
    #[must_use]
    pub fn into_transform(self, is_right: bool) -> Self {
        Self {
            role: if is_right {
                Role::RightTransform
            } else {
                Role::Transform
            },
            ..self
        }
    }

    /// What was skipped in its text, or is valid but suspect. Show these to the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The value as a file. Outside JSON, invariant factors are one row, and a solution has its
    /// denominator at the end of one more row. A rank is a bare number in every format. Source code
    /// binds the name `result`, or `transform` and `rightTransform` for a report's transforms.
    pub fn write(&self, format: Format) -> Vec<u8> {
        write_answers(&self.ring, &[(self.role, &self.answer)], format)
    }
}

/// Polynomials are strings, and a matrix without entries is `{"rows": m, "cols": n}`.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_answer(&self.ring, &self.answer, serializer)
    }
}
