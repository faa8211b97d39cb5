//! Polynomials as lists of coefficients, constant first. A coefficient is an integer, a fraction,
//! or in GF(p^k) a list of coordinates.

use num_bigint::{BigInt, BigUint};
use polycert::{Error, Format, Value};
use polycert_core::field::{
    AnyField, Coefficient, Element, Field, FieldSpec, Number, Rational, Wide,
};
use polycert_core::instance::{Answer, AnyAnswer, Ring};
use polycert_core::matrix::{Matrix, StoredMatrix};
use polycert_core::poly::Poly;
use polycert_core::rational::Reduction;
use polycert_core::with_answer;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};

use crate::failure::Failure;
use crate::integers::export_integers;
use crate::ring::{RingParts, named_ring};
use crate::sparse::{Layout, gather, scatter};

type Entries<'py> = Vec<Bound<'py, PyList>>;

/// The binary file of a matrix with these entries, row by row, perhaps each over a denominator.
#[pyfunction]
pub fn encode<'py>(
    py: Python<'py>,
    ring: RingParts,
    table: (usize, usize, Entries<'py>),
    denominators: Option<Entries<'py>>,
    layout: Option<Layout>,
) -> PyResult<Bound<'py, PyBytes>> {
    let (rows, cols, entries) = table;
    let ring = named_ring(ring)?;
    let take_apart = |entries: Entries<'py>| {
        let mut numbers = Vec::new();
        for coefficient in entries.iter().flat_map(|entry| entry.iter()) {
            push_coordinates(&coefficient, ring.field.degree(), &mut numbers)?;
        }
        let lengths = entries.iter().map(|entry| entry.len()).collect();
        Ok::<_, PyErr>((Matrix::new(rows, cols, lengths), numbers))
    };
    let above = take_apart(entries)?;
    let below = denominators.map(take_apart).transpose()?;
    let file = py.detach(|| {
        let value = |(lengths, numbers)| {
            Ok::<_, Error>(scatter(
                assemble(&ring, &lengths, numbers)?,
                layout.as_ref(),
            ))
        };
        let mut matrix = value(above)?;
        matrix.denominators = below.map(value).transpose()?.map(|below| below.answer);
        Ok::<_, Failure>(matrix.write(Format::Binary))
    })?;
    Ok(PyBytes::new(py, &file))
}

fn push_coordinates(
    coefficient: &Bound<'_, PyAny>,
    degree: usize,
    numbers: &mut Vec<Rational>,
) -> PyResult<()> {
    let end = numbers.len() + degree;
    match coefficient.cast::<PyList>() {
        Ok(coordinates) if degree > 1 && coordinates.len() <= degree => {
            coordinates.iter().try_for_each(|coordinate| {
                rational(&coordinate).map(|number| numbers.push(number))
            })?;
        }
        _ => numbers.push(rational(coefficient)?),
    }
    numbers.resize(end, Rational::ZERO);
    Ok(())
}

fn rational(number: &Bound<'_, PyAny>) -> PyResult<Rational> {
    if let Ok(small) = number.extract::<i64>() {
        return Ok(small.into());
    }
    let part = |name: &str| {
        let part = number.getattr(name)?;
        if part.is_callable() {
            part.call0()?.extract::<BigInt>()
        } else {
            part.extract()
        }
    };
    let parts = number
        .extract::<BigInt>()
        .map(|integer| (integer, 1.into()));
    let parts = parts.or_else(|_| Ok::<_, PyErr>((part("numerator")?, part("denominator")?)));
    match parts
        .ok()
        .and_then(|(above, below)| Some((above, BigUint::try_from(below).ok()?)))
    {
        Some((above, below)) if below.bits() > 0 => Ok(Rational::new(above, below)),
        _ => {
            let kind = number.get_type().name()?;
            let message = format!(
                "a coefficient of type `{kind}` is not an exact number; use integers or fractions, and no floats"
            );
            Err(Failure::from(Error::input(message)).into())
        }
    }
}

