//! JSON objects whose values stay as text, so that large integers are exact and errors have places.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::spelling::Span;
use crate::Error;
use crate::instance::choose;
use crate::text::message::place::place_at;

const MAX_KEYS: usize = 32;

/// The keys of an object, each with the span of its value.
pub(crate) struct JsonObject<'a> {
    text: &'a str,
    entries: Vec<(String, Span)>,
}

struct Entries;

impl<'a> Visitor<'a> for Entries {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a JSON object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let mut entries: Self::Value = Vec::new();
        while let Some((key, value)) = map.next_entry::<String, _>()? {
            if entries.len() == MAX_KEYS || entries.iter().any(|(earlier, _)| *earlier == key) {
                return Err(serde::de::Error::custom(
                    "a key is repeated, or there are too many",
                ));
            }
            entries.push((key, value));
        }
        Ok(entries)
    }
}

impl<'a> JsonObject<'a> {
    pub fn parse(text: &'a str, span: Span) -> Result<Self, Error> {
        let mut parser = serde_json::Deserializer::from_str(&text[span.clone()]);
        let entries = parser
            .deserialize_map(Entries)
            .and_then(|entries| parser.end().map(|()| entries));
        let entries = entries.map_err(|error| locate(text, &span, &error))?;
        let span_of = |value: &str| {
            let start = value.as_ptr().addr() - text.as_ptr().addr();
            start..start + value.len()
        };
        let present = entries
            .into_iter()
            .filter(|(_, value)| value.get() != "null");
        Ok(Self {
            text,
            entries: present
                .map(|(key, value)| (key, span_of(value.get())))
                .collect(),
        })
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|(key, _)| key.as_str())
    }

    pub fn span(&self, key: &str) -> Option<Span> {
        self.entries
            .iter()
            .find(|(name, _)| name == key)
            .map(|(_, span)| span.clone())
    }

    /// The content of a string, or the text of any other value.
    pub fn scalar(&self, key: &str) -> Result<Option<String>, Error> {
        self.span(key)
            .map(|span| unquote(self.text, span))
            .transpose()
    }

    pub fn allow_only(&self, known: &[&str]) -> Result<(), Error> {
        self.keys().try_for_each(|key| {
            choose("key", key, known)
                .map(drop)
                .map_err(|error| self.blame(key, error))
        })
    }

    /// Places an error at the value of `key`.
    pub fn blame(&self, key: &str, error: Error) -> Error {
        match (error, self.span(key)) {
            (
                Error::Input {
                    message,
                    place: None,
                },
                Some(span),
            ) => Error::Input {
                message,
                place: Some(place_at(self.text, span.start)),
            },
            (error, _) => error,
        }
    }
}

/// The content of the JSON string at `span`, or its text if it is no string.
pub(in crate::text) fn unquote(text: &str, span: Span) -> Result<String, Error> {
    match &text[span.clone()] {
        string if string.starts_with('"') => {
            serde_json::from_str(string).map_err(|error| locate(text, &span, &error))
        }
        other => Ok(other.into()),
    }
}

fn locate(text: &str, span: &Span, error: &serde_json::Error) -> Error {
    let lines_before: usize = text[span.clone()]
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1))
        .map(str::len)
        .sum();
    let message = error.to_string();
    let cause = crate::printable(message.split(" at line ").next().unwrap_or(""), 100);
    let place = place_at(
        text,
        span.start + lines_before + error.column().saturating_sub(1),
    );
    Error::Input {
        message: format!("invalid JSON: {cause}"),
        place: Some(place),
    }
}
