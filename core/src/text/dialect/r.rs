//! R's displays of a matrix and of a vector, with their `[,1]`, `[1,]` and `[1]`.

use crate::text::layout::grid::{Grid, Notation};
use crate::text::layout::{at_gaps, at_gaps_and_dots, from_rows, side_by_side};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::{Dialect, Found, Scope};
use crate::text::source::Piece;
use crate::text::words::spelling::after_pattern;

pub(super) const R: Dialect = Dialect {
    name: "r",
    title: "R",
    prompts: &[">"],
    inert: &["library("],
    displays: &[matrix, vector],
    ..Dialect::BARE
};

fn is_numbered_header(line: &Piece<'_>) -> bool {
    after_pattern(line, "[,#]").is_some()
}

fn is_numbered_row(line: &Piece<'_>) -> bool {
    after_pattern(line, "[#,] ").is_some()
}

/// The rows or the columns may have names instead, but not both: that is a table like any other.
fn matrix<'s>(scope: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let has_numbered_rows = block.lines().take(2).any(|line| is_numbered_row(&line));
    let has_numbered_columns = is_numbered_header(&block);
    if !has_numbered_rows && !has_numbered_columns {
        return Ok(None);
    }
    let is_header = |line: &Piece<'s>| {
        if has_numbered_rows {
            !is_numbered_row(line)
        } else {
            is_numbered_header(line)
        }
    };
    let lines: Vec<Piece<'s>> = block.lines().collect();
    let mut strips = Vec::new();
    let mut earlier_columns = 0;
    for strip in lines.chunk_by(|_, line| !is_header(line)) {
        let header = Some(strip[0]).filter(is_header);
        let rows = &strip[usize::from(header.is_some())..];
        let grid = labelled_rows(rows).map_err(Miss::vetoing)?;
        if let Some(header) = header {
            check_header(header, earlier_columns, grid.cols)?;
        }
        earlier_columns += grid.cols;
        strips.push((strip[0], grid));
    }
    if !has_numbered_rows || is_header(&block) && !has_numbered_columns {
        scope
            .notes
            .push(block.note("skipped the labels of the rows and the columns"));
    }
    let grid = side_by_side(&strips).map_err(Miss::vetoing)?;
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

fn labelled_rows(rows: &[Piece<'_>]) -> Result<Grid, Miss> {
    for (row, number) in rows.iter().zip(1..) {
        if is_numbered_row(row) && !row.starts_with(&format!("[{number},]")) {
            return Err(row.fault(format!(
                "expected the row with the label [{number},]; paste the whole matrix"
            )));
        }
    }
    from_rows(rows, |row| {
        let (_, entries) = row
            .around(" ")
            .ok_or_else(|| row.fault("expected a label and then entries"))?;
        at_gaps_and_dots(entries)
    })
}

fn check_header(header: Piece<'_>, earlier_columns: usize, cols: usize) -> Result<(), Miss> {
    let labels = header.split_whitespace();
    let are_in_order = labels
        .clone()
        .zip(earlier_columns + 1..)
        .all(|(label, number)| label == format!("[,{number}]"));
    if labels.count() == cols && (are_in_order || !is_numbered_header(&header)) {
        return Ok(());
    }
    Err(header
        .fault("this header does not fit the columns below it; paste the whole matrix")
        .vetoing())
}

/// One row, where each line starts with the index of its first entry.
fn vector<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let is_vector = block
        .after("[1] ")
        .is_some_and(|entries| !entries.starts_with('['));
    if !is_vector {
        return Ok(None);
    }
    let mut cells = Vec::new();
    for line in block.lines() {
        let label = format!("[{}]", cells.len() + 1);
        let entries = line
            .after(&label)
            .ok_or_else(|| line.fault(format!("expected the label {label}")))?;
        cells.extend(at_gaps(entries)?.iter().map(|cell| cell.span()));
        line.admit(cells.len())?;
    }
    Ok(Some(Found::new(block, Grid::new(1, cells.len(), cells))))
}
