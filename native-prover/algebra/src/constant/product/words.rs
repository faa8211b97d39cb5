//! What the methods for word-size fields share: packing the right factor, and the threads.

use polycert_verifier::field::PrimeField;

use super::Method;
use super::half_matrix::HalfMatrix;
use super::short_lanes::ShortMatrix;
use super::tiles::Tiles;
use crate::coefficient::Algebra;
use crate::runtime::parallel::{column_bands, in_pieces, share_out, thread_count};
use crate::runtime::tuning::{CACHED_ROWS, LEAST_BAND, SHARED_ROWS, dense_products_per_cycle};

/// A band of columns is whole cache lines, and whole vectors of any width.
const BAND_UNIT: usize = 16;

/// A right factor, in the form that its method reads.
pub enum Packed {
    Short(ShortMatrix),
    Halves(HalfMatrix),
}

impl Packed {
    /// Unless the method reads the rows as they are.
    pub fn new(algebra: &Algebra<PrimeField>, method: Method, b: &[&[u64]]) -> Option<Self> {
        let modulus = &algebra.backend.modulus;
        let isa = algebra.context.isa;
        match method {
            Method::ShortLanes => Some(Self::Short(ShortMatrix::new(modulus, isa, b))),
            Method::HalfMatrix => Some(Self::Halves(HalfMatrix::new(modulus, isa, b))),
            _ => None,
        }
    }

    /// c -= a * self.
    pub fn subtract_product(&self, algebra: &Algebra<PrimeField>, c: &mut [&mut [u64]], a: &[u64]) {
        let modulus = &algebra.backend.modulus;
        let isa = algebra.context.isa;
        match self {
            Self::Short(b) => b.subtract_product(modulus, isa, c, a),
            Self::Halves(b) => b.subtract_product(modulus, isa, c, a),
        }
    }
}

/// c -= a * b. Each thread starts on a band of columns, so that they share no part of b or c.
pub fn subtract(
    algebra: &Algebra<PrimeField>,
    method: Method,
    c: &mut [&mut [u64]],
    a: &[u64],
    b: &[&[u64]],
) {
    let cols = b[0].len();
    let speed = dense_products_per_cycle(algebra.field.modulus(), algebra.lanes());
    let cycles = 2 * a.len() * cols / speed;
    let threads = thread_count(cols / LEAST_BAND, cycles);
    if threads == 1 {
        subtract_band(algebra, method, c, a, b, cycles);
        return;
    }
    let band = cols.div_ceil(threads).next_multiple_of(BAND_UNIT);
    let mut bands = column_bands(c.iter_mut().map(|row| &mut **row), band);
    share_out(bands.iter_mut().enumerate(), |(index, c)| {
        let columns = index * band..cols.min((index + 1) * band);
        let b: Vec<_> = b.iter().map(|row| &row[columns.clone()]).collect();
        subtract_band(algebra, method, c, a, &b, cycles / threads / 2);
    });
}

fn subtract_band(
    algebra: &Algebra<PrimeField>,
    method: Method,
    c: &mut [&mut [u64]],
    a: &[u64],
    b: &[&[u64]],
    cycles: usize,
) {
    let modulus = &algebra.backend.modulus;
    let packed = Packed::new(algebra, method, b);
    in_pieces(c, SHARED_ROWS, cycles, |first, c| {
        let blocks_of_a = a[first * b.len()..].chunks(CACHED_ROWS * b.len());
        for (c, a) in c.chunks_mut(CACHED_ROWS).zip(blocks_of_a) {
            algebra.context.checkpoint();
            match &packed {
                Some(packed) => packed.subtract_product(algebra, c, a),
                None => algebra.context.isa.run(Tiles { modulus, c, a, b }),
            }
        }
    });
}
