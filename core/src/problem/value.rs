//! A result or a matrix, with the ring that it is written in.

use serde::{Serialize, Serializer};

use crate::Format;
use crate::field::Element;
use crate::instance::{Answer, AnyAnswer, Ring};
use crate::text::{serialize_answer, write_answer};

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
}

impl Value {
    #[doc(hidden)]
    pub fn new<E: Element>(ring: &Ring, answer: Answer<E>) -> Self {
        Self { ring: ring.clone(), answer: answer.into() }
    }

    /// The value as a file. Outside JSON, invariant factors are one row, and a solution is one column
    /// with its denominator last. A rank is a bare number in every format.
    pub fn write(&self, format: Format) -> Vec<u8> {
        write_answer(&self.ring, &self.answer, format)
    }
}

/// Polynomials are strings, and a matrix without entries is `{"rows": m, "cols": n}`.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_answer(&self.ring, &self.answer, serializer)
    }
}
