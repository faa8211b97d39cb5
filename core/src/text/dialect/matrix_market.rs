//! The Matrix Market exchange format, sparse or dense.

use crate::text::layout::grid::{Edit, Grid};
use crate::text::layout::triples::Triples;
use crate::text::layout::zeros;
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::spelling::Span;

pub(super) const MATRIX_MARKET: Dialect = Dialect {
    name: "matrix-market",
    title: "Matrix Market",
    displays: &[matrix],
    ..Dialect::BARE
};

/// How an entry below the diagonal gives the one above it.
type Mirror = Option<fn(Span) -> Edit>;

fn matrix<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let banner = block
        .source
        .comment("%matrixmarket")
        .or(block.source.comment("matrixmarket"));
    let Some(banner) = banner.map(str::to_ascii_lowercase) else {
        return Ok(None);
    };
    let grid = read(&banner, block).map_err(Miss::vetoing)?;
    Ok(Some(Found {
        is_signed: true,
        ..Found::new(block, grid)
    }))
}

fn read(banner: &str, block: Piece<'_>) -> Result<Grid, Miss> {
    let unknown = || {
        Miss::fault(
            0,
            "this kind of Matrix Market file is not read; it must hold a matrix of integers or a pattern",
        )
    };
    let words: Vec<&str> = banner.split_whitespace().collect();
    let [
        "matrix",
        storage,
        values @ ("integer" | "real" | "pattern" | "unsigned-integer"),
        symmetry,
    ] = words[..]
    else {
        return Err(unknown());
    };
    let mirror: Mirror = match symmetry {
        "general" => None,
        "symmetric" => Some(Edit::Set),
        "skew-symmetric" => Some(Edit::Subtract),
        _ => return Err(unknown()),
    };
    let mut lines = block.lines();
    let header = lines.next().unwrap_or(block);
    let sizes: Option<Vec<u64>> = header
        .split_whitespace()
        .map(|size| size.parse().ok())
        .collect();
    let (mut triples, count) = match (storage, sizes.as_deref()) {
        ("coordinate", Some(&[rows, cols, count])) => {
            (Triples::new(header, rows, cols)?, Some(count))
        }
        ("array", Some(&[rows, cols])) => {
            zeros(header, rows, cols)?;
            (Triples::new(header, rows, cols)?, None)
        }
        _ => {
            return Err(header.fault(
                "expected the numbers of rows and columns, and for coordinates that of the entries",
            ));
        }
    };
    if mirror.is_some() && triples.rows != triples.cols {
        return Err(header.fault("a symmetric matrix must be square"));
    }
    let (rows, cols) = (triples.rows, triples.cols);
    let first_row = move |col| {
        if mirror.is_none() {
            0
        } else {
            col + usize::from(symmetry == "skew-symmetric")
        }
    };
    let mut by_columns =
        (0..cols).flat_map(move |col| (first_row(col)..rows).map(move |row| (row, col)));
    let expected = count.unwrap_or_else(|| by_columns.clone().count() as u64);
    let found = lines.clone().count();
    if found as u64 != expected {
        return Err(header.fault(format!(
            "this calls for {expected} entries, but {found} follow"
        )));
    }

    for line in lines {
        let (row, col, value) = match by_columns.next().filter(|_| count.is_none()) {
            Some((row, col)) => (row, col, line),
            None => triples.split(line)?,
        };
        let is_pattern = values == "pattern" && value.is_empty() && symmetry != "skew-symmetric";
        if !is_pattern && (values == "pattern" || value.contains(char::is_whitespace)) {
            return Err(line.fault("this line has more numbers than the banner says"));
        }
        let edit = |make: fn(Span) -> Edit| {
            if is_pattern {
                Edit::SetToOne(line.span())
            } else {
                make(value.span())
            }
        };
        triples.push(row, col, edit(Edit::Set), line)?;
        if let Some(mirror) = mirror.filter(|_| row != col) {
            triples.push(col, row, edit(mirror), line)?;
        }
    }
    Ok(Grid {
        is_sparse: count.is_some(),
        ..triples.finish()?
    })
}
