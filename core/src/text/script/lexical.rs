//! What can be told of a statement from its words alone.

use super::scope::{Scope, Thing};
use crate::text::expression::NUMBER_FUNCTIONS;
use crate::text::message::miss::Miss;
use crate::text::source::Piece;
use crate::text::words::spelling::{head, is_operator, names};

/// This much of a statement is looked at. The rest of a polynomial is checked when it is read.
const HEAD_LEN: usize = 4096;
/// The calls that an entry may hold.
const POLYNOMIAL_FUNCTIONS: [&str; 3] = ["Mod", "Pol", "Polrev"];
pub(super) const LAURENT_RING: &str = "a ring of Laurent polynomials";
pub(super) const FRACTION_FIELD: &str = "a field of fractions";
const OTHER_RINGS: [(&[&str], &str); 5] = [
    (
        &[
            "quotient",
            "quo<",
            "quo(",
            "qring",
            "residue_ring",
            "residuering",
            "residue ring",
            "]/",
            "] /",
        ],
        "a quotient ring",
    ),
    (&["series"], "a ring of series"),
    (&["laurent", "inverses"], LAURENT_RING),
    (
        &[
            "frac(",
            "frac ",
            "fraction",
            "functionfield",
            "function_field",
            "function field",
        ],
        FRACTION_FIELD,
    ),
    (
        &["weyl", "skew", "orepoly", "ore_", "ore poly"],
        "a ring that does not commute",
    ),
];
const EQUATION_ADVICE: &str = "this is an equation; write only the polynomial or the matrix, without `= 0` or a \
    formula on its left, such as x^7 - 1 for x^7 = 1";
const FIELD_WORDS: [&str; 9] = [
    "gf(",
    "gf ",
    "finitefield",
    "finite_field",
    "zmod",
    "integers(",
    "ffgen",
    "modul",
    "zz/",
];

/// Whether a piece could be a polynomial or a number.
pub(in crate::text) fn is_polynomial<'s>(scope: &Scope<'s>, piece: Piece<'s>) -> bool {
    let start = head(piece.text, HEAD_LEN);
    let is_plain_name = |(name, after): (&str, &str)| {
        let is_call = after.starts_with('(') && !NUMBER_FUNCTIONS.contains(&name);
        let is_method = after.strip_prefix('.').is_some_and(|method| {
            method.starts_with(char::is_alphabetic)
                && !NUMBER_FUNCTIONS.iter().any(|name| method.starts_with(name))
        });
        match scope.lookup(name) {
            Some(Thing::Ring(_)) => is_call || after.starts_with(['!', '.']) && !is_method,
            Some(Thing::Matrix(_) | Thing::Space { .. } | Thing::Dictionary(_)) => false,
            None if name == "ZZ" || name == "QQ" => false,
            _ => {
                !is_method
                    && !after.starts_with('[')
                    && (start.contains('\\')
                        || !after.trim_start().starts_with('{')
                        || name.ends_with('_'))
                    && (!is_call
                        || name.chars().count() == 1
                        || start.contains('\\')
                        || POLYNOMIAL_FUNCTIONS.contains(&name))
            }
        }
    };
    let mut depth = 0;
    let is_foreign = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        "=:;\"<>|&\t".contains(c) || c == ',' && depth == 0 && !start.contains("\\,")
    };
    !piece.is_empty()
        && !piece.starts_with(['[', '{'])
        && !start.contains(is_foreign)
        && start
            .match_indices('[')
            .all(|(at, _)| start[..at].trim_end().ends_with(['(', '!', '\\']))
        && names(start).all(is_plain_name)
}

/// The kind of ring that the words point to, if it is not one of polynomials.
pub(in crate::text) fn other_ring(text: &str) -> Option<&'static str> {
    let words = head(text, HEAD_LEN).to_ascii_lowercase();
    OTHER_RINGS
        .iter()
        .find(|(signs, _)| signs.iter().any(|sign| words.contains(sign)))
        .map(|(_, ring)| *ring)
}

pub(super) fn mentions_a_field(text: &str) -> bool {
    let words = head(text, HEAD_LEN).to_ascii_lowercase();
    FIELD_WORDS.iter().any(|word| words.contains(word))
}

pub(in crate::text) fn refuse_ring(piece: Piece<'_>, ring: &str) -> Miss {
    if ring == LAURENT_RING || ring == FRACTION_FIELD {
        return piece.fault(format!("this way to declare {ring} is not understood; paste the entries alone, and give --field"));
    }
    piece.fault(format!( "this is {ring}, where results differ; polycert works with polynomials over a field, so if that is what you mean, paste the entries alone and give --field"
    ))
}

pub(super) fn not_understood(piece: Piece<'_>) -> Miss {
    let message = "this is not evaluated, and could change the ring or the matrix; paste the matrix that it gives, or delete it if it changes nothing";
    other_ring(&piece).map_or_else(
        || Miss::foreign(piece.start(), message),
        |ring| refuse_ring(piece, ring),
    )
}

/// The complaint about a statement, with the ring named if its words show one.
pub(super) fn explained(miss: Miss, statement: Piece<'_>) -> Miss {
    if !miss.is_foreign() {
        return miss;
    }
    if let Some(ring) = other_ring(&statement) {
        return refuse_ring(
            Piece::new(statement.source, miss.offset()..miss.offset()),
            ring,
        );
    }
    let equals = statement
        .marks()
        .next()
        .filter(|&at| statement[at..].starts_with('='));
    match equals.filter(|&at| statement[..at].contains(is_operator)) {
        Some(at) => Miss::fault(statement.start() + at, EQUATION_ADVICE),
        None => miss,
    }
}
