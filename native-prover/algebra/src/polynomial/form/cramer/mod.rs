//! Cramer's rule for a small matrix of high degree, by evaluation and interpolation.
//!
//! It takes about n^4 * d products, where elimination takes n^3 * d * log(d)^2 and is a long chain
//! of small steps.

pub(crate) mod doolittle;
pub(crate) mod geometric;

use std::ops::Range;

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::Algebra;
use crate::coefficient::word::sums::Summing;
use crate::constant::echelon::is_odd;
use crate::polynomial::entries::{all, clip, column_degrees, row_degrees};
use crate::runtime::parallel::{alone, tabulate};
use crate::runtime::tuning::{MOST_VALUES, suits_evaluation};
use doolittle::{BATCH, Systems};
use geometric::Progression;

/// As [`crate::Scalars::cramer`].
pub fn minors(algebra: &Algebra<PrimeField>, a: &PolyMatrix<u64>) -> Option<Vec<Poly<u64>>> {
    let (field, n, len, count) = (&algebra.field, a.rows(), a.degree()? + 1, point_count(a));
    suits_evaluation(n, len, count, field.modulus()).then_some(())?;
    let progression = Progression::new(algebra, count)?;
    // In this order, no leading minor is the zero polynomial.
    let sample = algebra
        .evaluate(a, field.integer(0x2545_f491_4f6c_dd1d))
        .select_cols(&all(n));
    let order: Vec<usize> = algebra
        .pivots(sample.transpose())
        .iter()
        .map(|pivot| pivot.column)
        .collect();
    (order.len() == n).then_some(())?;

    let run_len = run_len(len, count);
    let runs: Vec<_> = (0..count)
        .step_by(run_len)
        .map(|start| start..count.min(start + run_len))
        .collect();
    let mut results = vec![Vec::with_capacity(count); if a.cols() > n { n + 1 } else { 1 }];
    for runs in runs.chunks((MOST_VALUES / (a.entries().len() * run_len)).max(1)) {
        let values = progression.scaled_values(a.entries(), len, runs);
        let batches_of = |(index, run): (usize, &Range<usize>)| {
            let len = run.len();
            (0..len)
                .step_by(BATCH)
                .map(move |first| (index, first..len.min(first + BATCH)))
        };
        let batches: Vec<_> = runs.iter().enumerate().flat_map(batches_of).collect();
        let solve = |index: usize| {
            let (run, points) = &batches[index];
            let entry =
                |i: usize, j| clip(&values[(order[i] * a.cols() + j, *run)], points.clone());
            solve_batch(algebra, &Matrix::from_fn(n, a.cols(), entry))
        };
        for (batch, (_, points)) in tabulate(batches.len(), batches.len() * BATCH * n.pow(3), solve)
            .into_iter()
            .zip(&batches)
        {
            results
                .iter_mut()
                .zip(batch?)
                .for_each(|(row, values)| row.extend(&values[..points.len()]));
        }
    }
    if is_odd(order) {
        results
            .iter_mut()
            .flatten()
            .for_each(|value| *value = field.neg(*value));
    }
    Some(progression.interpolate(&results, n))
}

/// More than the degree of any largest minor.
fn point_count(a: &PolyMatrix<u64>) -> usize {
    let mut by_column = column_degrees(a);
    by_column.sort_unstable();
    let total = |degrees: &[i64]| {
        degrees
            .iter()
            .map(|&degree| degree.max(0) as usize)
            .sum::<usize>()
    };
    total(&row_degrees(a)).min(total(&by_column[a.cols() - a.rows()..])) + 1
}

/// How many points each transform gives, for the size of transform that is cheapest.
fn run_len(len: usize, count: usize) -> usize {
    let sizes = [1, 2, 4].map(|factor| factor * (len + len / 2).next_power_of_two());
    let cost =
        |&size: &usize| (count.div_ceil(size + 1 - len) + 1) * size * (size.ilog2() as usize + 4);
    (sizes.into_iter().min_by_key(cost).unwrap_or(len) + 1 - len).min(count)
}

/// The results of [`Systems`], unless so many of the systems need exchanges that elimination will
/// be quicker.
fn solve_batch(
    algebra: &Algebra<PrimeField>,
    entries: &Matrix<&[u64]>,
) -> Option<Vec<[u64; BATCH]>> {
    let (n, context) = (entries.rows(), &algebra.context);
    let mut results = vec![[0; BATCH]; if entries.cols() > n { n + 1 } else { 1 }];
    context.checkpoint();
    context.with_scratch((n + 1) * entries.cols() * BATCH, |scratch| {
        let systems = Systems {
            side: n,
            entries: entries.entries(),
            scratch,
            results: &mut results,
        };
        context.isa.run(Summing(&algebra.backend.modulus, systems));
    });
    let failed: Vec<usize> = (0..entries[(0, 0)].len())
        .filter(|&point| results[0][point] == 0)
        .collect();
    (failed.len() <= BATCH / 8).then_some(())?;
    for point in failed {
        let system = entries.map(|values| values[point]);
        for (index, values) in results.iter_mut().enumerate() {
            let entry = |i, j| system[(i, if j + 1 == index { n } else { j })];
            values[point] = alone(|| algebra.constant_determinant(Matrix::from_fn(n, n, entry)));
        }
    }
    Some(results)
}
