//! Recognising how a matrix is laid out, and splitting it into cells.

use super::preamble::{Declared, between};
use super::scan::Scanner;
use super::{Span, table};
use crate::limits::Allowance;
use crate::{Error, Limits};

/// What the cells hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Notation {
    /// Expressions, or coefficient lists in brackets.
    #[default]
    Usual,
    /// Macaulay2's, where `x2` is x^2.
    ShortPowers,
    /// FLINT's: the length, the modulus, then the coefficients.
    Flint,
}

/// The cells of a matrix, row by row.
#[derive(Debug, Default)]
pub(super) struct Layout {
    pub rows: usize,
    pub cols: usize,
    pub cells: Vec<Span>,
    pub notation: Notation,
}

impl Layout {
    /// Splits each of `rows` into cells, which must be as many in each.
    pub fn from_rows(
        scanner: Scanner<'_>,
        rows: &[Span],
        limits: &Limits,
        cells_of: impl Fn(Span) -> Result<Vec<Span>, Error>,
    ) -> Result<Self, Error> {
        let mut layout = Self { rows: rows.len(), ..Self::default() };
        for (i, row) in rows.iter().enumerate() {
            let cells = cells_of(row.clone())?;
            if i == 0 {
                (_, layout.cols) =
                    Allowance::for_problem(limits).matrix(rows.len() as u64, cells.len() as u64)?;
            } else if cells.len() != layout.cols {
                let message =
                    format!("row {} has length {}, but row 1 has length {}", i + 1, cells.len(), layout.cols);
                return Err(scanner.error(row.start, message));
            }
            layout.cells.extend(cells);
        }
        Ok(layout)
    }

    pub fn empty(rows: u64, cols: u64, limits: &Limits) -> Result<Self, Error> {
        let (rows, cols) = Allowance::for_problem(limits).matrix(rows, cols)?;
        if rows.min(cols) > 0 {
            return Err(Error::input(format!("a {rows}x{cols} matrix needs its entries")));
        }
        Ok(Self { rows, cols, ..Self::default() })
    }

    /// Splits a matrix whose preamble has been taken off.
    pub fn detect(
        scanner: Scanner<'_>,
        span: Span,
        declared: &mut Declared,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let body = &scanner.text[span.clone()];
        let name_len = body.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(body.len());
        let rest = scanner.trim(span.start + name_len..span.end);
        let name = &body[..name_len];
        let is_call = ["matrix", "Matrix", "Mat", "ImmutableMatrix", "vector"].contains(&name);
        if body.is_empty() {
            Err(Error::input("there is no matrix: the text is empty"))
        } else if body.contains("\\begin{") {
            table::latex(scanner, span, limits)
        } else if body.len() > 1 && body.starts_with('$') && body.ends_with('$') {
            let formula = span.start + 1..span.end - 1;
            Ok(Self { rows: 1, cols: 1, cells: vec![formula], ..Self::default() })
        } else if body.starts_with('<') && !body.contains("matrix over") {
            Err(scanner
                .error(span.start, "Maple's angle brackets are not read; paste the output of `lprint(A)`"))
        } else if is_two_dimensional(body) {
            let message = "this has exponents on a line of their own; paste `InputForm[A]` or `lprint(A)`";
            Err(scanner.error(span.start, message))
        } else if body.starts_with('<') {
            flint(scanner, span, declared, limits)
        } else if body.starts_with('|') {
            table::between_bars(scanner, span, limits)
        } else if is_call && scanner.starts_with(&rest, &['(']) {
            let end = scanner.past_group(rest.clone())?;
            trailer(scanner, end..span.end, declared)?;
            constructor(scanner, name, rest.start + 1..end - 1, declared, limits)
        } else if name == "MatrixForm" && body.ends_with(']') && body[name_len..].starts_with("[{") {
            bracketed(scanner, rest.start + 1..rest.end - 1, declared, limits)
        } else if scanner.starts_with(&rest, &['[', '{']) {
            // Oscar puts the ring's name before the bracket. Any other name would change the matrix.
            let is_ring =
                name_len <= 3 && name.starts_with(char::is_uppercase) && body[name_len..].starts_with('[');
            if !(name.is_empty() || is_ring || is_call) {
                return Err(
                    scanner.error(span.start, "functions of matrices are not evaluated; paste the entries")
                );
            }
            bracketed(scanner, rest, declared, limits)
        } else if let Some(cells) = tuple(scanner, span.clone()) {
            Self::from_rows(scanner, &[span], limits, |_| Ok(cells.clone()))
        } else {
            table::delimited(scanner, span, limits)
        }
    }
}

/// Whether a line of bare numbers stands above brackets, as in Mathematica's terminal.
fn is_two_dimensional(body: &str) -> bool {
    let (first, rest) = body.split_once(['\n', '\r']).unwrap_or_default();
    first.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ') && rest.contains("{{")
}

/// The entries of a vector as Sage prints it.
fn tuple(scanner: Scanner<'_>, span: Span) -> Option<Vec<Span>> {
    let is_one_group =
        scanner.starts_with(&span, &['(']) && scanner.past_group(span.clone()).ok()? == span.end;
    is_one_group
        .then(|| scanner.list(span.start + 1..span.end - 1, b",").ok())?
        .filter(|cells| cells.len() > 1)
}

