//! Printing one polynomial, as Sage does.

use std::fmt::Write;

use crate::field::{Coefficient, Element, Wide};
use crate::instance::Ring;
use crate::poly::Poly;
use polycert_verifier::reason::{Phrase, Reason};

/// How a polynomial is spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    /// With `r` after each coefficient, which SageMath's preparser then leaves alone.
    Raw,
    Latex,
}

/// Prints the polynomials of a ring, in its names.
#[derive(Clone, Copy, Debug)]
pub struct Printer<'a>(pub &'a Ring);

impl Printer<'_> {
    /// A polynomial as Sage prints it.
    pub fn print<E: Element>(&self, poly: &Poly<E>) -> String {
        self.print_in(poly, Style::Plain)
    }

    /// A reason as one sentence.
    pub(crate) fn reason(&self, reason: &Reason) -> String {
        let print = |phrase: &Phrase| match phrase {
            Phrase::Words(words) => words.clone(),
            Phrase::Variable => self.0.variable.clone(),
            Phrase::Polynomial { terms, is_cut } => {
                let start = self.print_terms(terms.iter().map(|(power, c)| (*power, c)), Style::Plain);
                if *is_cut { start + " + …" } else { start }
            }
        };
        reason.0.iter().map(print).collect()
    }

    /// Coefficients, with commas between them.
    pub(super) fn list<E: Element>(&self, coefficients: &[E], style: Style) -> String {
        let digit_bits = self.digit_bits();
        let mut out = String::new();
        for coefficient in coefficients {
            out.push_str(if out.is_empty() { "" } else { ", " });
            self.push_coefficient(&mut out, coefficient, digit_bits, style, false);
        }
        out
    }

    /// The modulus of GF(p^k), in the generator's name.
    pub fn modulus_text(&self) -> Option<String> {
        self.0.field.modulus().map(|modulus| self.print_element(modulus, Style::Plain))
    }

    pub(super) fn print_in<E: Element>(&self, poly: &Poly<E>, style: Style) -> String {
        self.print_terms(poly.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()), style)
    }

    fn print_terms<'a, E: Element>(
        &self,
        terms: impl Iterator<Item = (usize, &'a E)>,
        style: Style,
    ) -> String {
        let digit_bits = self.digit_bits();
        join_terms(terms, &self.0.variable, style, |out, coefficient, is_factor| {
            self.push_coefficient(out, coefficient, digit_bits, style, is_factor);
        })
    }

    fn digit_bits(&self) -> usize {
        (self.0.field.characteristic() - 1u32).bits() as usize
    }

    fn push_coefficient<E: Element>(
        &self,
        out: &mut String,
        coefficient: &E,
        digit_bits: usize,
        style: Style,
        is_factor: bool,
    ) {
        if self.0.field.degree() == 1 {
            return push_integer(out, coefficient, style);
        }
        let packed = Wide::from_digits([*coefficient], 64 * E::WORDS);
        let digits: Vec<u64> = (0..self.0.field.degree()).map(|i| packed.digit(i, digit_bits)).collect();
        let text = self.print_element(&digits, style);
        let _ = if is_factor && text.contains('+') { write!(out, "({text})") } else { out.write_str(&text) };
    }

    fn print_element(&self, digits: &[u64], style: Style) -> String {
        let terms = digits.iter().enumerate().rev().filter(|(_, digit)| **digit != 0);
        join_terms(terms, &self.0.generator, style, |out, digit, _| push_integer(out, digit, style))
    }
}

fn push_integer<E: Element>(out: &mut String, value: &E, style: Style) {
    let _ = match value.words() {
        [word] => write!(out, "{word}"),
        _ => write!(out, "{}", value.to_integer()),
    };
    out.push_str(if style == Style::Raw { "r" } else { "" });
}

/// `push_coefficient` is told whether a power of the variable follows.
fn join_terms<'a, E: Element>(
    terms: impl Iterator<Item = (usize, &'a E)>,
    name: &str,
    style: Style,
    push_coefficient: impl Fn(&mut String, &E, bool),
) -> String {
    let mut out = String::new();
    for (power, coefficient) in terms {
        out.push_str(if out.is_empty() { "" } else { " + " });
        if power == 0 || *coefficient != E::ONE {
            push_coefficient(&mut out, coefficient, power > 0);
            out.push_str(match (power, style) {
                (0, _) => "",
                (_, Style::Plain | Style::Raw) => "*",
                (_, Style::Latex) => " ",
            });
        }
        let _ = match (power, style) {
            (0, _) => Ok(()),
            (1, _) => out.write_str(name),
            (_, Style::Plain | Style::Raw) => write!(out, "{name}^{power}"),
            (_, Style::Latex) => write!(out, "{name}^{{{power}}}"),
        };
    }
    if out.is_empty() { "0".into() } else { out }
}
