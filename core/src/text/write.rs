//! Writing results for other systems. The reader takes every one of these forms back.

use std::str::FromStr;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::binary;
use super::print::{Printer, Style};
use crate::Error;
use crate::field::{AnyField, Element, Field};
use crate::instance::{Answer, AnyAnswer, Ring, choose};
use crate::matrix::{Matrix, PolyMatrix};

/// Wider entries are not padded into columns, so that one long entry cannot blow up the output.
const MAX_ALIGNED_WIDTH: usize = 120;

/// A form to write a [`Value`](crate::Value) in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Rows in brackets, as Sage prints them.
    #[default]
    Text,
    /// As in a problem or a report.
    Json,
    /// SageMath source.
    Sage,
    /// Magma source.
    Magma,
    /// Maple source.
    Maple,
    /// PARI/GP source.
    Pari,
    /// Mathematica source.
    Mathematica,
    /// A LaTeX `array`.
    Latex,
    /// Compact and versioned.
    Binary,
}

impl Format {
    /// The name of each format, as [`FromStr`] takes it.
    pub const NAMES: &[&str] =
        &["text", "json", "sage", "magma", "maple", "pari", "mathematica", "latex", "binary"];
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        use Format::{Binary, Json, Latex, Magma, Maple, Mathematica, Pari, Sage, Text};
        Ok([Text, Json, Sage, Magma, Maple, Pari, Mathematica, Latex, Binary]
            [choose("format", name, Self::NAMES)?])
    }
}

/// An answer as a file.
pub(crate) fn write_answer(ring: &Ring, answer: &AnyAnswer, format: Format) -> Vec<u8> {
    match (answer, ring.field.field()) {
        (AnyAnswer::Word(answer), AnyField::Word(field)) if format != Format::Json => {
            write(ring, field, answer, format)
        }
        (AnyAnswer::Wide(answer), AnyField::Wide(field)) if format != Format::Json => {
            write(ring, field, answer, format)
        }
        // An integer is the same in every format.
        _ => {
            let mut json = Vec::new();
            let _ = serialize_answer(ring, answer, &mut serde_json::Serializer::new(&mut json));
            json.push(b'\n');
            json
        }
    }
}

fn write<K: Field>(ring: &Ring, field: &K, answer: &Answer<K::Elem>, format: Format) -> Vec<u8> {
    let matrix = match (answer, answer.as_matrix()) {
        (Answer::Integer(value), _) => return format!("{value}\n").into_bytes(),
        (_, matrix) => matrix.unwrap_or_default(),
    };
    if format == Format::Binary {
        return binary::write(ring, field, &matrix);
    }
    let style = if format == Format::Latex { Style::Latex } else { Style::Plain };
    let cells = matrix.map(|entry| Printer(ring).print_in(entry, style));
    let body = match answer {
        Answer::Polynomial(_) if format == Format::Latex => format!("${}$", cells[(0, 0)]),
        Answer::Polynomial(_) => cells[(0, 0)].clone(),
        _ => matrix_literal(&cells, format),
    };

    let mut notes = Vec::new();
    if matches!(answer, Answer::Solution(..)) {
        notes.push("the last entry is the denominator".into());
    }
    if cells.entries().is_empty() {
        notes.push(format!("shape: {}x{}", cells.rows(), cells.cols()));
    }
    let declares_field =
        matches!((format, ring.field.degree()), (Format::Text | Format::Sage, _) | (Format::Magma, 1));
    if !declares_field {
        notes.push(format!("field: GF({})", ring.field));
        notes.extend(Printer(ring).modulus_text().map(|modulus| format!("modulus: {modulus}")));
    }
    let comments: String = notes.iter().map(|note| comment(note, format)).collect();
    (comments + &program(ring, &body, format) + "\n").into_bytes()
}

fn comment(note: &str, format: Format) -> String {
    match format {
        Format::Magma => format!("// {note}\n"),
        Format::Pari => format!("\\\\ {note}\n"),
        Format::Mathematica => format!("(* {note} *)\n"),
        Format::Latex => format!("% {note}\n"),
        _ => format!("# {note}\n"),
    }
}

