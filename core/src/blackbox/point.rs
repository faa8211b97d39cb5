//! Evaluating polynomials and matrices over K at a point of L. The verifier's time goes here.

use std::iter::{once, successors};

use crate::field::{ChallengeField, Element, Field, Weights, Wide};
use crate::matrix::PolyMatrix;
use crate::poly::Poly;

/// How many powers of the point are tabulated. Longer polynomials are taken a block at a time.
const BLOCK: usize = 256;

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
        let blocks = f.chunks(self.block).rev().map(|block| self.field.weigh(&self.powers, once((block, 0))));
        blocks
            .reduce(|high, low| self.field.add(self.field.mul(high, self.stride), low))
            .unwrap_or(Wide::ZERO)
    }

    /// The value of a polynomial over L.
    pub fn of_extended(&self, f: &Poly<Wide>) -> Wide {
        f.evaluate(&**self.field, self.value)
    }

    /// `w * matrix(point)`.
    pub fn left(&self, matrix: &PolyMatrix<K::Elem>, w: &[Wide]) -> Vec<Wide> {
        self.combine(w, &matrix.row_lengths(), matrix.cols(), |i, j| &matrix[(i, j)])
    }

    /// `matrix(point) * v`.
    pub fn right(&self, matrix: &PolyMatrix<K::Elem>, v: &[Wide]) -> Vec<Wide> {
        self.combine(v, &matrix.column_lengths(), matrix.rows(), |j, i| &matrix[(i, j)])
    }

    /// For each output k, the sum over i of `vector[i] * entry(i, k)(point)`.
    ///
    /// Where an input has more entries than its longest one has coefficients, the products
    /// `vector[i] * point^power` are tabulated, and a coefficient then costs one K-by-L product.
    /// Other entries are evaluated one by one. Either way the cost follows the coefficients stored.
    fn combine<'m>(
        &self,
        vector: &[Wide],
        lengths: &[usize],
        outputs: usize,
        entry: impl Fn(usize, usize) -> &'m Poly<K::Elem>,
    ) -> Vec<Wide> {
        let worth_a_table =
            |&i: &usize| (0..outputs).filter(|&k| !entry(i, k).is_zero()).nth(lengths[i]).is_some();
        let (tabled, direct): (Vec<usize>, Vec<usize>) =
            (0..vector.len()).filter(|&i| !vector[i].is_zero()).partition(worth_a_table);

        let (mut table, mut offsets) = (Vec::new(), Vec::new());
        for &i in &tabled {
            offsets.push((i, table.len()));
            table.extend(geometric(self.field, vector[i], self.value).take(lengths[i]));
        }
        let table = self.field.weights(&table);

        let output = |k: usize| {
            let from_table =
                self.field.weigh(&table, offsets.iter().map(|&(i, offset)| (&entry(i, k)[..], offset)));
            let present = direct.iter().filter(|&&i| !entry(i, k).is_zero());
            let (factors, values): (Vec<Wide>, Vec<Wide>) =
                present.map(|&i| (vector[i], self.of(entry(i, k)))).unzip();
            self.field.add(from_table, self.field.dot(&factors, &values))
        };
        (0..outputs).map(output).collect()
    }
}

fn geometric<K: Field>(field: &ChallengeField<K>, first: Wide, ratio: Wide) -> impl Iterator<Item = Wide> {
    successors(Some(first), move |&term| Some(field.mul(term, ratio)))
}
