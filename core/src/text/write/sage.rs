//! SageMath source.

use super::names::escape;
use super::print::Style;
use super::system::{Entry, Names, Part, System, join_rows};

/// The preparser's time grows with the square of the number of distinct plain integers.
const MAX_PLAIN_COEFFICIENTS: usize = 2000;
/// Fewer integers than that are so short.
const MAX_PLAIN_DIGITS: usize = 3;

pub(super) const SAGE: System = System {
    spell: |name| escape(name, &["lambda"]),
    needs_remarks: |names| names.has_only_integers,
    preamble,
    body,
    ..System::PLAIN
};

/// A generator may print under a name that Python cannot bind.
fn preamble(names: &Names<'_>) -> String {
    let Names { own, spelt, .. } = names;
    let (order, a, x) = (&own.field, &spelt.generator, &spelt.variable);
    let (field, base) = match names.modulus() {
        None => (String::new(), order.name()),
        Some(modulus) if *a == own.generator => (
            format!("Field.<{a}> = GF({order}, modulus={modulus})\n"),
            "Field".into(),
        ),
        Some(modulus) => (
            format!(
                "Field = GF({order}, '{}', modulus={modulus})\n{a} = Field.gen()\n",
                own.generator
            ),
            "Field".into(),
        ),
    };
    if *x == own.variable {
        format!("{field}Ring.<{x}> = {base}[]\n")
    } else {
        format!(
            "{field}Ring = PolynomialRing({base}, '{}')\n{x} = Ring.gen()\n",
            own.variable
        )
    }
}

fn body(part: &Part<'_>) -> String {
    let size: usize = part
        .entries
        .entries()
        .iter()
        .map(|entry| entry.coefficient_count())
        .sum();
    let is_large = size > MAX_PLAIN_COEFFICIENTS;
    let has_only_integers = part.names.has_only_integers;
    let cells = part.cells(|each| {
        if has_only_integers {
            integer(each, is_large)
        } else {
            entry(each, is_large)
        }
    });
    let ring = if has_only_integers {
        "ZZ"
    } else if part.names.has_fractions {
        "Ring.fraction_field()"
    } else {
        "Ring"
    };
    let value = match part.is_polynomial {
        true if !has_only_integers && part.entries[(0, 0)].is_constant() => {
            format!("Ring({})", cells[(0, 0)])
        }
        true => cells[(0, 0)].clone(),
        false => format!(
            "matrix({ring}, {}, {}, [\n{}\n])",
            cells.rows(),
            cells.cols(),
            join_rows(&cells, ["    [", ", ", "]"], ",\n")
        ),
    };
    format!("{} = {value}", part.binding)
}

/// The preparser passes over a string, and `matrix` converts it.
fn integer(entry: Entry<'_>, is_large: bool) -> String {
    let digits = entry.sum();
    if is_large && digits.len() > MAX_PLAIN_DIGITS {
        format!("\"{digits}\"")
    } else {
        digits
    }
}

fn entry(entry: Entry<'_>, is_large: bool) -> String {
    let is_dense =
        4 * entry.poly.term_count(0..entry.coefficient_count()) > entry.coefficient_count();
    if entry.is_long() || is_large && is_dense {
        format!("Ring({})", entry.list(Style::Raw))
    } else {
        entry.sum()
    }
}
