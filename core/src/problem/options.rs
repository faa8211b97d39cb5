//! The options of a task, as text.

use crate::Error;
use crate::instance::{MAX_SHIFT, MAX_START, Method, Options, choose};
use crate::printable;
use crate::text::evaluate_integer;

const METHODS: [&str; 3] = ["reduced", "full-rank", "toeplitz"];

/// Sets the option `key` from its text.
pub fn set_option(options: &mut Options, key: &str, value: &str) -> Result<(), Error> {
    match key {
        "method" => options.method = Method::ALL[choose(key, value, &METHODS)?],
        "rank" => options.rank = Some(parse_count(key, value)?),
        "side" => options.right = choose(key, value, &["left", "right"])? == 1,
        "echelon" => options.lower = choose(key, value, &["upper", "lower"])? == 1,
        "shift" => options.shift = Some(parse_shift(value)?),
        "order" => options.order = Some(parse_count(key, value)?),
        "transform" => {
            options.transform = choose("value of transform", value, &["false", "true"])? == 1
        }
        "generators" => {
            options.generators = choose("value of generators", value, &["false", "true"])? == 1
        }
        "fractions" => {
            options.fractions = choose("value of fractions", value, &["false", "true"])? == 1
        }
        "start" => options.start = parse_start(value)?,
        _ => {
            return Err(Error::input(format!(
                "unknown option `{}`",
                printable(key, 40)
            )));
        }
    }
    Ok(())
}

/// The value of an option, as it stands in a problem file.
#[derive(serde::Serialize)]
#[serde(untagged)]
pub(super) enum OptionValue<'a> {
    Word(&'static str),
    Count(usize),
    Shift(&'a [i64]),
    Flag(bool),
    /// A number that JavaScript would round.
    Digits(String),
}

/// The options that differ from their defaults.
pub(super) fn option_values(options: &Options) -> Vec<(&'static str, OptionValue<'_>)> {
    use OptionValue::{Count, Digits, Flag, Shift, Word};
    let method = METHODS[options.method as usize];
    let all = [
        (
            "method",
            (options.method != Method::Reduced).then_some(Word(method)),
        ),
        ("rank", options.rank.map(Count)),
        ("side", options.right.then_some(Word("right"))),
        ("echelon", options.lower.then_some(Word("lower"))),
        ("shift", options.shift.as_deref().map(Shift)),
        ("order", options.order.map(Count)),
        ("transform", options.transform.then_some(Flag(true))),
        ("generators", options.generators.then_some(Flag(true))),
        ("fractions", options.fractions.then_some(Flag(true))),
        (
            "start",
            (options.start != 0).then(|| match u32::try_from(options.start) {
                Ok(small) => Count(small as usize),
                Err(_) => Digits(options.start.to_string()),
            }),
        ),
    ];
    all.into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
        .collect()
}

/// A rank or an order. It fits 32 bits, so that every platform reads it alike.
pub(super) fn parse_count(what: &str, text: &str) -> Result<usize, Error> {
    text.trim()
        .parse::<u32>()
        .map(|count| count as usize)
        .map_err(|_| {
            let shown = printable(text.trim(), 40);
            Error::input(format!(
                "the {what} must be a whole number from 0 to {}, not `{shown}`",
                u32::MAX
            ))
        })
}

/// `1000000`, or `10^6`.
fn parse_start(text: &str) -> Result<u64, Error> {
    let start =
        evaluate_integer(text.trim(), &|_| None).and_then(|start| u64::try_from(start).ok());
    start.filter(|&start| start <= MAX_START).ok_or_else(|| {
        Error::input(format!(
            "the start must be a whole number from 0 to the fixed limit of 10^18, not `{}`",
            printable(text.trim(), 40)
        ))
    })
}

fn parse_shift(text: &str) -> Result<Vec<i64>, Error> {
    let entries = text
        .split(|c: char| c.is_whitespace() || "[](),\"".contains(c))
        .filter(|entry| !entry.is_empty());
    let parse = |entry: &str| {
        entry
            .parse()
            .ok()
            .filter(|value| (-MAX_SHIFT..=MAX_SHIFT).contains(value))
            .ok_or_else(|| {
                Error::input(format!(
                    "a shift holds integers of size at most 10^15, not `{}`",
                    printable(entry, 40)
                ))
            })
    };
    entries.map(parse).collect()
}
