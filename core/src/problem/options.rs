//! The options of a task.

use super::choose;
use crate::Error;
use crate::error::printable;

/// The largest size of an entry of a shift. JavaScript's numbers are exact up to here.
pub(super) const MAX_SHIFT: i64 = 1_000_000_000_000_000;

/// The protocol for row space membership.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The reduced witness, for any rank.
    #[default]
    Reduced,
    /// The paper's protocol for full row rank, which it also certifies.
    FullRank,
    /// The paper's protocol for any rank.
    Toeplitz,
}

impl Method {
    pub(super) const ALL: [Self; 3] = [Self::Reduced, Self::FullRank, Self::Toeplitz];
    const NAMES: [&str; 3] = ["reduced", "full-rank", "toeplitz"];
}

/// Every option of every task. Those that a task does not take keep their defaults.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// How membership is proved.
    pub method: Method,
    /// A rank to certify as well.
    pub rank: Option<usize>,
    /// The right kernel instead of the left.
    pub right: bool,
    /// The lower Hermite form instead of the upper.
    pub lower: bool,
    /// The shift. None means zero.
    pub shift: Option<Vec<i64>>,
    /// The order of approximation.
    pub order: Option<usize>,
    /// Also return a unimodular U with U * A equal to the form above zero rows.
    pub transform: bool,
}

impl Options {
    /// Sets the option `key` from its text.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        match key {
            "method" => self.method = Method::ALL[choose(key, value, &Method::NAMES)?],
            "rank" => self.rank = Some(parse_count(key, value)?),
            "side" => self.right = choose(key, value, &["left", "right"])? == 1,
            "echelon" => self.lower = choose(key, value, &["upper", "lower"])? == 1,
            "shift" => self.shift = Some(parse_shift(value)?),
            "order" => self.order = Some(parse_count(key, value)?),
            "transform" => self.transform = choose("value of transform", value, &["false", "true"])? == 1,
            _ => return Err(Error::input(format!("unknown option `{}`", printable(key, 40)))),
        }
        Ok(())
    }

    /// The options that differ from their defaults, with their values as JSON.
    pub fn given(&self) -> Vec<(&'static str, String)> {
        let quoted = |text: &str| format!("\"{text}\"");
        let method = Method::NAMES[self.method as usize];
        let all = [
            ("method", (self.method != Method::Reduced).then(|| quoted(method))),
            ("rank", self.rank.map(|rank| rank.to_string())),
            ("side", self.right.then(|| quoted("right"))),
            ("echelon", self.lower.then(|| quoted("lower"))),
            ("shift", self.shift.as_ref().map(|shift| format!("{shift:?}"))),
            ("order", self.order.map(|order| order.to_string())),
            ("transform", self.transform.then(|| "true".into())),
        ];
        all.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }

    /// The shift, for `len` columns.
    pub fn shift_or_zero(&self, len: usize) -> Vec<i64> {
        self.shift.clone().unwrap_or_else(|| vec![0; len])
    }
}

/// A rank or an order. It fits 32 bits, so that every platform reads it alike.
pub(super) fn parse_count(what: &str, text: &str) -> Result<usize, Error> {
    text.trim().parse::<u32>().map(|count| count as usize).map_err(|_| {
        let shown = printable(text.trim(), 40);
        Error::input(format!("the {what} must be a whole number from 0 to {}, not `{shown}`", u32::MAX))
    })
}

fn parse_shift(text: &str) -> Result<Vec<i64>, Error> {
    let entries =
        text.split(|c: char| c.is_whitespace() || "[](),\"".contains(c)).filter(|entry| !entry.is_empty());
    let parse = |entry: &str| {
        entry.parse().ok().filter(|value| (-MAX_SHIFT..=MAX_SHIFT).contains(value)).ok_or_else(|| {
            Error::input(format!(
                "a shift holds integers of size at most 10^15, not `{}`",
                printable(entry, 40)
            ))
        })
    };
    entries.map(parse).collect()
}
