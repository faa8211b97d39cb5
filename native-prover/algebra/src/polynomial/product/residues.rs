//! Products modulo a large prime, over the integers: one transform product for each 25 of its bits.

use std::ops::Range;

use polycert_verifier::field::{Wide, WideField};
use polycert_verifier::matrix::Matrix;

use super::transform;
use crate::coefficient::wide::{Residues, map_entries};
use crate::polynomial::entries::{Slices, borrowed, longest};

pub fn multiply(
    field: &WideField,
    residues: &Residues,
    a: &Slices<'_, Wide>,
    b: &Slices<'_, Wide>,
    range: Range<usize>,
) -> Matrix<Vec<Wide>> {
    let mut images = Vec::new();
    for prime in &residues.primes {
        let reduce = |entry: &&[Wide]| entry.iter().map(|c| prime.reduce(c)).collect();
        let [a, b] = [a, b].map(|factor| map_entries(factor, longest(factor), reduce));
        images.push(transform::multiply(
            &prime.algebra,
            &borrowed(&a),
            &borrowed(&b),
            range.clone(),
        ));
    }
    let positions = Matrix::from_fn(a.rows(), b.cols(), |i, j| (i, j));
    map_entries(&positions, range.len(), |&position| {
        let mut scratch = residues.scratch();
        let coefficient = |power: usize| {
            let of_coefficient = images.iter().map(|image| image[position][power]);
            residues.combine(field, of_coefficient, &mut scratch)
        };
        (0..range.len()).map(coefficient).collect()
    })
}
