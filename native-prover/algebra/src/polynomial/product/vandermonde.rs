//! Products of large matrices of low degree, at points of the field itself.
//!
//! Evaluation and interpolation are then constant products too, as Doliskani, Giorgi, Lebreton and
//! Schost have them. For n by n matrices of degree d, that takes O(n^3 d + n^2 d^2) operations.

use std::ops::Range;

use polycert_verifier::field::PrimeField;
use polycert_verifier::matrix::Matrix;

use crate::coefficient::Algebra;
use crate::coefficient::word::powers;
use crate::constant::subtract_on_rows;
use crate::polynomial::entries::{Slices, all, longest};
use crate::runtime::parallel::{column_bands, in_pieces, tabulate};
use crate::runtime::tuning::Sides;
use crate::sparse;

/// So many entries are regrouped by power at a time, within the cache.
const GROUP: usize = 384;

pub fn multiply(
    algebra: &Algebra<PrimeField>,
    a: &Slices<'_, u64>,
    b: &Slices<'_, u64>,
    range: Range<usize>,
) -> Matrix<Vec<u64>> {
    let points = longest(a) + longest(b) - 1;
    let rows_of_powers =
        (0..points as u64).flat_map(|point| powers(&algebra.field, point).take(points));
    let vandermonde = Matrix::new(points, points, rows_of_powers.collect());
    let inverse = sparse::inverse(algebra, vandermonde.clone()).expect("the points differ");
    let weights = &inverse.entries()[range.start * points..range.end * points];

    // Each of the four products is subtracted from zero, and the signs cancel.
    let sides = Sides::of(a, b);
    let [a_area, b_area, area] = sides.areas();
    algebra
        .context
        .with_scratch(points * (a_area + b_area + area), |scratch| {
            let (a_values, scratch) = scratch.split_at_mut(points * a_area);
            let (b_values, values) = scratch.split_at_mut(points * b_area);
            evaluate(algebra, &vandermonde, a, a_values);
            evaluate(algebra, &vandermonde, b, b_values);
            multiply_at_points(algebra, sides, a_values, b_values, values);
            Matrix::new(
                sides.rows,
                sides.cols,
                interpolate(algebra, weights, values, points),
            )
        })
}

/// Fills `values` with minus the matrix at each point.
fn evaluate(
    algebra: &Algebra<PrimeField>,
    vandermonde: &Matrix<u64>,
    matrix: &Slices<'_, u64>,
    values: &mut [u64],
) {
    let len = longest(matrix);
    let entries = matrix.entries();
    let powers = vandermonde.select_cols(&all(len));
    let mut groups = column_bands(values.chunks_mut(entries.len()), GROUP);
    in_pieces(
        &mut groups,
        1,
        4 * entries.len() * powers.rows(),
        |first, groups| {
            let mut by_power = vec![0; len * GROUP];
            for (targets, entries) in groups.iter_mut().zip(entries.chunks(GROUP).skip(first)) {
                by_power.fill(0);
                for (index, entry) in entries.iter().enumerate() {
                    for (slot, &c) in by_power[index..].iter_mut().step_by(GROUP).zip(*entry) {
                        *slot = c;
                    }
                }
                for target in &mut *targets {
                    target.fill(0);
                }
                let rows: Vec<_> = by_power
                    .chunks(GROUP)
                    .map(|row| &row[..entries.len()])
                    .collect();
                subtract_on_rows(algebra, targets, powers.entries(), &rows);
            }
        },
    );
}

/// Fills `values` with minus the product at each point.
fn multiply_at_points(
    algebra: &Algebra<PrimeField>,
    sides: Sides,
    a: &[u64],
    b: &[u64],
    values: &mut [u64],
) {
    let [a_area, b_area, area] = sides.areas();
    in_pieces(values, area, a.len() * sides.cols / 8, |first, values| {
        for (point, c) in (first / area..).zip(values.chunks_mut(area)) {
            c.fill(0);
            let mut c: Vec<_> = c.chunks_mut(sides.cols).collect();
            let b: Vec<_> = b[point * b_area..][..b_area].chunks(sides.cols).collect();
            subtract_on_rows(algebra, &mut c, &a[point * a_area..][..a_area], &b);
        }
    });
}

/// For each entry, minus the rows of `weights` times its values.
fn interpolate(
    algebra: &Algebra<PrimeField>,
    weights: &[u64],
    values: &[u64],
    points: usize,
) -> Vec<Vec<u64>> {
    let area = values.len() / points;
    let group = |index: usize| -> Vec<Vec<u64>> {
        let entries = index * GROUP..area.min((index + 1) * GROUP);
        let rows: Vec<_> = values
            .chunks(area)
            .map(|at_point| &at_point[entries.clone()])
            .collect();
        let mut by_power = Matrix::zero(weights.len() / points, entries.len());
        let mut targets: Vec<_> = by_power.entries_mut().chunks_mut(entries.len()).collect();
        subtract_on_rows(algebra, &mut targets, weights, &rows);
        let coefficients = |entry| {
            (0..by_power.rows())
                .map(|power| by_power[(power, entry)])
                .collect()
        };
        (0..entries.len()).map(coefficients).collect()
    };
    let mut entries = Vec::with_capacity(area);
    for group in tabulate(area.div_ceil(GROUP), 4 * values.len(), group) {
        entries.extend(group);
    }
    entries
}
