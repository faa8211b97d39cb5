//! Settling on one ring from what the user and the texts say.

use super::field_name::{parse_field, parse_order};
use super::{Document, JsonObject};
use crate::Error;
use crate::instance::{Ring, is_name};
use crate::printable;

/// What the user or a text says about the ring, unread.
#[derive(Clone, Debug, Default, serde::Deserialize)]
pub struct RingHints {
    /// The field's order.
    pub field: Option<String>,
    /// The modulus of GF(p^k).
    pub modulus: Option<String>,
    /// The variable's name.
    pub variable: Option<String>,
}

impl RingHints {
    pub(crate) fn from_json(object: &JsonObject<'_>) -> Result<Self, Error> {
        Ok(Self {
            field: object.scalar("field")?,
            modulus: object.scalar("modulus")?,
            variable: object.scalar("variable")?,
        })
    }

    /// The ring that these hints and the documents' own declarations agree on.
    pub fn resolve(&self, documents: &[Document<'_>]) -> Result<Ring, Error> {
        let all = || [self].into_iter().chain(documents.iter().map(|document| &document.declared.ring));
        let mut orders = all().filter_map(|hints| hints.field.as_deref());
        let order = orders.next().ok_or_else(|| {
            Error::input(
                "the field is not given, and the text does not name it; add --field, or the key `field`",
            )
        })?;
        let mut moduli = all().filter_map(|hints| hints.modulus.as_deref());
        let (field, generator) = parse_field(order, moduli.next())?;
        for other in orders.filter(|&other| other != order) {
            let (prime, degree) = parse_order(other)?;
            if prime.characteristic() != field.characteristic() || degree != field.degree() {
                let [one, other] = [order, other].map(|name| printable(name, 60));
                return Err(Error::input(format!(
                    "the field is given as {one}, but a text names the field {other}"
                )));
            }
        }
        for other in moduli {
            if parse_field(order, Some(other))?.0 != field {
                return Err(Error::input(format!(
                    "a text names another modulus for the field: {}",
                    printable(other, 60)
                )));
            }
        }
        // A modulus written in x leaves that name to the variable.
        let declared = documents.iter().find_map(|document| document.declared.generator.clone());
        let generator = declared.or(generator.filter(|name| name != "x")).filter(|name| is_name(name));
        Ok(Ring { field, variable: "x".into(), generator: generator.unwrap_or_else(|| "a".into()) })
    }
}
