//! Cells in the codes of coding theory: shifts of circulants, and octal generators.

use num_bigint::BigUint;

use super::Arithmetic;
use super::parser::Parser;
use crate::field::Coefficient;
use crate::poly::Poly;
use crate::text::message::miss::Miss;
use crate::text::words::spelling::{MINUS, Span, is_digits};

impl<K: Arithmetic> Parser<'_, K> {
    /// Narrows the cell to what is inside its quotes.
    fn enter_token(&mut self, cell: &Span) {
        let token = self.text[cell.clone()].trim_matches(['"', '\'']).trim();
        self.at = token.as_ptr().addr() - self.text.as_ptr().addr();
        self.end = self.at + token.len();
    }

    /// k is x^k, and `-1`, `-` or `NaN` is zero.
    pub fn shift(&mut self, cell: &Span) -> Result<Poly<K::Elem>, Miss> {
        self.enter_token(cell);
        let unclear = || {
            Miss::fault(
                cell.start,
                "with `--entries shifts`, an entry is a whole number, or `-1`, `-` or `NaN` for zero",
            )
        };
        let is_negative = self.eat_any(&MINUS);
        if is_negative && self.rest().is_empty() || self.rest().eq_ignore_ascii_case("nan") {
            return Ok(Poly::ZERO);
        }
        if !self.byte(0).is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(unclear());
        }
        let shift: u64 = self.whole_number()?.parse().unwrap_or(u64::MAX);
        match (is_negative, shift, self.rest()) {
            (true, 1, "") => Ok(Poly::ZERO),
            (false, _, "") => {
                let len = self
                    .allowance
                    .polynomial::<K::Elem>(shift.saturating_add(1));
                Ok(Poly::monomial(
                    K::Elem::ONE,
                    len.map_err(|error| self.over_limit(error))? - 1,
                ))
            }
            _ => Err(unclear()),
        }
    }

    /// One row of generators. The leftmost bit of its longest entry is the constant term.
    pub fn octal_row(&mut self, cells: &[Span]) -> Result<Vec<Poly<K::Elem>>, Miss> {
        let numbers = cells
            .iter()
            .map(|cell| self.octal(cell))
            .collect::<Result<Vec<_>, _>>()?;
        let width = numbers.iter().map(BigUint::bits).max().unwrap_or(0);
        let polynomial = |number: &BigUint| {
            self.allowance
                .polynomial::<K::Elem>(width)
                .map_err(|error| self.over_limit(error))?;
            Ok((0..width)
                .rev()
                .map(|bit| {
                    if number.bit(bit) {
                        K::Elem::ONE
                    } else {
                        K::Elem::ZERO
                    }
                })
                .collect())
        };
        numbers.iter().map(polynomial).collect()
    }

    fn octal(&mut self, cell: &Span) -> Result<BigUint, Miss> {
        self.enter_token(cell);
        let digits = self.rest().strip_prefix("0o").unwrap_or(self.rest());
        let number = is_digits(digits)
            .then(|| BigUint::parse_bytes(digits.as_bytes(), 8))
            .flatten();
        number.ok_or_else(|| {
            self.error("with `--entries octal`, an entry has only the digits 0 to 7")
        })
    }
}
