//! A whole file: the comments, the declaration of the ring, and each value.

use std::sync::Arc;

use super::cells::{Cells, Quotients};
use super::format::Format;
use super::json::serialize_answer;
use super::print::Printer;
use super::system::{Entry, Names, Part, Printables, System};
use super::{latex, magma, maple, mathematica, names, pari, sage, sparse, text};
use crate::field::{AnyField, Coefficient, Rationals};
use crate::instance::{Answer, AnswerKind, AnyAnswer, Ring};
use crate::matrix::{Matrix, StoredMatrix};
use crate::text::binary;
use crate::wire::Encoding;
use crate::{Error, with_answer};

/// The entries of the largest dense matrix that the default limits admit.
const MAX_DENSE_AREA: u64 = 1 << 24;

/// What a value is to its report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Result,
    Transform,
    RightTransform,
    Generators,
    Coordinates,
}

/// A value to be written.
#[derive(Clone, Copy)]
pub struct Output<'a> {
    pub role: Role,
    pub answer: &'a AnyAnswer,
    /// If it holds fractions, the same with each numerator's denominator in its place.
    pub denominators: Option<&'a AnyAnswer>,
    /// Whether JSON gives its matrix in the sparse form.
    pub lists_entries: bool,
}

impl Output<'_> {
    pub(super) fn kind(&self) -> AnswerKind {
        with_answer!(self.answer, answer => answer.kind())
    }
}

/// Whether it is sparse, and writing its zeros would take too long.
pub fn is_too_large_for_zeros<E: Coefficient>(matrix: &StoredMatrix<E>) -> bool {
    matrix.is_sparse() && matrix.area() > MAX_DENSE_AREA
}

/// Values over one ring, with a blank line between two.
pub fn write_answers(
    ring: &Ring,
    outputs: &[Output<'_>],
    format: Format,
) -> Result<Vec<u8>, Error> {
    let mut parts = Vec::new();
    for (index, &output) in outputs.iter().enumerate() {
        let place = Place {
            role: output.role,
            is_first: index == 0,
            is_alone: outputs.len() == 1,
        };
        parts.push(match format {
            Format::Json | Format::Binary => data(ring, output, format),
            _ => {
                with_answer!(output.answer, answer => as_text(ring, answer, output, format, place))?
                    .into_bytes()
            }
        });
    }
    Ok(parts.join(&b'\n'))
}

fn as_text<E: Coefficient>(
    ring: &Ring,
    answer: &Answer<E>,
    output: Output<'_>,
    format: Format,
    place: Place,
) -> Result<String, Error> {
    let printer = Printer(ring);
    let is_plain_text = format == Format::Text && output.denominators.is_none();
    match answer {
        Answer::Integer(rank) => return Ok(format!("{rank}\n")),
        Answer::Factors(factors) if is_plain_text && text::is_long_and_repeats(factors) => {
            return Ok(text::with_multiplicities(printer, factors) + "\n");
        }
        _ => {}
    }
    let matrix = answer.as_matrix().unwrap_or_default();
    let Some(system) = system(format) else {
        let quotients = output
            .denominators
            .map(|below| Quotients::new([output.answer, below]));
        let cells = quotients
            .as_ref()
            .map_or(&matrix as &dyn Cells, |quotients| quotients);
        return Ok(as_lines(ring, &sparse::Lines::of(printer, cells)?, format));
    };
    if is_too_large_for_zeros(&matrix) {
        return Err(Error::input(format!(
            "a {}x{} matrix is too large to be written with its zeros; use the format `json`, `matrix-market`, `sms` or `binary`",
            matrix.rows(),
            matrix.cols()
        )));
    }
    let is_plain_table = is_plain_text
        && matches!(answer, Answer::Matrix(_))
        && matrix.is_constant()
        && matrix.area() > 0;
    if is_plain_table {
        return Ok(text::constants(printer, &matrix.dense()) + "\n");
    }
    Ok(source(ring, output, system, place))
}

fn as_lines(ring: &Ring, lines: &sparse::Lines, format: Format) -> String {
    if format == Format::Sms {
        return sparse::sms(lines);
    }
    let names = Names {
        own: ring,
        spelt: ring.clone(),
        has_only_integers: false,
        has_fractions: false,
    };
    sparse::matrix_market(lines, &about_ring(&names))
}

fn system(format: Format) -> Option<&'static System> {
    match format {
        Format::Text => Some(&text::TEXT),
        Format::Sage => Some(&sage::SAGE),
        Format::Magma => Some(&magma::MAGMA),
        Format::Maple => Some(&maple::MAPLE),
        Format::Pari => Some(&pari::PARI),
        Format::Mathematica => Some(&mathematica::MATHEMATICA),
        Format::Latex => Some(&latex::LATEX),
        Format::Json | Format::Binary | Format::MatrixMarket | Format::Sms => None,
    }
}

