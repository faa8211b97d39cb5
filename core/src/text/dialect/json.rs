//! polycert's JSON: an array of rows, a sparse matrix, a matrix without entries, a matrix beside its field, a
//! solution, or one fraction.

use crate::Error;
use crate::text::layout::grid::Notation;
use crate::text::layout::grid::{Edit, Grid};
use crate::text::layout::lists::Rows;
use crate::text::layout::triples::Triples;
use crate::text::layout::{at_commas, from_rows, zeros};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::hints::RingHints;
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::json::JsonObject;
use crate::text::words::spelling::{Span, is_digits};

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
            inner if inner.starts_with('{') => {
                sized(inner, &JsonObject::parse(text, inner.span())?)
            }
            inner => value(inner, Structure::Matrix).map_err(placed),
        }
    };
    if object.span("numerator").is_some() {
        Ok(Found::new(piece, Grid::new(1, 1, vec![piece.span()])))
    } else if let Some(denominator) = object.span("denominator") {
        object.allow_only(&["v", "denominator"])?;
        let v = inner("v")?.grid;
        if v.is_sparse {
            return Ok(with_denominator(piece, &v, denominator));
        }
        let cols = v.cols.max(1);
        let cells: Vec<_> = v
            .cells
            .iter()
            .cloned()
            .chain(std::iter::repeat_n(denominator, cols))
            .collect();
        let grid = Grid {
            notation: Notation::AboveDenominator,
            ..Grid::new(cells.len() / cols, cols, cells)
        };
        Ok(Found::new(piece, grid))
    } else if object.span("matrix").is_some() {
        object.allow_only(&["matrix", "field", "modulus", "variable"])?;
        Ok(Found {
            ring: Some(RingHints::from_json(&object)?.declared()?),
            ..inner("matrix")?
        })
    } else {
        object.allow_only(&["rows", "cols", "entries", "matrix", "denominator"])?;
        sized(piece, &object)
    }
}

/// A sparse solution above a row of zeros that ends in its denominator.
fn with_denominator(piece: Piece<'_>, v: &Grid, denominator: Span) -> Found {
    let mut grid = Grid {
        rows: v.rows + 1,
        cols: v.cols.max(1),
        notation: Notation::AboveDenominator,
        ..v.clone()
    };
    grid.edit(v.rows, grid.cols - 1, Edit::Set(denominator));
    Found::new(piece, grid)
}

/// An object that states its shape, and lists any entries that are not zero.
fn sized(piece: Piece<'_>, object: &JsonObject<'_>) -> Result<Found, Error> {
    object.allow_only(&["rows", "cols", "entries"])?;
    let placed = |miss: Miss| miss.into_error(piece.source.text());
    let size = |key| {
        let digits = object.scalar(key)?.filter(|text| is_digits(text));
        let digits = digits.ok_or_else(|| {
            object.blame(key, Error::input(format!("`{key}` must be a whole number")))
        })?;
        Ok::<_, Error>(digits.parse().unwrap_or(u64::MAX))
    };
    let [rows, cols] = [size("rows")?, size("cols")?];
    if let Some(span) = object.span("entries") {
        let grid = sparse(Piece::new(piece.source, span), rows, cols).map_err(placed)?;
        return Ok(Found::new(piece, grid));
    }
    let grid = zeros(piece, rows, cols).map_err(placed)?;
    if grid.rows.min(grid.cols) > 0 {
        return Err(Error::input(format!(
            "a {}x{} matrix needs its entries",
            grid.rows, grid.cols
        )));
    }
    Ok(Found::new(piece, grid))
}

/// `[[row, column, value], …]`, from zero. There may be millions, so none is cut into a list.
fn sparse(list: Piece<'_>, rows: u64, cols: u64) -> Result<Grid, Miss> {
    let misfit = |place: Piece<'_>| place.fault("expected each entry as [row, column, value]");
    let mut triples = Triples::new(list, rows, cols)?;
    let mut rest = list.inside("[").ok_or_else(|| misfit(list))?;
    while !rest.is_empty() {
        let (entry, after) = rest.group("[")?.ok_or_else(|| misfit(rest))?;
        let (row, others) = at_comma(entry).ok_or_else(|| misfit(entry))?;
        let (col, value) = at_comma(others).ok_or_else(|| misfit(entry))?;
        if value.as_bytes().contains(&b',') && value.parts(b',')?.len() > 1 {
            return Err(misfit(entry));
        }
        triples.push(
            index(row, triples.rows)?,
            index(col, triples.cols)?,
            Edit::Set(value.span()),
            entry,
        )?;
        rest = after.after(",").unwrap_or(after);
    }
    triples.finish()
}

fn at_comma(piece: Piece<'_>) -> Option<(Piece<'_>, Piece<'_>)> {
    let comma = piece.bytes().position(|byte| byte == b',')?;
    Some((
        piece.part(&piece.text[..comma]),
        piece.part(&piece.text[comma + 1..]),
    ))
}

fn index(number: Piece<'_>, len: usize) -> Result<usize, Miss> {
    let digits = number.trim_matches('"');
    let index = digits.parse().ok().filter(|&index| index < len);
    index.ok_or_else(|| number.fault(format!("expected an index below {len}; the first is 0")))
}
