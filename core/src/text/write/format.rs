//! The forms that results are written in.

use std::str::FromStr;

use crate::Error;
use crate::instance::choose;

/// A form to write a [`Value`](crate::Value) in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Rows in brackets, as Sage prints them.
    #[default]
    Text,
    /// As in a problem or a report.
    Json,
    /// SageMath source.
    Sage,
    /// Magma source.
    Magma,
    /// Maple source.
    Maple,
    /// PARI/GP source.
    Pari,
    /// Mathematica source.
    Mathematica,
    /// A LaTeX `array`.
    Latex,
    /// Compact and versioned.
    Binary,
    /// Matrix Market's coordinates, for a matrix of integers.
    MatrixMarket,
    /// The SMS format of LinBox and SpaSM, for a matrix of integers.
    Sms,
}

impl Format {
    /// The name of each format, as [`FromStr`] takes it.
    pub const NAMES: &[&str] = &[
        "text",
        "json",
        "sage",
        "magma",
        "maple",
        "pari",
        "mathematica",
        "latex",
        "binary",
        "matrix-market",
        "sms",
    ];
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        use Format::{
            Binary, Json, Latex, Magma, Maple, Mathematica, MatrixMarket, Pari, Sage, Sms, Text,
        };
        Ok([
            Text,
            Json,
            Sage,
            Magma,
            Maple,
            Pari,
            Mathematica,
            Latex,
            Binary,
            MatrixMarket,
            Sms,
        ][choose("format", name, Self::NAMES)?])
    }
}
