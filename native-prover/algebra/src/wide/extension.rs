//! Products over an extension field, through its base.

use std::ops::Range;

use polycert_verifier::field::{Coefficient, Field, PrimeField, Quotient, Wide};
use polycert_verifier::matrix::Matrix;

use super::{borrowed, map_entries};
use crate::entries::clip;
use crate::scalars::{LinearMap, Slices, longest};
use crate::{Algebra, Scalars};

/// Kronecker substitution: each coefficient becomes a run of coordinates, with room for a product.
pub fn kronecker_product<K: Scalars>(
    ring: &Quotient<K>,
    base: &Algebra<K>,
    a: &Slices<'_, Wide>,
    b: &Slices<'_, Wide>,
    range: Range<usize>,
) -> Matrix<Vec<Wide>> {
    let run = 2 * ring.degree() - 1;
    let spread = |entry: &&[Wide]| {
        let mut digits = vec![K::Elem::ZERO; (entry.len() * run).saturating_sub(ring.degree() - 1)];
        for (slots, coefficient) in digits.chunks_mut(run).zip(*entry) {
            slots.iter_mut().zip(ring.digits(coefficient)).for_each(|(slot, digit)| *slot = digit);
        }
        digits
    };
    let [a, b] = [a, b].map(|matrix| map_entries(matrix, longest(matrix), spread));
    let product = base.even_product(&borrowed(&a), &borrowed(&b), range.start * run..range.end * run);
    map_entries(&product, range.len(), |digits| {
        let mut scratch = Vec::with_capacity(run);
        let coefficient = |power: usize| {
            clip(digits, power * run..(power + 1) * run).clone_into(&mut scratch);
            ring.residue(&mut scratch)
        };
        (0..range.len()).map(coefficient).collect()
    })
}

/// One product over the base field gives every product of a coordinate of the matrix with one of the column.
pub fn coordinate_map<'a>(
    ring: &'a Quotient<PrimeField>,
    base: &'a Algebra<PrimeField>,
    matrix: &Matrix<Wide>,
) -> LinearMap<'a, Wide> {
    let (field, degree, rows) = (&base.field, ring.degree(), matrix.rows());
    let planes = Matrix::from_fn(matrix.cols(), degree * rows, |j, i| {
        matrix[(i % rows, j)].digit(i / rows, field.bits())
    });
    Box::new(move |v| {
        let products = base
            .constant_product(&Matrix::from_fn(degree, v.len(), |t, j| v[j].digit(t, field.bits())), &planes);
        let mut sums = Matrix::<u64>::zero(2 * degree - 1, rows);
        for t in 0..degree {
            let pairs = sums.entries_mut()[t * rows..].iter_mut().zip(products.row(t));
            pairs.for_each(|(sum, &term)| *sum = field.add(*sum, term));
        }
        let mut sums = sums.transpose();
        (0..rows).map(|i| ring.residue(sums.row_mut(i))).collect()
    })
}
