//! A right factor as runs down its diagonals. Most sparse ones are banded, or made of circulants.

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::Matrix;

use super::RightFactor;
use crate::runtime::parallel::in_pieces;
use crate::runtime::tuning::{reduction_cycles, run_cycles};

/// Nonzero entries from one position on, negated.
struct Run {
    row: usize,
    column: usize,
    entries: Vec<u64>,
}

/// Unless a row's product with the runs would take so many cycles.
pub fn prepare<'a>(
    field: &'a PrimeField,
    b: &Matrix<u64>,
    most_cycles: usize,
) -> Option<RightFactor<'a, u64>> {
    let cols = b.cols();
    let mut cycles = reduction_cycles(cols);
    let mut runs = Vec::new();
    for (row, column) in starts_of_runs(b) {
        let diagonal = (row..b.rows())
            .zip(column..cols)
            .map(|position| b[position]);
        let nonzero = diagonal.take_while(|&entry| entry != 0);
        let entries: Vec<u64> = nonzero.map(|entry| field.neg(entry)).collect();
        cycles += run_cycles(entries.len());
        if cycles >= most_cycles {
            return None;
        }
        runs.push(Run {
            row,
            column,
            entries,
        });
    }

    let largest_sum = u128::from(field.modulus())
        .pow(2)
        .saturating_mul(b.rows() as u128 + 1);
    let sums_fit_words = largest_sum >> 64 == 0;
    Some(Box::new(move |c, a| {
        in_pieces(
            c.entries_mut(),
            cols.max(1),
            a.rows() * cycles,
            |first, rows| {
                for (i, sums) in (first / cols.max(1)..).zip(rows.chunks_mut(cols.max(1))) {
                    add_runs(field, &runs, a.row(i), sums, sums_fit_words);
                }
            },
        );
    }))
}

fn starts_of_runs(b: &Matrix<u64>) -> impl Iterator<Item = (usize, usize)> {
    let positions = (0..b.rows()).flat_map(move |i| (0..b.cols()).map(move |j| (i, j)));
    positions.filter(move |&(i, j)| b[(i, j)] != 0 && (i.min(j) == 0 || b[(i - 1, j - 1)] == 0))
}

fn add_runs(
    field: &PrimeField,
    runs: &[Run],
    factors: &[u64],
    sums: &mut [u64],
    sums_fit_words: bool,
) {
    for run in runs {
        let pairs = factors[run.row..].iter().zip(&run.entries);
        let terms = sums[run.column..].iter_mut().zip(pairs);
        if sums_fit_words {
            for (sum, (&x, &y)) in terms {
                *sum += u64::from(x as u32) * u64::from(y as u32);
            }
        } else {
            for (sum, (&x, &y)) in terms {
                *sum = field.add(*sum, field.mul(x, y));
            }
        }
    }
    for sum in sums {
        *sum = field.integer(*sum);
    }
}