fn data(ring: &Ring, output: Output<'_>, format: Format) -> Vec<u8> {
    fn in_binary<K: Encoding>(ring: &Ring, field: &K, output: Output<'_>) -> Vec<u8> {
        let matrix = |answer: &AnyAnswer| {
            answer
                .over::<K::Elem>()
                .and_then(Answer::as_matrix)
                .unwrap_or_default()
        };
        binary::write(
            ring,
            field,
            &matrix(output.answer),
            output.denominators.map(matrix).as_ref(),
        )
    }
    if format == Format::Binary && output.kind() != AnswerKind::Integer {
        return match ring.field.field() {
            AnyField::Word(field) => in_binary(ring, field, output),
            AnyField::Wide(field) => in_binary(ring, field, output),
            AnyField::Rational => in_binary(ring, &Rationals, output),
        };
    }
    let mut json = Vec::new();
    // Writing to memory cannot fail.
    let _ = serialize_answer(ring, output, &mut serde_json::Serializer::new(&mut json));
    json.push(b'\n');
    json
}

/// Where a value stands in its file.
#[derive(Clone, Copy)]
struct Place {
    role: Role,
    is_first: bool,
    is_alone: bool,
}

fn source(ring: &Ring, output: Output<'_>, system: &System, place: Place) -> String {
    let polynomials = |answer: &AnyAnswer| -> Arc<dyn Printables> {
        with_answer!(answer, answer => answer.as_matrix().unwrap_or_default().polynomials())
    };
    let numerators = polynomials(output.answer);
    let denominators = output.denominators.map(polynomials);
    let matrix = numerators.printables();
    let denominators = denominators.as_deref().map(Printables::printables);
    let kind = output.kind();
    let names = Names {
        own: ring,
        spelt: names::spell(ring, system.spell),
        has_fractions: denominators.is_some(),
        has_only_integers: ring.field.is_integral()
            && denominators.is_none()
            && matrix
                .entries()
                .iter()
                .all(|entry| entry.coefficient_count() <= 1),
    };
    let part = Part {
        names: &names,
        binding: match place.role {
            Role::Result => "result",
            Role::Transform => "transform",
            Role::RightTransform => "rightTransform",
            Role::Generators => "generators",
            Role::Coordinates => "coordinates",
        },
        is_alone: place.is_alone,
        is_polynomial: kind == AnswerKind::Polynomial,
        entries: Matrix::from_fn(matrix.rows(), matrix.cols(), |i, j| Entry {
            poly: matrix[(i, j)],
            denominator: denominators
                .as_ref()
                .map(|all| all[(i, j)])
                .filter(|below| below.coefficient_count() > 1),
            printer: Printer(&names.spelt),
        }),
    };
    let mut remarks = Vec::new();
    if kind == AnswerKind::Solution {
        remarks.push("the last entry is the denominator".into());
    }
    if matrix.entries().is_empty() {
        remarks.push(format!("shape: {}x{}", matrix.rows(), matrix.cols()));
    }
    if place.is_first && (system.needs_remarks)(&names) {
        remarks.extend(about_ring(&names));
    }
    let (open, close) = system.comment;
    let comments: String = remarks
        .iter()
        .map(|remark| format!("{open}{remark}{close}\n"))
        .collect();
    let preamble = if place.is_first && !names.has_only_integers {
        (system.preamble)(&names)
    } else {
        String::new()
    };
    format!("{comments}{preamble}{}\n", (system.body)(&part))
}

/// What the reader needs, to find the same ring again.
fn about_ring(Names { own, spelt, .. }: &Names<'_>) -> Vec<String> {
    let naming = |what: &str, name: &str, written: &str, is_plain: bool| match name == written {
        true => (!is_plain).then(|| format!("{what}: {name}")),
        false => Some(format!("{what}: {name} as {written}")),
    };
    let modulus = Printer(own).modulus_text();
    let generator = naming(
        "generator",
        &own.generator,
        &spelt.generator,
        own.generator == "a",
    )
    .filter(|_| modulus.is_some());
    let is_plain = own.variable == "x"
        || ["t", "s", "y", "z", "D"].contains(&own.variable.as_str()) && modulus.is_none();
    let variable = naming("variable", &own.variable, &spelt.variable, is_plain);
    let remarks = [
        Some(format!("field: {}", own.field.name())),
        modulus.map(|modulus| format!("modulus: {modulus}")),
        generator,
        variable,
    ];
    remarks.into_iter().flatten().collect()
}