/// The statements that declare the ring and bind the value.
fn program(ring: &Ring, body: &str, format: Format) -> String {
    let (p, x, a) = (ring.field.characteristic(), &ring.variable, &ring.generator);
    let modulus = ring
        .field
        .modulus()
        .zip(Printer(ring).modulus_text())
        .map(|(list, text)| (format!("{:?}", &list[..]), text));
    match (format, modulus) {
        (Format::Sage, None) => format!("Ring.<{x}> = GF({p})[]\nresult = {body}"),
        (Format::Sage, Some((list, _))) => {
            format!("Field.<{a}> = GF({}, modulus={list})\nRing.<{x}> = Field[]\nresult = {body}", ring.field)
        }
        (Format::Magma, None) => format!("Ring<{x}> := PolynomialRing(GF({p}));\nresult := {body};"),
        (Format::Magma, Some((list, _))) => format!(
            "Field<{a}> := ext<GF({p}) | Polynomial(GF({p}), {list})>;\nRing<{x}> := PolynomialRing(Field);\nresult := {body};"
        ),
        (Format::Maple, None) => format!("result := {body};"),
        (Format::Maple, Some((_, text))) => format!("alias({a} = RootOf({text}, {a}));\nresult := {body};"),
        (Format::Pari, None) => format!("result = {}*Mod(1, {p});", grouped(body)),
        (Format::Pari, Some((list, _))) => {
            format!(
                "{a} = ffgen(Polrev({list}, '{a})*Mod(1, {p}), '{a});\nresult = {}*Mod(1, {p});",
                grouped(body)
            )
        }
        _ => body.into(),
    }
}

fn grouped(body: &str) -> String {
    if body.starts_with("Mat(") || body.starts_with("matrix(") { body.into() } else { format!("({body})") }
}

fn matrix_literal(cells: &Matrix<String>, format: Format) -> String {
    let (m, n) = (cells.rows(), cells.cols());
    let rows = |open: &str, between: &str, close: &str, below: &str| {
        (0..m).map(|i| format!("{open}{}{close}", cells.row(i).join(between))).collect::<Vec<_>>().join(below)
    };
    match format {
        Format::Sage => format!("matrix(Ring, {m}, {n}, [\n{}\n])", rows("    [", ", ", "]", ",\n")),
        Format::Magma if m.min(n) == 0 => format!("ZeroMatrix(Ring, {m}, {n})"),
        Format::Magma => format!("Matrix(Ring, {m}, {n}, [\n{}\n])", rows("    ", ", ", "", ",\n")),
        Format::Maple | Format::Pari if m.min(n) == 0 => {
            format!("{}({m}, {n})", if format == Format::Maple { "Matrix" } else { "matrix" })
        }
        Format::Maple => format!("Matrix([\n{}\n])", rows("    [", ", ", "]", ",\n")),
        Format::Pari => format!("Mat([{}])", rows("", ", ", "", "; ")),
        Format::Mathematica => format!("{{{}}}", rows("{", ", ", "}", ",\n ")),
        Format::Latex => {
            format!(
                "\\left(\\begin{{array}}{{{}}}\n{}\n\\end{{array}}\\right)",
                "r".repeat(n),
                rows("", " & ", "", " \\\\\n")
            )
        }
        _ => aligned(cells),
    }
}

fn aligned(cells: &Matrix<String>) -> String {
    let width = |j| {
        cells.column(j).map(|cell| cell.chars().count()).max().filter(|&width| width <= MAX_ALIGNED_WIDTH)
    };
    let widths: Vec<usize> = (0..cells.cols()).map(|j| width(j).unwrap_or(0)).collect();
    let row = |i| {
        cells.row(i).iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect::<Vec<_>>()
    };
    let rows: Vec<String> = (0..cells.rows()).map(|i| format!("[{}]", row(i).join("  "))).collect();
    if cells.entries().is_empty() { "[]".into() } else { rows.join("\n") }
}

/// Polynomials are strings, and a matrix without entries is `{"rows": m, "cols": n}`.
pub(crate) fn serialize_answer<S: Serializer>(
    ring: &Ring,
    answer: &AnyAnswer,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match answer {
        AnyAnswer::Word(answer) => serialize(ring, answer, serializer),
        AnyAnswer::Wide(answer) => serialize(ring, answer, serializer),
    }
}

fn serialize<E: Element, S: Serializer>(
    ring: &Ring,
    answer: &Answer<E>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match answer {
        Answer::Integer(value) => value.serialize(serializer),
        Answer::Polynomial(poly) => Printer(ring).print(poly).serialize(serializer),
        Answer::Matrix(matrix) => JsonMatrix(ring, matrix).serialize(serializer),
        Answer::Factors(factors) => {
            serializer.collect_seq(factors.iter().map(|factor| Printer(ring).print(factor)))
        }
        Answer::Solution(v, denominator) => {
            let mut map = serializer.serialize_map(Some(2))?;
            map.serialize_entry("v", &JsonMatrix(ring, v))?;
            map.serialize_entry("denominator", &Printer(ring).print(denominator))?;
            map.end()
        }
    }
}

struct JsonMatrix<'a, E>(&'a Ring, &'a PolyMatrix<E>);

impl<E: Element> Serialize for JsonMatrix<'_, E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(ring, matrix) = self;
        if matrix.entries().is_empty() {
            return serializer.collect_map([("rows", matrix.rows()), ("cols", matrix.cols())]);
        }
        let row = |i| matrix.row(i).iter().map(|entry| Printer(ring).print(entry)).collect::<Vec<_>>();
        serializer.collect_seq((0..matrix.rows()).map(row))
    }
}
