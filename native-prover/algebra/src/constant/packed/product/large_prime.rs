//! c -= a * b modulo a prime of several words.
//!
//! An entry of the product is a long multiplication of whole rows, a column of words at a time,
//! with one reduction at the end by Montgomery's method.

use polycert_verifier::field::Wide;
use polycert_verifier::matrix::{Matrix, Table};

use super::{Multiplier, Prepared};
use crate::coefficient::wide::Montgomery;
use crate::constant::packed::slots::{rows_mut, tails};
use crate::runtime::Context;
use crate::runtime::parallel::in_pieces;
use crate::runtime::tuning::CACHED_WORDS;

#[derive(Clone, Copy)]
pub struct LargePrime<'a> {
    pub context: &'a Context,
    pub prime: &'a Montgomery,
}

impl LargePrime<'_> {
    /// For each column of b, the highest words of its entries, and so on down to the lowest.
    fn columns(&self, b: &[&[u64]]) -> Matrix<u64> {
        let words = self.prime.words();
        let depth = b.len();
        let mut columns = Matrix::zero(b[0].len() / words, words * depth);
        for (k, row) in b.iter().enumerate() {
            for (j, entry) in row.chunks_exact(words).enumerate() {
                for (plane, &word) in entry.iter().rev().enumerate() {
                    columns[(j, plane * depth + k)] = word;
                }
            }
        }
        columns
    }

    /// For each row of a times the radix, the lowest words of its entries, and so on up.
    fn rows(&self, a: &[u64], count: usize, depth: usize) -> Matrix<u64> {
        let words = self.prime.words();
        let mut rows = Matrix::zero(count, words * depth);
        for (i, row) in a.chunks(words * depth).take(count).enumerate() {
            for (k, entry) in row.chunks_exact(words).enumerate() {
                let Wide(scaled) = self.prime.times_radix(entry);
                for (plane, &word) in scaled[..words].iter().enumerate() {
                    rows[(i, plane * depth + k)] = word;
                }
            }
        }
        rows
    }

    fn subtract_columns(&self, c: &mut [&mut [u64]], a: &Table, columns: &Matrix<u64>) {
        let words = self.prime.words();
        let band = CACHED_WORDS.div_ceil(columns.cols());
        let cycles = 2 * a.words().len() * columns.rows() * words;
        in_pieces(c, 1, cycles, |first, c| {
            let rows = self.rows(&a.words()[first * a.row_len()..], c.len(), a.cols());
            for start in (0..columns.rows()).step_by(band) {
                self.context.checkpoint();
                for (i, row) in c.iter_mut().enumerate() {
                    let entries = row[start * words..].chunks_exact_mut(words).take(band);
                    for (j, entry) in (start..).zip(entries) {
                        self.prime.subtract_dot(entry, rows.row(i), columns.row(j));
                    }
                }
            }
        });
    }
}

impl<'a> Multiplier<'a> for LargePrime<'a> {
    fn subtract(&self, c: &mut [&mut [u64]], a: &Table, b: &[&[u64]]) {
        self.subtract_columns(c, a, &self.columns(b));
    }

    fn prepare(&self, b: &'a Table, _: usize) -> Option<Prepared<'a>> {
        let field = *self;
        let columns = field.columns(&tails(b, 0));
        Some(Box::new(move |c, a| {
            field.subtract_columns(&mut rows_mut(c), a, &columns);
        }))
    }
}
