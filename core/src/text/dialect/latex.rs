//! LaTeX's matrix environments, plain TeX's `\pmatrix`, and a formula between dollar signs.

use crate::text::layout::from_rows;
use crate::text::layout::grid::Grid;
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::spelling::head;

const ENVIRONMENTS: [&str; 8] = [
    "array",
    "matrix",
    "pmatrix",
    "bmatrix",
    "Bmatrix",
    "vmatrix",
    "Vmatrix",
    "smallmatrix",
];
/// What may stand around a matrix, the longer of two alike first.
const DECORATIONS: [&str; 29] = [
    "\\begin{equation*}",
    "\\begin{equation}",
    "\\end{equation*}",
    "\\end{equation}",
    "\\displaystyle",
    "\\boxed",
    "\\left",
    "\\right",
    "\\[",
    "\\]",
    "\\(",
    "\\)",
    "\\{",
    "\\}",
    "\\!",
    "\\,",
    "\\;",
    "$",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "|",
    ".",
    ",",
    ";",
    "~",
];
const MAX_LABEL_LEN: usize = 40;

pub(super) const LATEX: Dialect = Dialect {
    name: "latex",
    title: "LaTeX",
    prompts: &["sage:", ">>>", "In [#]:", "i# :", "?"],
    labels: &["Out[#]:", "o# ="],
    terminators: "",
    displays: &[matrix, formula],
    ..Dialect::BARE
};

fn matrix<'s>(scope: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let start = undecorated(block);
    let label_end = head(&start, MAX_LABEL_LEN)
        .find('=')
        .filter(|&at| !start[..at].contains(['\n', '&']));
    let label = start.part(&start.text[..label_end.unwrap_or(0)]);
    let start = undecorated(start.part(&start.text[label_end.map_or(0, |at| at + 1)..]));
    let Some((body, rest)) = environment(start)? else {
        return Ok(None);
    };
    let rest = undecorated(rest);
    if !rest.is_empty() {
        return Err(rest.fault(
            "unexpected text after the matrix; operations are not evaluated, so paste their result",
        ));
    }
    refuse_lost_row_end(body)?;
    let mut rows: Vec<Piece<'s>> = Vec::new();
    for row in body.text.split("\\\\").flat_map(|row| row.split("\\cr")) {
        block.admit(rows.len())?;
        rows.push(without_rules(block.part(row)));
    }
    rows.pop_if(|row| row.is_empty());
    let has_entries = rows.iter().any(|row| !row.is_empty());
    let grid = if has_entries {
        from_rows(&rows, |row| row.parts(b'&'))?
    } else {
        Grid::default()
    };
    if is_an_expression(&label) {
        scope.notes.push(label.note(format!(
            "skipped {}, and read the matrix as it stands",
            label.quoted()
        )));
    }
    Ok(Some(Found::new(block, grid)))
}

/// `2A` or `A^T`, where the user may mean A.
fn is_an_expression(label: &str) -> bool {
    label.starts_with(|c: char| c.is_ascii_digit())
        || label.contains(['^', '-', '+', '\''])
        || label.contains("frac")
}

/// Chats and string literals turn `\\` into `\`, which LaTeX takes for a blank.
fn refuse_lost_row_end(body: Piece<'_>) -> Result<(), Miss> {
    let has_row_ends = body.contains("\\\\") || body.contains("\\cr");
    let is_between_entries = |&(at, _): &(usize, &str)| {
        let (before, after) = (body[..at].trim_end(), &body[at + 1..]);
        let next = after.trim_start();
        let is_in_a_sum = has_row_ends
            && (next.starts_with('+') || next.starts_with("- ") || next.starts_with("-\\"));
        after.starts_with(char::is_whitespace)
            && before.ends_with(|c: char| c.is_alphanumeric() || c == '}' || c == ')')
            && !next.starts_with('&')
            && !next.starts_with("\\\\")
            && !is_in_a_sum
    };
    match body.match_indices('\\').find(is_between_entries) {
        Some((at, _)) => Err(Miss::fault(
            body.start() + at,
            "this backslash could be a blank, or the end of a row that has lost its twin; delete it, or write `\\\\`",
        )),
        None => Ok(()),
    }
}

/// The body of the environment at the start, and what follows it.
fn environment(start: Piece<'_>) -> Attempt<(Piece<'_>, Piece<'_>)> {
    if let Some(rest) = start.after("\\pmatrix") {
        return rest.group("{");
    }
    let Some((name, rest)) = start
        .after("\\begin")
        .map_or(Ok(None), |rest| rest.group("{"))?
    else {
        return Ok(None);
    };
    if !ENVIRONMENTS.contains(&name.text) {
        return Err(name.fault("this environment is not a matrix; keep only the matrix"));
    }
    let without_columns = if name.text == "array" {
        rest.group("{")?
    } else {
        None
    };
    let rest = without_columns.map_or(rest, |(_, body)| body);
    let unclosed = || start.fault("this environment is never closed");
    rest.around(&format!("\\end{{{}}}", name.text))
        .map(Some)
        .ok_or_else(unclosed)
}

fn undecorated(mut text: Piece<'_>) -> Piece<'_> {
    while let Some(rest) = DECORATIONS
        .iter()
        .find_map(|decoration| text.after(decoration))
        .filter(|_| !text.starts_with(".."))
    {
        text = rest;
    }
    text
}

/// A row may start with the space that its `\\` asked for, and with a rule.
fn without_rules(row: Piece<'_>) -> Piece<'_> {
    let is_length = |length: &Piece<'_>| {
        ["pt", "em", "ex", "mm", "cm"]
            .iter()
            .any(|unit| length.ends_with(unit))
    };
    let row = row
        .group("[")
        .ok()
        .flatten()
        .filter(|(length, _)| is_length(length))
        .map_or(row, |(_, rest)| rest);
    row.after("\\hline").unwrap_or(row)
}

/// One polynomial.
fn formula<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let is_formula = block.len() > 2
        && block.starts_with('$')
        && block.ends_with('$')
        && !block.contains("matrix")
        && !block.contains("\\begin");
    Ok(is_formula.then(|| Found::polynomial(block.part(block.text.trim_matches('$')))))
}
