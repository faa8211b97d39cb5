//! Sums, products and powers. Sums of monomials are read without any polynomial arithmetic.

use super::Arithmetic;
use super::neighbours::RAISED_DOTS;
use super::parser::{Parser, Term};
use crate::field::Coefficient;
use crate::limits::enforce;
use crate::poly::Poly;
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
    /// All that is left, as one polynomial.
    pub fn whole(&mut self) -> Result<Poly<K::Elem>, Miss> {
        let poly = self.maybe_quoted()?;
        self.expect_end().map(|()| poly)
    }

    pub fn maybe_quoted(&mut self) -> Result<Poly<K::Elem>, Miss> {
        let Some(quote) = ["\"", "'"].into_iter().find(|quote| self.eat(quote)) else {
            return self.sum();
        };
        let poly = self.sum()?;
        self.expect(quote).map(|()| poly)
    }

    fn sum(&mut self) -> Result<Poly<K::Elem>, Miss> {
        let mut total = Vec::new();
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
            self.add_term(&mut total, term)?;
            sign_start = self.at;
            sign = self.signs()?;
        }
        Ok(Poly::new(total))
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
    fn add_term(&mut self, total: &mut Vec<K::Elem>, term: Term<K::Elem>) -> Result<(), Miss> {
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
            None => tail[0] = self.plus(&tail[0], &term.coefficient)?,
            Some(factor) => self.add_multiple(tail, &factor, &term.coefficient)?,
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
                    self.refuse_date(last.at).map(|()| reciprocal)?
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

    pub fn reciprocal(
        &mut self,
        read: fn(&mut Self) -> Result<Term<K::Elem>, Miss>,
    ) -> Result<Term<K::Elem>, Miss> {
        self.peek();
        let start = self.at;
        let divisor = read(self)?;
        self.invert(divisor, start)
    }

    /// The reciprocal of the divisor that was read from `start` on.
    pub fn invert(&mut self, divisor: Term<K::Elem>, start: usize) -> Result<Term<K::Elem>, Miss> {
        match divisor {
            term if !term.is_constant() => Err(Miss::fault(
                start,
                "only division by a constant gives a polynomial; in a solution, clear the fractions and put the denominator last",
            )),
            term if term.coefficient.is_zero() => {
                Err(Miss::fault(start, "this divisor is zero in the field"))
            }
            term => {
                self.charge_field_operations(self.field.width())?;
                Ok(Term::monomial(self.field.reciprocal(&term.coefficient), 0))
            }
        }
    }

    #[inline]
    pub fn multiply(&mut self, a: Term<K::Elem>, b: Term<K::Elem>) -> Result<Term<K::Elem>, Miss> {
        let factor = match (a.factor, b.factor) {
            (Some(f), Some(g)) => Some(self.expand(&f, &g)?),
            (f, g) => f.or(g),
        };
        let coefficient = self.times(&a.coefficient, &b.coefficient)?;
        Ok(Term {
            coefficient,
            degree: a.degree.saturating_add(b.degree),
            factor,
        })
    }

    #[inline]
    pub fn power(&mut self) -> Result<Term<K::Elem>, Miss> {
        let base = self.atom()?;
        let Some(exponent) = self.exponent()? else {
            return Ok(base);
        };
        let degree = base.degree.saturating_mul(exponent);
        let coefficient = match base.coefficient {
            one if one == K::Elem::ONE => one,
            other => self.constant_power(&other, exponent)?,
        };
        let Some(factor) = base.factor else {
            return Ok(Term::monomial(coefficient, degree));
        };
        let expanded_degree = (factor.len() as u64 - 1).saturating_mul(exponent);
        self.allowance
            .degree(expanded_degree)
            .map_err(|error| self.over_limit(error))?;
        let mut power = Poly::one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.expand(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.expand(&power, &factor)?;
            }
        }
        Ok(Term {
            coefficient,
            degree,
            factor: Some(power),
        })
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
        self.nested(Self::sum).map(Term::of)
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
