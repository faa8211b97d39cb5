//! The parser's smallest steps: blanks, punctuation, digits and exponents.

use super::Arithmetic;
use super::parser::Parser;
use crate::text::message::miss::Miss;
use crate::text::words::spelling::{MINUS, head};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const LATEX_BLANKS: [&str; 9] = [
    "\\,",
    "\\;",
    "\\:",
    "\\!",
    "\\ ",
    "\\quad",
    "\\qquad",
    "\\displaystyle",
    "\\textstyle",
];
const PHANTOMS: [&str; 3] = ["\\phantom", "\\hphantom", "\\vphantom"];
const MAX_PHANTOM_LEN: usize = 80;

pub(super) struct Exponent {
    pub size: u64,
    pub is_negative: bool,
}

/// The length of the LaTeX command that a text starts with, if that shows nothing.
fn latex_blank_len(text: &str) -> Option<usize> {
    if let Some(blank) = LATEX_BLANKS.iter().find(|blank| text.starts_with(**blank)) {
        return Some(blank.len());
    }
    let argument = PHANTOMS
        .iter()
        .find_map(|command| text.strip_prefix(command))?
        .trim_start();
    let mut depth = 0;
    let ends_argument = |&(_, c): &(usize, char)| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    };
    let (at, last) = head(argument, MAX_PHANTOM_LEN)
        .char_indices()
        .find(ends_argument)?;
    (last != '\\').then(|| text.len() - argument.len() + at + last.len_utf8())
}

impl<'a, K: Arithmetic> Parser<'a, K> {
    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..self.end]
    }

    #[inline]
    pub fn byte(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes()[..self.end]
            .get(self.at + ahead)
            .copied()
    }

    /// Skips blanks, and returns the next byte.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte(0)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                b'\\' | 0x80.. if self.skip_unusual_blank() => {}
                byte => return Some(byte),
            }
        }
    }

    /// LaTeX's spaces, JSON's escaped blanks, and Unicode's blanks.
    #[cold]
    fn skip_unusual_blank(&mut self) -> bool {
        let blank = self
            .next_char()
            .filter(|(c, _)| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        let len = latex_blank_len(self.rest())
            .or(blank.map(|(_, len)| len))
            .unwrap_or(0);
        self.at += len;
        len > 0
    }

    /// The next character and its length in the text, where it may be a JSON escape.
    pub fn next_char(&self) -> Option<(char, usize)> {
        let rest = self.rest();
        let escaped = rest
            .strip_prefix("\\u")
            .and_then(|hex| char::from_u32(u32::from_str_radix(hex.get(..4)?, 16).ok()?));
        escaped
            .map(|c| (c, 6))
            .or_else(|| rest.chars().next().map(|c| (c, c.len_utf8())))
    }

    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        self.peek();
        let found = self.text.as_bytes()[self.at..self.end].starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    pub fn eat_any(&mut self, choices: &[char]) -> bool {
        let found = self.next_char().filter(|(c, _)| choices.contains(c));
        self.at += found.map_or(0, |(_, len)| len);
        found.is_some()
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Miss> {
        if self.eat(token) {
            return Ok(());
        }
        Err(self
            .broken_number()
            .unwrap_or_else(|| self.error(format!("expected an operator or `{token}`"))))
    }

    pub fn expect_end(&mut self) -> Result<(), Miss> {
        let message = match self.peek() {
            None => return Ok(()),
            Some(b'.') if self.rest().starts_with("...") => {
                "entries are left out here; print the whole matrix"
            }
            Some(b'.') => {
                "this dot is not understood; write `*` for a product, and a fraction for a decimal number"
            }
            Some(_) => "expected an operator, or the end of the entry",
        };
        Err(self.broken_number().unwrap_or_else(|| self.error(message)))
    }

    /// Whether a factor follows with no sign of multiplication, as in `5 x` or `x(x + 1)`.
    pub fn at_implicit_factor(&self) -> bool {
        let rest = self.rest();
        self.next_char()
            .is_some_and(|(c, _)| c.is_alphabetic() || c == '(' || c == '\\')
            && !rest.starts_with("\\right")
    }

    /// Up to `max` digits as an integer, and their number.
    #[inline]
    pub fn digits(&mut self, max: usize) -> (u64, u32) {
        let digits = self.text.as_bytes()[self.at..self.end]
            .iter()
            .take(max)
            .take_while(|byte| byte.is_ascii_digit());
        let (value, count) = digits.fold((0, 0), |(value, count), digit| {
            (value * 10 + u64::from(digit - b'0'), count + 1)
        });
        self.at += count as usize;
        (value, count)
    }

    /// A whole number of at most 19 digits.
    #[inline]
    pub fn count(&mut self, what: &str) -> Result<u64, Miss> {
        self.peek();
        let start = self.at;
        match (self.digits(19), self.byte(0)) {
            ((_, 0), _) => Err(self.error(format!("expected {what}: a whole number"))),
            (_, Some(b'0'..=b'9')) => {
                Err(Miss::fault(start, format!("this is too large for {what}")))
            }
            ((value, _), _) => Ok(value),
        }
    }

    /// `^12`, `**12`, `^{12}`, `^(12)` or `¹²`, perhaps with a minus.
    #[inline]
    pub fn exponent(&mut self) -> Result<Option<Exponent>, Miss> {
        self.at += match (self.peek(), self.byte(1)) {
            (Some(b'^'), _) => 1,
            (Some(b'*'), Some(b'*')) => 2,
            (Some(b'\\' | 0x80..), _) => return self.superscript(),
            _ => return Ok(None),
        };
        let close = match self.peek() {
            Some(b'{') => "}",
            Some(b'(') => ")",
            _ => return self.signed_exponent().map(Some),
        };
        self.at += 1;
        let exponent = self.signed_exponent()?;
        self.expect(close).map(|()| Some(exponent))
    }

    #[inline]
    pub fn signed_exponent(&mut self) -> Result<Exponent, Miss> {
        let is_negative =
            !self.peek().is_some_and(|byte| byte.is_ascii_digit()) && self.eat_any(&MINUS);
        Ok(Exponent {
            size: self.count("an exponent")?,
            is_negative,
        })
    }

    fn superscript(&mut self) -> Result<Option<Exponent>, Miss> {
        let is_negative = self.eat_any(&['⁻']);
        let mut size = None;
        while let Some(digit) = (0..10).find(|&digit| self.eat_any(&SUPERSCRIPTS[digit..=digit])) {
            let longer = size
                .unwrap_or(0u64)
                .checked_mul(10)
                .and_then(|tens| tens.checked_add(digit as u64));
            size = Some(longer.ok_or_else(|| self.error("this is too large for an exponent"))?);
        }
        if is_negative && size.is_none() {
            return Err(self.error("expected the digits of an exponent"));
        }
        Ok(size.map(|size| Exponent { size, is_negative }))
    }
}