/// The arguments of `Matrix(...)`: a ring and dimensions, both optional, and the entries.
fn constructor(
    scanner: Scanner<'_>,
    name: &str,
    span: Span,
    declared: &mut Declared,
    limits: &Limits,
) -> Result<Layout, Error> {
    let arguments = scanner.list(span.clone(), b",")?;
    let (mut sizes, mut entries) = (Vec::new(), None);
    for (i, argument) in arguments.iter().enumerate() {
        let text = &scanner.text[argument.clone()];
        match text.parse::<u64>() {
            _ if entries.is_some() => {
                return Err(scanner.error(argument.start, "unexpected argument after the entries"));
            }
            Ok(size) if sizes.len() < 2 => sizes.push(size),
            _ if text.starts_with('{') && text.contains([':', '=']) => {
                return Err(scanner.error(argument.start, "sparse forms are not read; list every entry"));
            }
            _ if text.starts_with(['[', '{']) => entries = Some(argument.clone()),
            _ if i == 0 && arguments.len() > 1 => declared.note(text),
            _ => return Err(scanner.error(argument.start, "expected the entries, in brackets")),
        }
    }
    let scanner = Scanner { max_parts: limits.dimension.saturating_mul(limits.dimension), ..scanner };
    let limits = &mut limits.clone();
    limits.dimension = scanner.max_parts;
    let layout =
        entries.map(|list| bracketed(scanner, list, declared, limits)).transpose()?.unwrap_or_default();
    let count = layout.cells.len() as u64;
    let (rows, cols) = match sizes[..] {
        [] => return Ok(layout),
        [size] if name == "Matrix" && layout.rows <= 1 && size.checked_mul(size) != Some(count) => {
            let message = format!("{size} counts columns in Magma and rows in Sage; give both dimensions");
            return Err(scanner.error(span.start, message));
        }
        [rows] => (rows, count / rows.max(1)),
        [rows, cols, ..] => (rows, cols),
    };
    if rows.checked_mul(cols) != Some(count) || (layout.rows > 1 && layout.rows as u64 != rows) {
        return Err(scanner.error(span.start, format!("the entries do not fill a {rows}x{cols} matrix")));
    }
    let (rows, cols) = Allowance::for_problem(limits).matrix(rows, cols)?;
    Ok(Layout { rows, cols, ..layout })
}

/// Nested lists, rows between semicolons, or one row in brackets on each line.
fn bracketed(
    scanner: Scanner<'_>,
    span: Span,
    declared: &mut Declared,
    limits: &Limits,
) -> Result<Layout, Error> {
    let end = scanner.past_group(span.clone())?;
    let (inside, after) = (scanner.trim(span.start + 1..end - 1), scanner.trim(end..span.end));
    let braces = scanner.starts_with(&span, &['{']);
    let (rows, commas) = if scanner.text[after.clone()]
        .trim_start_matches([',', ' ', '\n', '\r'])
        .starts_with('[')
    {
        scanner.groups(span)?
    } else {
        let is_column = scanner.starts_with(&after, &['~']);
        trailer(scanner, after.start + usize::from(is_column)..after.end, declared)?;
        if is_column {
            return Layout::from_rows(scanner, &scanner.list(inside, b",")?, limits, |cell| Ok(vec![cell]));
        } else if scanner.starts_with(&inside, &['[', '{']) {
            scanner.groups(inside)?
        } else if scanner.text[inside.clone()].contains([';', ',']) || braces {
            let mut rows = scanner.list(inside, b";")?;
            rows.retain(|row| !row.is_empty());
            (rows, false)
        } else {
            (scanner.lines(inside)?, false)
        }
    };
    let first_has_commas = rows
        .first()
        .map(|row| scanner.split(row.clone(), b","))
        .transpose()?
        .is_some_and(|cells| cells.len() > 1);
    if commas || braces || first_has_commas {
        Layout::from_rows(scanner, &rows, limits, |row| scanner.list(row, b","))
    } else {
        Layout::from_rows(scanner, &rows, limits, |row| scanner.split_at_gaps(row))
    }
}

/// What may follow a matrix: the end of a statement, and a reduction modulo p.
fn trailer(scanner: Scanner<'_>, span: Span, declared: &mut Declared) -> Result<(), Error> {
    let span = scanner.trim(span);
    let text = scanner.text[span.clone()].trim_end_matches([';', ':', '.', ' ', '\u{1a}']);
    let pari = || {
        between(text.strip_prefix('*')?.trim_start().strip_prefix("Mod(1")?, ",", ")")
            .filter(|_| text.ends_with(')'))
    };
    match text.strip_prefix("mod ").or_else(pari) {
        Some(prime) if !declared.opaque => declared.ring.field = Some(prime.trim().into()),
        None if !text.is_empty() => return Err(scanner.error(span.start, "unexpected text after the matrix")),
        _ => {}
    }
    Ok(())
}

/// A header `<2 x 3 matrix over Z/nZ[x]>`, then rows in brackets.
fn flint(
    scanner: Scanner<'_>,
    span: Span,
    declared: &mut Declared,
    limits: &Limits,
) -> Result<Layout, Error> {
    let bad_header =
        || scanner.error(span.start, "expected FLINT's header, as in `<2 x 3 matrix over Z/nZ[x]>`");
    let (header, _) = scanner.text[span.start + 1..span.end].split_once('>').ok_or_else(bad_header)?;
    let sizes: Vec<u64> = header.split(' ').take(3).filter_map(|word| word.parse().ok()).collect();
    let &[rows, cols] = &sizes[..] else { return Err(bad_header()) };
    let (groups, _) = scanner.groups(span.start + header.len() + 2..span.end)?;
    let layout = Layout::from_rows(scanner, &groups, limits, |row| scanner.list(row, b","))?;
    let Some(first) = layout.cells.first() else { return Layout::empty(rows, cols, limits) };
    if (layout.rows as u64, layout.cols as u64) != (rows, cols) {
        return Err(scanner.error(span.start, format!("the entries do not fill a {rows}x{cols} matrix")));
    }
    declared.ring.field = scanner.text[first.clone()].split_whitespace().nth(1).map(String::from);
    Ok(Layout { notation: Notation::Flint, ..layout })
}
