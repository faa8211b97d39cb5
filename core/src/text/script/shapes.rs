//! Fitting a list of entries to the sizes that a script gives.

use super::scope::{Found, Scope, Thing};
use crate::text::layout::grid::Grid;
use crate::text::layout::{self};
use crate::text::message::miss::Miss;
use crate::text::source::Piece;

/// What a system means by a single size, or by none, before one flat list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::text) enum Sizing {
    /// One size counts the rows.
    Rows,
    /// One size counts the columns.
    Columns,
    /// One size counts both.
    Square,
    /// There are two sizes or none, and with none the list is a column.
    ColumnByDefault,
}

pub(super) fn shaped(
    list: &Grid,
    sizes: &[u64],
    sizing: Sizing,
    place: Piece<'_>,
) -> Result<Grid, Miss> {
    let count = list.area();
    let (rows, cols) = match (sizes, sizing) {
        ([], Sizing::ColumnByDefault) if list.is_flat && count > 0 => (count, 1),
        ([], _) => (list.rows as u64, list.cols as u64),
        (&[rows], Sizing::Rows) => (rows, count / rows.max(1)),
        (&[cols], Sizing::Columns) => (count / cols.max(1), cols),
        (&[size], Sizing::Square) => (size, size),
        (&[rows, cols], _) => (rows, cols),
        _ => return Err(place.fault("give both dimensions")),
    };
    if rows.checked_mul(cols) != Some(count) || (list.rows > 1 && list.rows as u64 != rows) {
        return Err(place.fault(format!("the entries do not fill a {rows}x{cols} matrix")));
    }
    let Grid { rows, cols, .. } = layout::zeros(place, rows, cols)?;
    Ok(Grid {
        rows,
        cols,
        is_flat: false,
        is_sized: !sizes.is_empty(),
        notes: Vec::new(),
        ..list.clone()
    })
}

/// An index from zero, for one that counts `len` places from `first`.
pub(in crate::text) fn index<'s>(
    scope: &Scope<'s>,
    piece: Piece<'s>,
    first: usize,
    len: usize,
) -> Result<usize, Miss> {
    let index = piece
        .parse()
        .ok()
        .or_else(|| usize::try_from(scope.size(piece)?).ok());
    let index = index
        .and_then(|index| index.checked_sub(first))
        .filter(|&index| index < len);
    index.ok_or_else(|| {
        piece.fault(format!(
            "expected an index from {first} to {}",
            (first + len).saturating_sub(1)
        ))
    })
}

/// A list as an element of a space of matrices.
pub(in crate::text) fn coerce<'s>(
    space: &Thing<'s>,
    list: Thing<'s>,
    place: Piece<'s>,
) -> Result<Thing<'s>, Miss> {
    let (
        Thing::Space {
            ring,
            shape,
            entries,
        },
        Thing::Matrix(list),
    ) = (space, list)
    else {
        return Err(place.fault("expected the entries, in brackets"));
    };
    let sizes: Vec<u64> = shape
        .iter()
        .flat_map(|&(rows, cols)| [rows, cols])
        .collect();
    let grid = shaped(&list.grid, &sizes, Sizing::Rows, place)?;
    Ok(Thing::Matrix(Found {
        grid,
        ring: ring.clone().or(list.ring),
        entries: entries.or(list.entries),
        ..list
    }))
}
