//! Titles and headers: lines of prose above a matrix.

use super::fields::of_order;
use super::lexical::{FRACTION_FIELD, LAURENT_RING, other_ring, refuse_ring};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::{Declared, Modulus};
use crate::text::ring::field_name::{order_in_prose, rationals_in_prose, speaks_of_modulus};
use crate::text::source::Piece;
use crate::text::words::prose::{has_stray_number, marks_a_gap, operation_in};
use crate::text::words::spelling::{
    MINUS, head, is_digits, is_name_character, mentions, names, prose_words,
};

const MAX_LEN: usize = 400;
/// A variable shows within this much of a matrix.
const SAMPLE_LEN: usize = 1 << 16;

/// The first line and the rest, if that line is a title or a header. A row with a slip in it must
/// not pass for one.
pub(super) fn split<'s>(text: Piece<'s>) -> Option<(Piece<'s>, Piece<'s>)> {
    let (line, rest) = text.text.split_at(head(text.text, MAX_LEN).find('\n')?);
    let (line, rest) = (text.part(line), text.part(rest));
    let is_used = |name: &str| mentions(head(&rest, SAMPLE_LEN), name);
    let cells: Vec<&str> = line
        .split([',', ';', '\t'])
        .map(|cell| cell.trim_matches([' ', '"']))
        .filter(|cell| !cell.is_empty())
        .collect();
    let is_entry = |cell: &&str| {
        let unsigned = cell.trim_start_matches(MINUS);
        is_digits(unsigned)
            || unsigned.split(' ').all(marks_a_gap)
            || cell.chars().count() < 3 && is_used(cell)
    };
    let is_call = |(name, after): (&str, &str)| after.starts_with('(') && name != "GF";
    let has_mathematics = line.contains(['[', '{', '|', '*', '+', '=', '<', '\\', '&'])
        || line.contains('^') && order_in_prose(&line).is_none()
        || line.starts_with(['(', '#']) && prose_words(&line).count() < 3
        || names(&line).any(is_call);
    let is_prose = line.ends_with(':')
        || prose_words(&line).any(|word| !is_used(word) || word.ends_with("atrix"));
    // A short word such as `lam` may be the variable, unless the rest has another.
    let could_be_variable = |cell: &&str| {
        cell.len() <= 4
            && *cell != "ans"
            && cell.starts_with(char::is_lowercase)
            && cell.chars().all(is_name_character)
    };
    let is_row = cells
        .iter()
        .all(|cell| could_be_variable(cell) && *cell == cells[0])
        && names(head(&rest, SAMPLE_LEN)).next().is_none();
    let is_title = !is_row
        && !has_mathematics
        && !cells.iter().any(is_entry)
        && (is_prose || names_columns(&cells));
    (is_title && !rest.is_empty()).then_some((line, rest))
}

/// Why a title cannot be skipped, if it could change the matrix below it.
pub(super) fn objection(title: Piece<'_>) -> Option<Miss> {
    let cause = match operation_in(&title) {
        Some(word) => format!("names an operation, `{word}`, which is not applied"),
        None if has_stray_number(&title) => {
            "has a number in it, which could be an entry or a factor".into()
        }
        None => return None,
    };
    let remedy =
        "if it is only a title or a header, delete it, and else paste the matrix that it means";
    Some(
        title
            .fault(format!("this line {cause}; {remedy}"))
            .at_the_end(),
    )
}

/// `A, B, C` or `x1, x2`.
fn names_columns(cells: &[&str]) -> bool {
    let numbered_from = |first: usize| {
        let stem = cells[0].trim_end_matches(|c: char| c.is_ascii_digit());
        !stem.is_empty()
            && cells
                .iter()
                .zip(first..)
                .all(|(cell, number)| *cell == format!("{stem}{number}"))
    };
    let are_names = cells
        .iter()
        .all(|cell| cell.starts_with(char::is_alphabetic) && cell.chars().all(is_name_character));
    let are_letters = || {
        cells
            .iter()
            .enumerate()
            .all(|(i, cell)| cell.len() == 1 && !cells[..i].contains(cell))
    };
    are_names
        && cells.len() > 1
        && (numbered_from(0) || numbered_from(1) || cells.len() > 2 && are_letters())
}

/// The field that a title names. It fails if the title says more than can be taken into account.
pub(super) fn field(title: Piece<'_>) -> Attempt<Declared> {
    let known = || coefficient_field(title).map(Option::unwrap_or_default);
    match other_ring(&title) {
        None => coefficient_field(title),
        Some(LAURENT_RING) => Ok(Some(known()?.with_negative_powers())),
        Some(FRACTION_FIELD) => Ok(Some(known()?.with_fractions())),
        Some(ring) => Err(refuse_ring(title, ring)),
    }
}

fn coefficient_field(title: Piece<'_>) -> Attempt<Declared> {
    if speaks_of_modulus(&title) {
        return Err(
            title.fault("this line speaks of a modulus; delete it, and use --field or --modulus")
        );
    }
    let Some(order) = order_in_prose(&title) else {
        return Ok(rationals_in_prose(&title));
    };
    let generator = title
        .around("Finite Field in ")
        .and_then(|(_, rest)| rest.name())
        .map(|(name, _)| name.into());
    Ok(Some(Declared {
        modulus: Modulus::Unstated,
        generator,
        ..of_order(title, order)?
    }))
}
