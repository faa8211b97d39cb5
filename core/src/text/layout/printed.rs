//! One row in brackets on each line, as SageMath, Magma, PARI/GP and Oscar print a matrix.

use super::grid::Grid;
use super::lists::{Rows, has_commas, starts_with_row};
use super::{at_commas, at_gaps, from_rows};
use crate::text::message::miss::{Attempt, Note};
use crate::text::source::Piece;

/// Two rows or more, which may also be tuples. A single row is a list.
pub(in crate::text) fn bracketed_rows(block: Piece<'_>) -> Attempt<Grid> {
    let opener = if block.starts_with('(') && starts_with_row(block) {
        "("
    } else {
        "["
    };
    let Some((first, rest)) = block.group(opener)? else {
        return Ok(None);
    };
    if first.starts_with('[') || !rest.after(",").unwrap_or(rest).starts_with(opener) {
        return Ok(None);
    }
    block.remember("bracketed rows", || {
        let Rows {
            mut rows,
            are_listed,
        } = Rows::read(
            block.before(";").or(block.before(".")).unwrap_or(block),
            opener,
        )?;
        if let Some(blank) = rows
            .iter()
            .find(|row| row.is_empty())
            .filter(|_| !first.is_empty())
        {
            return Err(blank.fault("this row is empty"));
        }
        let note = parted_in_two(&rows);
        rows.retain(|row| !is_rule(row));
        let grid = if are_listed || has_commas(&rows)? {
            from_rows(&rows, at_commas)
        } else {
            from_rows(&rows, at_gaps)
        };
        Ok(Some(grid?.with_note(note)))
    })
}

/// SageMath's line between the blocks of a matrix.
fn is_rule(row: &str) -> bool {
    row.bytes().all(|byte| matches!(byte, b'-' | b'+')) && row.contains('-') && row.len() > 1
}

/// A note if a blank line stands between some rows and not between others, as between two matrices.
pub(in crate::text) fn parted_in_two(rows: &[Piece<'_>]) -> Option<Note> {
    let is_parted = |pair: &&[Piece<'_>]| {
        let between = pair[0]
            .source
            .original
            .get(pair[0].span().end..pair[1].start())
            .unwrap_or("");
        let mut lines = between.split('\n');
        lines.next();
        lines.next_back();
        lines.any(|line| line.trim().is_empty())
    };
    let first = rows.windows(2).find(is_parted)?;
    let is_evenly_spaced = rows.windows(2).all(|pair| is_parted(&pair));
    (!is_evenly_spaced)
        .then(|| first[1].note("read the rows above and below a blank line as one matrix"))
}
