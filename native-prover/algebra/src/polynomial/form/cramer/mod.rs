//! Cramer's rule for a small matrix of high degree, by evaluation and interpolation.
//!
//! It takes about n^4 d products, where elimination takes n^3 d log(d)^2 and is a long chain of
//! small steps.

mod doolittle;
mod geometric;

use std::ops::Range;

use doolittle::{BATCH, Systems};
use geometric::Progression;
use polycert_verifier::field::{Field, PrimeField, ShortField, WideField};
use polycert_verifier::matrix::{Matrix, PolyMatrix, is_odd};
use polycert_verifier::poly::Poly;

use crate::coefficient::Algebra;
use crate::coefficient::word::sums::Summing;
use crate::constant::{self, Pivot};
use crate::polynomial::basis::BasisKernels;
use crate::polynomial::entries::{all, clip, column_degrees, evaluate, row_degrees};
use crate::runtime::parallel::{alone, tabulate};
use crate::runtime::tuning::{MOST_VALUES, suits_evaluation};

/// Not the ratio of any progression, and no root of what people write down.
const SAMPLE_POINT: u64 = 0x2545_f491_4f6c_dd1d;

/// A field that every algorithm runs over.
pub trait Scalars: BasisKernels {
    /// det A for a square A, or that and then the entries of adj(A) * b for [A | b], if A is
    /// nonsingular and the field has a quicker way than elimination.
    fn cramer(
        _algebra: &Algebra<Self>,
        _a: &PolyMatrix<Self::Elem>,
    ) -> Option<Vec<Poly<Self::Elem>>> {
        None
    }
}

impl Scalars for ShortField {}

impl Scalars for WideField {}

impl Scalars for PrimeField {
    fn cramer(algebra: &Algebra<Self>, a: &PolyMatrix<u64>) -> Option<Vec<Poly<u64>>> {
        let points = point_count(a);
        if !suits_evaluation(a.rows(), a.degree()? + 1, points, algebra.field.modulus()) {
            return None;
        }
        let progression = Progression::new(algebra, points)?;
        let order = order_of_rows(algebra, a)?;
        let mut values = values_of_minors(algebra, a, &order, &progression)?;
        if is_odd(order) {
            for value in values.iter_mut().flatten() {
                *value = algebra.field.neg(*value);
            }
        }
        Some(progression.interpolate(&values, a.rows()))
    }
}

/// More than the degree of any largest minor.
fn point_count(a: &PolyMatrix<u64>) -> usize {
    let total =
        |degrees: &[i64]| -> usize { degrees.iter().map(|&degree| degree.max(0) as usize).sum() };
    let mut by_column = column_degrees(a);
    by_column.sort_unstable();
    let longest_columns = &by_column[a.cols() - a.rows()..];
    total(&row_degrees(a)).min(total(longest_columns)) + 1
}

/// An order in which no leading minor is the zero polynomial.
fn order_of_rows(algebra: &Algebra<PrimeField>, a: &PolyMatrix<u64>) -> Option<Vec<usize>> {
    let sample = evaluate(algebra, a, algebra.field.integer(SAMPLE_POINT));
    let square = sample.select_cols(&all(a.rows()));
    let order = Pivot::columns(&constant::pivots(algebra, square.transpose()));
    (order.len() == a.rows()).then_some(order)
}

fn minor_count<T>(a: &Matrix<T>) -> usize {
    if a.cols() > a.rows() { a.rows() + 1 } else { 1 }
}

/// For each minor of these rows, its scaled values at all points.
fn values_of_minors(
    algebra: &Algebra<PrimeField>,
    a: &PolyMatrix<u64>,
    rows: &[usize],
    progression: &Progression<'_>,
) -> Option<Vec<Vec<u64>>> {
    let len = a.degree()? + 1;
    let run_len = run_len(len, progression.count);
    let runs: Vec<_> = cut(progression.count, run_len).collect();
    let runs_at_once = (MOST_VALUES / (a.entries().len() * run_len)).max(1);
    let mut minors = vec![Vec::with_capacity(progression.count); minor_count(a)];
    for runs in runs.chunks(runs_at_once) {
        let values = progression.scaled_values(a.entries(), len, runs);
        let mut batches = Vec::new();
        for (index, run) in runs.iter().enumerate() {
            batches.extend(cut(run.len(), BATCH).map(|points| (index, points)));
        }
        let solved = tabulate(
            batches.len(),
            batches.len() * BATCH * a.rows().pow(3),
            |index| {
                let (run, points) = &batches[index];
                let entry =
                    |i: usize, j| clip(&values[(rows[i] * a.cols() + j, *run)], points.clone());
                solve_batch(algebra, &Matrix::from_fn(a.rows(), a.cols(), entry))
            },
        );
        for (batch, (_, points)) in solved.into_iter().zip(&batches) {
            for (minor, values) in minors.iter_mut().zip(batch?) {
                minor.extend(&values[..points.len()]);
            }
        }
    }
    Some(minors)
}

fn cut(len: usize, piece: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len)
        .step_by(piece)
        .map(move |start| start..len.min(start + piece))
}

/// How many points each transform gives, for the size of transform that is cheapest.
fn run_len(len: usize, count: usize) -> usize {
    let least = (len + len / 2).next_power_of_two();
    let cost = |&size: &usize| {
        let transforms = count.div_ceil(size + 1 - len) + 1;
        transforms * size * (size.ilog2() as usize + 4)
    };
    let size = [least, 2 * least, 4 * least]
        .into_iter()
        .min_by_key(cost)
        .unwrap_or(least);
    (size + 1 - len).min(count)
}

/// The results of [`Systems`], unless so many need exchanges that elimination will be quicker.
fn solve_batch(
    algebra: &Algebra<PrimeField>,
    entries: &Matrix<&[u64]>,
) -> Option<Vec<[u64; BATCH]>> {
    let context = &algebra.context;
    let side = entries.rows();
    let mut results = vec![[0; BATCH]; minor_count(entries)];
    context.checkpoint();
    context.with_scratch((side + 1) * entries.cols() * BATCH, |scratch| {
        let systems = Systems {
            side,
            entries: entries.entries(),
            scratch,
            results: &mut results,
        };
        context.isa.run(Summing(&algebra.backend.modulus, systems));
    });

    let points = 0..entries[(0, 0)].len();
    let failed: Vec<usize> = points.filter(|&point| results[0][point] == 0).collect();
    if failed.len() > BATCH / 8 {
        return None;
    }
    for point in failed {
        for (index, values) in results.iter_mut().enumerate() {
            // Minor j + 1 has the right-hand side in column j.
            let entry = |i, j| entries[(i, if j + 1 == index { side } else { j })][point];
            values[point] =
                alone(|| constant::determinant(algebra, Matrix::from_fn(side, side, entry)));
        }
    }
    Some(results)
}
