//! c -= a * b over any wide field, by unpacking for the methods of `constant/product`.

use polycert_verifier::field::{Wide, WideField};
use polycert_verifier::matrix::{Matrix, Table};

use super::Multiplier;
use crate::coefficient::Algebra;
use crate::constant::subtract_product;

pub struct Unpacked<'a>(pub &'a Algebra<WideField>);

impl<'a> Multiplier<'a> for Unpacked<'a> {
    fn subtract(&self, c: &mut [&mut [u64]], a: &Table, b: &[&[u64]]) {
        let bits = a.bits();
        let cols = b[0].len() * 64 / bits;
        let left = Matrix::from_fn(a.rows(), a.cols(), |i, k| a.get(i, k));
        let right = Matrix::from_fn(b.len(), cols, |k, j| Table::slot(b[k], j, bits));
        let mut sums = Matrix::<Wide>::from_fn(c.len(), cols, |i, j| Table::slot(c[i], j, bits));
        subtract_product(self.0, &mut sums, &left, &right);
        for (i, row) in c.iter_mut().enumerate() {
            for (j, entry) in sums.row(i).iter().enumerate() {
                Table::set_slot(row, j, bits, entry);
            }
        }
    }
}
