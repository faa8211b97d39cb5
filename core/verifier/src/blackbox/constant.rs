//! A constant matrix over K, applied to vectors over L.

use super::{Evaluation, gather};
use crate::field::{Coefficient, Field, Wide};
use crate::matrix::{ConstantMatrix, Table};

impl<K: Field> Evaluation<'_, K> {
    /// `w * matrix`. The zeros of w, which stand for what a submatrix leaves out, cost nothing.
    pub fn left_of_constant(&self, matrix: &ConstantMatrix<K::Elem>, w: &[Wide]) -> Vec<Wide> {
        if let Some(bits) = self.as_bits(matrix) {
            return self.left_of_bits(bits, w);
        }
        let support = Vec::from_iter((0..w.len()).filter(|&i| !w[i].is_zero()));
        self.weigh_lines(&gather(w, &support), matrix.cols(), |j, column| {
            for (entry, &i) in column.iter_mut().zip(&support) {
                *entry = matrix.get(i, j);
            }
        })
    }

    /// `matrix * v`. Nor do the zeros that v ends in.
    pub fn right_of_constant(&self, matrix: &ConstantMatrix<K::Elem>, v: &[Wide]) -> Vec<Wide> {
        if let Some(bits) = self.as_bits(matrix) {
            return self.right_of_bits(bits, v);
        }
        let zeros = v.iter().rev().take_while(|entry| entry.is_zero()).count();
        self.weigh_lines(&v[..v.len() - zeros], matrix.rows(), |i, row| {
            matrix.read_row(i, row)
        })
    }

    fn as_bits<'m>(&self, matrix: &'m ConstantMatrix<K::Elem>) -> Option<&'m Table> {
        matrix
            .table()
            .filter(|table| self.field.base().bits() == 1 && table.bits() == 1)
    }

    /// The dot product of a vector with each line that `unpack` writes.
    fn weigh_lines(
        &self,
        vector: &[Wide],
        lines: usize,
        unpack: impl Fn(usize, &mut [K::Elem]),
    ) -> Vec<Wide> {
        let weights = self.field.weights(vector);
        let mut entries = vec![K::Elem::ZERO; vector.len()];
        let mut sums = vec![Wide::ZERO; lines];
        for (line, sum) in sums.iter_mut().enumerate() {
            if !self.has_time_for(vector.len()) {
                break;
            }
            unpack(line, &mut entries);
            *sum = self.field.weigh(&weights, &[(&entries, 0)]);
        }
        sums
    }
}
