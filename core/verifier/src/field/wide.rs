//! Fields whose elements may take several words.

use std::sync::Arc;

use crate::field::element::Element;
use num_bigint::BigUint;

use super::big_prime::WideSum;
use super::logarithms::Logarithms;
use super::{
    BigPrime, BinaryModulus, Coefficient, Domain, Field, Packing, PrimeField, Quotient, Wide,
    primality,
};

/// A field whose elements take up to [`Wide::BITS`] bits. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct WideField {
    representation: Arc<Representation>,
    logarithms: Option<Arc<Logarithms>>,
}

/// How a [`WideField`] is built.
#[derive(Debug)]
pub enum Representation {
    /// A prime field above 2^64.
    Prime(BigPrime),
    /// An extension of GF(2), with its modulus prepared for bit-packed products.
    Binary(Quotient<PrimeField>, BinaryModulus),
    /// An extension of another word-size prime field.
    OverWord(Quotient<PrimeField>),
    /// An extension of a wide field.
    OverWide(Quotient<WideField>),
}

use Representation::{Binary, OverWide, OverWord, Prime};

impl WideField {
    /// GF(p), if `p` is prime and has from 12 to 576 bits.
    pub fn prime(p: &BigUint) -> Option<Self> {
        (12..=576)
            .contains(&p.bits())
            .then(|| Self::integers_modulo(p))
            .filter(primality::is_wide_prime)
    }

    pub(crate) fn integers_modulo(n: &BigUint) -> Self {
        Self::new(Prime(BigPrime::new(n)))
    }

    pub(super) fn over_word(quotient: Quotient<PrimeField>) -> Self {
        if quotient.base().modulus() != 2 {
            return Self::new(OverWord(quotient));
        }
        let modulus = BinaryModulus::new(quotient.modulus());
        Self::new(Binary(quotient, modulus))
    }

    fn new(representation: Representation) -> Self {
        Self {
            representation: Arc::new(representation),
            logarithms: None,
        }
    }

    /// The same field, with tables if it is small enough. It must be a field, and an extension of
    /// `base`.
    pub(super) fn tabulated(self, base: PrimeField) -> Self {
        Self {
            logarithms: Logarithms::new(base, &self).map(Arc::new),
            ..self
        }
    }

    pub(super) fn logarithms(&self) -> Option<&Logarithms> {
        self.logarithms.as_deref()
    }

    /// How the field is built.
    pub fn representation(&self) -> &Representation {
        &self.representation
    }
}

/// Calls the method of the same name on whichever representation is in use.
macro_rules! forward {
    ($field:ident.$method:ident($($argument:expr),*)) => {
        match $field.representation() {
            Prime(ring) => ring.$method($($argument),*),
            Binary(ring, _) | OverWord(ring) => ring.$method($($argument),*),
            OverWide(ring) => ring.$method($($argument),*),
        }
    };
}

impl Domain for WideField {
    type Elem = Wide;
}

impl Field for WideField {
    type Sum = WideSum;

    fn order(&self) -> BigUint {
        match self.representation() {
            Prime(ring) => ring.modulus(),
            Binary(ring, _) | OverWord(ring) => ring.order(),
            OverWide(ring) => ring.order(),
        }
    }

    fn bits(&self) -> usize {
        forward!(self.bits())
    }

    fn contains(&self, a: &Wide) -> bool {
        forward!(self.contains(a))
    }

    fn integer(&self, n: u64) -> Wide {
        match self.representation() {
            Prime(ring) => ring.integer(n),
            Binary(ring, _) | OverWord(ring) => ring.integer(n),
            OverWide(ring) => ring.integer(n),
        }
    }

    fn random(&self, next_word: &mut dyn FnMut() -> u64) -> Wide {
        forward!(self.random(next_word))
    }

    fn add(&self, a: Wide, b: Wide) -> Wide {
        if let Binary(..) = self.representation() {
            a.xor(b)
        } else {
            forward!(self.add(a, b))
        }
    }

    fn sub(&self, a: Wide, b: Wide) -> Wide {
        if let Binary(..) = self.representation() {
            a.xor(b)
        } else {
            forward!(self.sub(a, b))
        }
    }

    fn mul(&self, a: Wide, b: Wide) -> Wide {
        self.dot(&[a], &[b])
    }

    fn invert(&self, a: Wide) -> Wide {
        forward!(self.invert(a))
    }

    fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        match (&self.logarithms, self.representation()) {
            (Some(logarithms), _) => logarithms.dot(a, b).widened(),
            (None, Binary(_, modulus)) => modulus.dot(a, b),
            (None, OverWide(ring)) if ring.degree() == 1 => ring.base().dot(a, b),
            _ => forward!(self.dot(a, b)),
        }
    }

    fn accumulate(&self, sum: &mut WideSum, a: &[Wide], b: &[Wide]) {
        match self.representation() {
            _ if a.is_empty() || b.is_empty() => {}
            Prime(ring) => ring.accumulate(sum, a, b),
            _ => {
                let before = Wide(*sum.element());
                let term = self.dot(a, b);
                *sum.element() = if before.is_zero() {
                    term
                } else {
                    self.add(before, term)
                }
                .0;
            }
        }
    }

    fn reduce(&self, mut sum: WideSum) -> Wide {
        if let Prime(ring) = self.representation() {
            ring.reduce(&sum)
        } else {
            Wide(*sum.element())
        }
    }

    fn quotient(&self, modulus: &[Wide]) -> WideField {
        match self.representation() {
            Prime(_) if modulus.len() == 2 => self.clone(),
            _ => Self::new(OverWide(Quotient::new(self.clone(), modulus))),
        }
    }

    fn packing(&self, degree: usize) -> Option<Packing> {
        Packing::plain(self.bits(), degree).or_else(|| match self.representation() {
            OverWord(ring) => Packing::in_radix(*ring.base(), ring.degree(), degree),
            _ => None,
        })
    }
}
