//! Constant matrices as one array of machine integers. `polycert/_integers.py` is the other side.

use polycert::{Format, Value};
use polycert_core::field::{AnyField, Coefficient, FieldSpec, Number, Rationals};
use polycert_core::instance::{Answer, Ring};
use polycert_core::matrix::ConstantMatrix;
use polycert_core::text::{Arithmetic, matrix_of_integers, of_code, of_integer};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::ring::{RingParts, named_ring};
use crate::sparse::{Layout, scatter};

/// The binary file of a matrix with these entries of `width` bytes, row by row. If they `are_codes`,
/// their digits in base p are coordinates.
#[pyfunction]
pub fn encode_integers<'py>(
    py: Python<'py>,
    ring: RingParts,
    shape: [usize; 2],
    array: (Bound<'py, PyBytes>, usize),
    are_codes: bool,
    layout: Option<Layout>,
) -> PyResult<Bound<'py, PyBytes>> {
    let ring = named_ring(ring)?;
    let (data, width) = array;
    let array = Array {
        shape,
        data: data.as_bytes(),
        width,
        are_codes,
    };
    let file = py.detach(|| {
        let matrix = match ring.field.field() {
            AnyField::Word(field) => array.over(field, &ring),
            AnyField::Wide(field) => array.over(field, &ring),
            AnyField::Rational => array.over(&Rationals, &ring),
        };
        scatter(matrix, layout.as_ref()).write(Format::Binary)
    });
    Ok(PyBytes::new(py, &file))
}

struct Array<'a> {
    shape: [usize; 2],
    data: &'a [u8],
    width: usize,
    are_codes: bool,
}

impl Array<'_> {
    fn over<K: Arithmetic>(&self, field: &K, ring: &Ring) -> Value {
        let element = |integer: i64| match self.are_codes {
            true => of_code(field, &ring.field, integer.unsigned_abs()),
            false => of_integer(field, integer),
        };
        let read_row = |i: usize, integers: &mut [i64]| {
            let row = &self.data[i * integers.len() * self.width..];
            match self.width {
                1 => widen(row, integers, i8::from_ne_bytes),
                2 => widen(row, integers, i16::from_ne_bytes),
                4 => widen(row, integers, i32::from_ne_bytes),
                _ => widen(row, integers, i64::from_ne_bytes),
            }
        };
        // A negative integer takes twice its size and a bit.
        let bits = if ring.field.is_rational() {
            8 * self.width
        } else {
            field.width()
        };
        Value::new(
            ring,
            Answer::matrix(matrix_of_integers(self.shape, bits, read_row, element)),
        )
    }
}

fn widen<const N: usize, T: Into<i64>>(
    bytes: &[u8],
    integers: &mut [i64],
    read: impl Fn([u8; N]) -> T,
) {
    for (integer, &bytes) in integers.iter_mut().zip(bytes.as_chunks().0) {
        *integer = read(bytes).into();
    }
}

/// The entries as such an array, and their width, if all are integers of a word.
pub fn export_integers<E: Coefficient>(
    matrix: &ConstantMatrix<E>,
    field: &FieldSpec,
) -> Option<(Vec<u8>, usize)> {
    let width = (matrix.table()?.bits() + usize::from(!field.is_rational())).div_ceil(8);
    let width = width.next_power_of_two().min(8);
    let mut data = Vec::with_capacity(matrix.rows() * matrix.cols() * width);
    let mut row = vec![E::ZERO; matrix.cols()];
    for i in 0..matrix.rows() {
        matrix.read_row(i, &mut row);
        for entry in &row {
            let integer = match entry.to_number() {
                Number::Word(word) if field.degree() == 1 => i64::try_from(word).ok()?,
                Number::Rational(number) => number.to_small()?,
                _ => return None,
            };
            match width {
                1 => data.extend((integer as i8).to_ne_bytes()),
                2 => data.extend((integer as i16).to_ne_bytes()),
                4 => data.extend((integer as i32).to_ne_bytes()),
                _ => data.extend(integer.to_ne_bytes()),
            }
        }
    }
    Some((data, width))
}
