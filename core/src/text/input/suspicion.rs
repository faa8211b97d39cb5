//! Notes on a text that is valid, but may not mean what it is read as.

use serde_json::value::RawValue;

use super::agreement::Agreed;
use super::document::looks_coded;
use crate::printable;
use crate::text::doubt::note_on_labels;
use crate::text::expression::Findings;
use crate::text::message::miss::Note;
use crate::text::reading::Reading;
use crate::text::ring::entries::Entries;
use crate::text::ring::field_name::{order_in_prose, speaks_of_modulus};
use crate::text::source::Source;
use crate::text::words::prose::operation_in;

/// Names that other systems keep for a number.
const CONSTANTS: [&str; 7] = ["I", "i", "pi", "Pi", "E", "e", "im"];

/// A text that has been read.
pub(in crate::text) struct Evidence<'a> {
    pub source: &'a Source<'a>,
    pub reading: &'a Reading,
    pub findings: &'a Findings,
    pub agreed: &'a Agreed,
    pub is_variable_declared: bool,
}

impl Evidence<'_> {
    pub fn notes(&self) -> impl Iterator<Item = Note> {
        let notes = [
            self.coded_integers(),
            self.letter_of_modulus(),
            self.variable(),
            self.short_powers(),
            self.loose_factor(),
            self.decimal(),
            self.coefficient_list(),
            note_on_labels(self.source, self.reading),
            self.comment_on_operation(),
            self.foreign_field(),
            self.comment_on_field(),
        ];
        notes.into_iter().flatten()
    }

    fn coded_integers(&self) -> Option<Note> {
        let field = &self.agreed.ring.field;
        let p = field.characteristic();
        if let Some(at) = self.findings.large_integer {
            let message = format!(
                "reduced an integer modulo {p}; if its digits stand for an element of GF({field}), use `--entries integers`"
            );
            return Some(Note { at, message });
        }
        let is_plain =
            self.source.entries == Entries::Polynomials && self.reading.entries.is_none();
        let cell =
            (*p == 2u8.into() && is_plain).then(|| looks_coded(self.source, self.reading))??;
        Some(cell.note(format!(
            "reduced {} and any other integers modulo 2; if they stand for powers or for bits, use `--entries shifts` or `--entries octal`",
            cell.quoted()
        )))
    }

    fn letter_of_modulus(&self) -> Option<Note> {
        let letter = self.agreed.modulus_letter.as_ref()?;
        let generator = &self.agreed.ring.generator;
        match (&self.findings.variable, self.findings.generator) {
            (Some((name, at)), _) if name == letter && !self.is_variable_declared => {
                let message = format!(
                    "read `{letter}` as the variable, although the modulus is written in it; the field's generator is `{generator}`"
                );
                Some(Note { at: *at, message })
            }
            (_, Some(at))
                if ["t", "y", "z", "X", "T", "s", "D"].contains(&letter.as_str())
                    && !self.is_variable_declared =>
            {
                let message = format!(
                    "read `{letter}` as the field's generator, since the modulus is written in it; if it is the variable, write the modulus in `a`"
                );
                Some(Note { at, message })
            }
            _ => None,
        }
    }

    fn variable(&self) -> Option<Note> {
        let (name, at) = self
            .findings
            .variable
            .as_ref()
            .filter(|_| !self.is_variable_declared)?;
        let could_be_generator =
            name == "z" && self.agreed.ring.field.degree() > 1 && self.findings.generator.is_none();
        let other = if could_be_generator {
            "the field's generator"
        } else if self.findings.is_variable_a_word {
            "a label"
        } else {
            CONSTANTS.contains(&name.as_str()).then_some("a constant")?
        };
        Some(Note {
            at: *at,
            message: format!("read `{name}` as the variable, and not as {other}"),
        })
    }

    fn short_powers(&self) -> Option<Note> {
        let is_usual = ["singular", "macaulay2"].contains(&self.reading.dialect);
        let at = self.findings.short_power.filter(|_| !is_usual)?;
        Some(Note {
            at,
            message: "read the digits after a letter as its exponent, so that `x2` is x^2".into(),
        })
    }

    fn loose_factor(&self) -> Option<Note> {
        // Macaulay2 shows x/2 and 1/(2x) alike, so only its ring can tell.
        let is_usual = match self.reading.dialect {
            "singular" => true,
            "macaulay2" => self.is_variable_declared,
            _ => false,
        };
        let at = self.findings.loose_factor.filter(|_| !is_usual)?;
        Some(Note { at, message: "read this factor above the bar, so that `1/2x` is x/2; for a fraction, write `1/(2x)`".into() })
    }

    fn decimal(&self) -> Option<Note> {
        let span = self
            .findings
            .rounded
            .clone()
            .or(self.findings.decimal.clone())?;
        let written = self
            .source
            .text()
            .get(span.clone())
            .filter(|_| self.reading.grid.rejoined.is_none());
        let first = written.map_or("a number".into(), |written| {
            format!("`{}`", printable(written, 40))
        });
        let message = if self.findings.rounded.is_some() {
            format!(
                "{first} looks rounded, but was read as an exact fraction, as every decimal is; write the true fraction"
            )
        } else {
            format!(
                "read {first} and every other decimal as an exact fraction; if one was rounded, write the true fraction"
            )
        };
        Some(Note {
            at: written.map_or(0, |_| span.start),
            message,
        })
    }

    /// JSON has the constant first by definition. Control theory has it last.
    fn coefficient_list(&self) -> Option<Note> {
        let at = self
            .findings
            .coefficient_list
            .filter(|_| self.reading.dialect != "json")?;
        let is_json = serde_json::from_str::<&RawValue>(&self.source.original).is_ok();
        let message = "read each list of coefficients with the constant first; if the highest power comes first, \
            reverse the lists";
        (!is_json).then(|| Note {
            at,
            message: message.into(),
        })
    }

    fn comment_on_operation(&self) -> Option<Note> {
        let (at, comment) = self
            .source
            .comments
            .iter()
            .find(|(_, comment)| operation_in(comment).is_some())?;
        let message = format!(
            "skipped the comment `{}`, and applied nothing that it says",
            printable(comment, 60)
        );
        Some(Note { at: *at, message })
    }

    fn comment_on_field(&self) -> Option<Note> {
        let field = &self.agreed.ring.field;
        let order = field.characteristic().pow(field.degree() as u32);
        let is_suspect = |comment: &str| {
            let names_prime = comment.split_whitespace().last() == Some(&order.to_string());
            let is_read =
                comment.to_ascii_lowercase().starts_with("modulus:") && field.degree() > 1;
            let has_modulus =
                speaks_of_modulus(comment) || field.degree() > 1 && comment.ends_with("= 0");
            has_modulus && !names_prime && !is_read
                || order_in_prose(comment).is_some_and(|named| named != order)
        };
        let (at, comment) = self
            .source
            .comments
            .iter()
            .find(|(_, comment)| is_suspect(comment))?;
        let message = format!(
            "skipped the comment `{}`, so check that the field and its modulus are the ones you mean",
            printable(comment, 60)
        );
        Some(Note { at: *at, message })
    }

    fn foreign_field(&self) -> Option<Note> {
        let field = &self.agreed.ring.field;
        if field.is_integral() {
            let message = "the text is over the rationals, and was read over ZZ, where normal forms and row spaces differ";
            let is_foreign = self
                .reading
                .rings
                .iter()
                .any(|ring| ring.is_rational && !ring.is_integral);
            return is_foreign.then(|| Note {
                at: 0,
                message: message.into(),
            });
        }
        if field.is_rational() {
            let message = "the text is over the integers, and was read over QQ, where normal forms and row spaces differ";
            return self
                .reading
                .rings
                .iter()
                .any(|ring| ring.is_integral)
                .then(|| Note {
                    at: 0,
                    message: message.into(),
                });
        }
        if self.reading.rings.iter().any(|ring| ring.is_rational) {
            return Some(Note {
                at: 0,
                message: format!(
                    "the text is over the integers or the rationals, and was reduced into GF({field})"
                ),
            });
        }
        let at = self
            .findings
            .generator
            .filter(|_| self.agreed.assumes_modulus && self.reading.dialect == "pari")?;
        Some(Note {
            at,
            message:
                "PARI does not print its field's modulus, so Conway's is assumed; give `a.mod` with --modulus"
                    .into(),
        })
    }
}
