//! A large table of plain integers, read in one pass and with no span for each cell.
//!
//! It takes only texts that every dialect reads alike, and that raise no doubt and no note. Any
//! other goes the general way, so this changes nothing but the time and the memory.

use crate::Limits;
use crate::field::{Coefficient, Rational};
use crate::limits::Allowance;
use crate::matrix::{ConstantMatrix, Table};

/// A smaller table takes no time either way, and may be a header and little else.
const LEAST_SIDE: usize = 16;

/// The integers of a text.
#[derive(Debug)]
pub(in crate::text) struct Integers {
    pub matrix: ConstantMatrix<Rational>,
    pub least: i64,
    pub greatest: i64,
    /// The first dialect that reads it.
    pub dialect: &'static str,
}

/// The table that a whole text is, if it is one.
pub(in crate::text) fn read(text: &str, limits: &Limits) -> Option<Integers> {
    let text = text.trim_end_matches([' ', '\r', '\n']);
    let (dialect, rows) = match text.strip_prefix("[[") {
        Some(rest) => ("text", nested_rows(rest.strip_suffix("]]")?)?),
        None if text.starts_with('[') => ("text", bracketed_rows(text)?),
        None => (
            "csv",
            text.lines()
                .take(limits.dimension.saturating_add(1))
                .collect(),
        ),
    };
    let mut scanner = Scanner::new(rows.first()?, dialect == "csv")?;
    let cols = scanner.scan(rows[0], limits.dimension)?.len();
    let is_header = scanner
        .row
        .iter()
        .map(Rational::to_small)
        .eq((0..cols as i64).map(Some));
    // Some dialects take `[1 -2 -3]` for a sum.
    let could_be_sum = scanner.row[1.min(cols)..]
        .iter()
        .all(|entry| entry.to_small() < Some(0));
    if rows.len().min(cols) < LEAST_SIDE || is_header || could_be_sum {
        return None;
    }
    Allowance::for_problem(limits)
        .matrix(rows.len() as u64, cols as u64)
        .ok()?;

    let mut table = Table::zero(rows.len(), cols, 1);
    for (i, line) in rows.iter().enumerate() {
        if scanner.scan(line, cols)?.len() < cols {
            return None;
        }
        if scanner.bits() > table.bits() {
            table = widened(&table, scanner.bits(), i);
        }
        table.fill_row(i, &scanner.row);
    }
    let label = |i| table.get::<Rational>(i, 0).to_small();
    let counts_from = |first| (0..rows.len()).all(|i| label(i) == Some(first + i as i64));
    let is_doubtful = counts_from(0) || counts_from(1) || scanner.could_be_thousands();
    (!is_doubtful).then(|| Integers {
        least: scanner.least,
        greatest: scanner.greatest,
        matrix: ConstantMatrix::from_table(table),
        dialect,
    })
}

/// The rows of a list of lists, without its outer two brackets at each end.
fn nested_rows(inside: &str) -> Option<Vec<&str>> {
    let mut rows = Vec::new();
    let mut rest = inside;
    while let Some(end) = memchr::memchr(b']', rest.as_bytes()) {
        rows.push(&rest[..end]);
        let next = rest[end + 1..].strip_prefix(',')?;
        rest = next
            .trim_start_matches([' ', '\r', '\n'])
            .strip_prefix('[')?;
    }
    rows.push(rest);
    rows[0].contains(',').then_some(rows)
}

/// One row in brackets on each line, with gaps between its entries.
fn bracketed_rows(text: &str) -> Option<Vec<&str>> {
    let rows = text
        .lines()
        .map(|line| line.strip_prefix('[')?.strip_suffix(']'));
    rows.collect::<Option<Vec<_>>>()
        .filter(|rows| !rows[0].contains(','))
}

/// The first rows of a table, in wider slots.
fn widened(table: &Table, bits: usize, filled: usize) -> Table {
    let mut wider = Table::zero(table.rows(), table.cols(), bits);
    let mut row = vec![Rational::ZERO; table.cols()];
    for i in 0..filled {
        table.read_row(i, &mut row);
        wider.fill_row(i, &row);
    }
    wider
}

/// Reads rows, whose entries all have the same thing between them.
struct Scanner {
    /// A space stands for any number of them.
    separator: &'static [u8],
    /// The last row.
    row: Vec<Rational>,
    least: i64,
    greatest: i64,
    has_wide_gap: bool,
    has_narrow_gap: bool,
    /// Whether a single space has come before anything but three digits.
    has_narrow_gap_between_entries: bool,
}

impl Scanner {
    fn new(first_row: &str, is_bare: bool) -> Option<Self> {
        let after_entry = first_row
            .trim_start_matches(' ')
            .trim_start_matches(|c: char| c == '-' || c.is_ascii_digit());
        let separators: &[&'static [u8]] = if is_bare {
            &[b", ", b",", b" ", b"\t", b";"]
        } else {
            &[b", ", b",", b" "]
        };
        let separator = separators
            .iter()
            .find(|separator| after_entry.as_bytes().starts_with(separator))?;
        Some(Self {
            separator,
            row: Vec::new(),
            least: 0,
            greatest: 0,
            has_wide_gap: false,
            has_narrow_gap: false,
            has_narrow_gap_between_entries: false,
        })
    }

    /// The entries of a line, unless there are over `most`.
    fn scan(&mut self, line: &str, most: usize) -> Option<&[Rational]> {
        let is_spaced = self.separator == b" ";
        let mut rest = if is_spaced {
            line.trim_matches(' ')
        } else {
            line
        }
        .as_bytes();
        let mut gap = 0;
        self.row.clear();
        while self.row.len() < most {
            let value = integer(&mut rest)?;
            self.row.push(value.into());
            self.least = self.least.min(value);
            self.greatest = self.greatest.max(value);
            self.has_wide_gap |= gap > 1;
            self.has_narrow_gap |= gap == 1;
            self.has_narrow_gap_between_entries |= gap == 1 && !(100..1000).contains(&value);
            if rest.is_empty() {
                return Some(&self.row);
            }
            for &byte in self.separator {
                rest = rest.strip_prefix(&[byte])?;
            }
            if is_spaced {
                gap = 1 + rest.iter().take_while(|&&byte| byte == b' ').count();
                rest = &rest[gap - 1..];
            }
        }
        None
    }

    /// The width of a slot for any entry so far.
    fn bits(&self) -> usize {
        let ends = [self.least, self.greatest].map(|end| Rational::from(end).packed_bits());
        ends.into_iter().flatten().max().unwrap_or(0)
    }

    /// As in `1 200   3 450`.
    fn could_be_thousands(&self) -> bool {
        self.has_wide_gap && self.has_narrow_gap && !self.has_narrow_gap_between_entries
    }
}

/// Takes an integer from the start of a text, if it fits a word and is written in the shortest way.
#[inline]
fn integer(text: &mut &[u8]) -> Option<i64> {
    let is_negative = text.first() == Some(&b'-');
    let digits = &text[usize::from(is_negative)..];
    let mut size = 0u64;
    let mut len = 0;
    while let Some(&digit @ b'0'..=b'9') = digits.get(len) {
        size = size.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        len += 1;
    }
    let is_padded = (len > 1 || is_negative) && digits.first() == Some(&b'0');
    if !(1..=19).contains(&len) || is_padded {
        return None;
    }
    *text = &digits[len..];
    let size = i64::try_from(size).ok()?;
    Some(if is_negative { -size } else { size })
}
