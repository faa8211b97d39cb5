//! Layouts that are tables of lines: CSV and its relatives, Macaulay2's bars, and LaTeX.

use super::Span;
use super::layout::{Layout, Notation};
use super::scan::Scanner;
use crate::{Error, Limits};

/// Cells between tabs, semicolons, commas or gaps.
pub(super) fn delimited(scanner: Scanner<'_>, span: Span, limits: &Limits) -> Result<Layout, Error> {
    let span = span.start..span.start + scanner.text[span].trim_end_matches([';', '\u{1a}']).len();
    let mut lines = scanner.lines(span)?;
    // Spreadsheets pad with rows of empty cells.
    lines.retain(|line| !scanner.text[line.clone()].chars().all(|c| ",;".contains(c) || c.is_whitespace()));
    let Some(first) = lines.first() else {
        return Err(Error::input("there is no matrix: every cell is empty"));
    };
    if lines.iter().any(|line| scanner.starts_with(line, &['[', '{'])) {
        return Err(
            scanner.error(first.start, "this line is not part of the matrix below it, and is not evaluated")
        );
    }
    let cells = |line: Span, delimiter: u8| {
        let mut cells = scanner.split(line, &[delimiter])?;
        while cells.pop_if(|cell| cell.start == cell.end).is_some() {}
        Ok::<_, Error>(cells)
    };
    let parts_at = |delimiter| cells(first.clone(), delimiter).map(|cells| cells.len() > 1);
    if parts_at(b';')? && parts_at(b',')? {
        let at = first.start + scanner.text[first.clone()].find(';').unwrap_or(0);
        let message =
            "this has both commas and semicolons; if the semicolons end rows, put the matrix in brackets";
        return Err(scanner.error(at, message));
    }
    for delimiter in *b";,\t" {
        if parts_at(delimiter)? || scanner.text[first.clone()].ends_with(char::from(delimiter)) {
            return Layout::from_rows(scanner, &lines, limits, |line| cells(line, delimiter));
        }
    }
    let layout = Layout::from_rows(scanner, &lines, limits, |line| scanner.split_at_gaps(line))?;
    // A line such as `5 x` or `x -1` is also a single polynomial. A cell that starts with a digit is not.
    let mut later_cells =
        layout.cells.iter().enumerate().filter(|(i, _)| i % layout.cols != 0).map(|(_, cell)| cell);
    match later_cells.clone().next() {
        Some(cell)
            if !later_cells
                .any(|cell| scanner.text[cell.clone()].starts_with(|c: char| c.is_ascii_digit())) =>
        {
            Err(scanner.error(
                cell.start,
                "this could be a new entry or part of the one before; use commas, or write `*`",
            ))
        }
        _ => Ok(layout),
    }
}

/// Macaulay2's printed form.
pub(super) fn between_bars(scanner: Scanner<'_>, span: Span, limits: &Limits) -> Result<Layout, Error> {
    let cells = |line: Span| match scanner.text[line.clone()]
        .strip_prefix('|')
        .and_then(|rest| rest.strip_suffix('|'))
    {
        Some(_) => scanner.split_at_gaps(line.start + 1..line.end - 1),
        None => Err(scanner.error(line.start, "expected a row between two bars")),
    };
    let layout = Layout::from_rows(scanner, &scanner.lines(span)?, limits, cells)?;
    Ok(Layout { notation: Notation::ShortPowers, ..layout })
}

/// An `array`, or one of the `matrix` environments.
pub(super) fn latex(scanner: Scanner<'_>, span: Span, limits: &Limits) -> Result<Layout, Error> {
    let text = &scanner.text[..span.end];
    let find = |from: usize, pattern: &str| text[from..].find(pattern).map(|offset| from + offset);
    let begin = find(span.start, "\\begin{").unwrap_or(span.start);
    let unclosed = || scanner.error(begin, "this environment is never closed");
    let mut start = find(begin, "}").ok_or_else(unclosed)? + 1;
    if text[..start].ends_with("{array}") {
        start = find(start, "}").ok_or_else(unclosed)? + 1;
    }
    let end = find(start, "\\end{").ok_or_else(unclosed)?;
    if let Some(second) = find(start, "\\begin{") {
        return Err(scanner.error(second, "there is more than one environment; keep only the matrix"));
    }
    let is_decoration = |outside: &str| {
        let words = outside
            .rsplit('=')
            .next()
            .unwrap_or("")
            .split(|c: char| !c.is_alphanumeric() && !"^-".contains(c));
        words.into_iter().all(|word| ["", "left", "right"].contains(&word))
    };
    let close = find(end, "}").map_or(text.len(), |brace| brace + 1);
    if let Some(outside) =
        [span.start..begin, close..span.end].into_iter().find(|part| !is_decoration(&text[part.clone()]))
    {
        return Err(scanner.error(outside.start, "unexpected text around the matrix"));
    }
    let (mut rows, mut at) = (Vec::new(), start);
    for row in text[start..end].split("\\\\").take(limits.dimension.saturating_add(2)) {
        rows.push(scanner.trim(at..at + row.len()));
        at += row.len() + 2;
    }
    rows.pop_if(|row| row.start == row.end);
    Layout::from_rows(scanner, &rows, limits, |row| scanner.split(row, b"&"))
}
