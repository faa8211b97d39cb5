//! Polynomials, with schoolbook arithmetic only.

use std::ops::Deref;

use crate::field::{Coefficient, Element, Field};

/// A polynomial. It dereferences to its coefficients, constant first, with no trailing zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Poly<E>(Vec<E>);

impl<E> Deref for Poly<E> {
    type Target = [E];

    #[inline]
    fn deref(&self) -> &[E] {
        &self.0
    }
}

impl<E: Coefficient> FromIterator<E> for Poly<E> {
    fn from_iter<I: IntoIterator<Item = E>>(coefficients: I) -> Self {
        Self::new(coefficients.into_iter().collect())
    }
}

impl<E: Coefficient> Poly<E> {
    /// The zero polynomial.
    pub const ZERO: Self = Self(Vec::new());

    /// The polynomial with these coefficients, constant first.
    #[inline]
    pub fn new(mut coefficients: Vec<E>) -> Self {
        while coefficients.last().is_some_and(E::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The constant `c`.
    pub fn constant(c: E) -> Self {
        Self::monomial(c, 0)
    }

    /// The constant one.
    pub fn one() -> Self {
        Self::constant(E::ONE)
    }

    /// c * x^degree.
    pub fn monomial(c: E, degree: usize) -> Self {
        if c.is_zero() {
            Self::ZERO
        } else {
            std::iter::repeat_n(E::ZERO, degree).chain([c]).collect()
        }
    }

    /// The coefficients, constant first.
    pub fn into_coefficients(self) -> Vec<E> {
        self.0
    }

    /// Whether this is the zero polynomial.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether this is the constant one.
    pub fn is_one(&self) -> bool {
        self.0 == [E::ONE]
    }

    /// The degree. Zero has none, and `None` orders below every degree, as minus infinity does.
    #[inline]
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// The coefficient of x^power.
    #[inline]
    pub fn coefficient(&self, power: usize) -> E {
        self.get(power).cloned().unwrap_or(E::ZERO)
    }

    /// The leading coefficient, and zero for zero.
    pub fn leading(&self) -> E {
        self.last().cloned().unwrap_or(E::ZERO)
    }

    /// Whether the leading coefficient is one.
    pub fn is_monic(&self) -> bool {
        self.leading() == E::ONE
    }
}

impl<E: Element> Poly<E> {
    /// The value at `point`.
    pub fn evaluate(&self, field: &impl Field<Elem = E>, point: E) -> E {
        self.evaluate_while(field, point, |_| true)
    }

    /// The same, unless `may_go_on` refuses a block of that many coefficients.
    pub(crate) fn evaluate_while(
        &self,
        field: &impl Field<Elem = E>,
        point: E,
        may_go_on: impl Fn(usize) -> bool,
    ) -> E {
        // Blocks of about the square root of the length turn most products into lazy dot products.
        let block = self.len().isqrt().max(1);
        let powers = std::iter::successors(Some(E::ONE), |&power| Some(field.mul(power, point)));
        let powers: Vec<E> = powers.take(block + 1).collect();
        let step =
            |value, chunk| field.add(field.mul(value, powers[block]), field.dot(chunk, &powers));
        self.chunks(block)
            .rev()
            .take_while(|chunk| may_go_on(chunk.len()))
            .fold(E::ZERO, step)
    }

    /// self + other.
    #[must_use]
    pub fn add(&self, field: &impl Field<Elem = E>, other: &Self) -> Self {
        (0..self.len().max(other.len()))
            .map(|i| field.add(self.coefficient(i), other.coefficient(i)))
            .collect()
    }

    /// self - other.
    #[must_use]
    pub fn sub(&self, field: &impl Field<Elem = E>, other: &Self) -> Self {
        (0..self.len().max(other.len()))
            .map(|i| field.sub(self.coefficient(i), other.coefficient(i)))
            .collect()
    }

    /// self * factor.
    #[must_use]
    pub fn scale(&self, field: &impl Field<Elem = E>, factor: E) -> Self {
        self.iter().map(|&c| field.mul(c, factor)).collect()
    }

    /// self * other, in quadratic time.
    #[must_use]
    pub fn mul(&self, field: &impl Field<Elem = E>, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        let reversed: Vec<E> = other.iter().rev().copied().collect();
        let coefficient = |k: usize| {
            field.dot(
                &self[k.saturating_sub(other.len())..],
                &reversed[other.len().saturating_sub(k)..],
            )
        };
        (1..self.len() + other.len()).map(coefficient).collect()
    }

    /// The quotient and remainder by a nonzero `divisor`, in quadratic time.
    pub fn div_rem(self, field: &impl Field<Elem = E>, divisor: &Self) -> (Self, Self) {
        let mut rest = self.0;
        let degree = divisor.len() - 1;
        let inverse = field.invert(divisor.leading());
        for top in (degree..rest.len()).rev() {
            let factor = field.mul(rest[top], inverse);
            rest[top] = factor;
            if !factor.is_zero() {
                let pairs = rest[top - degree..top].iter_mut().zip(divisor.iter());
                for (c, &d) in pairs {
                    *c = field.sub(*c, field.mul(factor, d));
                }
            }
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        (Self::new(quotient), Self::new(rest))
    }

    /// Whether the two have no common factor.
    pub fn is_coprime_to(mut self, field: &impl Field<Elem = E>, mut other: Self) -> bool {
        while !other.is_zero() {
            let remainder = self.div_rem(field, &other).1;
            self = other;
            other = remainder;
        }
        self.degree() == Some(0)
    }

    /// The inverse modulo `modulus`, if there is one.
    pub fn inverse_modulo(&self, field: &impl Field<Elem = E>, modulus: &Self) -> Option<Self> {
        let mut r0 = modulus.clone();
        let mut r1 = self.clone();
        let mut t0 = Self::ZERO;
        let mut t1 = Self::one();
        while !r1.is_zero() {
            let (quotient, remainder) = r0.div_rem(field, &r1);
            let t2 = t0.sub(field, &quotient.mul(field, &t1));
            r0 = r1;
            r1 = remainder;
            t0 = t1;
            t1 = t2;
        }
        (r0.degree() == Some(0)).then(|| t0.scale(field, field.invert(r0[0])))
    }
}
