//! Printing one polynomial, as Sage does.

use std::fmt::Write;

use num_bigint::{BigInt, Sign};

use crate::field::{Coefficient, Element, Number, Rational, Wide};
use crate::instance::Ring;
use crate::poly::Poly;
use polycert_verifier::reason::{Phrase, Reason};

/// How a polynomial is spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Style {
    Plain,
    /// With `r` after each coefficient, which SageMath's preparser then leaves alone.
    Raw,
    Latex,
}

/// Powers and their nonzero coefficients, highest first.
type Terms<'a> = &'a mut dyn Iterator<Item = (usize, Number)>;

/// Prints the polynomials of a ring, in its names.
#[derive(Clone, Copy, Debug)]
pub struct Printer<'a>(pub &'a Ring);

impl Printer<'_> {
    /// A polynomial as Sage prints it.
    pub fn print<E: Coefficient>(&self, poly: &Poly<E>) -> String {
        self.print_in(poly, Style::Plain)
    }

    /// Overwrites `out` with a constant, which spares a large matrix an allocation for each entry.
    pub(in crate::text) fn print_constant<E: Coefficient>(&self, constant: &E, out: &mut String) {
        out.clear();
        if constant.is_zero() {
            return out.push('0');
        }
        let number = constant.to_number();
        if is_negative(&number) {
            out.push('-');
        }
        self.push_size(out, &number, Style::Plain, false);
    }

    /// A reason as one sentence.
    pub(crate) fn reason(&self, reason: &Reason) -> String {
        let print = |phrase: &Phrase| match phrase {
            Phrase::Words(words) => words.clone(),
            Phrase::Variable => self.0.variable.clone(),
            Phrase::Polynomial { terms, is_cut } => {
                let start =
                    self.join_terms(&mut terms.iter().cloned(), &self.0.variable, Style::Plain);
                if *is_cut { start + " + …" } else { start }
            }
        };
        reason.0.iter().map(print).collect()
    }

    /// Coefficients, with commas between them.
    pub(in crate::text) fn list<E: Coefficient>(&self, coefficients: &[E], style: Style) -> String {
        let mut out = String::new();
        for number in coefficients.iter().map(E::to_number) {
            out.push_str(if out.is_empty() { "" } else { ", " });
            out.push_str(if is_negative(&number) { "-" } else { "" });
            self.push_size(&mut out, &number, style, false);
        }
        out
    }

    /// The modulus of GF(p^k), in the generator's name.
    pub fn modulus_text(&self) -> Option<String> {
        self.0
            .field
            .modulus()
            .map(|modulus| self.print_element(modulus, Style::Plain))
    }

    pub(in crate::text) fn print_in<E: Coefficient>(&self, poly: &Poly<E>, style: Style) -> String {
        self.join_terms(&mut terms(poly), &self.0.variable, style)
    }

    fn print_element(&self, digits: &[u64], style: Style) -> String {
        // As integers, which have no coordinates of their own.
        let terms = digits
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, digit)| **digit != 0);
        let mut terms = terms.map(|(power, &digit)| (power, Number::Rational(integer(digit))));
        self.join_terms(&mut terms, &self.0.generator, style)
    }

    fn join_terms(&self, terms: Terms<'_>, name: &str, style: Style) -> String {
        let mut out = String::new();
        for (power, number) in terms {
            out.push_str(
                [[" + ", " - "], ["", "-"]][usize::from(out.is_empty())]
                    [usize::from(is_negative(&number))],
            );
            if power == 0 || !has_size_one(&number) {
                self.push_size(&mut out, &number, style, power > 0);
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

    /// A number without its sign. `is_factor` says whether a power of the variable follows.
    fn push_size(&self, out: &mut String, number: &Number, style: Style, is_factor: bool) {
        let raw = if style == Style::Raw { "r" } else { "" };
        let _ = match (number, self.0.field.coordinates(number)) {
            (_, Some(coordinates)) => {
                let text = self.print_element(&coordinates, style);
                if is_factor && text.contains('+') {
                    write!(out, "({text})")
                } else {
                    out.write_str(&text)
                }
            }
            (Number::Word(digit @ ..10), _) if raw.is_empty() => {
                out.write_char(char::from(b'0' + *digit as u8))
            }
            (Number::Word(word), _) => write!(out, "{word}{raw}"),
            (Number::Rational(number), _) => write_fraction(out, number, style),
            (Number::Wide(element), _) => write!(out, "{}{raw}", element.to_integer()),
        };
    }
}

fn terms<E: Coefficient>(coefficients: &[E]) -> impl Iterator<Item = (usize, Number)> {
    coefficients
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, c)| !c.is_zero())
        .map(|(power, c)| (power, c.to_number()))
}

fn integer(word: u64) -> Rational {
    i64::try_from(word).map_or_else(|_| BigInt::from(word).into(), Rational::from)
}

fn is_negative(number: &Number) -> bool {
    matches!(number, Number::Rational(number) if number.numerator().sign() == Sign::Minus)
}

fn has_size_one(number: &Number) -> bool {
    match number {
        Number::Word(word) => *word == 1,
        Number::Wide(element) => *element == Wide::ONE,
        Number::Rational(number) => matches!(number.to_small(), Some(1 | -1)),
    }
}

/// Two raw integers would divide to a float, so a fraction is never raw.
fn write_fraction(out: &mut String, number: &Rational, style: Style) -> std::fmt::Result {
    let numerator = number.numerator();
    match (numerator.magnitude(), number.denominator(), style) {
        (size, None, Style::Raw) => write!(out, "{size}r"),
        (size, None, _) => write!(out, "{size}"),
        (size, Some(denominator), Style::Latex) => write!(out, "\\frac{{{size}}}{{{denominator}}}"),
        (size, Some(denominator), _) => write!(out, "{size}/{denominator}"),
    }
}

/// `(numerator)/(denominator)`, or the numerator alone if there is nothing to divide by.
pub(crate) fn as_fraction(numerator: String, denominator: Option<String>) -> String {
    match denominator.filter(|below| below != "1" && numerator != "0") {
        Some(denominator) => format!("({numerator})/({denominator})"),
        None => numerator,
    }
}
