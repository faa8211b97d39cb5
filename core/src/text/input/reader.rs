//! Reading the inputs of one problem over one ring.

use super::agreement::{Agreed, agree};
use super::document::{Body, Document, Manner};
use crate::instance::{Ring, choose};
use crate::text::dialect;
use crate::text::dialect::json::Structure;
use crate::text::message::miss::Note;
use crate::text::ring::entries::Entries;
use crate::text::ring::hints::RingHints;
use crate::text::words::spelling::Span;
use crate::{Error, Limits};

/// Opens inputs in the way that the user asked for.
#[derive(Clone, Copy)]
pub struct Reader<'h> {
    pub(in crate::text) hints: &'h RingHints,
    pub(in crate::text) manner: Manner,
}

impl<'h> Reader<'h> {
    pub fn new(hints: &'h RingHints, limits: &Limits) -> Result<Self, Error> {
        let dialect = hints
            .from
            .as_deref()
            .map(|name| choose("dialect", name, &dialect::dialects()))
            .transpose()?;
        let entries = hints
            .entries
            .as_deref()
            .map(str::parse)
            .transpose()?
            .unwrap_or_default();
        Ok(Self {
            hints,
            manner: Manner {
                entries,
                dialect: dialect.map(|index| dialect::ALL[index]),
                limits: *limits,
            },
        })
    }

    /// A whole file, in any form and encoding.
    pub fn open<'a>(&self, bytes: &'a [u8]) -> Result<Document<'a>, Error> {
        Document::open(bytes, self.manner)
    }

    /// The value at `span` of a valid JSON text.
    pub fn open_json<'a>(
        &self,
        text: &'a str,
        span: Span,
        structure: Structure,
    ) -> Result<Document<'a>, Error> {
        Document::within_json(text, span, structure, self.manner)
    }

    /// The same, for a text whose entries are written out, whatever the inputs' are.
    pub fn of_polynomials(&self) -> Self {
        let entries = if self.manner.entries.are_tokens() {
            Entries::Polynomials
        } else {
            self.manner.entries
        };
        Self {
            manner: Manner {
                entries,
                ..self.manner
            },
            ..*self
        }
    }

    /// Opens a claim. Results are polynomials, so a claim is in shifts or octal only if it is a
    /// matrix that looks the part.
    pub fn open_claim<'a>(
        &self,
        is_matrix: bool,
        open: impl Fn(&Self) -> Result<Document<'a>, Error>,
    ) -> Result<Document<'a>, Error> {
        if !self.manner.entries.are_tokens() {
            return open(self);
        }
        let plain = self.of_polynomials();
        let coded = open(self)
            .ok()
            .filter(|coded| is_matrix && coded.looks_coded());
        let message = if coded.is_some() {
            "read the claim in the code of `--entries` too"
        } else {
            "read the claim as polynomials, and not in the code of `--entries`"
        };
        let mut claim = coded.map_or_else(|| open(&plain), Ok)?;
        if let Body::Text(text) = &mut claim.0
            && !text.source.text()[text.extent()].contains(['^', '*', '+'])
        {
            text.source.notes.push(Note {
                at: text.extent().start,
                message: message.into(),
            });
        }
        Ok(claim)
    }

    /// The ring that the user alone describes.
    pub fn ring(&self) -> Result<Ring, Error> {
        self.agree(&[])?.named(self.hints.variable.clone())
    }

    /// The ring on which the user and the documents agree.
    pub fn agree(&self, documents: &[Document<'_>]) -> Result<Agreed, Error> {
        let refusals = documents.iter().map(|document| match &document.0 {
            Body::Text(text) => text
                .refusal_of_choice
                .clone()
                .map(|miss| miss.into_error(&text.source.original)),
            Body::Binary(_) | Body::Integers(_) => None,
        });
        // The inputs may come from different systems, but the choice must fit one of them.
        if let Some(refusal) = refusals
            .collect::<Option<Vec<_>>>()
            .and_then(|all| all.into_iter().next())
        {
            return Err(refusal.within(format!(
                "the dialect {}",
                self.manner.dialect.map_or("", |dialect| dialect.name)
            )));
        }
        let texts: Vec<_> = documents.iter().flat_map(Document::rings).collect();
        let mut agreed = agree(&self.hints.declared()?, &texts)?;
        let spelt_otherwise = documents.iter().find_map(|document| match &document.0 {
            Body::Text(text) => text.remarks.generator.as_ref(),
            Body::Binary(_) | Body::Integers(_) => None,
        });
        if let Some(generator) = spelt_otherwise {
            agreed.ring.generator.clone_from(&generator.name);
        }
        if self.manner.entries == Entries::Octal
            && *agreed.ring.field.characteristic() != 2u8.into()
        {
            return Err(Error::input(
                "octal entries are bits, so they need a field of characteristic 2",
            ));
        }
        if self.manner.entries == Entries::Integers && agreed.ring.field.is_rational() {
            return Err(Error::input(
                "`--entries integers` is a code for finite fields; over QQ and ZZ, leave it out",
            ));
        }
        Ok(agreed)
    }
}
