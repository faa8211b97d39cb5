//! Approximant bases of one column with two rows, as in Padé approximation and Euclid's algorithm.
//!
//! The steps are those of M-Basis. Both rows are scaled in place of a division, so only the end
//! takes an inverse. Order d takes O(d^2) multiplications.

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::coefficient::Algebra;
use crate::coefficient::word::modulus::Modulus;
use crate::coefficient::word::sums::{Accumulator, Summation, Summing, combine};
use crate::polynomial::entries::clip;
use crate::simd::{Lanes, MAX_WIDTH};

/// As `pm_basis`, for an odd prime.
pub fn basis(
    algebra: &Algebra<PrimeField>,
    a: &[&[u64]],
    order: usize,
    shift: &mut [i64],
) -> PolyMatrix<u64> {
    let mut rows = [0, 1].map(|i| Row::new(i, clip(a[i], 0..order), order));
    algebra.context.checkpoint();
    algebra.context.isa.run(Summing(
        &algebra.backend.modulus,
        Steps {
            rows: &mut rows,
            order,
            shift,
        },
    ));
    let entry = |i: usize, j: usize| -> Poly<u64> {
        rows[i].basis()[j..].iter().step_by(2).copied().collect()
    };
    let inverses = [0, 1].map(|i| algebra.field.invert(entry(i, i).leading()));
    Matrix::from_fn(2, 2, |i, j| entry(i, j).scale(&algebra.field, inverses[i]))
}

/// Both parts end in a vector of spare words, so that every load and store is whole.
struct Row {
    residual: Vec<u64>,
    /// The powers of x that the residual has been divided by.
    residual_start: usize,
    /// The two entries, a power at a time from `basis_start` on.
    basis: Vec<u64>,
    basis_start: usize,
    basis_len: usize,
}

impl Row {
    fn new(index: usize, entry: &[u64], order: usize) -> Self {
        let mut residual = vec![0; order + MAX_WIDTH];
        let mut basis = vec![0; 4 * order + 2 + MAX_WIDTH];
        residual[..entry.len()].copy_from_slice(entry);
        basis[2 * order + index] = 1;
        Self {
            residual,
            residual_start: 0,
            basis,
            basis_start: 2 * order,
            basis_len: 2,
        }
    }

    fn constant(&self) -> u64 {
        self.residual[self.residual_start]
    }

    fn basis(&self) -> &[u64] {
        &self.basis[self.basis_start..][..self.basis_len]
    }
}

struct Steps<'a> {
    rows: &'a mut [Row; 2],
    order: usize,
    shift: &'a mut [i64],
}

impl Summation for Steps<'_> {
    #[inline(always)]
    fn run<L: Lanes, A: Accumulator<L>>(self, modulus: &Modulus) {
        let modulus = &{ *modulus };
        for left in (1..=self.order).rev() {
            let lower = if self.shift[0] <= self.shift[1] { 0 } else { 1 };
            let index = if self.rows[lower].constant() == 0 {
                1 - lower
            } else {
                lower
            };
            let [first, second] = &mut *self.rows;
            let (source, target) = if index == 0 {
                (first, second)
            } else {
                (second, first)
            };
            if target.constant() != 0 {
                let weights = [source.constant(), modulus.field.neg(target.constant())];
                target.basis_len = target.basis_len.max(source.basis_len);
                let [residual_len, basis_len] =
                    [left - 1, target.basis_len].map(|len| len.next_multiple_of(L::WIDTH));
                let residual = &mut target.residual[target.residual_start + 1..][..residual_len];
                combine::<L, A>(
                    residual,
                    &source.residual[source.residual_start + 1..],
                    weights,
                    modulus,
                );
                let basis = &mut target.basis[target.basis_start..][..basis_len];
                combine::<L, A>(basis, &source.basis[source.basis_start..], weights, modulus);
            }
            target.residual_start += 1;
            if source.constant() == 0 {
                source.residual_start += 1;
            } else {
                source.basis_start -= 2;
                source.basis_len += 2;
                self.shift[index] += 1;
            }
        }
    }
}
