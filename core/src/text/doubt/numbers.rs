//! Numbers as accountants and coding theorists write them, which also have a value in mathematics.

use super::{Doubt, Table};
use crate::text::reading::Reading;
use crate::text::ring::entries::Entries;
use crate::text::words::spelling::{MINUS, is_decimal, is_digits};

pub(super) fn find(table: Table<'_>, reading: &Reading) -> Option<Doubt> {
    if table.grid.cells.len() < 2 {
        return None;
    }
    negative_in_parentheses(table, reading)
        .or_else(|| points_between_thousands(table, reading))
        .or_else(|| packed_digits(table))
}

/// `011` for a row of three entries, as coding theorists write it.
fn packed_digits(table: Table<'_>) -> Option<Doubt> {
    let (_, first) = table.cells().next()?;
    let fits = |(_, cell): (usize, &str)| is_digits(cell) && cell.len() == first.len();
    if table.grid.cols != 1
        || first.len() < 3
        || table.source.entries != Entries::Polynomials
        || !table.cells().all(fits)
    {
        return None;
    }
    let is_padded = table.cells().any(|(_, cell)| cell.starts_with('0'));
    let are_bits = table
        .cells()
        .all(|(_, cell)| cell.trim_matches(['0', '1']).is_empty());
    (is_padded || are_bits).then(|| Doubt {
        row: 0,
        other: first.chars().map(String::from).collect(),
        cause: "an entry for each digit",
        remedy: "put spaces between the digits",
    })
}

/// `(22)` for -22.
fn negative_in_parentheses(table: Table<'_>, reading: &Reading) -> Option<Doubt> {
    fn inside(cell: &str) -> Option<&str> {
        cell.strip_prefix('(')?
            .strip_suffix(')')
            .filter(|number| is_decimal(number.trim()))
    }
    memchr::memchr(b'(', table.source.text().as_bytes())?;
    let (row, _) = table.cells().find(|(_, cell)| inside(cell).is_some())?;
    // Code may put every entry in parentheses.
    if !reading.is_loose && table.cells().all(|(_, cell)| cell.starts_with('(')) {
        return None;
    }
    Some(Doubt {
        row,
        other: table.rewritten(row, |cell| {
            inside(cell).map_or(cell.into(), |number| format!("-{number}"))
        }),
        cause: "parentheses for negative numbers",
        remedy: "write minus signs",
    })
}

/// `1.200` for 1200, in a table where no number shows that the point is a decimal one.
fn points_between_thousands(table: Table<'_>, reading: &Reading) -> Option<Doubt> {
    let fits = |cell: &str| {
        let unsigned = cell.trim_start_matches(MINUS);
        let mut groups = unsigned.split('.');
        let leading = groups.next().unwrap_or("");
        let has_point = leading.len() < unsigned.len();
        is_digits(leading)
            && leading.len() <= 3
            && !(has_point && leading.starts_with('0'))
            && groups.all(|group| group.len() == 3 && is_digits(group))
    };
    if !reading.is_loose
        || !table.source.text().contains('.')
        || !table.cells().all(|(_, cell)| fits(cell))
    {
        return None;
    }
    let (row, _) = table.cells().find(|(_, cell)| cell.contains('.'))?;
    Some(Doubt {
        row,
        other: table.rewritten(row, |cell| cell.replace('.', "")),
        cause: "points between groups of thousands",
        remedy: "delete the points",
    })
}
