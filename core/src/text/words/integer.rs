//! Integers written as sums, products and powers, such as `2^61 - 1`.

use num_bigint::{BigInt, BigUint};

use super::spelling::is_name_character;
use crate::field::{FieldSpec, MAX_FIELD_BITS};

/// No value may be wider. It leaves room for 2^521 - 1 and its like.
const MAX_BITS: u64 = 2 * MAX_FIELD_BITS as u64;
const MAX_LEN: usize = 2048;
const MAX_DEPTH: usize = 8;

type Lookup<'a> = &'a dyn Fn(&str) -> Option<BigUint>;

/// The value of a text, if it is a whole number. `lookup` gives the value of a name.
pub(crate) fn evaluate(text: &str, lookup: Lookup<'_>) -> Option<BigUint> {
    let text = Some(text)
        .filter(|text| text.len() < MAX_LEN)?
        .replace("**", "^")
        .replace('−', "-");
    let mut parser = Parser {
        rest: &text,
        lookup,
    };
    let value = parser.sum(0)?;
    value.to_biguint().filter(|_| parser.rest.trim().is_empty())
}

/// The prime field and the exponent k, if the number is p^k.
pub(in crate::text) fn prime_power(order: &BigUint) -> Option<(FieldSpec, usize)> {
    let as_power = |degree: u32| {
        let root = Some(root(order, degree)).filter(|root| root.pow(degree) == *order)?;
        Some((FieldSpec::prime(&root).ok()?, degree as usize))
    };
    (1..order.bits() as u32).find_map(as_power)
}

/// The root, rounded down, a bit at a time. The library's own would bring floating point into
/// WebAssembly.
fn root(number: &BigUint, degree: u32) -> BigUint {
    if degree == 1 {
        return number.clone();
    }
    (0..=number.bits() / u64::from(degree))
        .rev()
        .fold(BigUint::ZERO, |below, bit| {
            let mut candidate = below.clone();
            candidate.set_bit(bit, true);
            if candidate.pow(degree) <= *number {
                candidate
            } else {
                below
            }
        })
}

/// base^exponent, unless that is far too large for a field.
pub(in crate::text) fn bounded_power(base: &BigInt, exponent: &BigInt) -> Option<BigInt> {
    let exponent = u32::try_from(exponent).ok()?;
    (base.bits().max(1) * u64::from(exponent) <= 2 * MAX_BITS).then(|| base.pow(exponent))
}

struct Parser<'a> {
    rest: &'a str,
    lookup: Lookup<'a>,
}

impl Parser<'_> {
    fn sum(&mut self, depth: usize) -> Option<BigInt> {
        let mut total = self.product(depth)?;
        loop {
            if self.eat('+') {
                total += self.product(depth)?;
            } else if self.eat('-') {
                total -= self.product(depth)?;
            } else {
                return Some(total);
            }
        }
    }

    fn product(&mut self, depth: usize) -> Option<BigInt> {
        let mut total = self.power(depth)?;
        while self.eat('*') {
            total = Some(total * self.power(depth)?).filter(|total| total.bits() <= MAX_BITS)?;
        }
        Some(total)
    }

    fn power(&mut self, depth: usize) -> Option<BigInt> {
        let base = self.atom(depth)?;
        if self.eat('^') {
            bounded_power(&base, &self.atom(depth)?)
        } else {
            Some(base)
        }
    }

    fn atom(&mut self, depth: usize) -> Option<BigInt> {
        if depth < MAX_DEPTH && self.eat('(') {
            return self.sum(depth + 1).filter(|_| self.eat(')'));
        }
        let text = self.rest.trim_start();
        let (token, rest) =
            text.split_at(text.find(|c| !is_name_character(c)).unwrap_or(text.len()));
        self.rest = rest;
        let value = if token.starts_with(char::is_alphabetic) {
            (self.lookup)(token)
        } else {
            literal(token)
        };
        value.map(BigInt::from)
    }

    fn eat(&mut self, token: char) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(token)
            .map(|after| self.rest = after)
            .is_some()
    }
}

/// Digits in decimal, or after `0x`, `0o` or `0b`.
pub(in crate::text) fn literal(token: &str) -> Option<BigUint> {
    let (radix, digits) = match token.as_bytes() {
        _ if token.len() > MAX_LEN => return None,
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        [b'0', b'b' | b'B', digits @ ..] => (2, digits),
        digits => (10, digits),
    };
    BigUint::parse_bytes(digits, radix)
}

/// The digits of a number in base p, lowest first.
pub(in crate::text) fn digits(mut value: BigUint, p: &BigUint) -> Vec<BigUint> {
    let mut digits = Vec::new();
    while value.bits() > 0 {
        digits.push(&value % p);
        value /= p;
    }
    digits
}
