//! The calls that an entry may hold: PARI's `Mod`, `Pol` and `Polrev`, and a ring applied to a
//! value.

use super::Arithmetic;
use super::numbers::digit_count;
use super::parser::{Parser, Term, Vocabulary};
use crate::field::{AnyField, Coefficient, FieldSpec};
use crate::poly::Poly;
use crate::text::message::miss::{Attempt, Miss};

impl<K: Arithmetic> Parser<'_, K> {
    pub fn call(&mut self) -> Attempt<Term<K::Elem>> {
        let term = if self.eat("Mod(") {
            self.residue()?
        } else if self.eat("Polrev(") {
            self.pari_polynomial(false)?
        } else if self.eat("Pol(") {
            self.pari_polynomial(true)?
        } else {
            return Ok(None);
        };
        self.expect(")").map(|()| Some(term))
    }

    /// `3, 7` or `a + 1, a^2 + 1`.
    fn residue(&mut self) -> Result<Term<K::Elem>, Miss> {
        let value = self.nested_sum()?;
        self.expect(",")?;
        self.peek();
        if self.byte(digit_count(self.rest())) == Some(b')') || self.spec.degree() == 1 {
            self.prime()?;
        } else {
            self.nested(Self::field_modulus)?;
        }
        Ok(value)
    }

    /// Reads a polynomial in the generator, which must be the field's modulus.
    fn field_modulus(&mut self) -> Result<(), Miss> {
        let is_repeated = self
            .rest()
            .strip_prefix(self.modulus_text)
            .is_some_and(|rest| rest.starts_with(')'));
        if is_repeated && !self.modulus_text.is_empty() {
            self.at += self.modulus_text.len();
            return Ok(());
        }
        let start = self.at;
        let mismatch = || {
            Miss::fault(
                start,
                "this is not the field's modulus; for a quotient ring, lift the entries",
            )
        };
        let prime = FieldSpec::prime(self.spec.characteristic()).map_err(|_| mismatch())?;
        let AnyField::Word(base) = prime.field() else {
            return Err(mismatch());
        };
        let vocabulary = Vocabulary {
            variable: Some(self.vocabulary.generator),
            ..Vocabulary::default()
        };
        let mut parser = Parser::new(
            self.text,
            self.notation,
            base,
            &prime,
            vocabulary,
            self.allowance,
        );
        (parser.at, parser.end, parser.depth) = (start, self.end, self.depth);
        let modulus = parser.maybe_quoted().map_err(|_| mismatch())?;
        self.at = parser.at;
        self.modulus_text = &self.text[start..self.at];
        if self.spec.modulus() == Some(&modulus.numerator) && modulus.denominator.is_none() {
            Ok(())
        } else {
            Err(mismatch())
        }
    }

    /// `[1, 2], 'x` or `3, 'x`. The variable is x unless it is given.
    fn pari_polynomial(&mut self, is_highest_first: bool) -> Result<Term<K::Elem>, Miss> {
        let start = self.at;
        let mut coefficients = match self.peek() {
            Some(b'[') => self.nested(|parser| parser.coefficient_list(true))?,
            _ => vec![
                Some(self.nested_sum()?)
                    .filter(Term::is_constant)
                    .ok_or_else(|| {
                        Miss::fault(start, "expected a list of coefficients, or a constant")
                    })?
                    .coefficient,
            ],
        };
        if is_highest_first {
            coefficients.reverse();
        }
        let variable = if self.eat(",") {
            self.eat("'");
            self.nested(Self::name)?
        } else {
            self.variable("x", None, start)?
        };
        let Term {
            coefficient,
            degree,
            factor,
            denominator,
        } = variable;
        if (coefficient, degree, factor, denominator) != (K::Elem::ONE, 1, None, None) {
            return Err(self.error("expected the variable"));
        }
        Ok(Term::of(Poly::new(coefficients)))
    }

    /// What follows a ring's name: `(f)` or `!f`, where a polynomial ring also takes a list.
    pub fn coerced(&mut self, takes_list: bool) -> Result<Term<K::Elem>, Miss> {
        let is_call = self.eat("(");
        if !is_call && !self.eat("!") {
            return Err(self.error("a ring is not an entry"));
        }
        let term = match self.peek() {
            Some(b'[') if takes_list => {
                self.allows_raw_integers = is_call;
                let coefficients = self.nested(|parser| parser.coefficient_list(true))?;
                self.allows_raw_integers = false;
                Term::of(Poly::new(coefficients))
            }
            _ if is_call => self.nested_sum()?,
            _ => self.nested(Self::power)?,
        };
        if is_call {
            self.expect(")").map(|()| term)
        } else {
            Ok(term)
        }
    }
}
