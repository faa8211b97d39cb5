//! Why a claim is not accepted. The polynomials in a reason are left for the caller to print.

use crate::field::{Coefficient, Element, Wide};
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
        terms: Vec<(usize, Wide)>,
        /// Whether lower terms are left out.
        is_cut: bool,
    },
    /// The variable's name.
    Variable,
}

impl Reason {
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

impl<E: Element> From<&Poly<E>> for Reason {
    fn from(poly: &Poly<E>) -> Self {
        let mut nonzero = poly.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        let widen = |(power, &c): (usize, &E)| (power, Wide::from_digits([c], 64 * E::WORDS));
        let terms = nonzero.by_ref().take(QUOTED_TERMS).map(widen).collect();
        Phrase::Polynomial { terms, is_cut: nonzero.next().is_some() }.into()
    }
}
