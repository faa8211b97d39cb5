//! A right factor in strips of columns, for left factors with too few rows to fill a tile.
//!
//! Each entry is used about once in a product, so it is laid out in the order of use.

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::Matrix;

use super::RightFactor;
use crate::coefficient::Algebra;
use crate::coefficient::word::modulus::Modulus;
use crate::coefficient::word::sums::{Accumulator, Summation, Summing};
use crate::runtime::parallel::in_pieces;
use crate::simd::Lanes;

/// The columns of a strip, which are whole vectors of any width.
const STRIP: usize = 16;
/// The vectors that are summed at once.
const VECTORS: usize = 2;

pub fn prepare<'a>(algebra: &'a Algebra<PrimeField>, b: &Matrix<u64>) -> RightFactor<'a, u64> {
    let depth = b.rows();
    let mut strips = vec![[0; STRIP]; b.cols().div_ceil(STRIP) * depth];
    for k in 0..depth {
        for (index, entries) in b.row(k).chunks(STRIP).enumerate() {
            strips[index * depth + k][..entries.len()].copy_from_slice(entries);
        }
    }
    Box::new(move |c, a| {
        algebra.context.checkpoint();
        for i in 0..a.rows() {
            in_pieces(c.row_mut(i), STRIP, strips.len() * STRIP, |first, c| {
                let sweep = Sweep {
                    c,
                    a: a.row(i),
                    strips: &strips[first / STRIP * depth..],
                };
                let modulus = &algebra.backend.modulus;
                algebra.context.isa.run(Summing(modulus, sweep));
            });
        }
    })
}

/// c -= a * the strips, for one row.
struct Sweep<'a> {
    c: &'a mut [u64],
    a: &'a [u64],
    strips: &'a [[u64; STRIP]],
}

impl Summation for Sweep<'_> {
    #[inline(always)]
    fn run<L: Lanes, A: Accumulator<L>>(self, modulus: &Modulus) {
        let field = &modulus.field;
        let radix = field.invert(A::over_radix(modulus));
        let mut factors = Vec::with_capacity(self.a.len());
        for &entry in self.a {
            factors.push(A::factor(L::splat(field.mul(entry, radix)), modulus));
        }
        let strips = self.strips.chunks(self.a.len());
        for (c, strip) in self.c.chunks_mut(STRIP).zip(strips) {
            for (factors, rows) in factors
                .chunks(A::MOST_TERMS)
                .zip(strip.chunks(A::MOST_TERMS))
            {
                for (index, c) in c.chunks_mut(VECTORS * L::WIDTH).enumerate() {
                    subtract_run::<L, A>(c, factors, rows, index * VECTORS * L::WIDTH, modulus);
                }
            }
        }
    }
}

/// Takes one sum from each of a few columns, which start at `first` within the strip.
#[inline(always)]
fn subtract_run<L: Lanes, A: Accumulator<L>>(
    c: &mut [u64],
    factors: &[L],
    rows: &[[u64; STRIP]],
    first: usize,
    modulus: &Modulus,
) {
    let mut sums = [A::start(factors.len()); VECTORS];
    for (&factor, row) in factors.iter().zip(rows) {
        let entries = &row[first..][..VECTORS * L::WIDTH];
        for (v, sum) in sums.iter_mut().enumerate() {
            let entries = L::load(&entries[v * L::WIDTH..]);
            *sum = sum.add(factor, A::factor(entries, modulus));
        }
    }
    for (target, sum) in c.chunks_mut(L::WIDTH).zip(sums) {
        L::load(target)
            .sub_mod(sum.finish(modulus), L::splat(modulus.p))
            .store(target);
    }
}
