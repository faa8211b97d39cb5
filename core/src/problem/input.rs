//! One matrix or claim, as the user gave it.

use std::ops::Range;

use super::options::parse_count;
use crate::text::{Document, Reader, RingHints, Structure, decode};
use crate::{AnswerKind, Error, Limits};

/// One matrix or claim that has yet to be read.
#[derive(Clone, Debug)]
pub enum Input<'a> {
    /// A whole file, in any form and encoding, with its name for messages.
    File(String, &'a [u8]),
    /// A value within a JSON text, with its key.
    Json(&'a str, &'a str, Range<usize>),
}

impl<'a> Input<'a> {
    pub(super) fn name(&self) -> &str {
        match self {
            Self::File(name, _) => name,
            Self::Json(key, ..) => key,
        }
    }

    /// Whether it has a list in brackets.
    pub(super) fn has_list(&self) -> bool {
        match self {
            Self::File(_, bytes) => bytes.contains(&b'['),
            Self::Json(_, text, span) => text[span.clone()].starts_with("\"["),
        }
    }

    pub(super) fn open(
        &self,
        kind: AnswerKind,
        reader: &Reader<'_>,
    ) -> Result<Document<'a>, Error> {
        let structure = match kind {
            AnswerKind::Polynomial => Structure::Polynomial,
            AnswerKind::Factors => Structure::List,
            _ => Structure::Matrix,
        };
        let document = match self {
            Self::File(_, bytes) => reader.open(bytes),
            Self::Json(_, text, span) => reader.open_json(text, span.clone(), structure),
        };
        document.map_err(|error| error.within(self.name()))
    }

    /// A rank, which may stand after a prompt and a label.
    pub(super) fn count(&self, limits: &Limits, notes: &mut Vec<String>) -> Result<usize, Error> {
        let parse = |text: &str| parse_count("claimed rank", text);
        let bare = match self {
            Self::File(_, bytes) => parse(&decode(bytes)),
            Self::Json(_, text, span) => parse(text[span.clone()].trim_matches('"')),
        };
        bare.or_else(|error| {
            let document = self.open(
                AnswerKind::Polynomial,
                &Reader::new(&RingHints::default(), limits)?,
            );
            let (entry, skipped) = document
                .as_ref()
                .ok()
                .and_then(Document::lone_entry)
                .ok_or(error)?;
            notes.extend(
                skipped
                    .iter()
                    .map(|note| format!("{note} (in {})", self.name())),
            );
            parse(entry)
        })
    }
}
