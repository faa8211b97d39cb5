//! Arithmetic within the limits. Over QQ, a short text can stand for a huge number.

use super::Arithmetic;
use crate::Error;
use crate::field::{Coefficient, FieldSpec, Wide};
use crate::limits::Allowance;
use crate::poly::Poly;
use crate::text::message::miss::Miss;

/// What an operation on rationals costs at least, in coefficient products.
const RATIONAL_OPERATION: u64 = 32;

pub(super) struct Calculator<'a, K> {
    pub field: &'a K,
    pub spec: &'a FieldSpec,
    pub allowance: &'a mut Allowance<'static>,
    /// The place in a text that the work is for.
    pub at: usize,
}

impl<K: Arithmetic> Calculator<'_, K> {
    pub fn over_limit(&self, error: Error) -> Miss {
        Miss::limit(self.at, error)
    }

    pub fn charge_field_operations(&mut self, count: usize) -> Result<(), Miss> {
        // In odd characteristic a product takes one for each pair of coordinates, several at a
        // time.
        let is_binary = self.field.width() == self.spec.degree();
        let coordinate_pairs = if is_binary {
            0
        } else {
            self.spec.degree().pow(2) / 8
        };
        let words = if self.spec.degree() > 1 {
            Wide::WORDS
        } else {
            K::Elem::WORDS
        };
        let cost = (count as u64).saturating_mul(words.pow(2).max(coordinate_pairs) as u64);
        self.allowance
            .expansion(cost)
            .map_err(|error| self.over_limit(error))
    }

    #[inline]
    pub fn plus(&mut self, a: &K::Elem, b: &K::Elem) -> Result<K::Elem, Miss> {
        if a.is_zero() {
            return Ok(b.clone());
        }
        self.charge_for(a, b)?;
        self.bounded(self.field.sum(a, b))
    }

    #[inline]
    pub fn times(&mut self, a: &K::Elem, b: &K::Elem) -> Result<K::Elem, Miss> {
        if *b == K::Elem::ONE {
            return Ok(a.clone());
        }
        self.charge_for(a, b)?;
        self.bounded(self.field.product(a, b))
    }

    /// Adds `factor` times `terms` to the start of `total`.
    pub fn add_multiple(
        &mut self,
        total: &mut [K::Elem],
        terms: &[K::Elem],
        factor: &K::Elem,
    ) -> Result<(), Miss> {
        for (sum, term) in total.iter_mut().zip(terms) {
            let scaled = self.times(term, factor)?;
            *sum = self.plus(sum, &scaled)?;
        }
        Ok(())
    }

    pub fn expand(&mut self, f: &Poly<K::Elem>, g: &Poly<K::Elem>) -> Result<Poly<K::Elem>, Miss> {
        self.charge_field_operations(f.len().saturating_mul(g.len()))?;
        if let Some(product) = self.field.unchecked_product(f, g) {
            return Ok(product);
        }
        let mut product = vec![K::Elem::ZERO; f.len() + g.len()];
        for (power, factor) in f.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            self.add_multiple(&mut product[power..], g, factor)?;
        }
        Ok(Poly::new(product))
    }

    pub fn power(&mut self, base: &Poly<K::Elem>, exponent: u64) -> Result<Poly<K::Elem>, Miss> {
        let degree = (base.len() as u64 - 1).saturating_mul(exponent);
        self.allowance
            .degree(degree)
            .map_err(|error| self.over_limit(error))?;
        let mut power = Poly::one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.expand(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.expand(&power, base)?;
            }
        }
        Ok(power)
    }

    pub fn constant_power(&mut self, base: &K::Elem, exponent: u64) -> Result<K::Elem, Miss> {
        // Short exponents cost no more than their own digits.
        self.charge_field_operations((u64::BITS - (exponent >> 10).leading_zeros()) as usize)?;
        let Some(top) = exponent.checked_ilog2() else {
            return Ok(K::Elem::ONE);
        };
        (0..top).rev().try_fold(base.clone(), |power, bit| {
            let square = self.times(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                self.times(&square, base)
            } else {
                Ok(square)
            }
        })
    }

    /// Fails if a number is too long.
    #[inline]
    pub fn bounded(&mut self, value: K::Elem) -> Result<K::Elem, Miss> {
        match value.heap_bits() {
            [0, 0] => Ok(value),
            [above, below] => self
                .allowance
                .height(above.max(below))
                .map(|()| value)
                .map_err(|error| self.over_limit(error)),
        }
    }

    /// Counts the memory of a finished entry's long numbers.
    pub fn keep(&mut self, entry: Poly<K::Elem>) -> Result<Poly<K::Elem>, Miss> {
        let mut long = entry
            .iter()
            .map(Coefficient::heap_bits)
            .filter(|&bits| bits != [0; 2]);
        long.try_for_each(|bits| self.allowance.fraction(bits))
            .map_err(|error| self.over_limit(error))?;
        Ok(entry)
    }

    #[inline]
    fn charge_for(&mut self, a: &K::Elem, b: &K::Elem) -> Result<(), Miss> {
        let bits: u64 = a.heap_bits().into_iter().chain(b.heap_bits()).sum();
        if bits == 0 {
            return Ok(());
        }
        // A greatest common divisor of the result's two halves is the costly part.
        let has_denominator = a.heap_bits()[1].max(b.heap_bits()[1]) > 1;
        let linear = if has_denominator { bits } else { bits / 64 };
        self.allowance
            .expansion(RATIONAL_OPERATION + linear + (bits / 256).pow(2))
            .map_err(|error| self.over_limit(error))
    }
}
