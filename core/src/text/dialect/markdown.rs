//! Markdown's tables. Each must have a header, which people fill with names, with nothing, or with
//! a first row.

use crate::text::layout::from_rows;
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::spelling::{is_name_character, mentions};

pub(super) const MARKDOWN: Dialect = Dialect {
    name: "markdown",
    title: "Markdown",
    displays: &[table],
    ..Dialect::BARE
};

fn table<'s>(scope: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let mut lines = block.lines();
    let (Some(header), Some(rule)) = (lines.next(), lines.next()) else {
        return Ok(None);
    };
    if !rule.contains('|') || !rule.contains("--") && !rule.contains(":-") && !rule.contains("|-|")
    {
        return Ok(None);
    }
    if !rule.chars().all(|c| "|:- ".contains(c)) {
        return Ok(None);
    }
    let mut rows: Vec<Piece<'s>> = lines.collect();
    let is_header_a_row = is_a_row(scope, header, &rows).map_err(Miss::vetoing)?;
    if is_header_a_row {
        rows.insert(0, header);
    }
    let grid = from_rows(&rows, cells).map_err(Miss::vetoing)?;
    if grid.cols != cells(header)?.len() {
        return Err(header
            .fault("this header does not fit the rows below it")
            .vetoing());
    }
    Ok(Some(Found {
        is_signed: true,
        is_loose: true,
        ..Found::new(block, grid)
    }))
}

/// Whether the header holds entries. It fails if that is in doubt.
fn is_a_row<'s>(
    scope: &mut Scope<'s>,
    header: Piece<'s>,
    rows: &[Piece<'s>],
) -> Result<bool, Miss> {
    let names = cells(header)?;
    if names.iter().all(|name| name.is_empty()) {
        return Ok(false);
    }
    if names[0].is_empty() {
        return Err(header.fault("the empty corner shows a column of labels; delete that column"));
    }
    let is_label = |name: &Piece<'s>| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| is_name_character(c) || c == ' ')
            && !rows.iter().any(|row| mentions(row, name))
    };
    if names.iter().all(is_label) {
        scope.titles.push(header);
        scope
            .notes
            .push(header.note(format!("skipped {} as a header", header.quoted())));
        return Ok(false);
    }
    let counts_from = |first: usize| {
        names
            .iter()
            .zip(first..)
            .all(|(name, number)| name.parse() == Ok(number))
    };
    let completes_a_square = rows.len() + 1 == names.len() && !counts_from(0) && !counts_from(1);
    if completes_a_square || rows.is_empty() {
        scope
            .notes
            .push(header.note("read the table's header as its first row"));
        return Ok(true);
    }
    Err(header.fault(
        "this could be a header or the first row; empty its cells, or delete the line of dashes below it",
    ))
}

fn cells(line: Piece<'_>) -> Result<Vec<Piece<'_>>, Miss> {
    let inside = line.text.strip_prefix('|').unwrap_or(line.text);
    let inside = inside.strip_suffix('|').unwrap_or(inside);
    line.admit(inside.matches('|').count())?;
    Ok(inside
        .split('|')
        .map(|cell| line.part(cell.trim().trim_matches(['$', '`'])))
        .collect())
}
