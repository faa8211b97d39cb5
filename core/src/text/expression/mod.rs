//! Parsing one cell as a polynomial. Sums of monomials are read without any polynomial arithmetic.

mod coefficients;
mod names;
mod tokens;

use super::layout::Notation;
use super::scan::MINUS;
use super::{Span, error_at};
use crate::Error;
use crate::field::{Element, Field, FieldSpec};
use crate::limits::{Allowance, enforce};
use crate::poly::Poly;
use names::Names;

/// Reads the cells of one text, which must agree on the variable's name.
pub(super) struct Parser<'a, K: Field> {
    text: &'a str,
    at: usize,
    end: usize,
    depth: usize,
    notation: Notation,
    field: &'a K,
    spec: &'a FieldSpec,
    names: Names<'a>,
    allowance: &'a mut Allowance,
}

/// coefficient * x^degree * factor.
struct Term<E> {
    coefficient: E,
    degree: u64,
    factor: Option<Poly<E>>,
}

impl<E: Element> Term<E> {
    fn monomial(coefficient: E, degree: u64) -> Self {
        Self { coefficient, degree, factor: None }
    }

    fn of(poly: Poly<E>) -> Self {
        match poly.len() {
            0 | 1 => Self::monomial(poly.coefficient(0), 0),
            _ => Self { coefficient: E::ONE, degree: 0, factor: Some(poly) },
        }
    }

    fn is_constant(&self) -> bool {
        self.degree == 0 && self.factor.is_none()
    }
}

impl<'a, K: Field> Parser<'a, K> {
    pub fn new(
        text: &'a str,
        notation: Notation,
        field: &'a K,
        spec: &'a FieldSpec,
        generator: &'a str,
        variable: Option<&'a str>,
        allowance: &'a mut Allowance,
    ) -> Self {
        let names = Names::new(spec, generator, variable);
        Self { text, at: 0, end: 0, depth: 0, notation, field, spec, names, allowance }
    }

    pub fn cell(&mut self, span: Span) -> Result<Poly<K::Elem>, Error> {
        (self.at, self.end) = (span.start, span.end);
        let poly = match self.peek() {
            None => return Err(self.error("this entry is empty; write 0 for zero")),
            Some(_) if self.notation == Notation::Flint => self.flint_coefficients()?,
            Some(b'[') => self.coefficient_list()?,
            Some(_) => self.maybe_quoted()?,
        };
        match self.peek() {
            None => Ok(poly),
            Some(b'.') => Err(self.error("decimal numbers are not field elements; write a fraction")),
            Some(b'0'..=b'9') => Err(self.error("expected an operator or a separator before this number")),
            Some(_) => Err(self.error("expected an operator, or the end of the entry")),
        }
    }

    fn error(&self, message: impl Into<String>) -> Error {
        error_at(self.text, self.at, message)
    }

    fn maybe_quoted(&mut self) -> Result<Poly<K::Elem>, Error> {
        let Some(quote) = ["\"", "'"].into_iter().find(|quote| self.eat(quote)) else { return self.sum() };
        let poly = self.sum()?;
        self.expect(quote).map(|()| poly)
    }

    fn sum(&mut self) -> Result<Poly<K::Elem>, Error> {
        let mut total = Vec::new();
        let mut sign = self.signs().or(Some(false));
        while let Some(negative) = sign {
            let mut term = self.product()?;
            if negative {
                term.coefficient = self.field.neg(term.coefficient);
            }
            self.add_term(&mut total, term)?;
            sign = self.signs();
        }
        Ok(Poly::new(total))
    }

    /// Reads a run of signs, if there is one, and says whether it negates.
    #[inline]
    fn signs(&mut self) -> Option<bool> {
        let mut negative = None;
        loop {
            let minus = match self.peek() {
                Some(b'+') if self.eat("+") => false,
                Some(b'-' | b'\\' | 0x80..) if self.eat_any(&MINUS) => true,
                _ => return negative,
            };
            negative = Some(negative.unwrap_or(false) != minus);
        }
    }

    #[inline]
    fn add_term(&mut self, total: &mut Vec<K::Elem>, term: Term<K::Elem>) -> Result<(), Error> {
        let len = term.degree.saturating_add(term.factor.as_ref().map_or(1, |factor| factor.len() as u64));
        if len > total.len() as u64 {
            let len =
                self.allowance.growth::<K::Elem>(total.len(), len).map_err(|error| self.with_place(error))?;
            total.resize(len, K::Elem::ZERO);
        }
        let tail = &mut total[term.degree as usize..];
        match term.factor {
            None => tail[0] = self.field.add(tail[0], term.coefficient),
            Some(factor) => {
                let scaled = factor.scale(self.field, term.coefficient);
                tail.iter_mut().zip(scaled.iter()).for_each(|(sum, &c)| *sum = self.field.add(*sum, c));
            }
        }
        Ok(())
    }

    /// Says where a limit was passed.
    fn with_place(&self, error: Error) -> Error {
        let Error::Limit { what, name, limit } = error else { return error };
        let place = super::place::place_at(self.text, self.at);
        Error::Limit {
            what: format!("line {}, before column {}: {what}", place.line, place.column),
            name,
            limit,
        }
    }

