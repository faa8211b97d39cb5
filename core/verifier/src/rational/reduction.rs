//! From QQ to a prime field.

use std::sync::Arc;

use num_bigint::{BigUint, Sign};

use crate::field::{Coefficient, Field, Rational, Rationals};
use crate::instance::{Answer, Instance};
use crate::matrix::{Matrix, PolyMatrix};
use crate::plan::Flaw;
use crate::poly::Poly;

/// Reduces rationals into a prime field. Each method fails if the prime divides a denominator.
pub struct Reduction<'a, K: Field> {
    field: &'a K,
    /// The powers of 2^64, as far as they have been needed.
    powers: Vec<K::Elem>,
}

impl<'a, K: Field> Reduction<'a, K> {
    /// The reduction into `field`.
    pub fn new(field: &'a K) -> Self {
        Self { field, powers: vec![K::Elem::ONE, field.mul(field.integer(1 << 32), field.integer(1 << 32))] }
    }

    /// The image of a problem, which keeps the names of its ring.
    pub fn instance(&mut self, instance: &Instance<Rationals>) -> Result<Instance<K>, Flaw> {
        Ok(Instance {
            field: self.field.clone(),
            ring: instance.ring.clone(),
            task: instance.task,
            options: instance.options.clone(),
            a: self.matrix(&instance.a)?,
            b: self.matrix(&instance.b)?,
            quotient: self.polys(instance.quotient.iter().collect())?.pop(),
            claim: instance.claim.as_ref().map(|claim| self.answer(claim)).transpose()?,
        })
    }

    /// The image of a claim or a result.
    pub fn answer(&mut self, answer: &Answer<Rational>) -> Result<Answer<K::Elem>, Flaw> {
        self.polys(answer.polys().collect()).map(|polys| answer.with_polys(polys))
    }

    pub(super) fn matrix(&mut self, matrix: &PolyMatrix<Rational>) -> Result<Arc<PolyMatrix<K::Elem>>, Flaw> {
        Ok(Arc::new(PolyMatrix::new(
            matrix.rows(),
            matrix.cols(),
            self.polys(matrix.entries().iter().collect())?,
        )))
    }

    /// The image of a constant matrix.
    pub fn constants(&mut self, matrix: &Matrix<Rational>) -> Result<Matrix<K::Elem>, Flaw> {
        Ok(Matrix::new(matrix.rows(), matrix.cols(), self.numbers(&mut matrix.entries().iter())?))
    }

    fn polys(&mut self, polys: Vec<&Poly<Rational>>) -> Result<Vec<Poly<K::Elem>>, Flaw> {
        let images = self.numbers(&mut polys.iter().flat_map(|poly| poly.iter()))?;
        let mut rest = &images[..];
        Ok(polys
            .iter()
            .map(|poly| Poly::new(rest.split_off(..poly.len()).unwrap_or_default().to_vec()))
            .collect())
    }

    fn numbers(&mut self, numbers: &mut dyn Iterator<Item = &Rational>) -> Result<Vec<K::Elem>, Flaw> {
        let (mut images, mut fractions, mut denominators) = (Vec::new(), Vec::new(), Vec::new());
        for number in numbers {
            if let Some(denominator) = number.denominator() {
                fractions.push(images.len());
                denominators.push(self.natural(denominator));
            }
            images.push(self.numerator(number));
        }
        let inverses = invert_all(self.field, denominators).ok_or("the prime divides a denominator")?;
        fractions
            .into_iter()
            .zip(inverses)
            .for_each(|(i, inverse)| images[i] = self.field.mul(images[i], inverse));
        Ok(images)
    }

    #[inline]
    fn numerator(&mut self, number: &Rational) -> K::Elem {
        let (is_negative, size) = match number.to_small() {
            Some(small) => (small < 0, self.field.integer(small.unsigned_abs())),
            None => (number.numerator().sign() == Sign::Minus, self.natural(number.numerator().magnitude())),
        };
        if is_negative { self.field.neg(size) } else { size }
    }

    fn natural(&mut self, n: &BigUint) -> K::Elem {
        let words: Vec<K::Elem> = n.iter_u64_digits().map(|word| self.field.integer(word)).collect();
        while self.powers.len() < words.len() {
            self.powers.push(self.field.mul(self.powers[self.powers.len() - 1], self.powers[1]));
        }
        self.field.dot(&words, &self.powers)
    }
}

/// Montgomery's trick: one inversion, of the product. There is none if a value is zero.
fn invert_all<K: Field>(field: &K, mut values: Vec<K::Elem>) -> Option<Vec<K::Elem>> {
    let mut product = K::Elem::ONE;
    let multiply = |&value: &K::Elem| {
        let next = field.mul(product, value);
        std::mem::replace(&mut product, next)
    };
    let earlier: Vec<K::Elem> = values.iter().map(multiply).collect();
    let mut inverse = Some(field.invert(product)).filter(|inverse| !inverse.is_zero())?;
    for (value, earlier) in values.iter_mut().zip(earlier).rev() {
        (*value, inverse) = (field.mul(inverse, earlier), field.mul(inverse, *value));
    }
    Some(values)
}
