//! Gauss-Jordan elimination of a few rows. Rows are scaled in place of each division, so all share
//! one.

use polycert_verifier::field::Field;

use super::echelon::Pivot;
use crate::coefficient::word::modulus::Modulus;
use crate::coefficient::word::sums::{Accumulator, Summation, combine};
use crate::polynomial::form::cramer::geometric::invert_all;
use crate::simd::Lanes;

/// As [`crate::Scalars::eliminate_few_rows`].
pub struct FewRows<'a, 'r> {
    pub rows: &'a mut [&'r mut [u64]],
    pub pivots: &'a mut Vec<Pivot>,
    pub minor: &'a mut u64,
}

impl Summation for FewRows<'_, '_> {
    #[inline(always)]
    fn run<L: Lanes, A: Accumulator<L>>(self, modulus: &Modulus) {
        let (
            Self {
                rows,
                pivots,
                minor,
            },
            modulus,
        ) = (self, &{ *modulus });
        let (field, before, over_radix) = (&modulus.field, pivots.len(), A::over_radix(modulus));
        // Every row is its true value times `scale`. The pivots were found with `excess` too much
        // in all.
        let (mut scale, mut excess) = (1, 1);
        let is_used = |word: &u64| *word != 0;
        let Some(start) = rows
            .iter()
            .filter_map(|row| row.iter().position(is_used))
            .min()
        else {
            return;
        };
        for index in 0..rows.len() {
            let Some(column) = rows[index].iter().position(is_used) else {
                continue;
            };
            let source = std::mem::take(&mut rows[index]);
            (*minor, excess) = (field.mul(*minor, source[column]), field.mul(excess, scale));
            if rows.iter().any(|row| row.get(column).is_some_and(is_used)) {
                for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                    let weights = [source[column], field.neg(row[column])];
                    combine::<L, A>(&mut row[start..], &source[start..], weights, modulus);
                }
                scale = field.mul(scale, field.mul(source[column], over_radix));
            }
            rows[index] = source;
            pivots.push(Pivot { row: index, column });
        }
        let values = pivots[before..]
            .iter()
            .map(|pivot| field.mul(rows[pivot.row][pivot.column], over_radix));
        let mut inverses: Vec<u64> = [excess].into_iter().chain(values).collect();
        invert_all(field, &mut inverses);
        *minor = field.mul(*minor, inverses[0]);
        for (pivot, &inverse) in pivots[before..].iter().zip(&inverses[1..]) {
            let factor = A::factor(L::splat(inverse), modulus);
            for words in rows[pivot.row][pivot.column..].chunks_mut(L::WIDTH) {
                A::start(1)
                    .add(A::factor(L::load(words), modulus), factor)
                    .finish(modulus)
                    .store(words);
            }
        }
    }
}
