//! Cells that stand closer together than the others, and would make sense as one: `0,5, 1,5` or
//! `1/2 s   1`.

use super::{Doubt, Table};
use crate::text::source::Piece;
use crate::text::words::spelling::{MINUS, Span, is_digits, is_integer, starts_with_fraction};

/// The separators that may lie within an entry, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Joint {
    Comma,
    /// One that does not break a line.
    SpecialSpace,
    Space,
}

/// What several cells would be as one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Union {
    DecimalComma,
    Thousands,
    MixedNumber,
    Product,
    Sum,
}

impl Union {
    fn of(left: &str, joint: Joint, right: &str) -> Option<Self> {
        let last_term = left
            .rsplit(|c: char| c == '+' || MINUS.contains(&c))
            .next()
            .unwrap_or(left)
            .trim();
        let leading_digits = right.bytes().take_while(u8::is_ascii_digit).count();
        let is_short = is_digits(last_term) && last_term.len() <= 3 && !last_term.starts_with('0');
        let goes_on_a_group = last_term.len() == 3 && is_digits(last_term);
        if leading_digits == 3 && (is_short || goes_on_a_group) && !right.contains('/') {
            Some(Self::Thousands)
        } else if joint == Joint::Comma {
            (is_digits(last_term) && leading_digits > 0 && !right.contains(['/', '.']))
                .then_some(Self::DecimalComma)
        } else if is_integer(left) && is_proper_fraction(right) {
            Some(Self::MixedNumber)
        } else if right.starts_with(|c: char| c.is_alphabetic() || c == '(') {
            let is_coefficient = left.ends_with(')') || !last_term.contains(char::is_alphabetic);
            (is_coefficient && !["0", "1"].contains(&left)).then_some(Self::Product)
        } else {
            let is_signed = right.starts_with(|c| c == '+' || MINUS.contains(&c));
            (is_signed && left.contains(char::is_alphabetic)).then_some(Self::Sum)
        }
    }

    /// What stands between the parts when they are written as one entry.
    fn link(self, left: &str) -> &'static str {
        match self {
            Self::DecimalComma => ".",
            Self::Thousands | Self::Sum => "",
            Self::MixedNumber if left.starts_with(MINUS) => "-",
            Self::MixedNumber => "+",
            Self::Product => "*",
        }
    }

    fn cause_and_remedy(self, joint: Joint) -> (&'static str, &'static str) {
        match self {
            Self::DecimalComma => ("decimal commas", "write points"),
            Self::Thousands if joint == Joint::Comma => (
                "groups of thousands",
                "leave out those commas, and write a point for a decimal comma",
            ),
            Self::Thousands => ("groups of thousands", "close those gaps"),
            Self::MixedNumber => ("mixed numbers", "write each as one fraction"),
            Self::Product | Self::Sum => ("gaps within entries", "put commas between the entries"),
        }
    }
}

fn is_proper_fraction(text: &str) -> bool {
    let is_below = |(above, below): (&str, &str)| (above.len(), above) < (below.len(), below);
    let number = text
        .split(|c: char| !c.is_ascii_digit() && c != '/')
        .next()
        .unwrap_or(text);
    starts_with_fraction(text) && number.split_once('/').is_some_and(is_below)
        || text.starts_with(|c: char| c.is_numeric() && !c.is_ascii())
}

pub(super) fn find(table: Table<'_>) -> Option<Doubt> {
    if table.grid.is_sized || table.grid.cols < 2 || table.source.entries.are_tokens() {
        return None;
    }
    let mut joints = gaps(table).map(|gap| joint_at(table, gap));
    let joint = joints.clone().flatten().min()?;
    let stands_out = joint == Joint::SpecialSpace || joints.any(|other| other != Some(joint));
    let by_spacing = if stands_out {
        join_rows(table, joint)
    } else {
        None
    };
    by_spacing
        .filter(|_| !is_aligned(table, joint))
        .or_else(|| split_column(table, joint))
        .or_else(|| padded_group(table))
}

/// One column with `1,200` or `0,25` in every row, where no other separator shows what the commas
/// are.
fn split_column(table: Table<'_>, joint: Joint) -> Option<Doubt> {
    if table.grid.cols != 2 || table.grid.rows < 2 || joint == Joint::Space {
        return None;
    }
    let column = |col: usize| table.cells().skip(col).step_by(2).map(|(_, cell)| cell);
    let units = |cell: &str| cell.bytes().take_while(u8::is_ascii_digit).count();
    let are_thousands = column(0).all(|cell| cell.trim_start_matches(MINUS).len() < 3)
        && column(1).all(|cell| units(cell) == 3);
    let are_hundredths = column(0).all(|cell| cell.trim_start_matches(MINUS) == "0")
        && column(1).any(|cell| units(cell) > 1);
    if are_thousands || are_hundredths {
        join_rows(table, joint)
    } else {
        None
    }
}

/// What lies between the cells of each row.
fn gaps(table: Table<'_>) -> impl Iterator<Item = Span> + Clone {
    (0..table.grid.rows).flat_map(move |row| {
        table
            .grid
            .row(row)
            .windows(2)
            .map(|pair| pair[0].end..pair[1].start)
    })
}

