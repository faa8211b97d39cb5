//! Lines of cells between tabs, semicolons, commas or gaps.

use super::cells::Cells;
use super::grid::Grid;
use super::printed::parted_in_two;
use super::{at_gaps, from_rows, unwrapped_lines};
use crate::text::message::miss::{Attempt, Miss, Note};
use crate::text::source::Piece;
use crate::text::words::spelling::{MINUS, Span, head, is_digits, names};

pub(in crate::text) fn table(block: Piece<'_>) -> Attempt<Grid> {
    if is_code(block) {
        return Ok(None);
    }
    block.remember("table", || {
        refuse_bullets(block)?;
        let mut lines = unwrapped_lines(block, |_| false)?;
        let is_empty = |line: &Piece<'_>| {
            line.chars()
                .all(|c| ",;\"".contains(c) || c.is_whitespace())
        };
        let empty_row = lines
            .iter()
            .find(|line| is_empty(line))
            .map(|line| line.note("skipped a row of empty cells"));
        lines.retain(|line| !is_empty(line));
        if lines.is_empty() {
            return Err(block.fault("there is no matrix: every cell is empty"));
        }
        let grid = match delimiter(&lines)? {
            Some(delimiter) => delimited(&lines, delimiter)?,
            None => spaced(&lines)?,
        };
        let indented = leading_tabs(&lines)?;
        let header = header_among_rows(&grid, block);
        let parted = parted_in_two(&lines);
        Ok(Some(
            grid.with_note(empty_row)
                .with_note(indented)
                .with_note(header)
                .with_note(parted),
        ))
    })
}

/// Whether the start has what no entry has: an assignment, a list, a frame or a call.
fn is_code(block: Piece<'_>) -> bool {
    let start = head(block.text, 4096);
    let is_call = |(name, after): (&str, &str)| {
        after.starts_with('[') || name != "Mod" && name.len() > 1 && after.starts_with('(')
    };
    let starts_row = |line: &str| line.trim_start().starts_with(['[', '{', '|', '<']);
    start.contains(['=', ':', '&'])
        || block.ends_with('$')
        || start.contains("^{") && !start.contains([',', ';', '\t'])
        || start.lines().any(starts_row)
        || names(start).any(is_call)
        || block.inside("(").is_some()
}

/// The marks of a list would pass for signs.
fn refuse_bullets(block: Piece<'_>) -> Result<(), Miss> {
    let is_list_with = |bullet: &&str| block.lines().all(|line| line.starts_with(bullet));
    let has_rows = block.contains('\n') && !block.source.entries.are_tokens();
    if has_rows && ["- ", "– ", "+ ", "* ", "• "].iter().any(is_list_with) {
        let advice =
            "this could be a sign or the bullet of a list; delete the bullets, or close the gap";
        return Err(block.fault(advice).vetoing());
    }
    Ok(())
}

/// Tabs before a row are empty cells, which is harmless only if every row has as many.
fn leading_tabs(lines: &[Piece<'_>]) -> Attempt<Note> {
    let tabs = |line: &Piece<'_>| {
        let indent = line.start() - line.indent()?..line.start();
        Some(line.source.text()[indent].matches('\t').count())
    };
    let Some(count) = lines.iter().find_map(tabs) else {
        return Ok(None);
    };
    match lines.iter().find(|line| tabs(line).is_some_and(|other| other != count)) {
        Some(line) => Err(line.fault(
            "this row and the first start in different columns; write 0 for zero, and delete any header and labels",
        )),
        None => Ok((count > 0).then(|| lines[0].note("skipped an empty column"))),
    }
}

