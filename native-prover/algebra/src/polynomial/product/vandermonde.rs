//! Products of large matrices of low degree, at points of the field itself.
//!
//! Evaluation and interpolation are then constant products too, so everything runs in 16-bit lanes,
//! or in halves.

use std::ops::Range;

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::Matrix;

use crate::Algebra;
use crate::runtime::parallel::{column_bands, in_pieces, tabulate};
use crate::runtime::tuning::{most_points_in_halves, most_vandermonde_points};
use crate::scalars::{Slices, longest};
use crate::simd::suits_words;

/// So many entries are regrouped by power at a time, within the cache.
const GROUP: usize = 384;

pub fn is_worthwhile(
    algebra: &Algebra<PrimeField>,
    a: &Slices<'_, u64>,
    b: &Slices<'_, u64>,
) -> bool {
    let (p, points) = (algebra.field.modulus(), longest(a) + longest(b) - 1);
    let side = a.rows().min(a.cols()).min(b.cols());
    let lanes = algebra.context.isa.width();
    if algebra.backend.modulus.suits_halves(lanes) {
        return !suits_words(p) && points <= most_points_in_halves(side, lanes);
    }
    (points as u64..1 << 16).contains(&p) && points <= most_vandermonde_points(side, lanes)
}

pub fn multiply(
    algebra: &Algebra<PrimeField>,
    a: &Slices<'_, u64>,
    b: &Slices<'_, u64>,
    range: Range<usize>,
) -> Matrix<Vec<u64>> {
    let (field, [rows, depth, cols]) = (&algebra.field, [a.rows(), a.cols(), b.cols()]);
    let points = longest(a) + longest(b) - 1;
    let powers_of = |point| {
        std::iter::successors(Some(1), move |&power| Some(field.mul(power, point))).take(points)
    };
    let powers = Matrix::new(
        points,
        points,
        (0..points as u64).flat_map(powers_of).collect(),
    );
    let inverse = algebra
        .constant_inverse(powers.clone())
        .expect("the points differ");
    // Each of the four products is subtracted from zero, and the signs cancel.
    let areas = [rows * depth, depth * cols, rows * cols];
    algebra
        .context
        .with_scratch(points * areas.iter().sum::<usize>(), |scratch| {
            let (a_values, scratch) = scratch.split_at_mut(points * areas[0]);
            let (b_values, values) = scratch.split_at_mut(points * areas[1]);
            evaluate(algebra, &powers, a, a_values);
            evaluate(algebra, &powers, b, b_values);
            in_pieces(
                values,
                areas[2],
                points * areas[0] * cols / 8,
                |first, values| {
                    for (point, c) in (first / areas[2]..).zip(values.chunks_mut(areas[2])) {
                        c.fill(0);
                        let b: Vec<_> = b_values[point * areas[1]..]
                            .chunks(cols)
                            .take(depth)
                            .collect();
                        let a = &a_values[point * areas[0]..][..areas[0]];
                        algebra.subtract_product(
                            &mut c.chunks_mut(cols).collect::<Vec<_>>(),
                            a,
                            &b,
                        );
                    }
                },
            );
            let weights = &inverse.entries()[range.start * points..range.end * points];
            Matrix::new(rows, cols, interpolate(algebra, weights, values, points))
        })
}

/// Fills `values` with minus the matrix at each point.
fn evaluate(
    algebra: &Algebra<PrimeField>,
    powers: &Matrix<u64>,
    matrix: &Slices<'_, u64>,
    values: &mut [u64],
) {
    let (len, entries) = (longest(matrix), matrix.entries());
    let powers = powers.select_cols(&Vec::from_iter(0..len));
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
                    by_power[index..]
                        .iter_mut()
                        .step_by(GROUP)
                        .zip(*entry)
                        .for_each(|(slot, &c)| *slot = c);
                }
                targets.iter_mut().for_each(|target| target.fill(0));
                let rows: Vec<_> = by_power
                    .chunks(GROUP)
                    .map(|row| &row[..entries.len()])
                    .collect();
                algebra.subtract_product(targets, powers.entries(), &rows);
            }
        },
    );
}

/// For each entry, minus the rows of `weights` times its values.
fn interpolate(
    algebra: &Algebra<PrimeField>,
    weights: &[u64],
    values: &[u64],
    points: usize,
) -> Vec<Vec<u64>> {
    let area = values.len() / points;
    let group = |index: usize| {
        let entries = index * GROUP..area.min((index + 1) * GROUP);
        let rows: Vec<_> = values
            .chunks(area)
            .map(|at_point| &at_point[entries.clone()])
            .collect();
        let mut by_power = Matrix::zero(weights.len() / points, entries.len());
        algebra.subtract_product(
            &mut by_power
                .entries_mut()
                .chunks_mut(entries.len())
                .collect::<Vec<_>>(),
            weights,
            &rows,
        );
        let coefficients = |entry| {
            (0..by_power.rows())
                .map(|power| by_power[(power, entry)])
                .collect()
        };
        (0..entries.len())
            .map(coefficients)
            .collect::<Vec<Vec<u64>>>()
    };
    let mut entries = Vec::with_capacity(area);
    tabulate(area.div_ceil(GROUP), 4 * values.len(), group)
        .into_iter()
        .for_each(|group| entries.extend(group));
    entries
}
