//! Numbers as elements of the field.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::Arithmetic;
use super::parser::Parser;
use crate::text::message::miss::Miss;
use crate::text::ring::entries::Entries;
use crate::text::words::integer;

/// A double holds any integer of this many digits.
pub(super) const EXACT_DIGITS: usize = 15;

impl<'a, K: Arithmetic> Parser<'a, K> {
    /// An integer of any length.
    #[inline]
    pub fn number(&mut self) -> Result<K::Elem, Miss> {
        let start = self.at;
        let (value, _) = self.digits(19);
        let may_go_on = self
            .byte(0)
            .is_some_and(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
        let may_be_padded = self.vocabulary.entries == Entries::Integers && self.at > start + 1;
        if !may_go_on && !may_be_padded && value < self.integer_limit {
            return Ok(self.field.of_word(value));
        }
        self.at = start;
        self.unusual_number()
    }

    fn unusual_number(&mut self) -> Result<K::Elem, Miss> {
        let start = self.at;
        let is_coded = self.vocabulary.entries == Entries::Integers;
        if let Some(len) = radix_literal_len(self.rest()) {
            if self.spec.is_rational() {
                return Err(self.error("over QQ, write a number in base 10"));
            }
            if !is_coded {
                return Err(self.error("say what a number in base 2, 8 or 16 stands for, with `--entries integers`, or in characteristic 2 `--entries octal`"));
            }
            self.at += len;
            return self.coded(integer::literal(&self.text[start..self.at]), start);
        }
        if self.spec.is_rational() {
            return self.decimal();
        }
        let whole = self.whole_number()?;
        self.at += usize::from(self.allows_raw_integers && self.byte(0) == Some(b'r'));
        if is_coded && whole.len() > 1 && whole.starts_with('0') {
            return Err(Miss::fault(
                start,
                "a leading zero suggests another base; write `0x`, `0o` or `0b`, or drop it",
            ));
        }
        if is_coded {
            return self.coded(integer::literal(&whole), start);
        }
        if self.spec.degree() > 1
            && !whole
                .parse()
                .is_ok_and(|value: u64| value < self.integer_limit)
        {
            self.findings.large_integer.get_or_insert(start);
        }
        Ok(self.field.of_digits(&whole))
    }

    /// The digits of `12`, `12.`, `12.0` or `1.200e+01`, where nothing shows that it was rounded.
    pub fn whole_number(&mut self) -> Result<Cow<'a, str>, Miss> {
        let start = self.at;
        let (units, fraction, exponent) = self.numeral();
        if self.at == start + units.len() {
            return Ok(units.into());
        }
        let refuse = |message| Err(Miss::fault(start, message));
        let shift = exponent.unwrap_or(0);
        if shift < 0
            || fraction
                .bytes()
                .skip(shift as usize)
                .any(|digit| digit != b'0')
        {
            return refuse("decimal numbers are not field elements; write a fraction");
        }
        let shift = shift as usize;
        if shift > 0 && shift >= fraction.len() || units.len() + shift > EXACT_DIGITS {
            return refuse(
                "this looks like a floating-point number that has lost digits, as in scientific notation; write them all",
            );
        }
        if exponent.is_none() && fraction.len() == 3 && units.len() <= 3 && units != "0" {
            return refuse(
                "this point could part thousands or decimals; write the integer without it",
            );
        }
        Ok(format!("{units}{}", &fraction[..shift]).into())
    }

    /// The digits before and after a point, and the power of ten.
    pub fn numeral(&mut self) -> (&'a str, &'a str, Option<i32>) {
        let units = &self.rest()[..digit_count(self.rest())];
        self.at += units.len();
        let has_point = self.byte(0) == Some(b'.') && self.byte(1) != Some(b'.');
        self.at += usize::from(has_point);
        let fraction = &self.rest()[..if has_point {
            digit_count(self.rest())
        } else {
            0
        }];
        self.at += fraction.len();
        (units, fraction, self.scientific_exponent())
    }

    /// The `e+15` of a number, unless `e` is a name.
    fn scientific_exponent(&mut self) -> Option<i32> {
        let rest = self.rest();
        let signed = rest
            .strip_prefix(['e', 'E'])
            .filter(|_| !self.knows(&rest[..1]))?;
        let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let len = signed.len() - digits.len() + digit_count(digits);
        (len > 0).then(|| {
            self.findings.scientific.get_or_insert(self.at);
            self.at += 1 + len;
            signed[..len].parse().unwrap_or(i32::MAX)
        })
    }

    /// The element whose coordinates are the digits of a number in base p.
    fn coded(&self, number: Option<BigUint>, start: usize) -> Result<K::Elem, Miss> {
        let too_large = || {
            Miss::fault(
                start,
                format!(
                    "with `--entries integers`, a number must be below the field's order, {}",
                    self.spec
                ),
            )
        };
        let (p, degree) = (self.spec.characteristic(), self.spec.degree() as u32);
        let number = number
            .filter(|number| *number < p.pow(degree))
            .ok_or_else(too_large)?;
        Ok(self
            .field
            .of_coordinates(self.spec, &integer::digits(number, p)))
    }

    /// Reads a prime that the text repeats, as PARI and FLINT do, and checks it against the field.
    pub fn prime(&mut self) -> Result<(), Miss> {
        self.peek();
        let len = digit_count(self.rest());
        if self.rest()[..len] != self.characteristic || self.spec.is_rational() {
            return Err(self.error(format!(
                "this modulus is not the field's characteristic, {}",
                self.characteristic
            )));
        }
        self.at += len;
        Ok(())
    }
}

pub(super) fn digit_count(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The length of the `0x1F`, `0o17` or `0b101` that a text starts with.
fn radix_literal_len(text: &str) -> Option<usize> {
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return None,
    };
    let digits = text[2..].chars().take_while(|c| c.is_digit(radix)).count();
    (digits > 0).then_some(2 + digits)
}