fn delimiter(lines: &[Piece<'_>]) -> Result<Option<u8>, Miss> {
    let first = lines[0];
    let parts_at = |delimiter| Ok::<_, Miss>(cells(first, delimiter)?.len() > 1);
    if parts_at(b';')? && parts_at(b',')? {
        let message = "this has both commas and semicolons; if the semicolons end rows, put the matrix in \
            brackets, and write no decimal commas";
        return Err(first.fault(message));
    }
    for delimiter in *b";,\t" {
        if parts_at(delimiter)? {
            return Ok(Some(delimiter));
        }
    }
    // `1 2;` is a row of MATLAB's, and `x;` a column beside an empty one.
    Ok(first.ends_with(',').then_some(b','))
}

/// The cells of a line, without the empty ones at its end.
fn cells(line: Piece<'_>, delimiter: u8) -> Cells<'_> {
    let mut cells = line.parts(delimiter)?;
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Ok(cells)
}

fn delimited(lines: &[Piece<'_>], delimiter: u8) -> Result<Grid, Miss> {
    let is_padding = |c: char| c == char::from(delimiter) || c == ' ';
    let count_in = |padding: &str| padding.bytes().filter(|&byte| byte == delimiter).count();
    let leading = |line: &Piece<'_>| {
        count_in(&line[..line.len() - line.trim_start_matches(is_padding).len()])
    };
    let empty_columns = lines.iter().map(leading).min().unwrap_or(0);
    let grid =
        from_rows(lines, |line| {
            let line = if delimiter == b';' {
                line
            } else {
                line.before(";").unwrap_or(line)
            };
            let cells = cells(line, delimiter)?.split_off(empty_columns);
            match cells
                .iter()
                .find(|cell| memchr::memchr(b'\t', cell.as_bytes()).is_some())
            {
                Some(cell) => Err(cell
                    .fault("this has both tabs and commas or semicolons; write no decimal commas")),
                None => Ok(cells),
            }
        })?;
    let is_padded = empty_columns > 0
        || lines
            .iter()
            .all(|line| line.ends_with(char::from(delimiter)));
    Ok(grid.with_note(is_padded.then(|| lines[0].note("skipped an empty column"))))
}

fn spaced(lines: &[Piece<'_>]) -> Result<Grid, Miss> {
    let grid = from_rows(lines, |line| {
        at_gaps(line.part(line.text.trim_end_matches(';')))
    })?;
    let cell = |index: usize| Piece::new(lines[0].source, grid.cells[index].clone());
    let is_number = |index| is_digits(cell(index).trim_start_matches(MINUS));
    let starts_with_digit = |index| cell(index).starts_with(|c: char| c.is_ascii_digit());
    let is_label = |index| {
        cell(index).ends_with(['.', ')']) && is_digits(cell(index).trim_matches(['(', ')', '.']))
    };
    if grid.cols > 1
        && (0..grid.cells.len()).all(|index| is_label(index) == (index % grid.cols == 0))
    {
        return Err(cell(0)
            .fault("this looks like the number of a row; delete these numbers")
            .at_the_end());
    }
    // Lines such as `5 x` or `x -1` are also single polynomials. For one line, the dialects that
    // read a polynomial raise that doubt themselves.
    let is_clear = grid.rows == 1
        || grid.cols <= 1
        || lines[0].source.entries.are_tokens()
        || (0..grid.cells.len()).any(|index| index % grid.cols != 0 && starts_with_digit(index))
        || (0..grid.cells.len()).all(is_number);
    let doubt = "this could be a new entry or part of the one before; use commas, or write `*`";
    if is_clear {
        Ok(grid)
    } else {
        Err(cell(1).fault(doubt))
    }
}

/// A note if the first row could describe the others: their shape, or the numbers or names of their
/// columns.
fn header_among_rows(grid: &Grid, block: Piece<'_>) -> Option<Note> {
    let text = |cell: &Span| &block.source.text()[cell.clone()];
    let number = |cell: &Span| text(cell).parse::<usize>().ok();
    let below = grid.rows - 1;
    let (first_row, others) = grid.cells.split_at(grid.cols);
    let are_names = first_row
        .iter()
        .all(|cell| Piece::new(block.source, cell.clone()).as_name().is_some());
    let numbers: Option<Vec<usize>> = first_row.iter().map(number).collect();
    let likeness = match numbers.as_deref() {
        _ if below < 2 => return None,
        None if are_names
            && !others
                .iter()
                .any(|cell| text(cell).contains(char::is_alphabetic)) =>
        {
            "names"
        }
        Some(&[rows, cols, _]) if (rows, cols) == (below, grid.cols) => "the shape",
        Some(&[rows, cols]) if (rows, cols) == (below, grid.cols) => {
            "the shape; if it is one, as in 4ti2, use `--from 4ti2`"
        }
        Some(&[rows, cols, count]) if count == below => {
            let is_inside =
                |cell, size| number(cell).is_some_and(|index| (1..=size).contains(&index));
            let are_places = others
                .chunks(3)
                .all(|line| is_inside(&line[0], rows) && is_inside(&line[1], cols));
            are_places.then_some("the shape of a sparse matrix")?
        }
        Some(numbers @ [0, 1, 2, ..]) if numbers.iter().copied().eq(0..grid.cols) => {
            "the columns' numbers"
        }
        _ => return None,
    };
    Some(block.note(format!(
        "read this line as a row, although it looks like a header with {likeness}"
    )))
}
