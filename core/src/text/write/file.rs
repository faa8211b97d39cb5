//! A whole file: the comments, the declaration of the ring, and each value.

use super::format::Format;
use super::json::serialize_answer;
use super::print::Printer;
use super::system::{Entry, Names, Part, Printable, System};
use super::{latex, magma, maple, mathematica, names, pari, sage, text};
use crate::field::{AnyField, Coefficient, Rationals};
use crate::instance::{Answer, AnswerKind, AnyAnswer, Ring};
use crate::matrix::{Matrix, StoredMatrix};
use crate::text::binary;
use crate::with_answer;

/// What a value is to its report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Result,
    Transform,
    RightTransform,
    Generators,
    Coordinates,
}

/// Values over one ring, with a blank line between two.
pub fn write_answers(ring: &Ring, answers: &[(Role, &AnyAnswer)], format: Format) -> Vec<u8> {
    let write = |(index, &(role, answer)): (usize, &(Role, &AnyAnswer))| {
        let place = Place {
            role,
            is_first: index == 0,
            is_alone: answers.len() == 1,
        };
        with_answer!(answer, typed => match (system(format), typed) {
            (_, Answer::Integer(rank)) => format!("{rank}\n").into_bytes(),
            (_, Answer::Matrix(StoredMatrix::Constant(matrix))) if format == Format::Text && matrix.rows().min(matrix.cols()) > 0 => {
                (text::constants(Printer(ring), matrix) + "\n").into_bytes()
            }
            (Some(system), _) => source(ring, typed, system, place).into_bytes(),
            (None, _) => data(ring, answer, format),
        })
    };
    answers
        .iter()
        .enumerate()
        .map(write)
        .collect::<Vec<_>>()
        .join(&b'\n')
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
        Format::Json | Format::Binary => None,
    }
}

fn data(ring: &Ring, answer: &AnyAnswer, format: Format) -> Vec<u8> {
    match (format, answer, ring.field.field()) {
        (Format::Binary, AnyAnswer::Word(answer), AnyField::Word(field)) => {
            binary::write(ring, field, &answer.as_matrix().unwrap_or_default())
        }
        (Format::Binary, AnyAnswer::Wide(answer), AnyField::Wide(field)) => {
            binary::write(ring, field, &answer.as_matrix().unwrap_or_default())
        }
        (Format::Binary, AnyAnswer::Rational(answer), _) => {
            binary::write(ring, &Rationals, &answer.as_matrix().unwrap_or_default())
        }
        _ => {
            let mut json = Vec::new();
            // Writing to memory cannot fail.
            let _ = serialize_answer(ring, answer, &mut serde_json::Serializer::new(&mut json));
            json.push(b'\n');
            json
        }
    }
}

/// Where a value stands in its file.
#[derive(Clone, Copy)]
struct Place {
    role: Role,
    is_first: bool,
    is_alone: bool,
}

fn source<E: Coefficient>(
    ring: &Ring,
    answer: &Answer<E>,
    system: &System,
    place: Place,
) -> String {
    let matrix = answer.as_matrix().unwrap_or_default().polynomials();
    let polys = matrix
        .entries()
        .iter()
        .map(|poly| poly as &dyn Printable)
        .collect();
    let kind = match answer {
        Answer::Polynomial(_) => AnswerKind::Polynomial,
        Answer::Solution(..) => AnswerKind::Solution,
        _ => AnswerKind::Matrix,
    };
    source_of(
        ring,
        &Matrix::new(matrix.rows(), matrix.cols(), polys),
        kind,
        system,
        place,
    )
}

fn source_of(
    ring: &Ring,
    matrix: &Matrix<&dyn Printable>,
    kind: AnswerKind,
    system: &System,
    place: Place,
) -> String {
    let names = Names {
        own: ring,
        spelt: names::spell(ring, system.spell),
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
        entries: matrix.map(|&poly| Entry {
            poly,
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
    let preamble = if place.is_first {
        (system.preamble)(&names)
    } else {
        String::new()
    };
    format!("{comments}{preamble}{}\n", (system.body)(&part))
}

/// What the reader needs, to find the same ring again.
fn about_ring(Names { own, spelt }: &Names<'_>) -> Vec<String> {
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
