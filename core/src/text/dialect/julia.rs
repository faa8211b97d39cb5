//! Julia's own arrays as it displays them: a line with the shape and the type, and then the rows.

use crate::text::layout::grid::{Grid, Notation};
use crate::text::layout::{at_gaps_and_dots, from_rows};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::spelling::after_pattern;

pub(super) const JULIA: Dialect = Dialect {
    name: "julia",
    title: "Julia",
    prompts: &["julia>"],
    inert: &["using ", "import "],
    has_double_slash: true,
    displays: &[array],
    ..Dialect::BARE
};

fn array<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let Some((heading, body)) = block.around("\n") else {
        return Ok(None);
    };
    let Some((rows, cols)) = shape(heading).filter(|_| !body.starts_with('[')) else {
        return Ok(None);
    };
    let lines: Vec<Piece<'s>> = body.lines().collect();
    let grid = from_rows(&lines, at_gaps_and_dots).map_err(Miss::vetoing)?;
    if (grid.rows, grid.cols) != (rows, cols) {
        let found = format!("{}x{}", grid.rows, grid.cols);
        return Err(heading
            .fault(format!(
                "this line says {rows}x{cols}, but the matrix is {found}"
            ))
            .vetoing());
    }
    let grid = Grid {
        notation: Notation::DotsForZero,
        is_sized: true,
        ..grid
    };
    Ok(Some(Found {
        is_signed: true,
        ..Found::new(block, grid)
    }))
}

/// That of `2×3 Matrix{Int64}:` or `2-element Vector{Int64}:`.
fn shape(heading: Piece<'_>) -> Option<(usize, usize)> {
    let (sizes, kind) = heading
        .before(":")?
        .around(" ")
        .filter(|(_, kind)| kind.contains('{'))?;
    // A vector of vectors or of tuples is no column of numbers.
    if kind.contains("Tuple") || kind.contains("{Vector") {
        return None;
    }
    if after_pattern(&sizes, "#-element") == Some("") {
        return Some((sizes.before("-element")?.parse().ok()?, 1));
    }
    let (rows, cols) = sizes.around("×")?;
    rows.parse().ok().zip(cols.parse().ok())
}
