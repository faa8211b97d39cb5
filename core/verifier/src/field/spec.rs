//! A field as a problem names it, and the checks that it is one.

use std::fmt;

use num_bigint::BigUint;

use super::conway::conway_polynomial;
use super::quotient::is_irreducible;
use super::{Element, Field, Number, PrimeField, ShortField, WideField, WordField};
use crate::Error;
use crate::poly::Poly;

/// The largest width of an element of the input's field.
pub const MAX_FIELD_BITS: usize = 521;

/// One of the three field types.
#[derive(Clone, Debug)]
pub enum AnyField {
    /// A finite field whose elements fit one word.
    Word(WordField),
    /// Any other finite field.
    Wide(WideField),
    /// QQ, or ZZ within it.
    Rational,
}

/// A field that has been checked to be one.
#[derive(Clone, Debug)]
pub struct FieldSpec {
    characteristic: BigUint,
    /// Empty for a prime field.
    modulus: Poly<u64>,
    field: AnyField,
    /// Whether it is ZZ, which is no field but has the arithmetic of QQ.
    is_integral: bool,
}

impl PartialEq for FieldSpec {
    fn eq(&self, other: &Self) -> bool {
        (&self.characteristic, &self.modulus, self.is_integral)
            == (&other.characteristic, &other.modulus, other.is_integral)
    }
}

impl FieldSpec {
    /// QQ.
    pub const RATIONALS: Self = Self {
        characteristic: BigUint::ZERO,
        modulus: Poly::ZERO,
        field: AnyField::Rational,
        is_integral: false,
    };

    /// ZZ.
    pub const INTEGERS: Self = Self {
        characteristic: BigUint::ZERO,
        modulus: Poly::ZERO,
        field: AnyField::Rational,
        is_integral: true,
    };

    /// GF(p).
    pub fn prime(p: &BigUint) -> Result<Self, Error> {
        check_width(p.bits())?;
        let field = match u64::try_from(p) {
            Ok(word) => PrimeField::new(word)
                .map(WordField::Prime)
                .map(AnyField::Word),
            Err(_) => WideField::prime(p).map(AnyField::Wide),
        };
        let field = field.ok_or_else(|| Error::input(format!("the modulus {p} is not prime")))?;
        Ok(Self {
            characteristic: p.clone(),
            modulus: Poly::ZERO,
            field,
            is_integral: false,
        })
    }

    /// GF(p^degree), with the Conway polynomial unless a modulus is given.
    pub fn extension(
        base: PrimeField,
        degree: usize,
        modulus: Option<Poly<u64>>,
    ) -> Result<Self, Error> {
        let p = base.modulus();
        check_width((degree as u64).saturating_mul(base.bits() as u64))?;
        let modulus = modulus.or_else(|| conway_polynomial(&base, degree).map(Poly::new)).ok_or_else(|| {
            Error::input(format!(
                "GF({p}^{degree}) has over 2^16 elements, so it needs a modulus: an irreducible polynomial of degree {degree}"
            ))
        })?;
        if degree < 2 || modulus.len() != degree + 1 {
            return Err(Error::input(format!(
                "the modulus of GF({p}^{degree}) must have degree {degree}, above 1"
            )));
        }
        if !modulus.is_monic() {
            return Err(Error::input("the field's modulus must be monic"));
        }
        if !is_irreducible(&base, &modulus) {
            return Err(Error::input(format!(
                "the field's modulus is not irreducible over GF({p})"
            )));
        }
        let wide = base.quotient(&modulus).tabulated(base);
        let field = match ShortField::new(base, &wide) {
            Some(short) => AnyField::Word(WordField::Extension(short)),
            None => AnyField::Wide(wide),
        };
        Ok(Self {
            characteristic: p.into(),
            field,
            modulus,
            is_integral: false,
        })
    }

    /// Whether this is ZZ.
    pub fn is_integral(&self) -> bool {
        self.is_integral
    }

    /// Whether this is QQ or ZZ.
    pub fn is_rational(&self) -> bool {
        matches!(self.field, AnyField::Rational)
    }

    /// `GF(p^k)`, `QQ` or `ZZ`.
    pub fn name(&self) -> String {
        if self.is_rational() {
            self.to_string()
        } else {
            format!("GF({self})")
        }
    }

    /// The prime p, or 0.
    pub fn characteristic(&self) -> &BigUint {
        &self.characteristic
    }

    /// The degree over GF(p).
    pub fn degree(&self) -> usize {
        self.modulus.degree().unwrap_or(1)
    }

    /// The modulus over GF(p), unless this is GF(p).
    pub fn modulus(&self) -> Option<&Poly<u64>> {
        Some(&self.modulus).filter(|modulus| !modulus.is_zero())
    }

    /// The coordinates over GF(p) of an element of GF(p^k). No other number has any.
    pub fn coordinates(&self, number: &Number) -> Option<Vec<u64>> {
        let (packed, bits) = match (number, &self.field) {
            _ if self.degree() == 1 => return None,
            (Number::Word(word), AnyField::Word(field)) => (word.widened(), field.bits()),
            (Number::Wide(wide), AnyField::Wide(field)) => (*wide, field.bits()),
            _ => return None,
        };
        let coordinate = |index| packed.digit(index, bits / self.degree());
        Some((0..self.degree()).map(coordinate).collect())
    }

    /// The arithmetic.
    pub fn field(&self) -> &AnyField {
        &self.field
    }
}

/// Prints `p`, `p^k`, `QQ` or `ZZ`, as the key `field` of a problem takes it.
impl fmt::Display for FieldSpec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.degree() {
            _ if self.is_integral => out.write_str("ZZ"),
            _ if self.is_rational() => out.write_str("QQ"),
            1 => write!(out, "{}", self.characteristic),
            degree => write!(out, "{}^{degree}", self.characteristic),
        }
    }
}

fn check_width(bits: u64) -> Result<(), Error> {
    if bits > MAX_FIELD_BITS as u64 {
        return Err(Error::input(format!(
            "elements of this field take {bits} bits, over the fixed limit of {MAX_FIELD_BITS}"
        )));
    }
    Ok(())
}
