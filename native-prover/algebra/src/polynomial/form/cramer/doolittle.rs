//! Many small constant systems at once, one in each lane, by Doolittle's elimination without
//! exchanges. A system of size n takes about n^3 / 3 multiplications.

use polycert_verifier::field::Field;

use crate::coefficient::word::invert_all;
use crate::coefficient::word::modulus::Modulus;
use crate::coefficient::word::sums::{Accumulator, Summation};
use crate::simd::{Lanes, as_vectors};

/// So many systems share each division.
pub const BATCH: usize = 64;
/// So many vectors go through each loop side by side.
const VECTORS: usize = 4;

/// One entry of several systems.
type Entry<L> = [L; VECTORS];

/// The determinant of each A, or that and adj(A) * b for each [A | b].
pub struct Systems<'a> {
    pub side: usize,
    /// For each position in a matrix, that entry of up to [`BATCH`] systems.
    pub entries: &'a [&'a [u64]],
    /// Room for a batch of matrices with one more row.
    pub scratch: &'a mut [u64],
    /// The determinants, and then each entry of adj(A) * b. A system that needs an exchange gets
    /// determinant 0.
    pub results: &'a mut [[u64; BATCH]],
}

impl Summation for Systems<'_> {
    #[inline(always)]
    fn run<L: Lanes, A: Accumulator<L>>(self, modulus: &Modulus) {
        // A copy stays in registers.
        let modulus = &{ *modulus };
        let field = &modulus.field;
        let cols = self.entries.len() / self.side;
        let area = (self.side + 1) * cols;
        // The systems are in groups of this many, each with a matrix of its own.
        let group_len = VECTORS * L::WIDTH;
        let matrices = as_vectors::<L>(self.scratch).as_chunks_mut::<VECTORS>().0;
        for (position, values) in self.entries.iter().enumerate() {
            for group in 0..BATCH / group_len {
                let values = values.get(group * group_len..).unwrap_or(&[]);
                matrices[group * area + position] = load(values);
            }
        }

        // L is kept times the radix, so that its products with U need no correction.
        let over_radix = A::over_radix(modulus);
        let radix_cube = field.invert(field.mul(over_radix, field.mul(over_radix, over_radix)));
        let correction = [A::factor(L::splat(radix_cube), modulus); VECTORS];
        let (determinants, numerators) = self.results.split_at_mut(1);
        let determinants = &mut determinants[0];
        *determinants = [1; BATCH];
        for step in 0..self.side {
            let mut pivots = [0; BATCH];
            for (group, matrix) in matrices.chunks_exact_mut(area).enumerate() {
                let pivot = finish_row_of_u::<L, A>(matrix, step, cols, modulus);
                store(pivot, &mut pivots[group * group_len..]);
            }
            for (determinant, pivot) in determinants.iter_mut().zip(&mut pivots) {
                *determinant = field.mul(*determinant, *pivot);
                *pivot = 1.max(*pivot);
            }
            invert_all(field, &mut pivots);
            for (group, matrix) in matrices.chunks_exact_mut(area).enumerate() {
                let inverse =
                    times::<L, A>(load(&pivots[group * group_len..]), correction, modulus);
                finish_column_of_l::<L, A>(matrix, inverse, step, [self.side, cols], modulus);
            }
        }

        if cols > self.side {
            let negated = determinants.map(|determinant| field.neg(determinant));
            for (group, matrix) in matrices.chunks_exact_mut(area).enumerate() {
                let first = group * group_len;
                substitute::<L, A>(
                    matrix,
                    load(&negated[first..]),
                    (numerators, first),
                    modulus,
                );
            }
        }
    }
}

/// Fills in a row to the right of the diagonal, and returns its pivot.
#[inline(always)]
fn finish_row_of_u<L: Lanes, A: Accumulator<L>>(
    matrix: &mut [Entry<L>],
    row: usize,
    cols: usize,
    modulus: &Modulus,
) -> Entry<L> {
    for j in row + 1..cols {
        let entry = reduce::<L, A>(matrix, [row, j], cols, modulus);
        matrix[row * cols + j] = factors::<L, A>(entry, modulus);
    }
    reduce::<L, A>(matrix, [row, row], cols, modulus)
}

