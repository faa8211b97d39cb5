//! What the user says about the ring, and about how to read a text.

use super::declared::{Declared, Modulus};
use super::field_name::declare_field;
use crate::Error;
use crate::text::words::integer::literal;
use crate::text::words::json::JsonObject;

/// What the user says, unread.
#[derive(Clone, Debug, Default, serde::Deserialize)]
pub struct RingHints {
    /// The field's order.
    pub field: Option<String>,
    /// The modulus of GF(p^k).
    pub modulus: Option<String>,
    /// The variable's name.
    pub variable: Option<String>,
    /// One of [`Entries::NAMES`](crate::text::Entries::NAMES).
    pub entries: Option<String>,
    /// The dialect to take, where a text can be read in several.
    pub from: Option<String>,
}

impl RingHints {
    pub(crate) fn from_json(object: &JsonObject<'_>) -> Result<Self, Error> {
        Ok(Self {
            field: object.scalar("field")?,
            modulus: object.scalar("modulus")?,
            variable: object.scalar("variable")?,
            entries: object.scalar("entries")?,
            from: object.scalar("from")?,
        })
    }

    pub(in crate::text) fn declared(&self) -> Result<Declared, Error> {
        let field = self
            .field
            .as_deref()
            .map(declare_field)
            .transpose()?
            .unwrap_or_default();
        let written = |text: &String| {
            literal(text.trim()).map_or_else(|| Modulus::Written(text.clone()), Modulus::Packed)
        };
        let modulus = self.modulus.as_ref().map_or(Modulus::Unstated, written);
        Ok(Declared {
            modulus,
            variable: self.variable.clone(),
            ..field
        })
    }
}
