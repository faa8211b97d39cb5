//! The codes in which coding theorists write entries.

use std::str::FromStr;

use crate::Error;
use crate::instance::choose;

/// What the entries of a matrix stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Entries {
    /// Polynomials, written out.
    #[default]
    Polynomials,
    /// k is x^k, and `-1`, `-` or `NaN` is zero.
    Shifts,
    /// Bits in octal, the leftmost of a row's longest entry being the constant term.
    Octal,
    /// An integer's digits in base p are the coordinates of an element of GF(p^k).
    Integers,
}

impl Entries {
    /// The name of each, as [`FromStr`] takes it.
    pub const NAMES: &[&str] = &["polynomials", "shifts", "octal", "integers"];

    /// How a text was read: its dialect, as people call it, and this code.
    pub(in crate::text) fn in_dialect(self, title: &str) -> String {
        let code = match self {
            Self::Polynomials => "",
            Self::Shifts => ", with entries as shifts",
            Self::Octal => ", with entries in octal",
            Self::Integers => ", with integers as codes",
        };
        format!("{title}{code}")
    }

    /// Whether each entry is one token, so that no operator joins two.
    pub(in crate::text) fn are_tokens(self) -> bool {
        matches!(self, Self::Shifts | Self::Octal)
    }
}

impl FromStr for Entries {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let all = [Self::Polynomials, Self::Shifts, Self::Octal, Self::Integers];
        Ok(all[choose("kind of entries", name, Self::NAMES)?])
    }
}
