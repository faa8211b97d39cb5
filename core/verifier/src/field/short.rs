//! GF(p^k) whose elements fit one word.

use num_bigint::BigUint;

use super::{Domain, Element, Field, Packing, PrimeField, Wide, WideField, low_mask};

/// So many terms of a dot product are widened at a time.
const RUN: usize = 64;

/// An extension of GF(p) of at most 64 bits. An element is the first word of the same element of
/// its [`WideField`], which does all arithmetic that has no shorter way here.
#[derive(Clone, Debug)]
pub struct ShortField {
    base: PrimeField,
    wide: WideField,
}

impl ShortField {
    /// The same field as `wide`, an extension of `base`, if it is short enough.
    pub fn new(base: PrimeField, wide: &WideField) -> Option<Self> {
        (wide.bits() <= 64).then(|| Self {
            base,
            wide: wide.clone(),
        })
    }

    /// The same field, with wide elements.
    pub fn wide(&self) -> &WideField {
        &self.wide
    }

    /// The dot product, given that of wide elements.
    pub fn dot_by(&self, a: &[u64], b: &[u64], dot: impl Fn(&[Wide], &[Wide]) -> Wide) -> u64 {
        if let Some(logarithms) = self.wide.logarithms() {
            return logarithms.dot(a, b);
        }
        if let ([x], [y, ..]) = (a, b) {
            return u64::narrowed(&dot(&[x.widened()], &[y.widened()]));
        }
        let widened = |run: &[u64]| Vec::from_iter(run.iter().map(Element::widened));
        a.chunks(RUN).zip(b.chunks(RUN)).fold(0, |sum, (a, b)| {
            self.add(sum, u64::narrowed(&dot(&widened(a), &widened(b))))
        })
    }

    /// Applies an operation of GF(p) to each pair of coordinates. Over GF(2) it must be the sum.
    #[inline]
    fn by_coordinates(&self, a: u64, b: u64, operation: impl Fn(u64, u64) -> u64) -> u64 {
        if self.base.modulus() == 2 {
            return a ^ b;
        }
        let mask = low_mask(self.base.bits());
        let mut result = 0;
        let mut shift = 0;
        while shift < 64 && (a | b) >> shift != 0 {
            result |= operation(a >> shift & mask, b >> shift & mask) << shift;
            shift += self.base.bits();
        }
        result
    }
}

impl Domain for ShortField {
    type Elem = u64;
}

impl Field for ShortField {
    type Sum = u64;

    fn order(&self) -> BigUint {
        self.wide.order()
    }

    fn bits(&self) -> usize {
        self.wide.bits()
    }

    fn contains(&self, a: &u64) -> bool {
        self.base.modulus() == 2 || self.wide.contains(&a.widened())
    }

    fn integer(&self, n: u64) -> u64 {
        self.base.integer(n)
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> u64 {
        u64::narrowed(&self.wide.random(next_word))
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.by_coordinates(a, b, |x, y| self.base.add(x, y))
    }

    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.by_coordinates(a, b, |x, y| self.base.sub(x, y))
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        self.dot(&[a], &[b])
    }

    fn invert(&self, a: u64) -> u64 {
        u64::narrowed(&self.wide.invert(a.widened()))
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        self.dot_by(a, b, |a, b| self.wide.dot(a, b))
    }

    fn accumulate(&self, sum: &mut u64, a: &[u64], b: &[u64]) {
        *sum = self.add(*sum, self.dot(a, b));
    }

    fn reduce(&self, sum: u64) -> u64 {
        sum
    }

    fn quotient(&self, modulus: &[u64]) -> WideField {
        self.wide
            .quotient(&Vec::from_iter(modulus.iter().map(Element::widened)))
    }

    fn packing(&self, degree: usize) -> Option<Packing> {
        self.wide.packing(degree)
    }
}
