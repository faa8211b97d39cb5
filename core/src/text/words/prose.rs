//! Words around a matrix, and whether they could change what it means.

use super::spelling::{after_pattern, is_name_character};

/// What programs and spreadsheets put where they have no number.
const NON_NUMBERS: &str = "nan inf infty infinity complexinfinity indeterminate oo zoo na nat none null nil \
    nothing missing undef undefined true false wahr falsch vrai faux yes no mod error";
/// A spreadsheet turns `1/2` into a date, in the language of its user.
const MONTHS: &str = "jan feb mar apr may jun jul aug sep sept oct nov dec mär mrz mai okt dez janv févr \
    mars avr juin juil août déc ene abr ago dic";
/// The starts of the words that say that a matrix is not what is written.
const OPERATIONS: &str = "transpos invers invert adjoint adjugate conjugat multipl divid scal negat subtract \
    swap exchang replac permut revers doubl halv squared cubed reciproc thousand million percent columnwise \
    column-major triangle normali transponi traspuest traspost opposite";
const SHORT_OPERATIONS: &str =
    "times plus minus twice half add added adding except power factor tenths hundredths";
const OPERATION_PHRASES: [&str; 9] = [
    "by column",
    "as column",
    "is a column",
    "columns are",
    "column vectors",
    "square of",
    "cube of",
    "third of",
    "quarter of",
];
/// A number after one of these describes a matrix, or names a column, and changes nothing.
const COUNTED: &str = "size degree rank dimension characteristic order column col";

fn is_listed(word: &str, list: &str) -> bool {
    // The lists are in Latin-1, and Unicode's table of cases would add 1% to the WebAssembly.
    let lower = |c: char| match u8::try_from(c) {
        Ok(capital @ (b'A'..=b'Z' | 0xc0..=0xde)) => char::from(capital + 32),
        _ => c,
    };
    let word: String = word.chars().map(lower).collect();
    list.split_whitespace().any(|listed| listed == word)
}

/// Whether a word is never the variable, unless it is declared as that.
pub(in crate::text) fn is_non_number(word: &str) -> bool {
    marks_a_gap(word) || is_listed(word, MONTHS)
}

/// Whether a word stands for a value that is missing or infinite.
pub(in crate::text) fn marks_a_gap(word: &str) -> bool {
    is_listed(word, NON_NUMBERS)
}

/// The first words of a line that name an operation.
pub(in crate::text) fn operation_in(line: &str) -> Option<&str> {
    let is_operation = |word: &&str| {
        let lowercase = word.to_ascii_lowercase();
        is_listed(word, SHORT_OPERATIONS)
            || OPERATIONS
                .split_whitespace()
                .any(|start| lowercase.starts_with(start))
    };
    let phrase = || {
        let lowercase = line.to_ascii_lowercase();
        OPERATION_PHRASES
            .into_iter()
            .find(|phrase| lowercase.contains(phrase))
    };
    line.split(|c: char| !c.is_alphabetic() && c != '-')
        .find(is_operation)
        .or_else(phrase)
}

/// The shape that a line states, as in `3x4`, `3 × 4` or `3 by 4`, and those words.
pub(in crate::text) fn shape_in(line: &str) -> Option<((u64, u64), &str)> {
    let patterns = ["#x#", "# x #", "#×#", "# × #", "# by #", "#-by-#"];
    numbers(line).find_map(|(_, from_number)| {
        let after = patterns
            .iter()
            .find_map(|pattern| after_pattern(from_number, pattern))?;
        let words = &from_number[..from_number.len() - after.len()];
        let mut sizes = words
            .split(|c: char| !c.is_ascii_digit())
            .filter_map(|size| size.parse().ok());
        Some(((sizes.next()?, sizes.next()?), words))
    })
}

/// Whether a line has a number that is no shape, no part of a name or a field, and counts nothing.
pub(in crate::text) fn has_stray_number(line: &str) -> bool {
    let without_shape =
        shape_in(line).map_or(line.into(), |(_, words)| line.replacen(words, "", 1));
    let is_stray = |(before, _): (&str, &str)| {
        let word = before
            .trim_end()
            .rsplit(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or("");
        let is_in_field = before
            .rfind("GF(")
            .is_some_and(|at| !before[at..].contains(')'))
            || before.ends_with("Z/")
            || before.ends_with('^');
        !is_in_field && !is_listed(word, COUNTED)
    };
    line.contains(|c: char| c.is_numeric() && !c.is_ascii() || c == '%')
        || numbers(&without_shape).any(is_stray)
}

/// The line before and from each number that is not part of a name.
fn numbers(line: &str) -> impl Iterator<Item = (&str, &str)> {
    let starts = line
        .match_indices(|c: char| c.is_ascii_digit())
        .map(|(at, _)| line.split_at(at));
    starts.filter(|(before, _)| !before.ends_with(is_name_character))
}