/// Puts the pivot's inverse on the diagonal, and fills in the column below it.
#[inline(always)]
fn finish_column_of_l<L: Lanes, A: Accumulator<L>>(
    matrix: &mut [Entry<L>],
    inverse: Entry<L>,
    column: usize,
    [rows, cols]: [usize; 2],
    modulus: &Modulus,
) {
    let inverse = factors::<L, A>(inverse, modulus);
    matrix[column * cols + column] = inverse;
    for i in column + 1..rows {
        let entry = reduce::<L, A>(matrix, [i, column], cols, modulus);
        let quotient = times::<L, A>(entry, inverse, modulus);
        matrix[i * cols + column] = factors::<L, A>(quotient, modulus);
    }
}

/// The entry at this position, less what the rows above it clear.
#[inline(always)]
fn reduce<L: Lanes, A: Accumulator<L>>(
    matrix: &[Entry<L>],
    [i, j]: [usize; 2],
    cols: usize,
    modulus: &Modulus,
) -> Entry<L> {
    subtract_dot::<L, A>(
        matrix[i * cols + j],
        &matrix[i * cols..][..i.min(j)],
        (&matrix[j..], cols),
        modulus,
    )
}

/// Finds the kernel vector of U that ends in `last`. U's diagonal holds inverses, and a spare row
/// follows it.
#[inline(always)]
fn substitute<L: Lanes, A: Accumulator<L>>(
    matrix: &mut [Entry<L>],
    last: Entry<L>,
    (results, first): (&mut [[u64; BATCH]], usize),
    modulus: &Modulus,
) {
    let n = results.len();
    let (upper, vector) = matrix.split_at_mut(n * (n + 1));
    vector[n] = factors::<L, A>(last, modulus);
    for (i, row) in upper.chunks_exact(n + 1).enumerate().rev() {
        let rest = subtract_dot::<L, A>(load(&[]), &row[i + 1..], (&vector[i + 1..], 1), modulus);
        let entry = times::<L, A>(rest, row[i], modulus);
        store(entry, &mut results[i][first..]);
        vector[i] = factors::<L, A>(entry, modulus);
    }
}

/// values - row * column, over the radix. The column's entries lie `stride` apart.
#[inline(always)]
fn subtract_dot<L: Lanes, A: Accumulator<L>>(
    mut values: Entry<L>,
    row: &[Entry<L>],
    (column, stride): (&[Entry<L>], usize),
    modulus: &Modulus,
) -> Entry<L> {
    let mut position = 0;
    for run in row.chunks(A::MOST_TERMS) {
        let mut sums = [A::start(run.len()); VECTORS];
        for left in run {
            let right = &column[position];
            for v in 0..VECTORS {
                sums[v] = sums[v].add(left[v], right[v]);
            }
            position += stride;
        }
        for v in 0..VECTORS {
            values[v] = values[v].sub_mod(sums[v].finish(modulus), L::splat(modulus.p));
        }
    }
    values
}

/// values * factors, over the radix.
#[inline(always)]
fn times<L: Lanes, A: Accumulator<L>>(
    mut values: Entry<L>,
    factors: Entry<L>,
    modulus: &Modulus,
) -> Entry<L> {
    for v in 0..VECTORS {
        values[v] = A::start(1)
            .add(A::factor(values[v], modulus), factors[v])
            .finish(modulus);
    }
    values
}

#[inline(always)]
fn factors<L: Lanes, A: Accumulator<L>>(mut values: Entry<L>, modulus: &Modulus) -> Entry<L> {
    for value in &mut values {
        *value = A::factor(*value, modulus);
    }
    values
}

#[inline(always)]
fn load<L: Lanes>(words: &[u64]) -> Entry<L> {
    let mut values = [L::splat(0); VECTORS];
    for (v, value) in values.iter_mut().enumerate() {
        *value = L::load(words.get(v * L::WIDTH..).unwrap_or(&[]));
    }
    values
}

#[inline(always)]
fn store<L: Lanes>(values: Entry<L>, words: &mut [u64]) {
    for (v, value) in values.into_iter().enumerate() {
        value.store(&mut words[v * L::WIDTH..]);
    }
}
