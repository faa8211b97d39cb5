//! Reading the name of a field: `65521`, `GF(7)`, `2^61-1`, `2^8` or `256`.

use num_bigint::{BigInt, BigUint};

use super::expression::Parser;
use super::layout::Notation;
use crate::field::{AnyField, FieldSpec, MAX_FIELD_BITS};
use crate::limits::Allowance;
use crate::printable;
use crate::{Error, Limits};

/// No number in a field's name may be wider. It leaves room for 2^521 - 1 and its like.
const MAX_BITS: u64 = 2 * MAX_FIELD_BITS as u64;

/// The characteristic's field, and the degree over it.
pub(super) fn parse_order(name: &str) -> Result<(FieldSpec, usize), Error> {
    let shown = printable(name, 60);
    let compact: String = name.chars().take(2048).filter(|c| !c.is_whitespace()).collect();
    let compact = compact.replace("**", "^").replace('−', "-");
    let mut rest =
        ["GF", "F_", "F"].iter().find_map(|prefix| compact.strip_prefix(prefix)).unwrap_or(&compact);
    let order = sum(&mut rest, 0)
        .filter(|_| rest.is_empty() && name.len() < 2048)
        .and_then(|order| order.to_biguint());
    let order = order.ok_or_else(|| {
        Error::input(format!(
            "`{shown}` is not a field of up to {MAX_FIELD_BITS} bits, such as 65521, 2^61-1 or 2^8"
        ))
    })?;
    FieldSpec::prime(&order).map(|field| (field, 1)).or_else(|not_prime| {
        let root = |degree: u32| Some(order.nth_root(degree)).filter(|root| root.pow(degree) == order);
        let as_power = |degree| Some((FieldSpec::prime(&root(degree)?).ok()?, degree as usize));
        (2..order.bits() as u32).rev().find_map(as_power).ok_or(match not_prime {
            Error::Input { .. } if order.bits() <= MAX_FIELD_BITS as u64 => {
                Error::input(format!("the field's order {shown} is not prime, nor a power of a prime"))
            }
            too_wide => too_wide,
        })
    })
}

/// The field with this order and modulus, and the name that the modulus gives its generator.
pub(super) fn parse_field(order: &str, modulus: Option<&str>) -> Result<(FieldSpec, Option<String>), Error> {
    let (prime, degree) = parse_order(order)?;
    match (prime.field(), degree, modulus) {
        (_, 1, None) => Ok((prime, None)),
        (_, 1, Some(_)) => Err(Error::input(format!("GF({prime}) is a prime field, and takes no modulus"))),
        (AnyField::Wide(_), ..) => Err(Error::input("GF(p^k) needs a prime p below 2^64")),
        (AnyField::Word(base), _, None) => Ok((FieldSpec::extension(*base, degree, None)?, None)),
        (AnyField::Word(base), _, Some(text)) => {
            let mut limits = Limits::default();
            limits.degree = MAX_FIELD_BITS;
            let allowance = &mut Allowance::for_problem(&limits);
            let mut parser = Parser::new(text, Notation::Usual, base, &prime, "", None, allowance);
            let read = parser.cell(0..text.len()).and_then(|modulus| Ok((modulus, parser.finish()?)));
            let (modulus, name) = read.map_err(|error| match error {
                Error::Limit { .. } => Error::input(format!("the field's modulus must have degree {degree}")),
                error => error.within("the field's modulus"),
            })?;
            Ok((FieldSpec::extension(*base, degree, Some(modulus))?, name))
        }
    }
}

fn sum(rest: &mut &str, depth: usize) -> Option<BigInt> {
    let mut total = product(rest, depth)?;
    loop {
        if eat(rest, '+') {
            total += product(rest, depth)?;
        } else if eat(rest, '-') {
            total -= product(rest, depth)?;
        } else {
            return Some(total);
        }
    }
}

fn product(rest: &mut &str, depth: usize) -> Option<BigInt> {
    let mut total = power(rest, depth)?;
    while eat(rest, '*') {
        total = Some(total * power(rest, depth)?).filter(|total| total.bits() <= MAX_BITS)?;
    }
    Some(total)
}

fn power(rest: &mut &str, depth: usize) -> Option<BigInt> {
    let base = atom(rest, depth)?;
    if !eat(rest, '^') {
        return Some(base);
    }
    let exponent = u32::try_from(atom(rest, depth)?).ok()?;
    (base.bits().max(1) * u64::from(exponent) <= 2 * MAX_BITS).then(|| base.pow(exponent))
}

fn atom(rest: &mut &str, depth: usize) -> Option<BigInt> {
    if depth < 8 && eat(rest, '(') {
        return sum(rest, depth + 1).filter(|_| eat(rest, ')'));
    }
    let (radix, text) = rest.strip_prefix("0x").map_or((10, *rest), |hex| (16, hex));
    let (digits, after) = text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()));
    *rest = after;
    BigUint::parse_bytes(digits.as_bytes(), radix).map(BigInt::from)
}

fn eat(rest: &mut &str, token: char) -> bool {
    rest.strip_prefix(token).map(|after| *rest = after).is_some()
}
