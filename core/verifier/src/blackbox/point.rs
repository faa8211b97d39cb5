//! Evaluating polynomials and matrices over K at a point of L. The verifier's time goes here.

use std::iter::successors;

use crate::field::{ChallengeField, Element, Field, Weights, Wide};
use crate::matrix::PolyMatrix;
use crate::poly::Poly;

/// How many powers of the point are tabulated. Longer polynomials are taken a block at a time.
const BLOCK: usize = 256;
/// A table of products is used up once it has this many, so that it stays in the cache.
const TABLE: usize = 1024;

/// A point of L, with a table of its powers.
pub struct Point<'a, K: Field> {
    /// L.
    pub field: &'a ChallengeField<K>,
    /// The point.
    pub value: Wide,
    powers: Weights<K>,
    block: usize,
    /// value^block.
    stride: Wide,
}

impl<'a, K: Field> Point<'a, K> {
    /// The point `value`, tuned for polynomials of about this degree. It works for any.
    pub fn new(field: &'a ChallengeField<K>, value: Wide, degree: u64) -> Self {
        let block = degree.min(BLOCK as u64 - 1) as usize + 1;
        let powers: Vec<Wide> = geometric(field, Wide::ONE, value).take(block + 1).collect();
        Self { field, value, powers: field.weights(&powers[..block]), block, stride: powers[block] }
    }

    /// The value of a polynomial over K.
    pub fn of(&self, f: &Poly<K::Elem>) -> Wide {
        let blocks = f.chunks(self.block).rev().map(|block| self.field.weigh(&self.powers, &[(block, 0)]));
        blocks
            .reduce(|high, low| self.field.add(self.field.mul(high, self.stride), low))
            .unwrap_or(Wide::ZERO)
    }

    /// `w * matrix(point)`.
    pub fn left(&self, matrix: &PolyMatrix<K::Elem>, w: &[Wide]) -> Vec<Wide> {
        self.combine(matrix, w, &matrix.row_lengths(), [matrix.cols(), 1], matrix.cols())
    }

    /// `matrix(point) * v`.
    pub fn right(&self, matrix: &PolyMatrix<K::Elem>, v: &[Wide]) -> Vec<Wide> {
        self.combine(matrix, v, &matrix.column_lengths(), [1, matrix.cols()], matrix.rows())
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
        let (mut result, mut direct) = (vec![Wide::ZERO; outputs], Vec::new());
        let (mut table, mut offsets) = (Vec::new(), Vec::new());
        for (i, &factor) in vector.iter().enumerate() {
            let is_worth_a_table =
                || (0..outputs).filter(|&k| !entry(i, k).is_zero()).nth(lengths[i]).is_some();
            if !factor.is_zero() && is_worth_a_table() {
                offsets.push((i, table.len()));
                table.extend(geometric(self.field, factor, self.value).take(lengths[i]));
            } else if !factor.is_zero() {
                direct.push(i);
            }
            if table.len() >= TABLE || (i + 1 == vector.len() && !table.is_empty()) {
                let weights = self.field.weights(&table);
                let mut terms = Vec::with_capacity(offsets.len());
                for (k, sum) in result.iter_mut().enumerate() {
                    terms.clear();
                    terms.extend(offsets.iter().map(|&(i, offset)| (&entry(i, k)[..], offset)));
                    *sum = self.field.add(*sum, self.field.weigh(&weights, &terms));
                }
                table.clear();
                offsets.clear();
            }
        }
        for (k, sum) in result.iter_mut().enumerate() {
            let present = direct.iter().filter(|&&i| !entry(i, k).is_zero());
            let (factors, values): (Vec<Wide>, Vec<Wide>) =
                present.map(|&i| (vector[i], self.of(entry(i, k)))).unzip();
            self.field.accumulate(sum, &factors, &values);
        }
        result
    }
}

fn geometric<K: Field>(field: &ChallengeField<K>, first: Wide, ratio: Wide) -> impl Iterator<Item = Wide> {
    successors(Some(first), move |&term| Some(field.mul(term, ratio)))
}
