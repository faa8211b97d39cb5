//! Results as JSON.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::cells::{Cells, Quotients, nonzero};
use super::file::Output;
use super::print::Printer;
use crate::field::Coefficient;
use crate::instance::{Answer, AnswerKind, Ring};

use crate::with_answer;

/// Polynomials are strings, and a matrix without entries is `{"rows": m, "cols": n}`.
pub(crate) fn serialize_answer<S: Serializer>(
    ring: &Ring,
    output: Output<'_>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let Output {
        answer,
        lists_entries,
        ..
    } = output;
    let Some(denominators) = output.denominators else {
        return with_answer!(answer, answer => serialize(ring, answer, lists_entries, serializer));
    };
    let matrix = &Quotients::new([answer, denominators]);
    match output.kind() {
        AnswerKind::Polynomial => {
            let mut text = String::new();
            matrix.print(Printer(ring), 0, 0, &mut text);
            text.serialize(serializer)
        }
        AnswerKind::Factors => JsonRow(Printer(ring), matrix, 0).serialize(serializer),
        _ => JsonMatrix {
            ring,
            matrix,
            lists_entries,
        }
        .serialize(serializer),
    }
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

struct JsonMatrix<'a> {
    ring: &'a Ring,
    matrix: &'a dyn Cells,
    lists_entries: bool,
}

impl Serialize for JsonMatrix<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self {
            ring,
            matrix,
            lists_entries,
        } = self;
        let [rows, cols] = matrix.shape();
        if rows.min(cols) == 0 {
            return serializer.collect_map([("rows", rows), ("cols", cols)]);
        }
        if lists_entries {
            let mut map = serializer.serialize_map(Some(3))?;
            map.serialize_entry("rows", &rows)?;
            map.serialize_entry("cols", &cols)?;
            map.serialize_entry("entries", &JsonEntries(Printer(ring), matrix))?;
            return map.end();
        }
        serializer.collect_seq((0..rows).map(|i| JsonRow(Printer(ring), matrix, i)))
    }
}

struct JsonEntries<'a>(Printer<'a>, &'a dyn Cells);

impl Serialize for JsonEntries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self(printer, matrix) = self;
        serializer.collect_seq(nonzero(printer, matrix))
    }
}

struct JsonRow<'a>(Printer<'a>, &'a dyn Cells, usize);

impl Serialize for JsonRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self(printer, matrix, i) = self;
        let [_, cols] = matrix.shape();
        let mut row = serializer.serialize_seq(Some(cols))?;
        let mut text = String::new();
        for j in 0..cols {
            matrix.print(printer, i, j, &mut text);
            row.serialize_element(&text)?;
        }
        row.end()
    }
}