    #[inline]
    fn product(&mut self) -> Result<Term<K::Elem>, Error> {
        let mut product = self.power()?;
        loop {
            let factor = match self.peek() {
                None | Some(b'+' | b'-' | b'"') => return Ok(product),
                Some(b'*') if self.eat("*") => self.signed_power()?,
                Some(b'/') if self.eat("/") => self.reciprocal(Self::signed_power)?,
                _ if self.eat_any(&['·', '×', '⋅']) || self.eat("\\cdot") || self.eat("\\times") => {
                    self.signed_power()?
                }
                _ if self.at_implicit_factor() => self.power()?,
                _ => return Ok(product),
            };
            product = self.multiply(product, factor)?;
        }
    }

    #[inline]
    fn signed_power(&mut self) -> Result<Term<K::Elem>, Error> {
        let negative = self.signs() == Some(true);
        let term = self.power()?;
        Ok(if negative { Term { coefficient: self.field.neg(term.coefficient), ..term } } else { term })
    }

    fn reciprocal(
        &mut self,
        read: fn(&mut Self) -> Result<Term<K::Elem>, Error>,
    ) -> Result<Term<K::Elem>, Error> {
        self.peek();
        let start = self.at;
        match read(self)? {
            term if !term.is_constant() => {
                Err(error_at(self.text, start, "only division by a constant gives a polynomial"))
            }
            term if term.coefficient.is_zero() => {
                Err(error_at(self.text, start, "this divisor is zero in the field"))
            }
            term => {
                self.charge_field_operations(self.field.bits())?;
                Ok(Term::monomial(self.field.invert(term.coefficient), 0))
            }
        }
    }

    #[inline]
    fn multiply(&mut self, a: Term<K::Elem>, b: Term<K::Elem>) -> Result<Term<K::Elem>, Error> {
        let factor = match (a.factor, b.factor) {
            (Some(f), Some(g)) => Some(self.expand(&f, &g)?),
            (f, g) => f.or(g),
        };
        let coefficient = if b.coefficient == K::Elem::ONE {
            a.coefficient
        } else {
            self.field.mul(a.coefficient, b.coefficient)
        };
        Ok(Term { coefficient, degree: a.degree.saturating_add(b.degree), factor })
    }

    fn expand(&mut self, f: &Poly<K::Elem>, g: &Poly<K::Elem>) -> Result<Poly<K::Elem>, Error> {
        self.charge_field_operations(f.len().saturating_mul(g.len()))?;
        Ok(f.mul(self.field, g))
    }

    fn charge_field_operations(&mut self, count: usize) -> Result<(), Error> {
        let cost = (count as u64).saturating_mul((K::Elem::WORDS as u64).pow(2));
        self.allowance.expansion(cost).map_err(|error| self.with_place(error))
    }

    #[inline]
    fn power(&mut self) -> Result<Term<K::Elem>, Error> {
        let base = self.atom()?;
        let Some(exponent) = self.exponent()? else { return Ok(base) };
        let degree = base.degree.saturating_mul(exponent);
        let coefficient = match base.coefficient {
            one if one == K::Elem::ONE => one,
            other => self.field.pow(other, &exponent.into()),
        };
        let Some(factor) = base.factor else { return Ok(Term::monomial(coefficient, degree)) };
        let expanded_degree = (factor.len() as u64 - 1).saturating_mul(exponent);
        self.allowance.degree(expanded_degree).map_err(|error| self.with_place(error))?;
        let mut power = Poly::one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.expand(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.expand(&power, &factor)?;
            }
        }
        Ok(Term { coefficient, degree, factor: Some(power) })
    }

    #[inline]
    fn atom(&mut self) -> Result<Term<K::Elem>, Error> {
        match self.peek() {
            Some(b'0'..=b'9') => Ok(Term::monomial(self.number()?, 0)),
            _ => self.familiar_variable().map_or_else(|| self.compound_atom(), Ok),
        }
    }

    fn compound_atom(&mut self) -> Result<Term<K::Elem>, Error> {
        for (open, close) in [("(", ")"), ("{", "}"), ("\\left(", "\\right)")] {
            if self.eat(open) {
                let inside = self.nested_sum()?;
                return self.expect(close).map(|()| inside);
            }
        }
        if self.eat("Mod(") {
            let inside = self.nested_sum()?;
            self.expect(",")?;
            self.characteristic()?;
            return self.expect(")").map(|()| inside);
        }
        if self.eat("\\frac") {
            let group = |parser: &mut Self| {
                parser.expect("{")?;
                parser.nested_sum().and_then(|inside| parser.expect("}").map(|()| inside))
            };
            let (numerator, reciprocal) = (group(self)?, self.reciprocal(group)?);
            return self.multiply(numerator, reciprocal);
        }
        self.name()
    }

    fn nested_sum(&mut self) -> Result<Term<K::Elem>, Error> {
        self.depth += 1;
        enforce("a nesting depth of", self.depth as u64, "nesting", self.allowance.limits().nesting)
            .map_err(|error| self.with_place(error))?;
        let inside = self.sum()?;
        self.depth -= 1;
        Ok(Term::of(inside))
    }
}
