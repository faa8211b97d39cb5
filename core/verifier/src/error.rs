//! What can go wrong before there is a verdict.

use std::fmt;

/// Why a run ended without a verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem, a matrix or a certificate cannot be read.
    #[error("{}{message}", place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default())]
    Input {
        /// The cause.
        message: String,
        /// Where in the text the cause lies.
        place: Option<Place>,
    },
    /// The input is larger than one of the [`Limits`](crate::Limits).
    #[error("{what} is over the limit of {limit}; raise it with --max-{name}")]
    Limit {
        /// What was too large.
        what: String,
        /// The limit's field in [`Limits`](crate::Limits).
        name: &'static str,
        /// The limit's value.
        limit: usize,
    },
    /// The prover could not be reached, or the connection was lost.
    #[error("{0}")]
    Connection(String),
    /// The prover has no room for the job now. A retry may succeed.
    #[error("the prover is busy: {0}")]
    Busy(String),
    /// The prover did not finish in time.
    #[error("{0}")]
    Timeout(String),
    /// The system's random number generator failed.
    #[error("no random numbers are available: {0}")]
    Entropy(String),
}

impl Error {
    /// Bad input with no particular place.
    pub fn input(message: impl Into<String>) -> Self {
        Self::Input {
            message: message.into(),
            place: None,
        }
    }

    /// Says which part of a larger input the error is about.
    #[must_use]
    pub fn within(self, part: impl fmt::Display) -> Self {
        match self {
            Self::Input { message, place } => Self::Input {
                message: format!("{message} (in {part})"),
                place,
            },
            other => other,
        }
    }
}

/// A position in a text.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The text that starts there, shortened.
    pub excerpt: String,
}

impl Place {
    #[doc(hidden)]
    pub fn new(line: usize, column: usize, rest_of_line: &str) -> Self {
        Self {
            line,
            column,
            excerpt: printable(rest_of_line, 24),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}, column {}", self.line, self.column)?;
        if self.excerpt.is_empty() {
            Ok(())
        } else {
            write!(out, ", at `{}`", self.excerpt)
        }
    }
}

/// Shortens foreign text, and replaces whatever could steer a terminal or reorder a line.
pub fn printable(text: &str, max_chars: usize) -> String {
    let hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
    };
    let mut shown: String = text
        .chars()
        .take(max_chars)
        .map(|c| if hidden(c) { ' ' } else { c })
        .collect();
    if text.chars().nth(max_chars).is_some() {
        shown.push('…');
    }
    shown
}

/// The position of `name` among `names`, or an error that suggests the nearest one.
pub fn choose(what: &str, name: &str, names: &[&str]) -> Result<usize, Error> {
    names
        .iter()
        .position(|&known| known == name)
        .ok_or_else(|| {
            let shown = printable(name, 40);
            let distance = |known: &&&str| {
                strsim::osa_distance(&shown.to_ascii_lowercase(), &known.to_ascii_lowercase())
            };
            let nearest = names
                .iter()
                .find(|known| known.starts_with(&shown))
                .or(names.iter().min_by_key(distance));
            Error::input(format!(
                "unknown {what} `{shown}`; did you mean `{}`?",
                nearest.unwrap_or(&"")
            ))
        })
}
