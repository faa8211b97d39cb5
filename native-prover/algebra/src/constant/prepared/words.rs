//! A right factor over a word-size field, which many short, wide matrices are multiplied by.

use polycert_verifier::field::PrimeField;
use polycert_verifier::matrix::Matrix;

use super::{RightFactor, as_it_is, diagonals, strips};
use crate::coefficient::{Algebra, FastField};
use crate::constant::product::words::Packed;
use crate::constant::product::{Method, choose};
use crate::runtime::parallel::{column_bands, in_pieces, thread_count};
use crate::runtime::tabulate;
use crate::runtime::tuning::{
    LEAST_BAND, SHORT_LANE_ROWS, Sides, TILE_ROWS, dense_products_per_cycle,
};

/// A band is whole strips of either packed form.
const BAND_UNIT: usize = 48;

pub fn prepare(algebra: &Algebra<PrimeField>, b: Matrix<u64>, rows: usize) -> RightFactor<'_, u64> {
    let field = &algebra.field;
    let row_cycles = b.entries().len() / dense_products_per_cycle(field.modulus(), algebra.lanes());
    if let Some(factor) = diagonals::prepare(field, &b, row_cycles) {
        return factor;
    }
    // Packing is paid for once, so it suits even one row.
    let sides = Sides {
        rows: rows.max(SHORT_LANE_ROWS),
        depth: b.rows(),
        cols: b.cols(),
    };
    match choose(field.kind(), algebra.lanes(), sides) {
        Method::Tiles if rows < TILE_ROWS && !b.entries().is_empty() => {
            strips::prepare(algebra, &b)
        }
        Method::Tiles => as_it_is(algebra, b),
        method => in_packed_bands(algebra, method, &b, rows * row_cycles),
    }
}

/// One band of columns for each thread, so that it stays in that thread's cache.
fn in_packed_bands<'a>(
    algebra: &'a Algebra<PrimeField>,
    method: Method,
    b: &Matrix<u64>,
    cycles: usize,
) -> RightFactor<'a, u64> {
    let cols = b.cols();
    let threads = thread_count(cols / LEAST_BAND, cycles);
    let band = cols.div_ceil(threads).next_multiple_of(BAND_UNIT);
    let bands = tabulate(cols.div_ceil(band), b.entries().len(), |index| {
        let columns = index * band..cols.min((index + 1) * band);
        let rows: Vec<_> = (0..b.rows()).map(|k| &b.row(k)[columns.clone()]).collect();
        Packed::new(algebra, method, &rows).expect("this method packs its right factor")
    });
    Box::new(move |c, a| {
        algebra.context.checkpoint();
        let mut parts = column_bands(c.entries_mut().chunks_mut(cols), band);
        in_pieces(&mut parts, 1, cycles, |first, parts| {
            for (c, b) in parts.iter_mut().zip(&bands[first..]) {
                b.subtract_product(algebra, c, a.entries());
            }
        });
    })
}
