//! c -= a * b over an extension or a large prime, by one dot product for each entry.

use polycert_verifier::matrix::Matrix;

use crate::coefficient::{Algebra, FastField, Kind, wide};
use crate::runtime::parallel::in_pieces;

/// About what a term takes over GF(2^k).
const CARRYLESS_CYCLES: usize = 8;

pub fn subtract<K: FastField>(
    algebra: &Algebra<K>,
    c: &mut [&mut [K::Elem]],
    a: &[K::Elem],
    b: &[&[K::Elem]],
    dot: impl Fn(&[K::Elem], &[K::Elem]) -> K::Elem + Sync,
) {
    let columns = Matrix::from_fn(b[0].len(), b.len(), |j, k| b[k][j]);
    let term_cycles = match algebra.field.kind() {
        Kind::BinaryExtension(_) => CARRYLESS_CYCLES,
        _ => wide::CYCLES,
    };
    in_pieces(
        c,
        1,
        a.len() * columns.rows() * term_cycles,
        |first, rows| {
            for (row, factors) in rows.iter_mut().zip(a.chunks(b.len()).skip(first)) {
                algebra.context.checkpoint();
                for (j, entry) in row.iter_mut().enumerate() {
                    *entry = algebra.field.sub(*entry, dot(factors, columns.row(j)));
                }
            }
        },
    );
}
