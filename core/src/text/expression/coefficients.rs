//! Polynomials written as their coefficients, constant first.

use super::{Parser, error_at};
use crate::Error;
use crate::field::{Element, Field};
use crate::poly::Poly;

impl<K: Field> Parser<'_, K> {
    /// `[6, 0, 1]` as in JSON, or `[6 0 1]` as NTL prints.
    pub(super) fn coefficient_list(&mut self) -> Result<Poly<K::Elem>, Error> {
        self.expect("[")?;
        let (mut coefficients, has_commas) = (Vec::new(), self.rest().contains(','));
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
        Ok(Poly::new(coefficients))
    }

    /// The length, the modulus, then the coefficients.
    pub(super) fn flint_coefficients(&mut self) -> Result<Poly<K::Elem>, Error> {
        let len = self.count("a length")?;
        self.characteristic()?;
        let mut coefficients = Vec::new();
        for _ in 0..len {
            let coefficient = self.signed_number()?;
            self.push(&mut coefficients, coefficient)?;
        }
        Ok(Poly::new(coefficients))
    }

    fn push(&mut self, coefficients: &mut Vec<K::Elem>, coefficient: K::Elem) -> Result<(), Error> {
        self.allowance.growth::<K::Elem>(coefficients.len(), coefficients.len() as u64 + 1)?;
        coefficients.push(coefficient);
        Ok(())
    }

    fn signed_number(&mut self) -> Result<K::Elem, Error> {
        let negative = self.eat("-");
        if !self.byte(0).is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(self.error("expected a coefficient"));
        }
        self.number().map(|value| if negative { self.field.neg(value) } else { value })
    }

    fn constant(&mut self) -> Result<K::Elem, Error> {
        let start = self.at;
        if self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            let value = self.number()?;
            if matches!(self.peek(), Some(b',' | b']')) {
                return Ok(value);
            }
            self.at = start;
        }
        match self.maybe_quoted()?[..] {
            [] => Ok(K::Elem::ZERO),
            [constant] => Ok(constant),
            _ => Err(error_at(self.text, start, "a coefficient must be a constant")),
        }
    }
}
