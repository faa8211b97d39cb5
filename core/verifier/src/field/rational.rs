//! The rationals. No protocol runs over them: a problem is reduced modulo a random prime first.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};

use super::euclid::gcd;
use super::{Coefficient, Domain, Number, Wide};

/// QQ.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

impl Domain for Rationals {
    type Elem = Rational;
}

/// A fraction in lowest terms. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rational(Form);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Form {
    Small(i64),
    /// Any other number.
    Large(Arc<(BigInt, BigUint)>),
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Coefficient for Rational {
    const ZERO: Self = Self(Form::Small(0));
    const ONE: Self = Self(Form::Small(1));
    const WORDS: usize = 2;
    /// With its image modulo the prime.
    const UNITS: usize = Self::WORDS + Wide::WORDS;

    fn heap_bits(&self) -> [u64; 2] {
        if let Form::Large(parts) = &self.0 {
            [parts.0.bits(), parts.1.bits()]
        } else {
            [0; 2]
        }
    }

    #[inline]
    fn packed_bits(&self) -> Option<usize> {
        zigzag(self.to_small()?).packed_bits()
    }

    #[inline]
    fn pack(&self, slot: &mut [u64]) {
        slot[0] = self.to_small().map_or(0, zigzag);
    }

    #[inline]
    fn unpack(slot: &[u64]) -> Self {
        from_zigzag(slot[0]).into()
    }

    fn to_number(&self) -> Number {
        Number::Rational(self.clone())
    }
}

/// Numbers the integers in the order 0, -1, 1, -2 and so on.
#[inline]
pub(crate) fn zigzag(integer: i64) -> u64 {
    (integer << 1 ^ integer >> 63) as u64
}

/// The inverse of [`zigzag`].
#[inline]
pub(crate) fn from_zigzag(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}

impl From<i64> for Rational {
    #[inline]
    fn from(integer: i64) -> Self {
        Self(Form::Small(integer))
    }
}

impl From<BigInt> for Rational {
    fn from(integer: BigInt) -> Self {
        Self::from_coprime(integer, 1u8.into())
    }
}

impl Rational {
    /// numerator / denominator, for a denominator that is not zero.
    pub fn new(numerator: BigInt, denominator: BigUint) -> Self {
        let common = if denominator.bits() == 1 {
            denominator.clone()
        } else {
            gcd(numerator.magnitude(), &denominator)
        };
        if common.bits() == 1 {
            return Self::from_coprime(numerator, denominator);
        }
        Self::from_coprime(
            numerator / BigInt::from(common.clone()),
            denominator / common,
        )
    }

    /// The same, for two that have no common factor.
    pub fn from_coprime(numerator: BigInt, denominator: BigUint) -> Self {
        match i64::try_from(&numerator) {
            Ok(small) if denominator.bits() == 1 => small.into(),
            _ => Self(Form::Large(Arc::new((numerator, denominator)))),
        }
    }

    /// The number, if it is an integer of one word.
    #[inline]
    pub fn to_small(&self) -> Option<i64> {
        if let Form::Small(small) = self.0 {
            Some(small)
        } else {
            None
        }
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Form::Small(small) => Cow::Owned((*small).into()),
            Form::Large(parts) => Cow::Borrowed(&parts.0),
        }
    }

    /// The denominator, unless it is 1.
    #[inline]
    pub fn denominator(&self) -> Option<&BigUint> {
        if let Form::Large(parts) = &self.0 {
            Some(&parts.1).filter(|n| n.bits() > 1)
        } else {
            None
        }
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(small) => *small < 0,
            Form::Large(parts) => parts.0.sign() == Sign::Minus,
        }
    }

    /// Whether this integer is below another.
    pub(crate) fn is_below(&self, other: &Self) -> bool {
        self.numerator() < other.numerator()
    }

    /// Its absolute value.
    #[must_use]
    pub fn magnitude(&self) -> Self {
        if self.is_negative() {
            self.negated()
        } else {
            self.clone()
        }
    }

    fn parts(&self) -> [BigInt; 2] {
        [
            self.numerator().into_owned(),
            self.denominator().map_or(1.into(), |n| n.clone().into()),
        ]
    }

    /// self + other.
    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        if let Some(small) = self
            .to_small()
            .zip(other.to_small())
            .and_then(|(a, b)| a.checked_add(b))
        {
            return small.into();
        }
        let [a, b] = self.parts();
        let [c, d] = other.parts();
        Self::new(a * &d + c * &b, (b * d).into_parts().1)
    }

    /// self * other.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        if let Some(small) = self
            .to_small()
            .zip(other.to_small())
            .and_then(|(a, b)| a.checked_mul(b))
        {
            return small.into();
        }
        let [a, b] = self.parts();
        let [c, d] = other.parts();
        Self::new(a * c, (b * d).into_parts().1)
    }

    /// -self.
    #[must_use]
    pub fn negated(&self) -> Self {
        if let Some(small) = self.to_small().and_then(i64::checked_neg) {
            return small.into();
        }
        let [numerator, denominator] = self.parts();
        Self::from_coprime(-numerator, denominator.into_parts().1)
    }

    /// 1 / self, for a number that is not zero.
    #[must_use]
    pub fn reciprocal(&self) -> Self {
        let [(sign, numerator), (_, denominator)] = self.parts().map(BigInt::into_parts);
        Self::from_coprime(BigInt::from_biguint(sign, denominator), numerator)
    }
}
