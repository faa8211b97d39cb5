//! The files of 4ti2, and LinBox's dense ones: `ROWS COLUMNS` on a line above the rows.

use crate::text::layout::grid::Grid;
use crate::text::layout::{at_gaps, from_rows, zeros};
use crate::text::message::miss::Attempt;
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::spelling::is_digits;

pub(super) const FOUR_TI_TWO: Dialect = Dialect {
    name: "4ti2",
    title: "4ti2 or LinBox",
    displays: &[matrix],
    ..Dialect::BARE
};

fn matrix<'s>(scope: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let mut lines = block.lines();
    let header = lines.next().unwrap_or(block);
    let Some([rows, cols]) = shape(&header) else {
        return Ok(None);
    };
    let first_len = lines
        .clone()
        .next()
        .map(|line| line.split_whitespace().count() as u64);
    // Above two columns or above nothing, the line is as likely a row.
    let is_evident = first_len == Some(cols) && cols != 2;
    if !is_evident && !scope.is_announced {
        return Ok(None);
    }
    let lines = Vec::from_iter(lines);
    let grid = from_rows(&lines, at_gaps)?;
    if lines.is_empty() && rows.min(cols) == 0 {
        return Ok(Some(Found::new(block, zeros(header, rows, cols)?)));
    }
    if [grid.rows as u64, grid.cols as u64] != [rows, cols] {
        let message = format!(
            "if this line gives the shape, it says {rows}x{cols}, but the rows below it make {}x{}",
            grid.rows, grid.cols
        );
        return Err(header.fault(message).at_the_end());
    }
    Ok(Some(Found::new(
        block,
        Grid {
            is_sized: true,
            ..grid
        },
    )))
}

fn shape(line: &str) -> Option<[u64; 2]> {
    let (rows, cols) = line.split_once([' ', '\t'])?;
    let size = |word: &str| word.parse().ok().filter(|_| is_digits(word));
    Some([size(rows)?, size(cols.trim_start())?])
}
