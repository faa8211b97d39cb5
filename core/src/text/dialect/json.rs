//! polycert's JSON: an array of rows, a matrix without entries, a matrix beside its field, or a
//! solution.

use crate::Error;
use crate::text::layout::grid::Grid;
use crate::text::layout::lists::Rows;
use crate::text::layout::{at_commas, from_rows, zeros};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::hints::RingHints;
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::json::JsonObject;
use crate::text::words::spelling::is_digits;

pub(super) const JSON: Dialect = Dialect {
    name: "json",
    title: "JSON",
    lists: "[",
    displays: &[file],
    ..Dialect::BARE
};

/// What a JSON array stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    /// Rows of polynomials.
    Matrix,
    /// Polynomials.
    List,
    /// Coefficients.
    Polynomial,
}

fn file<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let is_object = block.after("{").is_some_and(|rest| rest.starts_with('"'));
    is_object
        .then(|| value(block, Structure::Matrix))
        .transpose()
}

/// A value that is valid JSON.
pub(in crate::text) fn value(piece: Piece<'_>, structure: Structure) -> Result<Found, Miss> {
    let grid = match (structure, piece.inside("[")) {
        (Structure::Polynomial, _) => Grid::new(1, 1, vec![piece.span()]),
        (Structure::Matrix, Some(rows)) if rows.starts_with('[') => {
            from_rows(&Rows::read(rows, "[")?.rows, at_commas)?
        }
        (Structure::Matrix, Some(row)) if row.is_empty() => Grid::default(),
        (_, Some(row)) => from_rows(&[row], at_commas)?,
        (Structure::Matrix, None) if piece.starts_with('{') => {
            return object(piece).map_err(|error| Miss::placed(piece.start(), error));
        }
        _ => return Err(piece.fault("expected an array")),
    };
    Ok(Found::new(piece, grid))
}

fn object(piece: Piece<'_>) -> Result<Found, Error> {
    let text = piece.source.text();
    let placed = |miss: Miss| miss.into_error(text);
    let object = JsonObject::parse(text, piece.span())?;
    if object.span("task").is_some() {
        return Err(Error::input(
            "this is a whole problem, and not a matrix; give it to `polycert run`",
        ));
    }
    let inner = |key| {
        let span = object
            .span(key)
            .ok_or_else(|| placed(piece.fault(format!("this object has no `{key}`"))))?;
        match Piece::new(piece.source, span) {
            inner if inner.starts_with('{') => without_entries(inner),
            inner => value(inner, Structure::Matrix).map_err(placed),
        }
    };
    if let Some(denominator) = object.span("denominator") {
        object.allow_only(&["v", "denominator"])?;
        let v = inner("v")?.grid;
        let cols = v.cols.max(1);
        let cells: Vec<_> = v
            .cells
            .iter()
            .cloned()
            .chain(std::iter::repeat_n(denominator, cols))
            .collect();
        Ok(Found::new(
            piece,
            Grid::new(cells.len() / cols, cols, cells),
        ))
    } else if object.span("matrix").is_some() {
        object.allow_only(&["matrix", "field", "modulus", "variable"])?;
        Ok(Found {
            ring: Some(RingHints::from_json(&object)?.declared()?),
            ..inner("matrix")?
        })
    } else {
        object.allow_only(&["rows", "cols", "matrix", "denominator"])?;
        without_entries(piece)
    }
}

fn without_entries(piece: Piece<'_>) -> Result<Found, Error> {
    let object = JsonObject::parse(piece.source.text(), piece.span())?;
    object.allow_only(&["rows", "cols"])?;
    let size = |key| {
        let digits = object.scalar(key)?.filter(|text| is_digits(text));
        let digits = digits.ok_or_else(|| {
            object.blame(key, Error::input(format!("`{key}` must be a whole number")))
        })?;
        Ok::<_, Error>(digits.parse().unwrap_or(u64::MAX))
    };
    let grid = zeros(piece, size("rows")?, size("cols")?)
        .map_err(|miss| miss.into_error(piece.source.text()))?;
    if grid.rows.min(grid.cols) > 0 {
        return Err(Error::input(format!(
            "a {}x{} matrix needs its entries",
            grid.rows, grid.cols
        )));
    }
    Ok(Found::new(piece, grid))
}
