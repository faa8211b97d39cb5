//! Kernels and saturations: the integer points of a space whose basis over QQ is known.

use polycert_verifier::matrix::complement;

use super::hermite::widened;
use super::systems::{Fractions, System, profile};
use super::{Hermite, Integers, Job, hermite_transform, integral_rows};

/// The Hermite form of the left kernel.
pub fn kernel(job: &mut Job<'_>, a: &Integers) -> Hermite {
    // Its pivots are at the rows that depend on later ones.
    let last_first = Vec::from_iter((0..a.rows()).rev());
    let [from_the_last, columns] = profile(job, &a.select_rows(&last_first));
    let independent = Vec::from_iter(from_the_last.iter().rev().map(|&i| last_first[i]));
    let free = complement(&independent, a.rows());
    let system = System::new(job, a.select(&independent, &columns).transpose());
    let Fractions {
        numerators,
        denominator,
    } = system.solve(job, &a.select(&free, &columns).transpose());
    let (square, beside) = integral_rows(
        job,
        &numerators.transpose().map(|entry| -entry),
        &denominator,
    );
    widened(square, &free, &beside)
}

/// The Hermite form of the saturation.
pub fn saturation(job: &mut Job<'_>, a: &Integers) -> Hermite {
    let [rows, pivots] = profile(job, a);
    let system = System::new(job, a.select(&rows, &pivots));
    let Fractions {
        numerators,
        denominator,
    } = system.solve(job, &a.select(&rows, &complement(&pivots, a.cols())));
    let (square, beside) = integral_rows(job, &numerators, &denominator);
    widened(square, &pivots, &beside)
}

/// Rows that complete a primitive matrix to a unimodular one: a left inverse of its right kernel.
pub fn completion(job: &mut Job<'_>, a: &Integers) -> Integers {
    let columns = kernel(job, &a.transpose()).to_matrix().transpose();
    let (_, transform) = hermite_transform(job, &columns);
    transform.select_rows(&Vec::from_iter(0..columns.cols()))
}
