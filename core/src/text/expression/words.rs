//! Whether the name that was taken for the variable is one. Nothing has declared it, so it could
//! also be a constant, a unit, a label or the field's generator.

use super::Arithmetic;
use super::parser::Parser;
use crate::text::layout::grid::Notation;
use crate::text::message::miss::Miss;
use crate::text::words::spelling::{head, is_greek, occurrences};

/// Over GF(p^k) a lone name could be either the variable or the generator. These mean the variable.
const USUAL_VARIABLES: [&str; 10] = ["x", "X", "y", "Y", "z", "Z", "t", "T", "s", "D"];
const IMAGINARY_UNITS: [&str; 4] = ["i", "j", "I", "im"];
const NAMES_OF_PI: [&str; 3] = ["pi", "Pi", "π"];
/// Programs put these after a number for its type, and people the others for its size or unit.
const TYPE_SUFFIXES: [&str; 3] = ["f", "F", "L"];
const SIZE_SUFFIXES: [&str; 6] = ["k", "K", "M", "m", "d", "r"];
/// People call a variable `time`, and hardly by a longer word.
const MAX_WORD_LEN: usize = 4;
/// A name shows how it is used within this much of a text.
const SAMPLE_LEN: usize = 1 << 20;

/// How a name stands in a text, anywhere.
#[derive(Default)]
struct Usage {
    is_raised: bool,
    is_in_arithmetic: bool,
    /// Somewhere it follows no digit.
    stands_apart: bool,
    follows_a_decimal: bool,
}

impl Usage {
    fn of(name: &str, text: &str) -> Self {
        let mut usage = Self::default();
        for (before, after) in occurrences(text, name) {
            let before_digits = before.trim_end_matches(|c: char| c.is_ascii_digit());
            usage.stands_apart |= before_digits.len() == before.len();
            usage.follows_a_decimal |= before_digits.ends_with('.');
            let after = after.trim_start_matches(['}', ' ']);
            usage.is_raised |= after.starts_with(['^', '²', '³']) || after.starts_with("**");
            usage.is_in_arithmetic |= before.trim_end().ends_with(['*', '+'])
                || after.starts_with(['*', '+'])
                || after.starts_with("- ");
        }
        usage
    }
}

impl<K: Arithmetic> Parser<'_, K> {
    /// Fails if the name that was taken for the variable could be something else.
    pub fn refuse_doubtful_variable(&mut self) -> Result<(), Miss> {
        let Some((name, at)) = self.findings.variable.clone() else {
            return Ok(());
        };
        if self.vocabulary.variable.is_some() || self.vocabulary.familiar == Some(&name) {
            return Ok(());
        }
        let doubt = self
            .doubt_by_spelling(&name)
            .or_else(|| self.doubt_of_suffix(&name))
            .or_else(|| self.doubt_by_usage(&name));
        match doubt {
            Some(doubt) => Err(Miss::fault(
                at,
                format!("{doubt}; name the variable with --variable"),
            )),
            None => Ok(()),
        }
    }

    fn doubt_by_spelling(&self, name: &str) -> Option<String> {
        if let Some(power) = self
            .only_suffix
            .filter(|_| self.notation != Notation::ShortPowers)
        {
            return Some(format!(
                "`{name}{power}` could be {name}^{power} or a variable of that name"
            ));
        }
        if self.spec.degree() > 1
            && self.findings.generator.is_none()
            && !USUAL_VARIABLES.contains(&name)
        {
            return Some(format!(
                "`{name}` could be the variable or the field's generator"
            ));
        }
        if self
            .findings
            .scientific
            .is_some_and(|at| &self.text[at..=at] == name)
        {
            return Some(format!(
                "`{name}` stands both as the variable and before a power of ten"
            ));
        }
        if self.spec.is_rational() && NAMES_OF_PI.contains(&name) {
            return Some(format!(
                "`{name}` could be the variable, or the number, which is not rational"
            ));
        }
        None
    }

    fn doubt_of_suffix(&self, name: &str) -> Option<String> {
        let is_type = TYPE_SUFFIXES.contains(&name);
        if !is_type && !SIZE_SUFFIXES.contains(&name) && name != "O" {
            return None;
        }
        let usage = Usage::of(name, head(self.text, SAMPLE_LEN));
        if usage.is_raised || usage.is_in_arithmetic {
            return None;
        }
        if name == "O" {
            return Some("the letter `O` could be the variable or a zero".into());
        }
        let is_suffix = !usage.stands_apart && (is_type || usage.follows_a_decimal);
        is_suffix
            .then(|| format!("`{name}` could be the variable, or a number's suffix, which must go"))
    }

    fn doubt_by_usage(&mut self, name: &str) -> Option<String> {
        let stem = name
            .split(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or(name);
        let is_imaginary = IMAGINARY_UNITS.contains(&name);
        if !is_imaginary && (stem.chars().count() == 1 || is_greek(stem) || stem == "lam") {
            return None;
        }
        let usage = Usage::of(name, head(self.text, SAMPLE_LEN));
        if usage.is_raised {
            return None;
        }
        if is_imaginary {
            let is_doubtful = self.spec.is_rational() || self.has_implicit_coefficient;
            return is_doubtful
                .then(|| format!("`{name}` could be the variable or the imaginary unit"));
        }
        if usage.is_in_arithmetic {
            return None;
        }
        self.findings.is_variable_a_word = true;
        let is_like_a_label = stem.starts_with(char::is_uppercase) || stem.len() > MAX_WORD_LEN;
        let is_doubtful =
            self.has_implicit_coefficient || is_like_a_label && !self.vocabulary.allows_any_word;
        is_doubtful.then(|| format!("`{name}` is not a number, and could be a label or a unit"))
    }
}
