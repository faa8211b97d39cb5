//! A constant matrix over K, applied to vectors over L.

use super::{Evaluation, gather};
use crate::field::{Coefficient, Field, Wide};
use crate::matrix::ConstantMatrix;

impl<K: Field> Evaluation<'_, K> {
    /// `w * matrix`.
    pub fn left_of_constant(&self, matrix: &ConstantMatrix<K::Elem>, w: &[Wide]) -> Vec<Wide> {
        self.weigh_lines(w, matrix.cols(), |j, i| matrix.get(i, j))
    }

    /// `matrix * v`.
    pub fn right_of_constant(&self, matrix: &ConstantMatrix<K::Elem>, v: &[Wide]) -> Vec<Wide> {
        self.weigh_lines(v, matrix.rows(), |i, j| matrix.get(i, j))
    }

    /// For each line, the sum over k of `entry(line, k) * vector[k]`. The zeros of the vector,
    /// which stand for what a submatrix leaves out, cost nothing.
    fn weigh_lines(
        &self,
        vector: &[Wide],
        lines: usize,
        entry: impl Fn(usize, usize) -> K::Elem,
    ) -> Vec<Wide> {
        let support: Vec<usize> = (0..vector.len())
            .filter(|&k| !vector[k].is_zero())
            .collect();
        let weights = self.field.weights(&gather(vector, &support));
        let mut unpacked = vec![K::Elem::ZERO; support.len()];
        let mut sums = vec![Wide::ZERO; lines];
        for (line, sum) in sums.iter_mut().enumerate() {
            if !self.has_time_for(support.len()) {
                break;
            }
            for (slot, &k) in unpacked.iter_mut().zip(&support) {
                *slot = entry(line, k);
            }
            *sum = self.field.weigh(&weights, &[(&unpacked, 0)]);
        }
        sums
    }
}
