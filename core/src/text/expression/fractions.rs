//! Fractions that have a notation of their own: `\frac{1}{2}`, `½` and `Rational(1, 2)`.

use super::Arithmetic;
use super::parser::{Parser, Term};
use crate::text::message::miss::{Attempt, Miss};

const LATEX_COMMANDS: [&str; 6] = [
    "\\frac",
    "\\dfrac",
    "\\tfrac",
    "\\cfrac",
    "\\nicefrac",
    "\\sfrac",
];
const CHARACTERS: [(char, u64, u64); 18] = [
    ('½', 1, 2),
    ('⅓', 1, 3),
    ('⅔', 2, 3),
    ('¼', 1, 4),
    ('¾', 3, 4),
    ('⅕', 1, 5),
    ('⅖', 2, 5),
    ('⅗', 3, 5),
    ('⅘', 4, 5),
    ('⅙', 1, 6),
    ('⅚', 5, 6),
    ('⅐', 1, 7),
    ('⅛', 1, 8),
    ('⅜', 3, 8),
    ('⅝', 5, 8),
    ('⅞', 7, 8),
    ('⅑', 1, 9),
    ('⅒', 1, 10),
];
/// Python's constructors of numbers. Given two arguments, they divide.
pub(in crate::text) const NUMBER_FUNCTIONS: [&str; 10] = [
    "Rational", "Fraction", "Integer", "MPQ", "mpq", "fmpq", "S", "int64", "int32", "float64",
];
const MODULES: [&str; 7] = [
    "sympy.",
    "sp.",
    "sym.",
    "sy.",
    "fractions.",
    "numpy.",
    "np.",
];

/// The numerator and the denominator of a character such as `½`.
pub(super) fn fraction_character(c: char) -> Option<(u64, u64)> {
    CHARACTERS
        .iter()
        .find(|fraction| fraction.0 == c)
        .map(|&(_, above, below)| (above, below))
}

impl<K: Arithmetic> Parser<'_, K> {
    pub fn fraction(&mut self) -> Attempt<Term<K::Elem>> {
        if LATEX_COMMANDS.iter().any(|command| self.eat(command)) {
            let numerator = self.latex_argument()?;
            let reciprocal = self.reciprocal(Self::latex_argument)?;
            return self.multiply(numerator, reciprocal).map(Some);
        }
        if let Some((c, len)) = self.next_char()
            && let Some((above, below)) = fraction_character(c)
        {
            let reciprocal = self.invert(Term::monomial(self.field.of_word(below), 0), self.at)?;
            self.at += len;
            return self
                .multiply(Term::monomial(self.field.of_word(above), 0), reciprocal)
                .map(Some);
        }
        self.number_call()
    }

    /// A group in braces, or one character, as in `\frac12`.
    fn latex_argument(&mut self) -> Result<Term<K::Elem>, Miss> {
        if self.eat("{") {
            let inside = self.nested_sum()?;
            return self.expect("}").map(|()| inside);
        }
        let end = self.end;
        self.end = self.at + self.rest().chars().next().map_or(0, char::len_utf8);
        let argument = self.nested_sum();
        self.end = end;
        argument
    }

    fn number_call(&mut self) -> Attempt<Term<K::Elem>> {
        let rest = self.rest();
        let call = MODULES
            .iter()
            .find_map(|module| rest.strip_prefix(module))
            .unwrap_or(rest);
        let arguments_of =
            |name: &&'static str| Some((*name, call.strip_prefix(name)?.strip_prefix('(')?));
        let Some((name, arguments)) = NUMBER_FUNCTIONS.iter().find_map(arguments_of) else {
            return Ok(None);
        };
        // `S(S + 1)` is a product.
        if self.knows(name) || arguments.trim_start().starts_with(char::is_alphabetic) {
            return Ok(None);
        }
        self.at += rest.len() - arguments.len();
        let mentions = self.mentions;
        let mut value = Term::from(self.nested(Self::maybe_quoted)?);
        if self.eat(",") {
            let reciprocal = self.reciprocal(Self::nested_sum)?;
            value = self.multiply(value, reciprocal)?;
        }
        if self.mentions != mentions {
            return Err(self.error(format!(
                "expected only numbers in `{name}`; write `*` for a product"
            )));
        }
        self.expect(")").map(|()| Some(value))
    }
}
