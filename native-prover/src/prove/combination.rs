//! Sums of polynomials over K, with weights in L.

use std::ops::Range;

use polycert_core::blackbox::scale;
use polycert_core::field::{ChallengeField, Coefficient, Element, Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;
use polycert_core::wire::Writer;
use rayon::prelude::*;

/// So many coefficients of each polynomial stay in the cache while they are regrouped by power.
const POWERS_AT_ONCE: usize = 16;

/// So many coefficients are encoded at a time. They fill whole bytes.
const POWERS_IN_A_PART: usize = 1 << 13;

/// Such a sum, not yet worked out.
#[derive(Default)]
pub struct Combination<'p, E> {
    polys: Vec<&'p Poly<E>>,
    weights: Vec<Wide>,
}

impl<'p, E: Element> Combination<'p, E> {
    pub fn new(polys: impl IntoIterator<Item = &'p Poly<E>>, weights: &[Wide]) -> Self {
        Self {
            polys: polys.into_iter().collect(),
            weights: weights.to_vec(),
        }
    }

    /// Adds left * matrix * right.
    pub fn add_product(
        &mut self,
        field: &impl Field<Elem = Wide>,
        left: &[Wide],
        matrix: &'p PolyMatrix<E>,
        right: &[Wide],
    ) {
        self.polys.extend(matrix.entries());
        self.weights
            .extend(left.iter().flat_map(|&factor| scale(field, right, factor)));
    }

    pub fn to_poly<K: Field<Elem = E>>(&self, field: &ChallengeField<K>) -> Poly<Wide> {
        Poly::new(self.coefficients(field, 0..self.most_coefficients()))
    }

    /// Encodes it as a polynomial. A long one is never whole in memory, where it would take several
    /// times as much.
    pub fn write<K: Field<Elem = E>>(&self, field: &ChallengeField<K>, out: &mut Writer) {
        let len = self.most_coefficients();
        if len <= POWERS_IN_A_PART || self.coefficients(field, len - 1..len)[0].is_zero() {
            return out.poly(&**field, &self.to_poly(field));
        }
        out.size(len);
        for start in (0..len).step_by(POWERS_IN_A_PART) {
            out.elements(
                &**field,
                &self.coefficients(field, start..len.min(start + POWERS_IN_A_PART)),
            );
        }
    }

    fn most_coefficients(&self) -> usize {
        self.polys.iter().map(|poly| poly.len()).max().unwrap_or(0)
    }

    fn coefficients<K: Field<Elem = E>>(
        &self,
        field: &ChallengeField<K>,
        powers: Range<usize>,
    ) -> Vec<Wide> {
        let weights = field.weights(&self.weights);
        let mut sum = vec![Wide::ZERO; powers.len()];
        let blocks = sum.par_chunks_mut(POWERS_AT_ONCE).enumerate();
        let scratch = || Matrix::zero(POWERS_AT_ONCE, self.polys.len());
        blocks.for_each_init(scratch, |by_power, (index, block)| {
            let first = powers.start + index * POWERS_AT_ONCE;
            for (k, poly) in self.polys.iter().enumerate() {
                for row in 0..block.len() {
                    by_power[(row, k)] = poly.coefficient(first + row);
                }
            }
            for (row, coefficient) in block.iter_mut().enumerate() {
                *coefficient = field.weigh(&weights, &[(by_power.row(row), 0)]);
            }
        });
        sum
    }
}
