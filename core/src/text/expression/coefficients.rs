//! Polynomials written as their coefficients, constant first.

use super::Arithmetic;
use super::parser::{Parser, Term};
use crate::poly::Poly;
use crate::text::message::miss::Miss;

impl<K: Arithmetic> Parser<'_, K> {
    /// `[6, 0, 1]` as in JSON, or `[6 0 1]` as NTL prints.
    pub fn coefficient_list(&mut self, has_commas: bool) -> Result<Vec<K::Elem>, Miss> {
        self.expect("[")?;
        let mut coefficients = Vec::new();
        while !self.eat("]") {
            let coefficient = if has_commas || self.peek() == Some(b'"') {
                self.constant()?
            } else {
                self.signed_number()?
            };
            self.push(&mut coefficients, coefficient)?;
            if has_commas && self.peek() != Some(b']') {
                self.expect(",")?;
            }
        }
        Ok(coefficients)
    }

    /// The length, the modulus, then the coefficients.
    pub fn flint_coefficients(&mut self) -> Result<Poly<K::Elem>, Miss> {
        let len = self.count("a length")?;
        self.prime()?;
        let mut coefficients = Vec::new();
        for _ in 0..len {
            let coefficient = self.signed_number()?;
            self.push(&mut coefficients, coefficient)?;
        }
        Ok(Poly::new(coefficients))
    }

    fn push(&mut self, coefficients: &mut Vec<K::Elem>, coefficient: K::Elem) -> Result<(), Miss> {
        self.allowance
            .growth::<K::Elem>(coefficients.len(), coefficients.len() as u64 + 1)
            .map_err(|error| self.over_limit(error))?;
        coefficients.push(coefficient);
        Ok(())
    }

    fn signed_number(&mut self) -> Result<K::Elem, Miss> {
        let negative = self.eat("-");
        if !self.byte(0).is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(self.error("expected a coefficient"));
        }
        self.number().map(|value| {
            if negative {
                self.field.negative(&value)
            } else {
                value
            }
        })
    }

    fn constant(&mut self) -> Result<K::Elem, Miss> {
        let start = self.at;
        if self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            let value = self.number()?;
            if matches!(self.peek(), Some(b',' | b']')) {
                return Ok(value);
            }
            self.at = start;
        }
        match Term::from(self.maybe_quoted()?) {
            term if term.is_constant() => Ok(term.coefficient),
            _ => Err(Miss::fault(start, "a coefficient must be a constant")),
        }
    }
}
