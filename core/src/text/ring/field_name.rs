//! Reading the name of a field: `65521`, `GF(7)`, `ZZ/7`, `2^61-1`, `2^8`, `256`, `QQ` or `ZZ`.

use num_bigint::BigUint;

use super::declared::Declared;
use crate::field::MAX_FIELD_BITS;
use crate::text::words::integer;
use crate::text::words::spelling::names;
use crate::{Error, printable};

const RESIDUES: [&str; 5] = ["ZZ/", "Z/", "Zmod", "Integers", "Z_"];
const RATIONALS: [&str; 8] = [
    "qq",
    "q",
    "ℚ",
    "rationals",
    "rationalfield",
    "rational",
    "\\mathbb{q}",
    "\\bold{q}",
];
const INTEGERS: [&str; 8] = [
    "zz",
    "z",
    "ℤ",
    "integers",
    "integerring",
    "integer",
    "\\mathbb{z}",
    "\\bold{z}",
];
const FIELDS: [&str; 5] = ["GF", "FiniteField", "FF", "F_", "F"];

pub(in crate::text) fn declare_field(name: &str) -> Result<Declared, Error> {
    let compact: String = name.chars().filter(|c| !c.is_whitespace()).collect();
    let word = compact.trim_end_matches("()").to_ascii_lowercase();
    if RATIONALS.contains(&word.as_str()) {
        return Ok(Declared::rationals());
    }
    if INTEGERS.contains(&word.as_str()) {
        return Ok(Declared::integers());
    }
    let after = |prefixes: &[&str]| {
        prefixes
            .iter()
            .find_map(|prefix| compact.strip_prefix(prefix))
    };
    let residues = after(&RESIDUES).map(|modulus| modulus.trim_end_matches('Z'));
    let order =
        integer::evaluate(residues.or(after(&FIELDS)).unwrap_or(&compact), &|_| None).ok_or_else(|| {
            let shown = printable(name, 60);
            Error::input(format!(
                "`{shown}` is not a field of up to {MAX_FIELD_BITS} bits, such as 65521, 2^61-1 or 2^8, nor QQ or ZZ"
            ))
        })?;
    Ok(match residues {
        Some(_) => Declared::residues(order),
        None => Declared {
            order: Some(order),
            ..Declared::default()
        },
    })
}

/// QQ or ZZ, if a sentence says that a matrix is over one of them.
pub(in crate::text) fn rationals_in_prose(text: &str) -> Option<Declared> {
    let is_over = |rings: &[&str]| {
        rings
            .iter()
            .any(|ring| text.to_ascii_lowercase().contains(&format!("over {ring}")))
    };
    if is_over(&["rational field", "the rationals", "qq"]) {
        return Some(Declared::rationals());
    }
    (is_over(&["integer ring", "the integers"]) && !speaks_of_modulus(text))
        .then(Declared::integers)
}

/// The order of the first field that a sentence names.
pub(in crate::text) fn order_in_prose(text: &str) -> Option<BigUint> {
    let starting_with_number = |rest: &str| {
        let order = rest
            .split(|c: char| !c.is_ascii_digit() && c != '^')
            .next()?;
        integer::evaluate(order, &|_| None)
    };
    let in_call = || {
        integer::evaluate(
            &text
                .split_once("GF(")?
                .1
                .split_once(')')?
                .0
                .replace(',', "^"),
            &|_| None,
        )
    };
    let in_words = [
        "of size ", "over F_", "over F", "over GF", "over Z/", "over ZZ/",
    ];
    in_call().or_else(|| {
        in_words
            .iter()
            .filter(|&&words| words != "of size " || text.contains("ield"))
            .find_map(|words| starting_with_number(text.split_once(words)?.1))
    })
}

pub(in crate::text) fn speaks_of_modulus(text: &str) -> bool {
    let words = ["mod", "modulo", "modulus", "defining"];
    names(text).any(|(name, _)| words.iter().any(|word| word.eq_ignore_ascii_case(name)))
}
