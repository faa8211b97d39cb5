//! A matrix drawn in a frame, as Maxima, Maple and SymPy's `pprint` do: two spaces or more part the
//! entries, and an empty line of the frame parts the rows.

use super::cells::Cells;
use super::grid::Grid;
use super::lists::has_commas;
use super::{at_commas, at_gaps, from_rows};
use crate::text::message::miss::Attempt;
use crate::text::source::Piece;
use crate::text::words::spelling::after_pattern;

pub(in crate::text) fn framed(block: Piece<'_>) -> Attempt<Grid> {
    let Some(lines) = inside_frame(block, "[⎡⎢⎣", "]⎤⎥⎦") else {
        return Ok(None);
    };
    let alternates = lines
        .iter()
        .enumerate()
        .all(|(i, line)| line.is_empty() == (i % 2 == 1));
    if !alternates || lines.len() % 2 == 0 || lines.len() == 1 && !is_lone_row(block) {
        return Ok(None);
    }
    let rows: Vec<Piece<'_>> = lines.into_iter().step_by(2).collect();
    from_rows(&rows, at_wide_gaps).map(Some)
}

/// One row on each line of a drawn box, with or without its corners.
pub(in crate::text) fn boxed(block: Piece<'_>) -> Attempt<Grid> {
    let top = block.after("┌").and_then(|rest| rest.after("┐"));
    let body = top
        .and_then(|rest| rest.before("┘")?.before("└"))
        .unwrap_or(block);
    let Some(rows) = inside_frame(body, "│⎡⎢⎣", "│⎤⎥⎦") else {
        return Ok(None);
    };
    if rows.iter().any(|row| row.is_empty()) {
        return Ok(None);
    }
    from_rows(
        &rows,
        if has_commas(&rows)? {
            at_commas
        } else {
            at_gaps
        },
    )
    .map(Some)
}

/// What each line holds between one of the `left` characters and one of the `right`.
pub(in crate::text) fn inside_frame<'s>(
    block: Piece<'s>,
    left: &str,
    right: &str,
) -> Option<Vec<Piece<'s>>> {
    if !block.starts_with(|c| left.contains(c)) {
        return None;
    }
    let inside = |line: Piece<'s>| {
        // Maxima puts its label beside the middle line.
        let line = after_pattern(line.text, "(%o#)").map_or(line, |rest| line.part(rest));
        let inside = line
            .text
            .strip_prefix(|c| left.contains(c))?
            .strip_suffix(|c| right.contains(c))?;
        (!inside.starts_with('[')).then(|| line.part(inside))
    };
    block.lines().map(inside).collect()
}

/// Maxima pads a row with spaces, and writes `5 x` for a product. It writes no `1 x`, and no
/// operator for a product or a power.
fn is_lone_row(line: Piece<'_>) -> bool {
    let is_padded = line.starts_with("[ ") && line.ends_with(" ]");
    let is_foreign = || {
        line.contains(['*', '^', ',', ';'])
            || line.split(' ').collect::<Vec<_>>().windows(2).any(|pair| {
                matches!(pair[0], "0" | "1") && pair[1].starts_with(char::is_alphabetic)
            })
    };
    is_padded && !is_foreign()
}

fn at_wide_gaps(row: Piece<'_>) -> Cells<'_> {
    Ok(row
        .text
        .split("  ")
        .map(|cell| row.part(cell))
        .filter(|cell| !cell.is_empty())
        .collect())
}
