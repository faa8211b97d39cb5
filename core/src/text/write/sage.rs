//! SageMath source.

use super::names::escape;
use super::system::{Entry, Names, Part, System, join_rows};

pub(super) const SAGE: System =
    System { spell: |name| escape(name, &["lambda"]), preamble, body, ..System::PLAIN };

/// A generator may print under a name that Python cannot bind.
fn preamble(names: &Names<'_>) -> String {
    let Names { own, spelt } = names;
    let (order, a, x) = (&own.field, &spelt.generator, &spelt.variable);
    let (field, base) = match names.modulus() {
        None => (String::new(), format!("GF({order})")),
        Some(modulus) if *a == own.generator => {
            (format!("Field.<{a}> = GF({order}, modulus={modulus})\n"), "Field".into())
        }
        Some(modulus) => (
            format!("Field = GF({order}, '{}', modulus={modulus})\n{a} = Field.gen()\n", own.generator),
            "Field".into(),
        ),
    };
    if *x == own.variable {
        format!("{field}Ring.<{x}> = {base}[]\n")
    } else {
        format!("{field}Ring = PolynomialRing({base}, '{}')\n{x} = Ring.gen()\n", own.variable)
    }
}

fn body(part: &Part<'_>) -> String {
    let cells = part.cells(entry);
    let value = match part.is_polynomial {
        true if part.entries[(0, 0)].is_constant() => format!("Ring({})", cells[(0, 0)]),
        true => cells[(0, 0)].clone(),
        false => format!(
            "matrix(Ring, {}, {}, [\n{}\n])",
            cells.rows(),
            cells.cols(),
            join_rows(&cells, ["    [", ", ", "]"], ",\n")
        ),
    };
    format!("{} = {value}", part.binding)
}

fn entry(entry: Entry<'_>) -> String {
    entry.long_list().map_or_else(|| entry.sum(), |list| format!("Ring({list})"))
}
