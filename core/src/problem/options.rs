//! The options of a task, as text.

use crate::Error;
use crate::instance::{MAX_SHIFT, Method, Options, choose};
use crate::printable;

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
}

/// The options that differ from their defaults.
pub(super) fn option_values(options: &Options) -> Vec<(&'static str, OptionValue<'_>)> {
    use OptionValue::{Count, Flag, Shift, Word};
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