fn joint_at(table: Table<'_>, gap: Span) -> Option<Joint> {
    match table.source.text().as_bytes().get(gap.clone())? {
        b"," => Some(Joint::Comma),
        b" " => Some(Joint::Space),
        b"  " | b"   " => {
            let is_one_character = table.source.original.get(gap)?.chars().count() == 1;
            is_one_character.then_some(Joint::SpecialSpace)
        }
        _ => None,
    }
}

/// The reading in which every such joint lies within an entry, if that gives a matrix.
fn join_rows(table: Table<'_>, joint: Joint) -> Option<Doubt> {
    let mut doubt = None;
    let mut width = None;
    for row in 0..table.grid.rows {
        let (entries, union) = join_row(table, row, joint)?;
        if *width.get_or_insert(entries.len()) != entries.len() {
            return None;
        }
        if let Some(union) = union.filter(|_| doubt.is_none()) {
            let (cause, remedy) = union.cause_and_remedy(joint);
            doubt = Some(Doubt {
                row,
                other: entries,
                cause,
                remedy,
            });
        }
    }
    doubt
}

/// A row's entries once its cells are joined, and the first union among them.
fn join_row(table: Table<'_>, row: usize, joint: Joint) -> Option<(Vec<String>, Option<Union>)> {
    let mut entries: Vec<String> = Vec::new();
    let mut first_union = None;
    let mut previous: Option<(Piece<'_>, Option<Union>)> = None;
    for cell in table.row(row) {
        let joined = previous
            .filter(|(left, _)| joint_at(table, left.span().end..cell.start()) == Some(joint));
        let Some((left, earlier)) = joined else {
            entries.push(cell.text.into());
            previous = Some((cell, None));
            continue;
        };
        let union = Union::of(&left, joint, &cell)?;
        // A number has one decimal comma, and none after commas between its thousands.
        if joint == Joint::Comma
            && earlier.is_some()
            && (earlier, union) != (Some(Union::Thousands), Union::Thousands)
        {
            return None;
        }
        entries.last_mut()?.extend([union.link(&left), cell.text]);
        first_union = first_union.or(Some(union));
        previous = Some((cell, Some(union)));
    }
    Some((entries, first_union))
}

/// Whether padding explains the wider gaps: each column is as narrow as its longest cell allows, or
/// all have one width.
fn is_aligned(table: Table<'_>, joint: Joint) -> bool {
    let Table { source, grid } = table;
    let width = |span: Span| source.original.get(span).map(|text| text.chars().count());
    let pitches = |row: usize, edge: fn(&Span) -> usize| {
        grid.row(row)
            .windows(2)
            .map(move |pair| width(edge(&pair[0])..edge(&pair[1])))
    };
    let lines_up = |edge: fn(&Span) -> usize| {
        (1..grid.rows).all(|row| pitches(row, edge).eq(pitches(0, edge)))
    };
    let is_narrow_somewhere = |col: usize| {
        (0..grid.rows).any(|row| {
            joint_at(table, grid.row(row)[col - 1].end..grid.row(row)[col].start) == Some(joint)
        })
    };
    let pitch = pitches(0, |cell| cell.end).next().flatten();
    let first_is_padded = |row: usize| {
        let first = &grid.row(row)[0];
        let start = source.text()[..first.start].trim_end_matches(' ').len();
        width(start..first.end).map(|padded| padded + 1) >= pitch
    };
    let has_one_width = pitches(0, |cell| cell.end).all(|other| other == pitch)
        && (0..grid.rows).any(first_is_padded);
    let is_tight = (1..grid.cols).all(is_narrow_somewhere);
    lines_up(|cell| cell.end) && (has_one_width || is_tight)
        || lines_up(|cell| cell.start) && is_tight
}

/// A cell such as the `050` of `3,050`, which nobody writes for 50 unless all cells are padded.
fn padded_group(table: Table<'_>) -> Option<Doubt> {
    let bytes = table.source.text().as_bytes();
    let has_leading_zero = |cell: &Span| matches!(bytes[cell.clone()], [b'0', b'0'..=b'9', ..]);
    let index = table.grid.cells.iter().position(has_leading_zero)?;
    let (row, col) = (index / table.grid.cols, index % table.grid.cols);
    let [left, right] = [col.checked_sub(1)?, col].map(|col| table.grid.row(row)[col].clone());
    let joint = joint_at(table, left.end..right.start)?;
    if table
        .grid
        .cells
        .iter()
        .all(|cell| cell.len() >= right.len())
    {
        return None;
    }
    let mut other = table.rewritten(row, str::to_owned);
    let group = other.remove(col);
    let union = Union::of(&other[col - 1], joint, &group)?;
    let link = union.link(&other[col - 1]);
    other[col - 1].extend([link, &group]);
    let (cause, remedy) = union.cause_and_remedy(joint);
    Some(Doubt {
        row,
        other,
        cause,
        remedy,
    })
}
