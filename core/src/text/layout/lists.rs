//! A matrix in one pair of brackets: a list of rows, rows between semicolons, or one flat list.

use super::cells::doubtful_number_in;
use super::grid::Grid;
use super::{at_commas, at_gaps, from_rows, unwrapped_lines};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::source::Piece;

/// What parts the entries of a row that has no comma.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::text) enum Spacing {
    /// Nothing: `[x -1]` has one entry, as in the argument of a call.
    Ignored,
    /// Its gaps: `[x -1]` has two, as SageMath prints them.
    Significant,
}

/// A piece that is one group in brackets or braces, or a tuple.
pub(in crate::text) fn list(piece: Piece<'_>, spacing: Spacing) -> Attempt<Grid> {
    let Some(inside) = piece.inside("[{(") else {
        return Ok(None);
    };
    let is_tuple = piece.starts_with('(');
    let may_have_gaps = spacing == Spacing::Significant && piece.starts_with('[');
    piece.remember(if may_have_gaps { "spaced list" } else { "list" }, || {
        if is_tuple && inside.parts(b',')?.len() == 1 {
            return Ok(None);
        }
        if starts_with_row(inside) {
            return nested(inside, may_have_gaps).map(Some);
        }
        let mut rows = inside.list(b';')?;
        let is_flat = rows.len() <= 1;
        rows.retain(|row| !row.is_empty());
        let grid = if !may_have_gaps || has_commas(&rows)? {
            from_rows(&rows, at_commas)?
        } else if is_flat {
            from_rows(
                &unwrapped_lines(inside.before(";").unwrap_or(inside), |_| false)?,
                at_gaps,
            )?
        } else {
            from_rows(&rows, at_gaps)?
        };
        let is_column_of_vectors = grid.cols > 1
            && is_flat
            && grid
                .cells
                .iter()
                .all(|cell| Piece::new(piece.source, cell.clone()).inside("(").is_some());
        let note = is_column_of_vectors.then(|| {
            piece.note("read this as one row; for a column, put each entry in square brackets")
        });
        Ok(Some(
            Grid {
                is_flat: grid.rows <= 1,
                has_semicolons: !is_flat,
                ..grid
            }
            .with_note(note),
        ))
    })
}

/// A parenthesis starts a row only if it holds a comma, or another list.
pub(in crate::text) fn starts_with_row(inside: Piece<'_>) -> bool {
    let is_tuple = |(row, _): (Piece<'_>, _)| row.parts(b',').is_ok_and(|cells| cells.len() > 1);
    inside.starts_with(['[', '{']) || inside.group("(").ok().flatten().is_some_and(is_tuple)
}

fn nested(inside: Piece<'_>, may_have_gaps: bool) -> Result<Grid, Miss> {
    let Rows { rows, are_listed } = Rows::read(inside, "[{(")?;
    if are_listed || !may_have_gaps || inside.starts_with('{') {
        return from_rows(&rows, at_commas);
    }
    if !has_commas(&rows)? {
        return from_rows(&rows, at_gaps);
    }
    if rows.len() > 1 && !inside.contains('\n') {
        return Err(rows[1].fault(
            "these are columns in Julia and MATLAB; if they are rows, put commas between them",
        ));
    }
    from_rows(&rows, at_commas)
}

/// Whether the first row has commas between its entries.
pub(in crate::text) fn has_commas(rows: &[Piece<'_>]) -> Result<bool, Miss> {
    Ok(rows
        .first()
        .map(|row| row.parts(b','))
        .transpose()?
        .is_some_and(|cells| cells.len() > 1))
}

/// Groups that follow one another.
pub(in crate::text) struct Rows<'s> {
    /// What is inside each.
    pub rows: Vec<Piece<'s>>,
    /// Whether commas part them.
    pub are_listed: bool,
}

impl<'s> Rows<'s> {
    pub fn read(mut rest: Piece<'s>, openers: &str) -> Result<Self, Miss> {
        let mut found = Self {
            rows: Vec::new(),
            are_listed: false,
        };
        while !rest.is_empty() {
            let (row, after) = rest.group(openers)?.ok_or_else(|| not_a_row(rest))?;
            rest.admit(found.rows.len())?;
            let is_listed = after.starts_with(',');
            if is_listed && !found.are_listed && !found.rows.is_empty() && after.len() > 1 {
                return Err(
                    after.fault("this looks like a tuple of several values; keep the one matrix")
                );
            }
            found.rows.push(row);
            found.are_listed |= is_listed;
            rest = after.after(",").unwrap_or(after);
        }
        Ok(found)
    }
}

fn not_a_row(rest: Piece<'_>) -> Miss {
    match doubtful_number_in(&rest).filter(|_| rest.starts_with(';')) {
        Some(advice) => rest.fault(format!("expected a comma between rows; {advice}")),
        None => rest.fault("expected a row in brackets"),
    }
}
