//! Results as JSON.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::file::Output;
use super::print::Printer;
use crate::field::Coefficient;
use crate::instance::{Answer, Ring};
use crate::matrix::StoredMatrix;
use crate::with_answer;

/// Polynomials are strings, and a matrix without entries is `{"rows": m, "cols": n}`.
pub(crate) fn serialize_answer<S: Serializer>(
    ring: &Ring,
    output: Output<'_>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    with_answer!(output.answer, answer => serialize(ring, answer, output.lists_entries, serializer))
}

fn serialize<E: Coefficient, S: Serializer>(
    ring: &Ring,
    answer: &Answer<E>,
    lists_entries: bool,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let json = |matrix| JsonMatrix {
        ring,
        matrix,
        lists_entries,
    };
    match answer {
        Answer::Integer(value) => value.serialize(serializer),
        Answer::Polynomial(poly) => Printer(ring).print(poly).serialize(serializer),
        Answer::Matrix(matrix) => json(matrix).serialize(serializer),
        Answer::Factors(factors) => {
            serializer.collect_seq(factors.iter().map(|factor| Printer(ring).print(factor)))
        }
        Answer::Solution(v, denominator) => {
            let mut map = serializer.serialize_map(Some(2))?;
            map.serialize_entry("v", &json(v))?;
            map.serialize_entry("denominator", &Printer(ring).print(denominator))?;
            map.end()
        }
    }
}

struct JsonMatrix<'a, E> {
    ring: &'a Ring,
    matrix: &'a StoredMatrix<E>,
    lists_entries: bool,
}

impl<E: Coefficient> Serialize for JsonMatrix<'_, E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self {
            ring,
            matrix,
            lists_entries,
        } = self;
        if matrix.rows().min(matrix.cols()) == 0 {
            return serializer.collect_map([("rows", matrix.rows()), ("cols", matrix.cols())]);
        }
        if lists_entries {
            let mut map = serializer.serialize_map(Some(3))?;
            map.serialize_entry("rows", &matrix.rows())?;
            map.serialize_entry("cols", &matrix.cols())?;
            map.serialize_entry("entries", &JsonEntries(Printer(ring), matrix))?;
            return map.end();
        }
        serializer.collect_seq((0..matrix.rows()).map(|i| JsonRow(Printer(ring), matrix, i)))
    }
}

struct JsonEntries<'a, E>(Printer<'a>, &'a StoredMatrix<E>);

impl<E: Coefficient> Serialize for JsonEntries<'_, E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self(printer, matrix) = self;
        serializer.collect_seq(
            matrix
                .nonzero_positions()
                .map(|(i, j)| (i, j, printer.print(&matrix.entry(i, j)))),
        )
    }
}

struct JsonRow<'a, E>(Printer<'a>, &'a StoredMatrix<E>, usize);

impl<E: Coefficient> Serialize for JsonRow<'_, E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self(printer, matrix, i) = self;
        let mut row = serializer.serialize_seq(Some(matrix.cols()))?;
        let mut text = String::new();
        for j in 0..matrix.cols() {
            match matrix {
                StoredMatrix::Constant(matrix) => {
                    printer.print_constant(&matrix.get(i, j), &mut text)
                }
                _ => text = printer.print(&matrix.entry(i, j)),
            }
            row.serialize_element(&text)?;
        }
        row.end()
    }
}
