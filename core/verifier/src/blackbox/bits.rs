//! A constant matrix over GF(2) times a vector, with a word for 64 entries.
//!
//! A vector over L is one vector over GF(2) for each coordinate, and the product takes each alone.

use super::evaluation::Evaluation;
use crate::field::{Coefficient, Field, Wide};
use crate::matrix::Table;

impl<K: Field> Evaluation<'_, K> {
    /// `w * matrix`.
    pub(super) fn left_of_bits(&self, matrix: &Table, w: &[Wide]) -> Vec<Wide> {
        let mut sums = Table::zero(self.field.degree(), matrix.cols(), 1);
        for (i, weight) in w.iter().enumerate() {
            if !self.has_time_for(matrix.row_len()) {
                break;
            }
            for index in (0..sums.rows()).filter(|&index| weight.digit::<u64>(index, 1) == 1) {
                for (sum, word) in sums.row_mut(index).iter_mut().zip(matrix.row(i)) {
                    *sum ^= word;
                }
            }
        }
        let entry =
            |j| Wide::from_digits((0..sums.rows()).map(|index| sums.get::<u64>(index, j)), 1);
        (0..matrix.cols()).map(entry).collect()
    }

    /// `matrix * v`.
    pub(super) fn right_of_bits(&self, matrix: &Table, v: &[Wide]) -> Vec<Wide> {
        let mut coordinates = Table::zero(self.field.degree(), v.len(), 1);
        for index in 0..coordinates.rows() {
            coordinates.fill_row(
                index,
                &Vec::from_iter(v.iter().map(|entry| entry.digit::<u64>(index, 1))),
            );
        }
        let mut image = vec![Wide::ZERO; matrix.rows()];
        for (i, entry) in image.iter_mut().enumerate() {
            if !self.has_time_for(matrix.row_len()) {
                break;
            }
            let dots =
                (0..coordinates.rows()).map(|index| dot(matrix.row(i), coordinates.row(index)));
            *entry = Wide::from_digits(dots, 1);
        }
        image
    }
}

fn dot(a: &[u64], b: &[u64]) -> u64 {
    let terms = a.iter().zip(b).fold(0, |sum, (x, y)| sum ^ (x & y));
    (terms.count_ones() % 2).into()
}
