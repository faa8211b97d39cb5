//! Cutting a text into rows and a row into cells.

use super::grid::{Grid, ZERO_DOTS};
use crate::limits::Allowance;
use crate::text::message::miss::Miss;
use crate::text::source::Piece;
use crate::text::words::spelling::{
    DECIMAL_COMMA_ADVICE, MINUS, MIXED_NUMBER_ADVICE, head, is_digits, is_integer, is_operator,
    starts_with_fraction,
};

pub(in crate::text) type Cells<'s> = Result<Vec<Piece<'s>>, Miss>;

/// Cuts each row into cells, which must be as many in each.
pub(in crate::text) fn from_rows<'s>(
    rows: &[Piece<'s>],
    cells_of: impl Fn(Piece<'s>) -> Cells<'s>,
) -> Result<Grid, Miss> {
    let mut spans = Vec::new();
    let mut cols = 0;
    for (i, &row) in rows.iter().enumerate() {
        let cells = cells_of(row)?;
        if i == 0 {
            cols = cells.len();
            row.admit(rows.len().saturating_mul(cols))?;
        } else if cells.len() != cols {
            let lengths = format!(
                "row {} has length {}, but row 1 has length {cols}",
                i + 1,
                cells.len()
            );
            let cause = cause_of_misfit([rows[0], row], i == 1, cells.len() == cols + 1);
            return Err(
                row.fault(cause.map_or(lengths.clone(), |cause| format!("{lengths}; {cause}")))
            );
        }
        spans.extend(cells.iter().map(|cell| cell.span()));
    }
    Ok(Grid::new(rows.len(), cols, spans))
}

/// Why a row may have another length than the first.
fn cause_of_misfit(rows: [Piece<'_>; 2], is_second: bool, is_one_longer: bool) -> Option<String> {
    let first_words: Vec<&str> = rows[0].split_whitespace().take(4).collect();
    let could_be_shape =
        (2..=3).contains(&first_words.len()) && first_words.iter().all(|word| is_digits(word));
    let causes = [
        rows.iter().find_map(|row| doubtful_number_in(row)),
        (is_second && is_one_longer)
            .then_some("if row 1 is a header above rows with labels, delete both"),
        (is_second && could_be_shape).then_some("if row 1 gives the shape, delete it"),
    ];
    let causes: Vec<&str> = causes.into_iter().flatten().collect();
    (!causes.is_empty()).then(|| causes.join("; "))
}

/// The advice for a row with a number that its separators may have cut in two.
pub(super) fn doubtful_number_in(row: &str) -> Option<&'static str> {
    let words: Vec<&str> = head(row, 400).split([' ', '\t', ';', '[', ']']).collect();
    let has_comma = |word: &&str| {
        word.trim_end_matches(',')
            .split_once(',')
            .is_some_and(|(units, rest)| is_integer(units) && rest.split(',').all(is_digits))
    };
    let is_mixed = |pair: &[&str]| is_integer(pair[0]) && starts_with_fraction(pair[1]);
    let has_thousands =
        |pair: &[&str]| is_integer(pair[0]) && pair[1].len() == 3 && is_digits(pair[1]);
    if words.len() > 1 && words.iter().any(has_comma) {
        Some(DECIMAL_COMMA_ADVICE)
    } else if words.windows(2).any(is_mixed) {
        Some(MIXED_NUMBER_ADVICE)
    } else {
        words
            .windows(2)
            .any(has_thousands)
            .then_some("write no gaps between groups of thousands")
    }
}

/// One matrix from the strips that a system has cut it into, each with the line that introduces it.
pub(in crate::text) fn side_by_side(strips: &[(Piece<'_>, Grid)]) -> Result<Grid, Miss> {
    let rows = strips.first().map_or(0, |(_, grid)| grid.rows);
    let mut cols = 0;
    for (heading, grid) in strips {
        if grid.rows != rows {
            return Err(heading.fault(format!(
                "these columns have {} rows, and the first {rows}",
                grid.rows
            )));
        }
        cols += grid.cols;
        heading.admit(rows.saturating_mul(cols))?;
    }
    let row = |i: usize| {
        strips
            .iter()
            .flat_map(move |(_, grid)| grid.row(i))
            .cloned()
    };
    Ok(Grid::new(rows, cols, (0..rows).flat_map(row).collect()))
}

/// The zero matrix of a shape that `place` states.
pub(in crate::text) fn zeros(place: Piece<'_>, rows: u64, cols: u64) -> Result<Grid, Miss> {
    let shape = Allowance::for_problem(&place.source.limits).matrix(rows, cols);
    let (rows, cols) = shape.map_err(|error| Miss::limit(place.start(), error))?;
    Ok(Grid {
        is_sized: true,
        ..Grid::new(rows, cols, Vec::new())
    })
}

pub(in crate::text) fn at_commas(row: Piece<'_>) -> Cells<'_> {
    row.list(b',')
}

/// The cells between the gaps that belong to no operator: `x - 1` is one, and `x -1` is two.
/// SageMath's bar between blocks is a gap too.
pub(in crate::text) fn at_gaps(row: Piece<'_>) -> Cells<'_> {
    let is_gap = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\n' | b'|');
    let has_operators = !row.source.entries.are_tokens();
    let bytes = row.as_bytes();
    let mut cells = Vec::new();
    let mut start = 0;
    let mut at = 0;
    while let Some(skipped) = bytes[at..]
        .iter()
        .position(|byte| is_gap(byte) || matches!(byte, b'(' | b'[' | b'{' | b'"'))
    {
        at += skipped;
        match bytes[at..] {
            [b' ', b'+' | b'-', b' ', ..] if has_operators => at += 3,
            [b'(' | b'[' | b'{' | b'"', ..] => at = row.closer(at)? + 1,
            _ => {
                let gap = at;
                at += bytes[at..].iter().take_while(|byte| is_gap(byte)).count();
                if !(has_operators && joins(&row[start..gap], &row[at..])) {
                    row.admit(cells.len())?;
                    cells.push(row.part(&row.text[start..gap]));
                    start = at;
                }
            }
        }
    }
    cells.extend(Some(row.part(&row.text[start..])).filter(|last| !last.is_empty()));
    refuse_dashes(&cells).map(|()| cells)
}

/// Like [`at_gaps`], but a dot that stands alone is a cell.
pub(in crate::text) fn at_gaps_and_dots(row: Piece<'_>) -> Cells<'_> {
    let mut cells = Vec::new();
    let mut start = row.start();
    for dot in row
        .text
        .split(' ')
        .filter(|word| ZERO_DOTS.contains(word))
        .map(|word| row.part(word))
    {
        cells.extend(at_gaps(Piece::new(row.source, start..dot.start()))?);
        row.admit(cells.len())?;
        cells.push(dot);
        start = dot.span().end;
    }
    cells.extend(at_gaps(Piece::new(row.source, start..row.span().end))?);
    Ok(cells)
}

/// Whether an operator reaches across the gap between these two.
fn joins(before: &str, after: &str) -> bool {
    let mut ahead = after.chars();
    let is_binary = match ahead.next() {
        Some(sign) if sign == '+' || MINUS.contains(&sign) => {
            ahead.next().is_some_and(char::is_whitespace)
        }
        next => next.is_some_and(is_operator),
    };
    is_binary || before.trim_end().ends_with(is_operator)
}

/// Among bare integers, a dash that stands alone is an empty block of a table of shifts.
fn refuse_dashes(cells: &[Piece<'_>]) -> Result<(), Miss> {
    let is_plain = |c: char| c.is_ascii_digit() || c.is_whitespace() || MINUS.contains(&c);
    if !cells.iter().all(|cell| cell.chars().all(is_plain)) {
        return Ok(());
    }
    let message = "this dash could be a minus sign or an entry; close the gaps around it, or use `--entries shifts`";
    cells
        .iter()
        .find(|cell| cell.contains(char::is_whitespace))
        .map_or(Ok(()), |cell| Err(cell.fault(message)))
}

/// The lines that are not blank. A line goes on in the next when an operator joins the two, or when
/// `goes_on` says so of it.
pub(in crate::text) fn unwrapped_lines<'s>(
    block: Piece<'s>,
    goes_on: fn(&str) -> bool,
) -> Cells<'s> {
    let has_operators = !block.source.entries.are_tokens();
    let mut lines: Vec<Piece<'s>> = Vec::new();
    for line in block.lines() {
        // A line of a table may start with a dash or a sign.
        let resumes = line.starts_with("+ ") || line.starts_with(['*', '/', '^']);
        match lines.last_mut() {
            Some(last)
                if goes_on(last) || has_operators && (resumes || last.ends_with(is_operator)) =>
            {
                *last = Piece::new(block.source, last.start()..line.span().end);
            }
            _ => {
                block.admit(lines.len())?;
                lines.push(line);
            }
        }
    }
    Ok(lines)
}
