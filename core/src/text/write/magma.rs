//! Magma source.

use super::names::escape;
use super::print::Style;
use super::system::{Entry, Names, Part, System, join_rows};

pub(super) const MAGMA: System = System {
    comment: ("// ", ""),
    spell: |name| escape(name, &[]),
    needs_remarks: |names| {
        names.has_only_integers
            || names.modulus().is_some()
            || names.own.variable != names.spelt.variable
    },
    preamble,
    body,
};

fn preamble(names: &Names<'_>) -> String {
    let (p, a, x) = (
        names.own.field.characteristic(),
        &names.spelt.generator,
        &names.spelt.variable,
    );
    match names.modulus() {
        _ if names.own.field.is_integral() => format!("Ring<{x}> := PolynomialRing(Integers());\n"),
        _ if names.own.field.is_rational() => {
            format!("Ring<{x}> := PolynomialRing(Rationals());\n")
        }
        None => format!("Ring<{x}> := PolynomialRing(GF({p}));\n"),
        Some(modulus) => format!(
            "Field<{a}> := ext<GF({p}) | Polynomial(GF({p}), {modulus})>;\nRing<{x}> := PolynomialRing(Field);\n"
        ),
    }
}

fn body(part: &Part<'_>) -> String {
    let cells = part.cells(entry);
    let (rows, cols) = (cells.rows(), cells.cols());
    let has_only_integers = part.names.has_only_integers;
    let ring = if has_only_integers {
        "Integers()"
    } else if part.names.has_fractions {
        "FieldOfFractions(Ring)"
    } else {
        "Ring"
    };
    let value = match part.is_polynomial {
        true if !has_only_integers && part.entries[(0, 0)].is_constant() => {
            format!("Ring!({})", cells[(0, 0)])
        }
        true => cells[(0, 0)].clone(),
        false if rows.min(cols) == 0 => format!("ZeroMatrix({ring}, {rows}, {cols})"),
        false => {
            format!(
                "Matrix({ring}, {rows}, {cols}, [\n{}\n])",
                join_rows(&cells, ["    ", ", ", ""], ",\n")
            )
        }
    };
    format!("{} := {value};", part.binding)
}

fn entry(entry: Entry<'_>) -> String {
    if entry.is_long() {
        format!("Ring!{}", entry.list(Style::Plain))
    } else {
        entry.sum()
    }
}
