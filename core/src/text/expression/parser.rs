//! The state of the parser, which reads all the cells of one text.

use super::Arithmetic;
use super::calculator::Calculator;
use super::quotients::Fraction;
use crate::Error;
use crate::field::{Coefficient, FieldSpec};
use crate::limits::Allowance;
use crate::poly::Poly;
use crate::text::layout::grid::Notation;
use crate::text::message::miss::Miss;
use crate::text::reading::Definition;
use crate::text::ring::entries::Entries;
use crate::text::words::spelling::Span;

/// What the names and the numbers in a text mean.
#[derive(Clone, Copy, Default)]
pub(in crate::text) struct Vocabulary<'a> {
    pub generator: &'a str,
    /// The variable, if the user or the text has declared it.
    pub variable: Option<&'a str>,
    /// The variable of another input. It settles a doubt, and binds nothing.
    pub familiar: Option<&'a str>,
    /// Whether a word such as `Total` may be the variable, although it is not used like one.
    pub allows_any_word: bool,
    pub definitions: &'a [Definition],
    pub entries: Entries,
    /// Whether the ring is one of Laurent polynomials.
    pub is_laurent: bool,
}

/// What the entries have shown, with the offset where each thing was first seen.
#[derive(Clone, Debug, Default)]
pub(in crate::text) struct Findings {
    pub variable: Option<(String, usize)>,
    pub generator: Option<usize>,
    /// An integer of p or more, over GF(p^k).
    pub large_integer: Option<usize>,
    /// A number with a decimal point or an exponent, over QQ.
    pub decimal: Option<Span>,
    /// The first such number that looks rounded.
    pub rounded: Option<Span>,
    /// The `e` or `E` of a power of ten.
    pub scientific: Option<usize>,
    /// A polynomial written as a bare list of coefficients.
    pub coefficient_list: Option<usize>,
    /// A word that was taken for the variable, though it is not used like one.
    pub is_variable_a_word: bool,
    /// An exponent without a caret.
    pub short_power: Option<usize>,
    /// The `x` of `1/2x`, which some mean to stand below the bar.
    pub loose_factor: Option<usize>,
    /// A divisor that is not constant.
    pub denominator: Option<usize>,
}

pub(super) struct Parser<'a, K: Arithmetic> {
    pub text: &'a str,
    pub at: usize,
    pub end: usize,
    pub depth: usize,
    pub notation: Notation,
    pub field: &'a K,
    pub spec: &'a FieldSpec,
    pub allowance: &'a mut Allowance<'static>,
    /// While a definition is read, only those before it are in here.
    pub vocabulary: Vocabulary<'a>,
    pub findings: Findings,
    /// How many names have been read. What adds none is a number.
    pub mentions: usize,
    /// Whether a name has followed a number with no sign between them, as a unit does.
    pub has_implicit_coefficient: bool,
    /// The value of each definition that has been used.
    pub values: Vec<Option<Fraction<K::Elem>>>,
    /// The variable, if it is one ASCII letter that nothing shadows.
    pub letter: Option<u8>,
    /// While every mention of the variable has the same digits after it, they may be part of its
    /// name.
    pub only_suffix: Option<u64>,
    pub has_short_powers: Option<bool>,
    /// Whether the term before this one has a degree of 1 or less.
    pub follows_low_term: bool,
    /// Within `R([…])`, where SageMath may write `12r` for 12.
    pub allows_raw_integers: bool,
    /// p, as `Mod(3, 7)` repeats it.
    pub characteristic: String,
    /// The modulus as the last `Mod(a, a^2 + 1)` wrote it.
    pub modulus_text: &'a str,
    /// The least integer that is not its own residue, if that is worth a note or a code.
    pub integer_limit: u64,
}

/// coefficient * x^degree * factor / denominator.
pub(super) struct Term<E> {
    pub coefficient: E,
    pub degree: u64,
    pub factor: Option<Poly<E>>,
    pub denominator: Option<Poly<E>>,
}

impl<E: Coefficient> Term<E> {
    pub fn monomial(coefficient: E, degree: u64) -> Self {
        Self {
            coefficient,
            degree,
            factor: None,
            denominator: None,
        }
    }

    pub fn of(poly: Poly<E>) -> Self {
        match poly.len() {
            0 | 1 => Self::monomial(poly.coefficient(0), 0),
            _ => Self {
                coefficient: E::ONE,
                degree: 0,
                factor: Some(poly),
                denominator: None,
            },
        }
    }

    pub fn is_constant(&self) -> bool {
        self.degree == 0 && self.factor.is_none() && self.denominator.is_none()
    }
}

impl<E: Coefficient> From<Fraction<E>> for Term<E> {
    fn from(fraction: Fraction<E>) -> Self {
        Self {
            denominator: fraction.denominator,
            ..Self::of(fraction.numerator)
        }
    }
}

impl<'a, K: Arithmetic> Parser<'a, K> {
    pub fn new(
        text: &'a str,
        notation: Notation,
        field: &'a K,
        spec: &'a FieldSpec,
        vocabulary: Vocabulary<'a>,
        allowance: &'a mut Allowance<'static>,
    ) -> Self {
        let is_watched = spec.degree() > 1 || vocabulary.entries == Entries::Integers;
        let prime = u64::try_from(spec.characteristic()).ok();
        Self {
            text,
            at: 0,
            end: 0,
            depth: 0,
            notation,
            field,
            spec,
            allowance,
            vocabulary,
            findings: Findings::default(),
            mentions: 0,
            has_implicit_coefficient: false,
            values: vec![None; vocabulary.definitions.len()],
            letter: None,
            only_suffix: None,
            has_short_powers: None,
            follows_low_term: false,
            allows_raw_integers: false,
            characteristic: spec.characteristic().to_string(),
            modulus_text: "",
            integer_limit: prime.filter(|_| is_watched).unwrap_or(u64::MAX),
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Miss {
        Miss::fault(self.at, message)
    }

    pub fn over_limit(&self, error: Error) -> Miss {
        Miss::limit(self.at, error)
    }

    /// The arithmetic, which blames this place for a limit that it passes.
    #[inline]
    pub fn calculator(&mut self) -> Calculator<'_, K> {
        Calculator {
            field: self.field,
            spec: self.spec,
            allowance: self.allowance,
            at: self.at,
        }
    }
}
