//! Why a claim is not accepted. The polynomials in a reason are left for the caller to print.

use crate::field::{Coefficient, Number};
use crate::poly::Poly;

/// A reason quotes this many terms of a polynomial.
const QUOTED_TERMS: usize = 6;

/// A sentence, in parts.
#[derive(Clone, Debug, Default)]
pub struct Reason(pub Vec<Phrase>);

/// A part of a [`Reason`].
#[derive(Clone, Debug)]
pub enum Phrase {
    /// Plain words.
    Words(String),
    /// The start of a polynomial over the input's field.
    Polynomial {
        /// Each term's power and coefficient, highest first.
        terms: Vec<(usize, Number)>,
        /// Whether lower terms are left out.
        is_cut: bool,
    },
    /// The variable's name.
    Variable,
}

impl Reason {
    /// The words before the first polynomial, which may be true only modulo a prime, and before its
    /// colon.
    pub(crate) fn without_polynomials(mut self) -> Self {
        let first = self
            .0
            .iter()
            .position(|phrase| matches!(phrase, Phrase::Polynomial { .. }));
        self.0
            .truncate(first.map_or(usize::MAX, |first| first.saturating_sub(1)));
        self
    }

    pub(crate) fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

impl From<Phrase> for Reason {
    fn from(phrase: Phrase) -> Self {
        Self(vec![phrase])
    }
}

impl From<String> for Reason {
    fn from(words: String) -> Self {
        Phrase::Words(words).into()
    }
}

impl From<&str> for Reason {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl<E: Coefficient> From<&Poly<E>> for Reason {
    fn from(poly: &Poly<E>) -> Self {
        let mut nonzero = poly.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        let terms = nonzero
            .by_ref()
            .take(QUOTED_TERMS)
            .map(|(power, c)| (power, c.to_number()))
            .collect();
        Phrase::Polynomial {
            terms,
            is_cut: nonzero.next().is_some(),
        }
        .into()
    }
}
