//! Many small constant systems at once, one in each lane, by Doolittle's elimination without exchanges.

use polycert_verifier::field::Field;

use super::geometric::invert_all;
use super::modulus::Modulus;
use super::sums::{Accumulator, Summation};
use crate::simd::{Lanes, as_vectors};

/// So many systems share each division.
pub const BATCH: usize = 32;

/// The determinant of each A, or that and adj(A) * b for each [A | b].
pub struct Systems<'a> {
    pub side: usize,
    /// For each position in a matrix, that entry of up to [`BATCH`] systems.
    pub entries: &'a [&'a [u64]],
    /// Room for a batch of matrices with one more row.
    pub scratch: &'a mut [u64],
    /// The determinants, and then each entry of adj(A) * b. A system that needs an exchange gets determinant 0.
    pub results: &'a mut [[u64; BATCH]],
}

impl Summation for Systems<'_> {
    #[inline(always)]
    fn run<L: Lanes, A: Accumulator<L>>(self, modulus: &Modulus) {
        let (modulus, n, cols) = (&{ *modulus }, self.side, self.entries.len() / self.side);
        let (field, matrices) = (&modulus.field, as_vectors::<L>(self.scratch));
        let (one, mut word) = (A::factor(L::splat(1), modulus), [0]);
        A::product(one, one, modulus).store(&mut word);
        // L is kept times the radix, so that its products with U need no correction.
        let radix_square = field.invert(field.mul(word[0], word[0]));
        let correction = A::factor(L::splat(field.mul(radix_square, field.invert(word[0]))), modulus);
        let (determinants, numerators) = self.results.split_first_mut().expect("there are determinants");
        *determinants = [1; BATCH];
        for step in 0..n {
            let mut pivots = [0; BATCH];
            for (matrix, first) in matrices.chunks_exact_mut((n + 1) * cols).zip((0..BATCH).step_by(L::WIDTH))
            {
                for (i, j) in (step..cols).map(|j| (step, j)).chain((step + 1..n).map(|i| (i, step))) {
                    let entry = L::load(self.entries[i * cols + j].get(first..).unwrap_or(&[]));
                    let entry = subtract_dot::<L, A>(
                        entry,
                        &matrix[i * cols..][..step],
                        (&matrix[j..], cols),
                        modulus,
                    );
                    matrix[i * cols + j] = A::factor(entry, modulus);
                    if i == j {
                        entry.store(&mut pivots[first..]);
                    }
                }
            }
            for (determinant, pivot) in determinants.iter_mut().zip(&mut pivots) {
                (*determinant, *pivot) = (field.mul(*determinant, *pivot), 1.max(*pivot));
            }
            invert_all(field, &mut pivots);
            for (matrix, first) in matrices.chunks_exact_mut((n + 1) * cols).zip((0..BATCH).step_by(L::WIDTH))
            {
                let inverse = A::factor(L::load(&pivots[first..]), modulus);
                let inverse = A::factor(A::product(inverse, correction, modulus), modulus);
                matrix[step * cols + step] = inverse;
                for i in step + 1..n {
                    matrix[i * cols + step] =
                        A::factor(A::product(matrix[i * cols + step], inverse, modulus), modulus);
                }
            }
        }
        if cols > n {
            for (matrix, first) in matrices.chunks_exact_mut((n + 1) * cols).zip((0..BATCH).step_by(L::WIDTH))
            {
                substitute::<L, A>(matrix, L::load(&determinants[first..]), (numerators, first), modulus);
            }
        }
    }
}

/// Finds the kernel vector of U that ends in minus the determinant. U's diagonal holds inverses, and a spare row follows it.
#[inline(always)]
fn substitute<L: Lanes, A: Accumulator<L>>(
    matrix: &mut [L],
    determinant: L,
    (numerators, first): (&mut [[u64; BATCH]], usize),
    modulus: &Modulus,
) {
    let (n, zero) = (numerators.len(), L::splat(0));
    let (upper, vector) = matrix.split_at_mut(n * (n + 1));
    vector[n] = A::factor(zero.sub_mod(determinant, L::splat(modulus.p)), modulus);
    for (i, row) in upper.chunks_exact(n + 1).enumerate().rev() {
        let rest = subtract_dot::<L, A>(zero, &row[i + 1..], (&vector[i + 1..], 1), modulus);
        let entry = A::product(A::factor(rest, modulus), row[i], modulus);
        entry.store(&mut numerators[i][first..]);
        vector[i] = A::factor(entry, modulus);
    }
}

/// value - row * column, over the radix. The column's entries lie `stride` apart.
#[inline(always)]
fn subtract_dot<L: Lanes, A: Accumulator<L>>(
    mut value: L,
    row: &[L],
    (column, stride): (&[L], usize),
    modulus: &Modulus,
) -> L {
    let mut position = 0;
    for run in row.chunks(A::MOST_TERMS) {
        let mut sum = A::start(run.len());
        for &factor in run {
            sum = sum.add(factor, column[position]);
            position += stride;
        }
        value = value.sub_mod(sum.finish(modulus), L::splat(modulus.p));
    }
    value
}
