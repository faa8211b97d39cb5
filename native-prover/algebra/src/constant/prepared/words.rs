//! A constant matrix that many short, wide ones are multiplied by.

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::Matrix;

use crate::Algebra;
use crate::constant::product::words::Packed;
use crate::polynomial::entries::clip;
use crate::runtime::parallel::{column_bands, in_pieces, tabulate, task_count};
use crate::runtime::tuning::dense_products_per_cycle;
use crate::scalars::RightFactor;

/// About what starting a run takes, and reducing an entry of the result.
const CYCLES_PER_RUN: usize = 20;
const CYCLES_PER_SUM: usize = 4;

pub fn prepare(algebra: &Algebra<PrimeField>, b: Matrix<u64>, rows: usize) -> RightFactor<'_, u64> {
    let (field, modulus, isa) = (
        &algebra.field,
        &algebra.backend.modulus,
        algebra.context.isa,
    );
    let shape @ [_, depth, cols] = [rows, b.rows(), b.cols()];
    if let Some(runs) = diagonal_runs(
        &b,
        depth * cols / dense_products_per_cycle(field.modulus(), isa.width()),
    ) {
        return sparse(field, runs, [depth, cols]);
    }
    let is_packed = Packed::is_worthwhile(modulus, isa, shape);
    if !is_packed && modulus.is_wide() && isa.width() < 8 {
        let columns = b.transpose();
        return Box::new(move |c, a| {
            let dots = |j| {
                (0..rows)
                    .map(|i| field.dot(a.row(i), columns.row(j)))
                    .collect::<Vec<_>>()
            };
            for (j, dots) in tabulate(cols, 2 * rows * depth * cols, dots)
                .into_iter()
                .enumerate()
            {
                (0..rows).for_each(|i| c[(i, j)] = field.sub(c[(i, j)], dots[i]));
            }
        });
    }
    if !is_packed {
        return Box::new(move |c, a| algebra.subtract_constant_product(c, a, &b));
    }
    let cycles = rows * depth * cols / dense_products_per_cycle(field.modulus(), isa.width());
    let band = cols
        .div_ceil(task_count(cols / 96, cycles).min(rayon::current_num_threads()))
        .next_multiple_of(48);
    let pack = |index: usize| {
        let rows: Vec<_> = (0..depth)
            .map(|k| clip(b.row(k), index * band..(index + 1) * band))
            .collect();
        Packed::new(modulus, isa, &rows)
    };
    let bands = tabulate(cols.div_ceil(band), depth * cols, pack);
    Box::new(move |c, a| {
        algebra.context.checkpoint();
        let mut parts = column_bands(c.entries_mut().chunks_mut(cols), band);
        in_pieces(&mut parts, 1, cycles, |first, parts| {
            parts
                .iter_mut()
                .zip(&bands[first..])
                .for_each(|(c, b)| b.subtract_product(modulus, isa, c, a.entries()));
        });
    })
}

/// A run of nonzero entries down a diagonal.
struct Run {
    row: usize,
    column: usize,
    entries: Vec<u64>,
}

impl Run {
    fn cycles(&self) -> usize {
        self.entries.len() + CYCLES_PER_RUN
    }
}

/// The sparse matrices that people bring are mostly banded or made of circulants. The runs come
/// only if a row's product with them takes fewer than so many cycles.
fn diagonal_runs(b: &Matrix<u64>, most_cycles: usize) -> Option<Vec<Run>> {
    let (depth, cols, mut runs) = (b.rows(), b.cols(), Vec::new());
    let mut left = most_cycles.checked_sub(CYCLES_PER_SUM * cols + 1)?;
    for (row, column) in (0..depth).flat_map(|row| (0..cols).map(move |column| (row, column))) {
        if b[(row, column)] != 0 && (row.min(column) == 0 || b[(row - 1, column - 1)] == 0) {
            let diagonal = (row..depth).zip(column..cols).map(|position| b[position]);
            let run = Run {
                row,
                column,
                entries: diagonal.take_while(|&entry| entry != 0).collect(),
            };
            left = left.checked_sub(run.cycles())?;
            runs.push(run);
        }
    }
    Some(runs)
}

fn sparse(
    field: &PrimeField,
    mut runs: Vec<Run>,
    [depth, cols]: [usize; 2],
) -> RightFactor<'_, u64> {
    // Then a sum of a whole column's products fits a word.
    let is_lazy = u128::from(field.modulus())
        .pow(2)
        .saturating_mul(depth as u128 + 1)
        >> 64
        == 0;
    let negated = |run: &mut Run| {
        run.entries
            .iter_mut()
            .for_each(|entry| *entry = field.neg(*entry))
    };
    runs.iter_mut().for_each(negated);
    let cycles = CYCLES_PER_SUM * cols + runs.iter().map(Run::cycles).sum::<usize>();
    Box::new(move |c, a| {
        in_pieces(c.entries_mut(), cols, a.rows() * cycles, |first, rows| {
            for (i, sums) in (first / cols..).zip(rows.chunks_mut(cols)) {
                for Run {
                    row,
                    column,
                    entries,
                } in &runs
                {
                    let terms = sums[*column..]
                        .iter_mut()
                        .zip(a.row(i)[*row..].iter().zip(entries));
                    if is_lazy {
                        terms.for_each(|(sum, (&x, &y))| {
                            *sum += u64::from(x as u32) * u64::from(y as u32)
                        });
                    } else {
                        terms.for_each(|(sum, (&x, &y))| *sum = field.add(*sum, field.mul(x, y)));
                    }
                }
                sums.iter_mut().for_each(|sum| *sum = field.integer(*sum));
            }
        });
    })
}
