//! A first column that labels the rows, as R, pandas and spreadsheets print one.

use super::{Doubt, Table};
use crate::text::message::miss::Note;
use crate::text::reading::Reading;
use crate::text::source::{Piece, Source};

/// Fewer rows count up by chance too often.
const TELLING_ROWS: usize = 3;
const NAMES_OF_LABELS: [&str; 10] = [
    "id", "index", "idx", "no", "nr", "row", "label", "name", "key", "year",
];

pub(super) fn find(table: Table<'_>, reading: &Reading) -> Option<Doubt> {
    let (rows, cols) = (table.grid.rows, table.grid.cols);
    if !reading.is_loose || cols < 2 {
        return None;
    }
    let is_counting = first_column_counts(table);
    let has_empty_corner = table
        .cells()
        .next()
        .is_some_and(|(_, corner)| corner.is_empty())
        && rows > 1;
    let header = reading
        .header
        .clone()
        .map(|header| Piece::new(table.source, header));
    let has_labels = has_empty_corner
        || header.is_some_and(|header| leaves_labels(header, cols, is_counting))
        || is_counting
            && rows >= TELLING_ROWS
            && (cols == rows + 1 || header.is_some() && cols != rows);
    let row = usize::from(has_empty_corner);
    has_labels.then(|| Doubt {
        row,
        other: table.rewritten(row, str::to_owned).split_off(1),
        cause: "a column of labels",
        remedy: "delete the labels and any header",
    })
}

/// A note on a first column that counts, where nothing else speaks for labels.
pub(in crate::text) fn note_on_labels(source: &Source<'_>, reading: &Reading) -> Option<Note> {
    let grid = &reading.grid;
    let is_table = reading.is_loose && grid.rejoined.is_none() && !grid.cells.is_empty();
    let is_suspect =
        is_table && grid.cols > 1 && grid.rows > TELLING_ROWS && grid.rows != grid.cols;
    (is_suspect && first_column_counts(Table { source, grid })).then(|| Note {
        at: grid.cells[0].start,
        message: "read the first column as entries, although it counts the rows as labels do"
            .into(),
    })
}

fn first_column_counts(table: Table<'_>) -> bool {
    let number = |row: usize| {
        table
            .row(row)
            .next()?
            .trim_matches('"')
            .parse::<usize>()
            .ok()
    };
    let counts_from =
        |first: usize| (0..table.grid.rows).all(|row| number(row) == Some(first + row));
    table.grid.rows > 1 && (counts_from(0) || counts_from(1))
}

/// Whether a header names all columns but the first, or calls the first an index.
fn leaves_labels(header: Piece<'_>, cols: usize, is_counting: bool) -> bool {
    const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
    let is_delimited = header.contains(DELIMITERS);
    let is_separator = |c: char| DELIMITERS.contains(&c) || !is_delimited && c == ' ';
    let names = header
        .split(is_separator)
        .map(|name| name.trim_matches([' ', '"']));
    let names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
    if names.len() == cols {
        return NAMES_OF_LABELS
            .iter()
            .any(|label| label.eq_ignore_ascii_case(names[0]));
    }
    let is_sentence = header.ends_with(':') || header.contains("atrix");
    let is_set_off =
        header.indent().is_some_and(|indent| indent > 0) || header.starts_with(['"', ',', ';']);
    names.len() + 1 == cols
        && !is_sentence
        && (is_counting || is_set_off || is_delimited && cols > 2)
}
