//! PARI/GP source.
//!
//! GP works on a stack of 8 MB by default, and keeps variables outside it. So a large value is
//! built up by many short statements. `gp FILE` also leaves each line's code and value on the
//! stack, and `read` gives up on a file that enlarges it.

use std::ops::Range;

use super::names::escape;
use super::print::Style;
use super::system::{Entry, Names, Part, System, join_rows};
use crate::field::FieldSpec;

const FUNCTIONS: [&str; 9] = [
    "I", "O", "eta", "gamma", "omega", "psi", "sigma", "theta", "zeta",
];
/// Coefficients in one statement.
const CHUNK: usize = 2000;
/// A very long polynomial gets longer chunks, since each is added to all that came before.
const MAX_CHUNKS: usize = 64;
/// The largest polynomial that can be added to on the default stack.
const MAX_ENTRY_BYTES: usize = 4_900_000;
/// The coefficients of a prime field whose code `gp FILE` can keep on the default stack.
const MAX_KEPT_COEFFICIENTS: usize = 70_000;
/// A guess at the size of a fraction, which depends on its digits.
const RATIONAL_WORDS: usize = 256;
/// After this much text, the stack shows whether lines are being kept.
const BYTES_BEFORE_GUARD: usize = 50_000;

pub(super) const PARI: System = System {
    comment: ("\\\\ ", ""),
    spell: |name| escape(name, &FUNCTIONS),
    needs_remarks: |_| true,
    preamble,
    body,
};

fn preamble(names: &Names<'_>) -> String {
    let (p, a) = (names.own.field.characteristic(), &names.spelt.generator);
    names
        .modulus()
        .map(|modulus| format!("{a} = ffgen(Polrev({modulus}, '{a})*Mod(1, {p}), '{a});\n"))
        .unwrap_or_default()
}

/// The product with the field's one, which moves a value into the field.
fn into_field(names: &Names<'_>) -> String {
    match names.own.field.degree() {
        _ if names.own.field.is_rational() => String::new(),
        1 => format!("*Mod(1, {})", names.own.field.characteristic()),
        _ => format!("*{}^0", names.spelt.generator),
    }
}

fn body(part: &Part<'_>) -> String {
    let lengths = || {
        part.entries
            .entries()
            .iter()
            .map(|entry| entry.coefficient_count().max(1))
    };
    let total: usize = lengths().sum();
    // Adding to a fraction a chunk at a time would cancel it again and again.
    if total <= CHUNK || part.names.has_fractions {
        return format!(
            "{} = {}{};",
            part.binding,
            literal(part),
            into_field(part.names)
        );
    }
    // An empty value ends each line, so that the line's own is not kept.
    let mut lines: Vec<String> = statements(part)
        .into_iter()
        .map(|statement| statement + "; [];")
        .collect();
    let field = &part.names.own.field;
    let entry_bytes = lengths()
        .max()
        .unwrap_or(0)
        .saturating_mul(coefficient_bytes(field));
    let stack = entry_bytes.saturating_mul(16).max(1 << 30);
    let enlarge = format!("default(parisizemax, {stack})");
    let has_light_lines =
        field.degree() == 1 && part.is_alone && entry_bytes < MAX_ENTRY_BYTES / 10;
    if entry_bytes > MAX_ENTRY_BYTES {
        let warning = "warning(\"this needs a larger stack; if read() stops here, call it again\")";
        lines.insert(
            0,
            format!(
                "if(default(parisizemax) + default(parisize) < {stack}, {warning}; {enlarge});"
            ),
        );
    } else if !has_light_lines || total > MAX_KEPT_COEFFICIENTS {
        let guard = format!(
            "if(getstack() > 10^5 && !default(parisizemax), {enlarge}); \\\\ for `gp FILE`"
        );
        let mut written = 0;
        let has_written_enough = |line: &String| {
            written += line.len();
            written > BYTES_BEFORE_GUARD
        };
        let position = lines
            .iter()
            .position(has_written_enough)
            .map_or(lines.len(), |last| last + 1);
        lines.insert(position, guard);
    }
    lines.join("\n")
}

/// About what a coefficient takes in PARI, where each carries its own modulus.
fn coefficient_bytes(field: &FieldSpec) -> usize {
    let words = match field.degree() {
        _ if field.is_rational() => RATIONAL_WORDS,
        1 => 8 + 2 * field.characteristic().bits().div_ceil(64) as usize,
        degree => 14 + 2 * degree,
    };
    8 * words
}

fn literal(part: &Part<'_>) -> String {
    let cells = part.cells(entry);
    match part.is_polynomial {
        true if part.names.has_only_integers => cells[(0, 0)].clone(),
        true if part.entries[(0, 0)].is_constant() => {
            format!("Pol({}, '{})", cells[(0, 0)], part.names.spelt.variable)
        }
        true => format!("({})", cells[(0, 0)]),
        false if cells.entries().is_empty() => {
            format!("matrix({}, {})", cells.rows(), cells.cols())
        }
        false => format!("Mat([{}])", join_rows(&cells, ["", ", ", ""], "; ")),
    }
}

fn entry(entry: Entry<'_>) -> String {
    if entry.is_long() {
        chunk(entry, 0..entry.coefficient_count())
    } else {
        entry.sum()
    }
}

fn statements(part: &Part<'_>) -> Vec<String> {
    let Part {
        binding,
        entries,
        names,
        ..
    } = part;
    if part.is_polynomial {
        return in_chunks(binding, entries[(0, 0)], names);
    }
    let mut statements = vec![format!(
        "{binding} = matrix({}, {})",
        entries.rows(),
        entries.cols()
    )];
    for i in 0..entries.rows() {
        let row = entries.row(i);
        if row.iter().all(|entry| entry.coefficient_count() <= CHUNK)
            && row
                .iter()
                .map(|entry| entry.coefficient_count())
                .sum::<usize>()
                <= 4 * CHUNK
        {
            let cells: Vec<String> = row
                .iter()
                .map(|&entry| chunk(entry, 0..entry.coefficient_count()))
                .collect();
            statements.push(format!(
                "{binding}[{},] = [{}]{}",
                i + 1,
                cells.join(", "),
                into_field(names)
            ));
            continue;
        }
        for (j, &entry) in row.iter().enumerate() {
            statements.append(&mut in_chunks(
                &format!("{binding}[{}, {}]", i + 1, j + 1),
                entry,
                names,
            ));
        }
    }
    statements
}

/// Statements that set `target` to a polynomial, from its lowest coefficients up.
fn in_chunks(target: &str, entry: Entry<'_>, names: &Names<'_>) -> Vec<String> {
    let len = entry.coefficient_count();
    let step = (CHUNK / 2).max(len / MAX_CHUNKS);
    let powers = |start: usize| start..len.min(start + step);
    let mut statements = vec![format!(
        "{target} = ({}){}",
        chunk(entry, powers(0)),
        into_field(names)
    )];
    for start in (step..len)
        .step_by(step)
        .filter(|&start| entry.poly.term_count(powers(start)) > 0)
    {
        statements.push(format!(
            "{target} += {}{}*{}^{start}",
            chunk(entry, powers(start)),
            into_field(names),
            names.spelt.variable
        ));
    }
    statements
}

/// These coefficients as a polynomial of their own.
fn chunk(entry: Entry<'_>, powers: Range<usize>) -> String {
    match entry.coefficient_count() {
        0 | 1 => entry.sum(),
        _ => format!(
            "Polrev([{}], '{})",
            entry.poly.list(entry.printer, powers, Style::Plain),
            entry.printer.0.variable
        ),
    }
}
