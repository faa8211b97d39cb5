//! Second readings that only the whole grid gives away. Each cell is valid by itself, so the text
//! is refused with both readings, unless the user has named its dialect.

mod labels;
mod numbers;
mod spacing;

pub(super) use labels::note_on_labels;

use super::layout::grid::{Grid, Notation};
use super::message::miss::Miss;
use super::reading::Reading;
use super::source::{Piece, Source};
use crate::printable;

/// This many cells of a row show a reading.
const SHOWN_CELLS: usize = 8;

/// A row as it was read, and as it may have been meant.
struct Doubt {
    row: usize,
    other: Vec<String>,
    /// What the other reading takes the text to have.
    cause: &'static str,
    remedy: &'static str,
}

/// The cells of a reading, as pieces of its text.
#[derive(Clone, Copy)]
struct Table<'s> {
    source: &'s Source<'s>,
    grid: &'s Grid,
}

impl<'s> Table<'s> {
    fn row(self, index: usize) -> impl Iterator<Item = Piece<'s>> + Clone {
        self.grid
            .row(index)
            .iter()
            .map(move |cell| Piece::new(self.source, cell.clone()))
    }

    /// Each cell's row, and its text without quotes.
    fn cells(self) -> impl Iterator<Item = (usize, &'s str)> + Clone {
        (0..self.grid.rows).flat_map(move |i| {
            self.row(i)
                .map(move |cell| (i, cell.text.trim_matches('"')))
        })
    }

    /// A row, with each cell as `rewrite` gives it.
    fn rewritten(self, row: usize, rewrite: impl Fn(&str) -> String) -> Vec<String> {
        self.row(row)
            .map(|cell| rewrite(cell.text.trim_matches('"')))
            .collect()
    }
}

pub(super) fn refuse_second_reading(source: &Source<'_>, reading: &Reading) -> Result<(), Miss> {
    let grid = &reading.grid;
    if grid.cells.is_empty() || grid.rejoined.is_some() || grid.notation == Notation::Flint {
        return Ok(());
    }
    let table = Table { source, grid };
    let doubt = labels::find(table, reading)
        .or_else(|| spacing::find(table))
        .or_else(|| numbers::find(table, reading));
    let Some(Doubt {
        row,
        other,
        cause,
        remedy,
    }) = doubt
    else {
        return Ok(());
    };
    let as_read = listed(&table.rewritten(row, str::to_owned));
    let message = format!(
        "this row has two readings: {as_read}, or with {cause}, {}. For the first, give `--from {}`; for the second, {remedy}",
        listed(&other),
        reading.dialect
    );
    Err(Miss::fault(grid.row(row)[0].start, message))
}

fn listed(cells: &[String]) -> String {
    let shown: Vec<String> = cells
        .iter()
        .take(SHOWN_CELLS)
        .map(|cell| printable(cell, 24))
        .collect();
    let more = if cells.len() > SHOWN_CELLS {
        " | …"
    } else {
        ""
    };
    format!("[{}{more}]", shown.join(" | "))
}
