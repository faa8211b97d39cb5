//! Where an elimination ends: a few rows, taken one by one.

use polycert_verifier::field::{Coefficient, Field, PrimeField};

use crate::coefficient::Algebra;
use crate::coefficient::word::invert_all;
use crate::coefficient::word::modulus::Modulus;
use crate::coefficient::word::sums::{Accumulator, Summation, Summing, combine};
use crate::runtime::tuning;
use crate::simd::Lanes;

/// A row that is independent of those above it, and its first nonzero column once reduced by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pivot {
    /// The row.
    pub row: usize,
    /// The column.
    pub column: usize,
}

impl Pivot {
    /// The row of each.
    pub fn rows(pivots: &[Self]) -> Vec<usize> {
        pivots.iter().map(|pivot| pivot.row).collect()
    }

    /// The column of each.
    pub fn columns(pivots: &[Self]) -> Vec<usize> {
        pivots.iter().map(|pivot| pivot.column).collect()
    }
}

/// What an elimination has found so far.
pub struct Progress<E> {
    pub pivots: Vec<Pivot>,
    /// The product of the pivots' values.
    pub minor: E,
}

/// Divides a lone row by its first entry, and says whether there was just one row.
pub fn normalise_one<K: Field>(
    field: &K,
    rows: &mut [&mut [K::Elem]],
    progress: &mut Progress<K::Elem>,
) -> bool {
    let [row] = rows else {
        return false;
    };
    if let Some(column) = row.iter().position(|entry| !entry.is_zero()) {
        progress.minor = field.mul(progress.minor, row[column]);
        progress.pivots.push(Pivot { row: 0, column });
        let inverse = field.invert(row[column]);
        for entry in row[column..].iter_mut().filter(|entry| !entry.is_zero()) {
            *entry = field.mul(*entry, inverse);
        }
    }
    true
}

/// Eliminates rows of words on vectors, and says whether they were few enough.
pub fn eliminate_words(
    algebra: &Algebra<PrimeField>,
    rows: &mut [&mut [u64]],
    progress: &mut Progress<u64>,
) -> bool {
    if rows.len() > tuning::few_rows(rows[0].len() / algebra.lanes()) {
        return false;
    }
    algebra.context.isa.run(Summing(
        &algebra.backend.modulus,
        FewRows { rows, progress },
    ));
    true
}

/// Rows are scaled in place of each division, so that all share one inverse at the end.
struct FewRows<'a, 'r> {
    rows: &'a mut [&'r mut [u64]],
    progress: &'a mut Progress<u64>,
}

impl Summation for FewRows<'_, '_> {
    #[inline(always)]
    fn run<L: Lanes, A: Accumulator<L>>(mut self, modulus: &Modulus) {
        // A copy stays in registers.
        let modulus = &{ *modulus };
        let before = self.progress.pivots.len();
        let over_radix = A::over_radix(modulus);
        let excess = self.clear::<L, A>(over_radix, modulus);
        if self.progress.pivots.len() > before {
            self.divide::<L, A>(before, excess, over_radix, modulus);
        }
    }
}

impl FewRows<'_, '_> {
    /// Clears each pivot's column. The minor ends too large by the factor that this returns.
    #[inline(always)]
    fn clear<L: Lanes, A: Accumulator<L>>(&mut self, over_radix: u64, modulus: &Modulus) -> u64 {
        let Self { rows, progress } = self;
        let field = &modulus.field;
        let first_used = |row: &[u64]| row.iter().position(|&word| word != 0);
        let start = rows
            .iter()
            .filter_map(|row| first_used(row))
            .min()
            .unwrap_or(0);
        // Every row is its true value times this.
        let mut scale = 1;
        let mut excess = 1;
        for index in 0..rows.len() {
            let Some(column) = first_used(rows[index]) else {
                continue;
            };
            let source = std::mem::take(&mut rows[index]);
            progress.minor = field.mul(progress.minor, source[column]);
            excess = field.mul(excess, scale);
            if rows.iter().any(|row| !row.is_empty() && row[column] != 0) {
                for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                    let weights = [source[column], field.neg(row[column])];
                    combine::<L, A>(&mut row[start..], &source[start..], weights, modulus);
                }
                scale = field.mul(scale, field.mul(source[column], over_radix));
            }
            rows[index] = source;
            progress.pivots.push(Pivot { row: index, column });
        }
        excess
    }

    /// Divides the minor by its excess, and the row of each pivot from `first` on by that pivot.
    #[inline(always)]
    fn divide<L: Lanes, A: Accumulator<L>>(
        self,
        first: usize,
        excess: u64,
        over_radix: u64,
        modulus: &Modulus,
    ) {
        let Self { rows, progress } = self;
        let field = &modulus.field;
        let pivots = &progress.pivots[first..];
        let values = pivots
            .iter()
            .map(|pivot| field.mul(rows[pivot.row][pivot.column], over_radix));
        let mut inverses: Vec<u64> = [excess].into_iter().chain(values).collect();
        invert_all(field, &mut inverses);
        progress.minor = field.mul(progress.minor, inverses[0]);
        for (pivot, &inverse) in pivots.iter().zip(&inverses[1..]) {
            let factor = A::factor(L::splat(inverse), modulus);
            for words in rows[pivot.row][pivot.column..].chunks_mut(L::WIDTH) {
                let entries = A::factor(L::load(words), modulus);
                A::start(1)
                    .add(entries, factor)
                    .finish(modulus)
                    .store(words);
            }
        }
    }
}
