//! Sums, products and powers. Sums of monomials are read without any polynomial arithmetic.

use super::Arithmetic;
use super::neighbours::RAISED_DOTS;
use super::parser::{Parser, Term};
use super::quotients::Fraction;
use super::tokens::Exponent;
use crate::field::Coefficient;
use crate::limits::enforce;
use crate::poly::Poly;
use crate::text::layout::grid::Notation;
use crate::text::message::miss::Miss;
use crate::text::words::spelling::{DIVIDED_BY, MINUS, TIMES, is_decimal};

/// As in `x - -1`.
const MAX_SIGNS: usize = 2;

/// Where a factor starts, and how many names had been read by then.
#[derive(Clone, Copy)]
struct Mark {
    at: usize,
    mentions: usize,
}

impl<K: Arithmetic> Parser<'_, K> {
    /// All that is left, as one entry.
    pub fn whole(&mut self) -> Result<Fraction<K::Elem>, Miss> {
        let value = self.maybe_quoted()?;
        self.expect_end().map(|()| value)
    }

    pub fn maybe_quoted(&mut self) -> Result<Fraction<K::Elem>, Miss> {
        let Some(quote) = ["\"", "'"].into_iter().find(|quote| self.eat(quote)) else {
            return self.sum();
        };
        let value = self.sum()?;
        self.expect(quote).map(|()| value)
    }

    fn sum(&mut self) -> Result<Fraction<K::Elem>, Miss> {
        let mut total = Vec::new();
        let mut fractions = Fraction::default();
        self.follows_low_term = false;
        // Where the last term starts, if it is a number.
        let mut last_number = None;
        let mut sign_start = self.at;
        let mut sign = self.signs()?.or(Some(false));
        while let Some(negative) = sign {
            let start = self.at;
            let mentions = self.mentions;
            let mut term = self.product()?;
            let is_number = self.mentions == mentions;
            if is_number && let Some(last_start) = last_number {
                self.refuse_false_sum(last_start, sign_start, start)?;
            }
            last_number = is_number.then_some(start);
            if negative {
                term.coefficient = self.field.negative(&term.coefficient);
            }
            self.follows_low_term = term.degree <= 1;
            if term.denominator.is_some() {
                let next = self.written_out(term)?;
                fractions = self
                    .calculator()
                    .add_fractions(fractions, next, &K::Elem::ONE)?;
            } else {
                self.add_term(&mut total, term)?;
            }
            sign_start = self.at;
            sign = self.signs()?;
        }
        let whole = Fraction::from(Poly::new(total));
        if fractions.denominator.is_none() {
            return Ok(whole);
        }
        self.calculator()
            .add_fractions(fractions, whole, &K::Elem::ONE)
    }

    /// Reads a run of signs, if there is one, and says whether it negates.
    #[inline]
    fn signs(&mut self) -> Result<Option<bool>, Miss> {
        let mut negative = None;
        for _ in 0..=MAX_SIGNS {
            let minus = match self.peek() {
                Some(b'+') if self.eat("+") => false,
                Some(b'-' | b'\\' | 0x80..) if self.eat_any(&MINUS) => true,
                _ => return Ok(negative),
            };
            negative = Some(negative.unwrap_or(false) != minus);
        }
        Err(self.error(
            "these signs look like a rule or the bar of a fraction; delete them, or write `/`",
        ))
    }

    #[inline]
    pub fn add_term(&mut self, total: &mut Vec<K::Elem>, term: Term<K::Elem>) -> Result<(), Miss> {
        let len = term
            .degree
            .saturating_add(term.factor.as_ref().map_or(1, |factor| factor.len() as u64));
        if len > total.len() as u64 {
            let len = self
                .allowance
                .growth::<K::Elem>(total.len(), len)
                .map_err(|error| self.over_limit(error))?;
            total.resize(len, K::Elem::ZERO);
        }
        let tail = &mut total[term.degree as usize..];
        match term.factor {
            None => tail[0] = self.calculator().plus(&tail[0], &term.coefficient)?,
            Some(factor) => self
                .calculator()
                .add_multiple(tail, &factor, &term.coefficient)?,
        }
        Ok(())
    }

    #[inline]
    fn product(&mut self) -> Result<Term<K::Elem>, Miss> {
        let mut last = self.mark();
        let mut product = self.power()?;
        loop {
            let next_byte = self.peek();
            let next = self.mark();
            let factor = match next_byte {
                None | Some(b'+' | b'-' | b'"') => return Ok(product),
                Some(b'*') if self.eat("*") => self.signed_power()?,
                Some(b'/') if self.eat("//") => self.exact_reciprocal()?,
                _ if self.eat_any(&DIVIDED_BY) => {
                    let reciprocal = self.reciprocal(Self::signed_power)?;
                    self.refuse_date(last.at)?;
                    // No system shows (x + 1) * x / 2 as `(x+1)/2x`.
                    let is_shown_fraction =
                        self.notation == Notation::ShortPowers && !product.is_constant();
                    self.mind_loose_factor(reciprocal.is_constant() && !is_shown_fraction)?;
                    reciprocal
                }
                _ if self.eat_any(&RAISED_DOTS) => self.factor_after_dot(last, next.at)?,
                _ if self.eat_any(&TIMES) => self.signed_power()?,
                _ if self.eat("\\cdot") || self.eat("\\times") || self.eat("\\*") => {
                    self.signed_power()?
                }
                _ if self.at_implicit_factor() => self.implicit_factor(last)?,
                _ => return Ok(product),
            };
            product = self.multiply(product, factor)?;
            last = next;
        }
    }

    #[inline]
    fn mark(&self) -> Mark {
        Mark {
            at: self.at,
            mentions: self.mentions,
        }
    }

    /// A factor with no sign before it. It or the `last` one must hold a name.
    #[inline]
    fn implicit_factor(&mut self, last: Mark) -> Result<Term<K::Elem>, Miss> {
        let start = self.at;
        if self.mentions == last.mentions {
            self.refuse_power_of_ten(last.at)?;
            self.has_implicit_coefficient = true;
        }
        let factor = self.power()?;
        if self.mentions == last.mentions {
            return Err(self.number_beside_number(start));
        }
        Ok(factor)
    }

    /// `2·x` and `2·10^3` are products, but `2·5` need not be.
    fn factor_after_dot(&mut self, last: Mark, dot: usize) -> Result<Term<K::Elem>, Miss> {
        let start = self.at;
        let factor = self.signed_power()?;
        let written = self.text[start..self.at].trim().trim_start_matches(MINUS);
        let is_plain_number = written.split('/').all(is_decimal);
        if self.mentions == last.mentions && is_plain_number {
            return Err(self.doubtful_dot(dot));
        }
        Ok(factor)
    }

    #[inline]
    fn signed_power(&mut self) -> Result<Term<K::Elem>, Miss> {
        let negative = self.signs()? == Some(true);
        let term = self.power()?;
        Ok(if negative {
            Term {
                coefficient: self.field.negative(&term.coefficient),
                ..term
            }
        } else {
            term
        })
    }

    /// What follows Julia's `//`, where `1//2x` is 1/(2x).
    fn exact_reciprocal(&mut self) -> Result<Term<K::Elem>, Miss> {
        let reciprocal = self.reciprocal(Self::signed_power)?;
        if self.at_implicit_factor() {
            Err(self.error("Julia puts this factor into the denominator; write `*` before it"))
        } else {
            Ok(reciprocal)
        }
    }

    #[inline]
    pub fn multiply(&mut self, a: Term<K::Elem>, b: Term<K::Elem>) -> Result<Term<K::Elem>, Miss> {
        Ok(Term {
            factor: self.product_of(a.factor, b.factor)?,
            denominator: self.product_of(a.denominator, b.denominator)?,
            coefficient: self.calculator().times(&a.coefficient, &b.coefficient)?,
            degree: a.degree.saturating_add(b.degree),
        })
    }

    #[inline]
    fn product_of(
        &mut self,
        f: Option<Poly<K::Elem>>,
        g: Option<Poly<K::Elem>>,
    ) -> Result<Option<Poly<K::Elem>>, Miss> {
        match (f, g) {
            (Some(f), Some(g)) => self.calculator().expand(&f, &g).map(Some),
            (f, g) => Ok(f.or(g)),
        }
    }

    #[inline]
    pub fn power(&mut self) -> Result<Term<K::Elem>, Miss> {
        let start = self.at;
        let base = self.atom()?;
        let exponent = if self.vocabulary.is_laurent
            && base.degree == 1
            && self.at_bare_negative_exponent()?
        {
            Some(self.signed_exponent()?)
        } else {
            self.exponent()?
        };
        let Some(Exponent { size, is_negative }) = exponent else {
            return Ok(base);
        };
        let power = Term {
            degree: base.degree.saturating_mul(size),
            coefficient: match base.coefficient {
                one if one == K::Elem::ONE => one,
                other => self.calculator().constant_power(&other, size)?,
            },
            factor: base
                .factor
                .map(|factor| self.calculator().power(&factor, size))
                .transpose()?,
            denominator: base
                .denominator
                .map(|below| self.calculator().power(&below, size))
                .transpose()?,
        };
        if is_negative {
            self.invert(power, start)
        } else {
            Ok(power)
        }
    }

    #[inline]
    fn atom(&mut self) -> Result<Term<K::Elem>, Miss> {
        match self.peek() {
            Some(b'0'..=b'9') => Ok(Term::monomial(self.number()?, 0)),
            Some(b'.') if self.byte(1).is_some_and(|byte| byte.is_ascii_digit()) => {
                Ok(Term::monomial(self.number()?, 0))
            }
            _ => self
                .familiar_variable()
                .map_or_else(|| self.compound_atom(), Ok),
        }
    }

    fn compound_atom(&mut self) -> Result<Term<K::Elem>, Miss> {
        for (open, close) in [("(", ")"), ("{", "}"), ("\\left(", "\\right)")] {
            if self.eat(open) {
                let inside = self.nested_sum()?;
                return self.expect(close).map(|()| inside);
            }
        }
        if let Some(term) = self.call()? {
            return Ok(term);
        }
        if let Some(term) = self.fraction()? {
            return Ok(term);
        }
        if self.rest().starts_with(RAISED_DOTS) {
            return Err(self.doubtful_dot(self.at));
        }
        self.name()
    }

    pub fn nested_sum(&mut self) -> Result<Term<K::Elem>, Miss> {
        self.nested(Self::sum).map(Term::from)
    }

    pub fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Miss>,
    ) -> Result<T, Miss> {
        self.depth += 1;
        enforce(
            "a nesting depth of",
            self.depth as u64,
            "nesting",
            self.allowance.limits().nesting,
        )
        .map_err(|error| self.over_limit(error))?;
        let inside = read(self)?;
        self.depth -= 1;
        Ok(inside)
    }
}
