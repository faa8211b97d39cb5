//! Far terms of power series that have one denominator. Skipping k terms takes log k products modulo
//! that denominator, and a few more for each series.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::plan::series::bits_of;
use polycert_verifier::poly::Poly;

use super::solve::divide_all;
use crate::coefficient::Algebra;
use crate::polynomial::basis::{BasisKernels, remainder, series_inverse};
use crate::polynomial::entries::difference;
use crate::polynomial::product::{partial_product, poly_product, product};

/// A denominator that is not zero at zero. Each series is a numerator, in a column.
pub struct Expansion<'a, K: BasisKernels> {
    algebra: &'a Algebra<K>,
    denominator: PolyMatrix<K::Elem>,
}

/// One square in a power of 1/x: the last power squared is x^bit * power + quotient * denominator.
pub struct Squaring<E> {
    /// The new power, modulo the denominator.
    pub power: Poly<E>,
    /// The multiple of the denominator that was left out.
    pub quotient: Poly<E>,
}

impl<'a, K: BasisKernels> Expansion<'a, K> {
    /// The series over this denominator.
    pub fn new(algebra: &'a Algebra<K>, denominator: &Poly<K::Elem>) -> Self {
        Self {
            algebra,
            denominator: alone(denominator),
        }
    }

    /// The first `count` terms of each series, and the numerator of the rest over x^count.
    pub fn split(&self, numerators: PolyMatrix<K::Elem>, count: usize) -> [PolyMatrix<K::Elem>; 2] {
        let algebra = self.algebra;
        if count == 0 {
            return [Matrix::zero(numerators.rows(), 1), numerators];
        }
        let inverse = series_inverse(algebra, &self.denominator, count);
        let terms = partial_product(algebra, &numerators, &inverse, 0..count);
        let rest = difference(
            algebra,
            numerators,
            0,
            &product(algebra, &terms, &self.denominator),
        );
        [
            terms,
            rest.map(|numerator| numerator.iter().skip(count).copied().collect()),
        ]
    }

    /// Each numerator times `factor`, modulo the denominator.
    pub fn times(
        &self,
        numerators: &PolyMatrix<K::Elem>,
        factor: &Poly<K::Elem>,
    ) -> PolyMatrix<K::Elem> {
        remainder(
            self.algebra,
            product(self.algebra, numerators, &alone(factor)),
            &self.denominator,
        )
    }

    /// The quotient and the remainder by the denominator.
    pub fn divide(&self, dividend: &Poly<K::Elem>) -> [Poly<K::Elem>; 2] {
        let algebra = self.algebra;
        let rest = remainder(algebra, alone(dividend), &self.denominator)
            .into_entries()
            .remove(0);
        let multiple = dividend.sub(&algebra.field, &rest);
        let quotients = divide_all(algebra, &[multiple], &self.denominator[(0, 0)]);
        [quotients.expect("the remainder is gone").remove(0), rest]
    }

    /// The way from 1 to x^-exponent modulo the denominator, with a step for each bit.
    pub fn squarings(&self, exponent: u64) -> Vec<Squaring<K::Elem>> {
        let mut steps = Vec::new();
        let mut last = Poly::one();
        for bit in bits_of(exponent) {
            let square = poly_product(self.algebra, &last, &last);
            // Splitting off one term leaves a multiple of x.
            let [first_term, rest] = self.split(alone(&square), bit.into());
            let [upper, power] = self.divide(&rest[(0, 0)]);
            let lowest = bit.then(|| first_term[(0, 0)].coefficient(0));
            let quotient = lowest.into_iter().chain(upper.iter().copied()).collect();
            last.clone_from(&power);
            steps.push(Squaring { power, quotient });
        }
        steps
    }

    /// Whether squaring the roots again and again stops changing them, as it does when they are
    /// roots of unity. Modulo a large random prime, that tells the same of a denominator over QQ.
    pub fn has_only_roots_of_unity(&self) -> bool {
        let field = &self.algebra.field;
        let with_roots_squared = |f: &Poly<K::Elem>| -> Poly<K::Elem> {
            let sign =
                |(power, &c): (usize, &K::Elem)| if power % 2 == 0 { c } else { field.neg(c) };
            let mirrored = f.iter().enumerate().map(sign).collect();
            poly_product(self.algebra, f, &mirrored)
                .iter()
                .step_by(2)
                .copied()
                .collect()
        };
        let denominator = &self.denominator[(0, 0)];
        let mut current = denominator.scale(field, field.invert(denominator[0]));
        // An order with the factor 2^k takes a degree of 2^(k - 1).
        for _ in 0..=denominator.len().ilog2() {
            current = with_roots_squared(&current);
        }
        with_roots_squared(&current) == current
    }
}

fn alone<E: Coefficient>(poly: &Poly<E>) -> PolyMatrix<E> {
    Matrix::row_vector(vec![poly.clone()])
}
