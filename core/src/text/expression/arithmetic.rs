//! What the parser needs of a field, finite or not.

use num_bigint::{BigInt, BigUint};

use super::heuristic_gcd;
use crate::Error;
use crate::field::{
    Coefficient, Element, Field, FieldSpec, Rational, Rationals, Wide, WideField, WordField,
};
use crate::limits::Allowance;
use crate::poly::Poly;
use crate::wire::Encoding;

/// The results are unchecked. Over QQ they grow, and the parser bounds each one.
pub trait Arithmetic: Encoding {
    fn of_word(&self, n: u64) -> Self::Elem;
    /// The integer with these decimal digits.
    fn of_digits(&self, digits: &str) -> Self::Elem;
    /// The element with these coordinates over the prime field.
    fn of_coordinates(&self, spec: &FieldSpec, coordinates: &[BigUint]) -> Self::Elem;
    fn sum(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn product(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn negative(&self, a: &Self::Elem) -> Self::Elem;
    /// For an element that is not zero.
    fn reciprocal(&self, a: &Self::Elem) -> Self::Elem;
    /// The product, where no coefficient needs to be bounded on the way.
    fn unchecked_product(
        &self,
        f: &Poly<Self::Elem>,
        g: &Poly<Self::Elem>,
    ) -> Option<Poly<Self::Elem>>;
    /// Two polynomials over their monic greatest common divisor, where Euclid's algorithm would swell.
    fn cofactors_at_once(
        &self,
        _: &Poly<Self::Elem>,
        _: &Poly<Self::Elem>,
        _: &mut Allowance<'_>,
    ) -> Option<Result<[Poly<Self::Elem>; 2], Error>> {
        None
    }
    /// The width of an element, or 1 where that varies.
    fn width(&self) -> usize;
}

macro_rules! finite {
    ($($field:ty),*) => {$(
        impl Arithmetic for $field {
            #[inline]
            fn of_word(&self, n: u64) -> Self::Elem {
                self.integer(n)
            }

            fn of_digits(&self, digits: &str) -> Self::Elem {
                digits.as_bytes().chunks(19).fold(Self::Elem::ZERO, |high, chunk| {
                    let low = chunk.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
                    self.add(self.mul(high, self.integer(10u64.pow(chunk.len() as u32))), self.integer(low))
                })
            }

            fn of_coordinates(&self, spec: &FieldSpec, coordinates: &[BigUint]) -> Self::Elem {
                let digits = coordinates.iter().map(Wide::from_integer);
                Wide::from_digits(digits, self.bits() / spec.degree()).digit(0, self.bits())
            }

            #[inline]
            fn sum(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
                self.add(*a, *b)
            }

            #[inline]
            fn product(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
                self.mul(*a, *b)
            }

            #[inline]
            fn negative(&self, a: &Self::Elem) -> Self::Elem {
                self.neg(*a)
            }

            fn reciprocal(&self, a: &Self::Elem) -> Self::Elem {
                self.invert(*a)
            }

            fn unchecked_product(&self, f: &Poly<Self::Elem>, g: &Poly<Self::Elem>) -> Option<Poly<Self::Elem>> {
                Some(f.mul(self, g))
            }

            fn width(&self) -> usize {
                self.bits()
            }
        }
    )*};
}

finite!(WordField, WideField);

impl Arithmetic for Rationals {
    fn of_word(&self, n: u64) -> Rational {
        i64::try_from(n).map_or_else(|_| BigInt::from(n).into(), Rational::from)
    }

    fn of_digits(&self, digits: &str) -> Rational {
        BigInt::from(BigUint::parse_bytes(digits.as_bytes(), 10).unwrap_or_default()).into()
    }

    fn of_coordinates(&self, _: &FieldSpec, coordinates: &[BigUint]) -> Rational {
        BigInt::from(coordinates.first().cloned().unwrap_or_default()).into()
    }

    fn sum(&self, a: &Rational, b: &Rational) -> Rational {
        a.plus(b)
    }

    fn product(&self, a: &Rational, b: &Rational) -> Rational {
        a.times(b)
    }

    fn negative(&self, a: &Rational) -> Rational {
        a.negated()
    }

    fn reciprocal(&self, a: &Rational) -> Rational {
        a.reciprocal()
    }

    fn unchecked_product(&self, _: &Poly<Rational>, _: &Poly<Rational>) -> Option<Poly<Rational>> {
        None
    }

    fn cofactors_at_once(
        &self,
        f: &Poly<Rational>,
        g: &Poly<Rational>,
        allowance: &mut Allowance<'_>,
    ) -> Option<Result<[Poly<Rational>; 2], Error>> {
        Some(heuristic_gcd::cofactors([f, g], allowance))
    }

    fn width(&self) -> usize {
        1
    }
}
