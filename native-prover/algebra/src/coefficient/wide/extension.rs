//! Products over an extension field, through its base.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use polycert_verifier::field::{Coefficient, Field, PrimeField, Quotient, Wide};
use polycert_verifier::matrix::Matrix;
use polycert_verifier::poly::Poly;

use super::{borrowed, map_entries};
use crate::polynomial::entries::clip;
use crate::scalars::{LinearMap, Slices, longest};
use crate::{Algebra, Context, Scalars};

/// An extension, with the algorithms over its base.
pub struct Extension<K: Scalars> {
    pub ring: Quotient<K>,
    pub base: Algebra<K>,
    /// Row i is minus the coordinates of y^(degree + i).
    overflow: OnceLock<Matrix<K::Elem>>,
}

impl<K: Scalars> Extension<K> {
    pub fn new(ring: &Quotient<K>, context: &Arc<Context>) -> Box<Self> {
        Box::new(Self {
            ring: ring.clone(),
            base: Algebra::new(ring.base(), context),
            overflow: OnceLock::new(),
        })
    }

    /// Kronecker's substitution: each coefficient becomes a run of coordinates, with room for a
    /// product.
    pub fn product(
        &self,
        a: &Slices<'_, Wide>,
        b: &Slices<'_, Wide>,
        range: Range<usize>,
    ) -> Matrix<Vec<Wide>> {
        let Self { ring, base, .. } = self;
        let run = 2 * ring.degree() - 1;
        let spread = |entry: &&[Wide]| {
            let mut digits =
                vec![K::Elem::ZERO; (entry.len() * run).saturating_sub(ring.degree() - 1)];
            for (slots, coefficient) in digits.chunks_mut(run).zip(*entry) {
                slots
                    .iter_mut()
                    .zip(ring.digits(coefficient))
                    .for_each(|(slot, digit)| *slot = digit);
            }
            digits
        };
        let [a, b] = [a, b].map(|matrix| map_entries(matrix, longest(matrix), spread));
        let product = base.even_product(
            &borrowed(&a),
            &borrowed(&b),
            range.start * run..range.end * run,
        );
        map_entries(&product, range.len(), |digits| {
            self.residues(digits, range.len())
        })
    }

    /// The elements that so many runs stand for. Their upper halves are folded down by one product.
    fn residues(&self, digits: &[K::Elem], count: usize) -> Vec<Wide> {
        let (ring, degree) = (&self.ring, self.ring.degree());
        let [mut low, high] = [0..degree, degree..2 * degree - 1].map(|half| {
            let mut part = Matrix::zero(count, half.len());
            for (index, run) in digits.chunks(2 * degree - 1).take(count).enumerate() {
                let present = clip(run, half.clone());
                part.row_mut(index)[..present.len()].copy_from_slice(present);
            }
            part
        });
        let power = |exponent| {
            let mut monomial =
                Poly::monomial(ring.base().neg(K::Elem::ONE), exponent).into_coefficients();
            ring.digits(&ring.residue(&mut monomial))
                .collect::<Vec<_>>()
        };
        let overflow = self.overflow.get_or_init(|| {
            Matrix::new(
                degree - 1,
                degree,
                (degree..2 * degree - 1).flat_map(power).collect(),
            )
        });
        self.base
            .subtract_constant_product(&mut low, &high, overflow);
        low.entries()
            .chunks(degree)
            .map(|coordinates| ring.pack(coordinates.iter().copied()))
            .collect()
    }
}

/// One product over the base field gives every product of a coordinate of the matrix with one of
/// the column.
pub fn coordinate_map<'a>(
    Extension { ring, base, .. }: &'a Extension<PrimeField>,
    matrix: &Matrix<Wide>,
) -> LinearMap<'a, Wide> {
    let (field, degree, rows) = (&base.field, ring.degree(), matrix.rows());
    let planes = Matrix::from_fn(matrix.cols(), degree * rows, |j, i| {
        matrix[(i % rows, j)].digit(i / rows, field.bits())
    });
    Box::new(move |v| {
        let products = base.constant_product(
            &Matrix::from_fn(degree, v.len(), |t, j| v[j].digit(t, field.bits())),
            &planes,
        );
        let mut sums = Matrix::<u64>::zero(2 * degree - 1, rows);
        for t in 0..degree {
            let pairs = sums.entries_mut()[t * rows..]
                .iter_mut()
                .zip(products.row(t));
            pairs.for_each(|(sum, &term)| *sum = field.add(*sum, term));
        }
        let mut sums = sums.transpose();
        (0..rows).map(|i| ring.residue(sums.row_mut(i))).collect()
    })
}
