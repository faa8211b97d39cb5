//! A wide matrix as MATLAB and Octave print it, and a matrix as Octave saves it.

use crate::text::layout::grid::{Edit, Grid};
use crate::text::layout::triples::Triples;
use crate::text::layout::{at_gaps, from_rows, side_by_side, zeros};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::{Found, Scope};
use crate::text::source::Piece;

/// Strips of columns, each below a line such as `Columns 1 through 11`.
pub(super) fn strips<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    if block.lines().next().and_then(columns_named).is_none() {
        return Ok(None);
    }
    let lines: Vec<Piece<'s>> = block.lines().collect();
    let mut strips = Vec::new();
    let mut next_column = 1;
    for strip in lines.chunk_by(|_, line| columns_named(*line).is_none()) {
        let heading = strip[0];
        let grid = from_rows(&strip[1..], at_gaps).map_err(Miss::vetoing)?;
        let last_column = next_column + grid.cols - 1;
        if columns_named(heading) != Some((next_column, last_column)) {
            let found = format!("the columns below this line are {next_column} to {last_column}");
            return Err(heading
                .fault(format!("{found}; paste the whole matrix"))
                .vetoing());
        }
        next_column = last_column + 1;
        strips.push((heading, grid));
    }
    let grid = side_by_side(&strips).map_err(Miss::vetoing)?;
    Ok(Some(Found {
        is_signed: true,
        ..Found::new(block, grid)
    }))
}

/// The first and the last column of `Columns 4 through 6`, `Columns 4 and 5:` or `Column 4`.
fn columns_named(line: Piece<'_>) -> Option<(usize, usize)> {
    let words: Vec<&str> = line
        .after("Column")?
        .text
        .trim_end_matches(':')
        .split_whitespace()
        .take(5)
        .collect();
    let (first, last) = match words[..] {
        [only] => (only, only),
        ["s", first, "through" | "and", last] => (first, last),
        _ => return None,
    };
    first.parse().ok().zip(last.parse().ok())
}

/// What Octave's `save` writes. Its comments say what the numbers are.
pub(super) fn saved<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let source = block.source;
    let Some(kind) = source
        .comment("type:")
        .filter(|_| source.comment("name:").is_some())
    else {
        return Ok(None);
    };
    let grid = saved_grid(kind, block).map_err(Miss::vetoing)?;
    Ok(Some(Found {
        is_signed: true,
        ..Found::new(block, grid)
    }))
}

fn saved_grid(kind: &str, block: Piece<'_>) -> Result<Grid, Miss> {
    let size = |key: &str| {
        block
            .source
            .comment(key)
            .and_then(|size| size.parse::<u64>().ok())
    };
    let shape = if kind == "scalar" {
        Some((1, 1))
    } else {
        size("rows:").zip(size("columns:"))
    };
    let Some((rows, cols)) =
        shape.filter(|_| ["scalar", "matrix", "sparse matrix"].contains(&kind))
    else {
        return Err(block.fault("this type of Octave's is not read; save `full(double(A))`"));
    };
    let misfit = || {
        block.fault("these lines are not those that the comments announce; save one matrix alone")
    };

    let lines: Vec<Piece<'_>> = block.lines().collect();
    if kind != "sparse matrix" {
        let grid = zeros(block, rows, cols)?;
        let dense = from_rows(&lines, at_gaps)?;
        let fits = (dense.rows, dense.cols) == (grid.rows, grid.cols);
        return if fits {
            Ok(Grid {
                cells: dense.cells,
                ..grid
            })
        } else {
            Err(misfit())
        };
    }
    if size("nnz:") != Some(lines.len() as u64) {
        return Err(misfit());
    }
    let mut triples = Triples::new(block, rows, cols)?;
    for line in lines {
        let (row, col, value) = triples.split(line)?;
        triples.push(row, col, Edit::Set(value.span()), line)?;
    }
    triples.finish()
}