fn assemble(ring: &Ring, lengths: &Matrix<usize>, numbers: Vec<Rational>) -> Result<Value, Error> {
    fn matrix<E: Coefficient>(ring: &Ring, lengths: &Matrix<usize>, coefficients: Vec<E>) -> Value {
        let mut coefficients = coefficients.into_iter();
        Value::new(
            ring,
            Answer::matrix(
                lengths.map(|&len| coefficients.by_ref().take(len).collect::<Poly<E>>()),
            ),
        )
    }
    fn reduce<K: Field>(field: &K, numbers: Vec<Rational>) -> Result<Vec<K::Elem>, Error> {
        let images = Reduction::new(field).numbers(&numbers);
        images.map_err(|_| Error::input("a denominator is zero in this field"))
    }
    let degree = ring.field.degree();
    let base = if degree == 1 {
        ring.field.clone()
    } else {
        FieldSpec::prime(ring.field.characteristic())?
    };
    Ok(match base.field() {
        AnyField::Rational => matrix(ring, lengths, numbers),
        AnyField::Wide(field) => matrix(ring, lengths, reduce(field, numbers)?),
        AnyField::Word(field) if degree == 1 => matrix(ring, lengths, reduce(field, numbers)?),
        AnyField::Word(field) => {
            let coordinates = reduce(field, numbers)?;
            let pack = |digits: &[u64]| Wide::from_digits(digits.iter().copied(), field.bits());
            let elements = coordinates.chunks(degree).map(pack);
            match ring.field.field() {
                AnyField::Word(_) => matrix(
                    ring,
                    lengths,
                    elements.map(|wide| u64::narrowed(&wide)).collect(),
                ),
                _ => matrix(ring, lengths, elements.collect()),
            }
        }
    })
}

/// A rank, or the rows, the columns and the entries of a value as a matrix. A fraction is a pair.
/// Small integers come as one array and its width. Last come the positions, if only the
/// entries of a sparse matrix are given.
pub fn export(py: Python<'_>, answer: &AnyAnswer, field: &FieldSpec) -> PyResult<Py<PyAny>> {
    fn entry<'py, E: Coefficient>(
        py: Python<'py>,
        poly: &Poly<E>,
        field: &FieldSpec,
    ) -> PyResult<Bound<'py, PyList>> {
        PyList::new(
            py,
            poly.iter()
                .map(|c| coefficient(py, c.to_number(), field))
                .collect::<PyResult<Vec<_>>>()?,
        )
    }
    fn table<E: Coefficient>(
        py: Python<'_>,
        answer: &Answer<E>,
        field: &FieldSpec,
    ) -> PyResult<Py<PyAny>> {
        if let Answer::Integer(rank) = answer {
            return rank.into_py_any(py);
        }
        let matrix = answer.as_matrix().unwrap_or_default();
        let (values, positions) = match &matrix {
            StoredMatrix::Sparse(sparse) => {
                let (values, positions) = gather(sparse);
                (values, Some(PyBytes::new(py, &positions)))
            }
            dense => (dense.clone(), None),
        };
        let entries = match values
            .as_constant()
            .and_then(|values| export_integers(values, field))
        {
            Some((data, width)) => (PyBytes::new(py, &data), width).into_py_any(py)?,
            None => values
                .entries()
                .map(|poly| entry(py, &poly, field))
                .collect::<PyResult<Vec<_>>>()?
                .into_py_any(py)?,
        };
        (matrix.rows(), matrix.cols(), entries, positions).into_py_any(py)
    }
    with_answer!(answer, answer => table(py, answer, field))
}

fn coefficient(py: Python<'_>, number: Number, field: &FieldSpec) -> PyResult<Py<PyAny>> {
    if let Some(coordinates) = field.coordinates(&number) {
        return coordinates.into_py_any(py);
    }
    match number {
        Number::Word(word) => word.into_py_any(py),
        Number::Wide(element) => element.to_integer().into_py_any(py),
        Number::Rational(number) => match (number.to_small(), number.denominator()) {
            (Some(small), _) => small.into_py_any(py),
            (_, None) => (&*number.numerator()).into_py_any(py),
            (_, Some(below)) => {
                PyTuple::new(py, [&*number.numerator(), &below.clone().into()])?.into_py_any(py)
            }
        },
    }
}
