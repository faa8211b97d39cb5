//! Numbers that stand side by side. Arithmetic would give them a value, but their author meant
//! another: a mixed number, a recurring decimal, an exponent, a date, or two entries.

use super::Arithmetic;
use super::fractions::fraction_character;
use super::numbers::digit_count;
use super::parser::Parser;
use crate::text::message::miss::Miss;
use crate::text::words::spelling::{
    DECIMAL_COMMA_ADVICE, MINUS, MIXED_NUMBER_ADVICE, is_decimal, is_digits, is_name_character,
    starts_with_fraction,
};

const DATE_ADVICE: &str =
    "this looks like a date; write the number that the spreadsheet took for one";
/// Fortran, Julia and Maxima mark a power of ten with these.
const EXPONENT_LETTERS: &[u8] = b"bdefq";
const RECURRING_MARKS: [&str; 5] = ["\\overline", "\\bar", "\\dot{", "\u{305}", "\u{307}"];
/// Julia shows zero as such a dot, and some write it for the decimal point.
pub(super) const RAISED_DOTS: [char; 2] = ['·', '⋅'];

impl<K: Arithmetic> Parser<'_, K> {
    /// The complaint about a number at `start` that follows another with no operator.
    pub fn number_beside_number(&self, start: usize) -> Miss {
        let number = &self.text[start..self.end];
        let is_fraction = starts_with_fraction(number)
            || number.starts_with(|c| fraction_character(c).is_some())
            || number.starts_with('\\') && number.contains("frac");
        let follows_comma = self.text[self.end..]
            .strip_prefix(',')
            .is_some_and(|after| digit_count(after) > 0);
        let advice = if is_fraction {
            MIXED_NUMBER_ADVICE
        } else if number.starts_with('(') {
            "this could be a factor, or digits that recur or are uncertain; write `*` or the exact fraction"
        } else if digit_count(number) == 3 {
            "this could be a group of thousands or a new entry; close the gap, or write a separator"
        } else if follows_comma {
            DECIMAL_COMMA_ADVICE
        } else {
            "expected an operator or a separator before this number"
        };
        Miss::fault(start, advice)
    }

    /// The complaint about what follows a number, if it could be more of that number.
    pub fn broken_number(&self) -> Option<Miss> {
        let rest = self.rest();
        if rest.starts_with(|c: char| c.is_ascii_digit() || fraction_character(c).is_some()) {
            return Some(self.number_beside_number(self.at));
        }
        if RECURRING_MARKS.iter().any(|mark| rest.starts_with(mark)) {
            return Some(self.error("these digits recur; write the exact fraction"));
        }
        let after_mark = [",", "{,}", "'", "’"]
            .iter()
            .find_map(|mark| rest.strip_prefix(mark))?;
        let follows_digit = self.text[..self.at].ends_with(|c: char| c.is_ascii_digit());
        (follows_digit && digit_count(after_mark) > 0).then(|| self.error(DECIMAL_COMMA_ADVICE))
    }

    /// Fails if the letter after the number at `start` brings a power of ten: `1.5D+02` or
    /// `1.5x10^3`.
    #[inline]
    pub fn refuse_power_of_ten(&self, start: usize) -> Result<(), Miss> {
        let is_power = match self.rest().as_bytes() {
            [b'x' | b'X', b'1', b'0', after @ ..] => {
                after.starts_with(b"^") || after.starts_with(b"**") || after.first() >= Some(&0x80)
            }
            [letter, ..] if EXPONENT_LETTERS.contains(&letter.to_ascii_lowercase()) => {
                self.is_exponent(start)
            }
            _ => false,
        };
        if !is_power {
            return Ok(());
        }
        Err(self.error(
            "this could be a power of ten or the variable; write `e`, as in `1.5e3`, or `*`",
        ))
    }

    fn is_exponent(&self, start: usize) -> bool {
        let (letter, signed) = self.rest().split_at(1);
        let exponent = signed
            .strip_prefix(|c| c == '+' || MINUS.contains(&c))
            .unwrap_or(signed);
        let digits = digit_count(exponent);
        if digits == 0 || exponent[digits..].starts_with(is_name_character) {
            return false;
        }
        let mantissa = self.text[start..self.at].trim_end();
        let is_no_coefficient = mantissa.contains('.') || mantissa == "1";
        let is_likely = letter.eq_ignore_ascii_case("e")
            || is_no_coefficient && !letter.eq_ignore_ascii_case("q");
        exponent.starts_with('0') || is_likely && !self.knows(letter)
    }

    /// Fails if the sum of the two numbers just read is no sum. Each offset is where that part
    /// starts.
    #[cold]
    pub fn refuse_false_sum(&self, first: usize, sign: usize, second: usize) -> Result<(), Miss> {
        let before = &self.text[first..sign];
        let after = self.text[second..self.at].trim_end();
        if self.text[..second].ends_with(char::is_whitespace) {
            return Ok(());
        }
        if before.ends_with(char::is_whitespace) {
            let advice =
                "this could be a new entry or part of a sum; write a separator, or close the gap";
            return Err(Miss::fault(sign, advice));
        }
        let is_hyphen = &self.text[sign..second] == "-" && !self.text[..first].ends_with(MINUS);
        if is_hyphen && is_digits(before) && starts_with_fraction(after) {
            return Err(Miss::fault(sign, MIXED_NUMBER_ADVICE));
        }
        if !is_decimal(before) || !is_decimal(after) {
            return Ok(());
        }
        if before.contains('.') || after.contains('.') {
            let advice = "this could be an exponent, a range, or a new entry that has lost its gap";
            return Err(Miss::fault(
                sign,
                format!("{advice}; write one number, or a separator"),
            ));
        }
        let has_third_part = self
            .rest()
            .strip_prefix('-')
            .is_some_and(|third| digit_count(third) > 0);
        if has_third_part || after.len() > 1 && after.starts_with('0') {
            return Err(Miss::fault(first, DATE_ADVICE));
        }
        Ok(())
    }

    /// Fails if the quotient at `start` goes on as a date does: `1/2/2026`.
    pub fn refuse_date(&self, start: usize) -> Result<(), Miss> {
        let has_third_part = self
            .rest()
            .strip_prefix('/')
            .is_some_and(|third| digit_count(third) > 0);
        if has_third_part && self.text[start..self.at].split('/').all(is_decimal) {
            return Err(Miss::fault(start, DATE_ADVICE));
        }
        Ok(())
    }

    /// The complaint about a raised dot at `start` that may be no product.
    pub fn doubtful_dot(&self, start: usize) -> Miss {
        let readings = "this dot could be a product, a decimal point or Julia's zero";
        Miss::fault(
            start,
            format!("{readings}; write `*`, `.` or 0, or keep Julia's line above the matrix"),
        )
    }
}
