//! Arithmetic within the limits. Over QQ, a short text can stand for a huge number.

use super::Arithmetic;
use super::parser::Parser;
use crate::field::Coefficient;
use crate::poly::Poly;
use crate::text::message::miss::Miss;

/// What an operation on rationals costs at least, in coefficient products.
const RATIONAL_OPERATION: u64 = 32;

impl<K: Arithmetic> Parser<'_, K> {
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
