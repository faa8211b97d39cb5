//! Maple source. Maple has no rings, so a comment names the field.

use super::names::escape;
use super::print::Printer;
use super::system::{Names, Part, System, join_rows};

pub(super) const MAPLE: System = System {
    spell: |name| escape(name, &["D", "I", "O", "gamma"]),
    needs_remarks: |_| true,
    preamble,
    body,
    ..System::PLAIN
};

fn preamble(names: &Names<'_>) -> String {
    let a = &names.spelt.generator;
    let alias = |modulus| format!("alias({a} = RootOf({modulus}, {a}));\n");
    Printer(&names.spelt)
        .modulus_text()
        .map(alias)
        .unwrap_or_default()
}

fn body(part: &Part<'_>) -> String {
    let cells = part.cells(|entry| entry.sum());
    let value = match part.is_polynomial {
        true => cells[(0, 0)].clone(),
        false if cells.entries().is_empty() => {
            format!("Matrix({}, {})", cells.rows(), cells.cols())
        }
        false => format!(
            "Matrix([\n{}\n])",
            join_rows(&cells, ["    [", ", ", "]"], ",\n")
        ),
    };
    format!("{} := {value};", part.binding)
}
