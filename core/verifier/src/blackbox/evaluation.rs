//! Evaluating matrices over K at a point of L. The verifier's time goes here.

use super::point::{Point, geometric};
use crate::deadline::Deadline;
use crate::field::{ChallengeField, Coefficient, Field, Wide};
use crate::matrix::PolyMatrix;
use crate::poly::Poly;

/// A table of products is used up once it has this many, so that it stays in the cache.
const TABLE: usize = 1024;

/// Evaluation at one point, which stops at a deadline.
pub(crate) struct Evaluation<'a, K: Field> {
    pub field: &'a ChallengeField<K>,
    point: Point<'a, K>,
    deadline: &'a Deadline<'a>,
}

impl<'a, K: Field> Evaluation<'a, K> {
    /// Tuned for polynomials of about this degree.
    pub fn new(
        field: &'a ChallengeField<K>,
        alpha: Wide,
        degree: u64,
        deadline: &'a Deadline<'a>,
    ) -> Self {
        Self {
            field,
            point: Point::new(field, alpha, degree),
            deadline,
        }
    }

    /// The value of a polynomial over K.
    pub fn of(&self, f: &Poly<K::Elem>) -> Wide {
        self.point
            .of_while(f, |work| self.deadline.allows(self.cost(work)))
    }

    /// Whether there is time for a vector of this length.
    pub fn has_time_for(&self, len: usize) -> bool {
        self.deadline.allows(len)
    }

    /// What this many coefficients count for: those modulo a word are too cheap to read the clock
    /// for.
    fn cost(&self, coefficients: usize) -> usize {
        if self.field.base().is_word_prime() {
            coefficients.div_ceil(64)
        } else {
            coefficients
        }
    }

    /// `w * matrix(point)`.
    pub fn left(&self, matrix: &PolyMatrix<K::Elem>, w: &[Wide]) -> Vec<Wide> {
        self.combine(
            matrix,
            w,
            &matrix.row_lengths(),
            [matrix.cols(), 1],
            matrix.cols(),
        )
    }

    /// `matrix(point) * v`.
    pub fn right(&self, matrix: &PolyMatrix<K::Elem>, v: &[Wide]) -> Vec<Wide> {
        self.combine(
            matrix,
            v,
            &matrix.column_lengths(),
            [1, matrix.cols()],
            matrix.rows(),
        )
    }

    /// For each output k, the sum over i of `vector[i] * entry(i, k)(point)`.
    ///
    /// Where an input has more entries than its longest one has coefficients, the products
    /// `vector[i] * point^power` are tabulated, and a coefficient then costs one K-by-L product.
    /// Other entries are evaluated one by one. Either way the cost follows the coefficients stored.
    fn combine(
        &self,
        matrix: &PolyMatrix<K::Elem>,
        vector: &[Wide],
        lengths: &[usize],
        [input_step, output_step]: [usize; 2],
        outputs: usize,
    ) -> Vec<Wide> {
        let entry = |i: usize, k: usize| &matrix.entries()[i * input_step + k * output_step];
        let mut result = vec![Wide::ZERO; outputs];
        let mut direct = Vec::new();
        let mut table = Vec::new();
        let mut offsets = Vec::new();
        for (i, &factor) in vector.iter().enumerate() {
            if !self.deadline.allows(self.cost(outputs)) {
                break;
            }
            let is_worth_a_table = || {
                (0..outputs)
                    .filter(|&k| !entry(i, k).is_zero())
                    .nth(lengths[i])
                    .is_some()
            };
            if !factor.is_zero() && is_worth_a_table() {
                offsets.push((i, table.len()));
                table.extend(geometric(self.field, factor, self.point.value).take(lengths[i]));
            } else if !factor.is_zero() {
                direct.push(i);
            }
            if table.len() >= TABLE || (i + 1 == vector.len() && !table.is_empty()) {
                let weights = self.field.weights(&table);
                let mut terms = Vec::with_capacity(offsets.len());
                for (k, sum) in result.iter_mut().enumerate() {
                    terms.clear();
                    let all = offsets
                        .iter()
                        .map(|&(i, offset)| (&entry(i, k)[..], offset));
                    terms.extend(all.filter(|(coefficients, _)| !coefficients.is_empty()));
                    if !terms.is_empty() && self.deadline.allows(self.cost(table.len())) {
                        *sum = self.field.add(*sum, self.field.weigh(&weights, &terms));
                    }
                }
                table.clear();
                offsets.clear();
            }
        }
        for (k, sum) in result.iter_mut().enumerate() {
            let present = direct.iter().filter(|&&i| !entry(i, k).is_zero());
            let (factors, values): (Vec<Wide>, Vec<Wide>) =
                present.map(|&i| (vector[i], self.of(entry(i, k)))).unzip();
            if !factors.is_empty() && self.deadline.allows(factors.len()) {
                *sum = self.field.add(*sum, self.field.dot(&factors, &values));
            }
        }
        result
    }
}

impl<K: Field> Point<'_, K> {
    /// `w * matrix(point)`, however long it takes.
    pub fn left(self, matrix: &PolyMatrix<K::Elem>, w: &[Wide]) -> Vec<Wide> {
        Evaluation {
            field: self.field,
            point: self,
            deadline: &Deadline::never(),
        }
        .left(matrix, w)
    }
}
