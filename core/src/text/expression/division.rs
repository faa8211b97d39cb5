//! What stands below a bar, or has a negative exponent.

use super::Arithmetic;
use super::numbers::digit_count;
use super::parser::{Parser, Term};
use super::quotients::Fraction;
use crate::field::Coefficient;
use crate::poly::Poly;
use crate::text::layout::grid::Notation;
use crate::text::message::miss::Miss;

impl<K: Arithmetic> Parser<'_, K> {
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
    pub fn invert(
        &mut self,
        mut divisor: Term<K::Elem>,
        start: usize,
    ) -> Result<Term<K::Elem>, Miss> {
        if divisor.coefficient.is_zero() {
            return Err(Miss::fault(start, "this divisor is zero in the field"));
        }
        let width = self.field.width();
        self.calculator().charge_field_operations(width)?;
        let mut reciprocal = Term::monomial(self.field.reciprocal(&divisor.coefficient), 0);
        reciprocal.factor = divisor.denominator.take();
        if !divisor.is_constant() {
            self.findings.denominator.get_or_insert(start);
            divisor.coefficient = K::Elem::ONE;
            reciprocal.denominator = Some(self.written_out(divisor)?.numerator);
        }
        Ok(reciprocal)
    }

    pub fn written_out(&mut self, mut term: Term<K::Elem>) -> Result<Fraction<K::Elem>, Miss> {
        let denominator = term.denominator.take();
        let mut numerator = Vec::new();
        self.add_term(&mut numerator, term)?;
        Ok(Fraction {
            numerator: Poly::new(numerator),
            denominator,
        })
    }

    /// People differ on whether a factor that follows a divisor with no sign stands below the bar.
    /// After a number, as in `1/2x`, it does not, unless the problem turns out to have fractions.
    pub fn mind_loose_factor(&mut self, is_divisor_a_number: bool) -> Result<(), Miss> {
        self.peek();
        if !self.at_implicit_factor() {
            return Ok(());
        }
        if !is_divisor_a_number {
            return Err(self.error("this factor could stand above the bar or below it; write `*` before it, or parentheses around the denominator"));
        }
        self.findings.loose_factor.get_or_insert(self.at);
        Ok(())
    }

    /// Whether the `-1` after a bare variable is its exponent, as Macaulay2 shows it in a Laurent ring.
    /// Terms come in falling degree, so it is one if the term before leaves no room for the variable.
    pub fn at_bare_negative_exponent(&self) -> Result<bool, Miss> {
        let Some(after_sign) = self
            .rest()
            .strip_prefix('-')
            .filter(|_| self.notation == Notation::ShortPowers)
        else {
            return Ok(false);
        };
        let digits = digit_count(after_sign);
        let is_coefficient =
            after_sign[digits..].starts_with(|c: char| c.is_alphabetic() || c == '/');
        if digits == 0 || is_coefficient {
            return Ok(false);
        }
        if !self.follows_low_term {
            return Err(self.error("in this ring Macaulay2 shows a negative power like a difference; paste `toString A`"));
        }
        Ok(true)
    }

    /// `{"numerator": …, "denominator": …}`, in either order.
    pub fn fraction_object(&mut self) -> Result<Fraction<K::Elem>, Miss> {
        let start = self.at;
        let mut parts = [None, None];
        for opening in ["{", ","] {
            let key = self.eat(opening).then(|| {
                ["\"numerator\"", "\"denominator\""]
                    .iter()
                    .position(|key| self.eat(key))
            });
            let key = key.flatten().filter(|&key| parts[key].is_none());
            let key =
                key.ok_or_else(|| self.error("expected the keys `numerator` and `denominator`"))?;
            self.expect(":")?;
            parts[key] = Some(self.list_or_expression()?);
        }
        self.expect("}")?;
        let [above, below] = parts.map(|part| Term::from(part.unwrap_or_default()));
        let reciprocal = self.invert(below, start)?;
        let quotient = self.multiply(above, reciprocal)?;
        self.written_out(quotient)
    }
}
