//! Numbers over QQ, where a finite decimal is exact.

use super::Arithmetic;
use super::numbers::EXACT_DIGITS;
use super::parser::Parser;
use crate::text::message::miss::Miss;

/// With this many digits before an exponent that adds zeros, a number was probably cut short by a
/// printer.
const PRINTED_DIGITS: usize = 5;

impl<K: Arithmetic> Parser<'_, K> {
    /// `12`, `0.25` or `1.5e-3`.
    pub fn decimal(&mut self) -> Result<K::Elem, Miss> {
        let field = self.field;
        let start = self.at;
        let (units, fraction, exponent) = self.numeral();
        let is_plain = self.at == start + units.len();
        self.at += usize::from(self.allows_raw_integers && self.byte(0) == Some(b'r'));
        let written = format!("{units}{fraction}");
        let digits = written.trim_start_matches('0');
        let shift = i64::from(exponent.unwrap_or(0)) - fraction.len() as i64;
        let significant = digits.trim_end_matches('0').len();
        if !is_plain && (significant >= EXACT_DIGITS || shift > 0 && digits.len() >= PRINTED_DIGITS)
        {
            return Err(Miss::fault(
                start,
                "this looks like a floating-point number that has been rounded; write the exact fraction or integer",
            ));
        }
        // A digit has over three bits, so a long number is refused before it is converted.
        let least_bits = 3 * (digits.len() as u64).saturating_sub(1);
        self.allowance
            .height(least_bits)
            .map_err(|error| self.over_limit(error))?;
        let value = self.calculator().bounded(field.of_digits(digits))?;
        if is_plain {
            return Ok(value);
        }
        self.findings.decimal.get_or_insert(start..self.at);
        if looks_rounded(fraction) {
            self.findings.rounded.get_or_insert(start..self.at);
        }
        let scale = self
            .calculator()
            .constant_power(&field.of_word(10), shift.unsigned_abs())?;
        self.calculator().times(
            &value,
            &if shift < 0 {
                field.reciprocal(&scale)
            } else {
                scale
            },
        )
    }
}

/// Whether the digits after a point are those of thirds, or many and not those of halves.
fn looks_rounded(fraction: &str) -> bool {
    let digits = fraction.trim_end_matches('0');
    ["33", "67"].contains(&digits) || digits.len() >= 3 && !digits.ends_with('5')
}
