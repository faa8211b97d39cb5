//! Between K and the challenge field L.
//!
//! A row over L\[x\] is held as its coordinates: a matrix over K\[x\] with one row for each power
//! of L's generator, where missing rows are zero. So the heavy algebra stays over K.

use polycert_algebra::constant::packed;
use polycert_algebra::{Scalars, polynomial, sparse};
use polycert_core::blackbox::{Operand, Point, View};
use polycert_core::field::{ChallengeField, Coefficient, Element, Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix, Table};
use polycert_core::poly::Poly;
use rayon::prelude::*;

use super::combination::Combination;
use super::{Session, form};
use crate::findings::constants;
use crate::tuning::FEW_COORDINATES;

impl<K: Scalars> Session<'_, '_, K> {
    pub fn random_base(&mut self) -> K::Elem {
        self.base.field.random(&mut || self.rng.u64(..))
    }

    pub fn random_extended(&mut self) -> Wide {
        self.field.random(&mut || self.rng.u64(..))
    }

    /// The coordinates of a constant row.
    pub fn coordinates(&self, row: &[Wide]) -> Matrix<K::Elem> {
        Matrix::from_fn(self.field.degree(), row.len(), |power, j| {
            self.field.coordinate(&row[j], power)
        })
    }

    /// The same, packed.
    pub fn to_coordinates(&self, row: &[Wide]) -> Table {
        packed::from_fn(
            self.field.base(),
            self.field.degree(),
            row.len(),
            |power, j| self.field.coordinate(&row[j], power),
        )
    }

    /// The row with these coordinates.
    pub fn of_coordinates(&self, coordinates: &Table) -> Vec<Wide> {
        let entry = |j| {
            let column = (0..coordinates.rows()).map(|power| coordinates.get::<K::Elem>(power, j));
            self.field.pack(column)
        };
        (0..coordinates.cols()).map(entry).collect()
    }

    /// The sum of the first rows of a matrix over K, with weights in L.
    pub fn weigh_rows(&self, weights: &[Wide], rows: &Table) -> Vec<Wide> {
        self.of_coordinates(&packed::product(
            self.base,
            &self.to_coordinates(weights),
            rows,
        ))
    }

    /// The polynomial with these coordinates.
    pub fn assemble<'p>(
        &self,
        coordinates: impl Iterator<Item = &'p Poly<K::Elem>> + Clone,
    ) -> Poly<Wide> {
        let len = coordinates
            .clone()
            .map(|poly| poly.len())
            .max()
            .unwrap_or(0);
        if self.base.field.bits() == 1 {
            return assemble_bits(coordinates, len);
        }
        (0..len)
            .map(|power| {
                self.field
                    .pack(coordinates.clone().map(|poly| poly.coefficient(power)))
            })
            .collect()
    }

    pub fn point(&self, alpha: Wide, a: &PolyMatrix<K::Elem>) -> Point<'_, K> {
        Point::new(&self.field, alpha, a.degree().unwrap_or(0) as u64)
    }

    /// a(alpha).
    pub fn evaluate(&self, a: &PolyMatrix<K::Elem>, alpha: Wide) -> Matrix<Wide> {
        let point = self.point(alpha, a);
        Matrix::new(
            a.rows(),
            a.cols(),
            a.entries()
                .par_iter()
                .with_min_len(256)
                .map(|entry| point.of(entry))
                .collect(),
        )
    }

    /// The same for an operand, packed. For xI - M, it forms no polynomials.
    pub fn packed_value(&self, a: &Operand<K::Elem>, alpha: Wide) -> Table {
        let field = &self.field;
        let difference = match a.view() {
            View::Difference(scalar, m) => match (scalar.view(), constants(field.base(), m)) {
                (View::Scalar(entry), Some(m)) => Some((entry, m)),
                _ => None,
            },
            _ => None,
        };
        let Some((entry, m)) = difference else {
            let value = self.evaluate(&form(self.base, a), alpha);
            return packed::from_fn(&**field, a.rows(), a.cols(), |i, j| value[(i, j)]);
        };
        let mut value = packed::zero(&**field, a.rows(), a.cols());
        for (i, j) in m.nonzero_places() {
            value.set(i, j, &field.embed(field.base().neg(m.get(i, j))));
        }
        let on_diagonal = Point::new(field, alpha, 1).of(entry);
        for i in 0..a.rows() {
            value.set(i, i, &field.add(value.get(i, i), on_diagonal));
        }
        value
    }

    /// The value at alpha of the row with these coordinates.
    pub fn evaluate_row(&self, coordinates: &PolyMatrix<K::Elem>, alpha: Wide) -> Vec<Wide> {
        if coordinates.rows() <= FEW_COORDINATES && self.base.field.is_word_prime() {
            let point = self.point(alpha, coordinates);
            let basis = self.powers(generator(&self.field), coordinates.rows());
            let field = &self.field;
            let entry = |j| {
                field.dot(
                    &coordinates
                        .column(j)
                        .map(|poly| point.of(poly))
                        .collect::<Vec<_>>(),
                    &basis,
                )
            };
            return (0..coordinates.cols())
                .into_par_iter()
                .with_min_len(8)
                .map(entry)
                .collect();
        }
        let row = self.assemble_row(coordinates);
        let powers = self.powers(alpha, row.degree().unwrap_or(0).isqrt() * 4 + 2);
        let block = powers.len() - 1;
        let step = |value, chunk| {
            self.field.add(
                self.extended.dot(&[value], &powers[block..]),
                self.extended.dot(chunk, &powers),
            )
        };
        row.entries()
            .iter()
            .map(|entry| entry.chunks(block).rev().fold(Wide::ZERO, step))
            .collect()
    }

    /// The first powers of an element.
    pub fn powers(&self, element: Wide, count: usize) -> Vec<Wide> {
        let next = |&power: &Wide| Some(self.extended.dot(&[power], &[element]));
        std::iter::successors(Some(Wide::ONE), next)
            .take(count)
            .collect()
    }

    fn assemble_row(&self, coordinates: &PolyMatrix<K::Elem>) -> PolyMatrix<Wide> {
        Matrix::from_fn(1, coordinates.cols(), |_, j| {
            self.assemble(coordinates.column(j))
        })
    }

    /// A row times a column. The column's coordinates stand side by side.
    pub fn inner_product(
        &self,
        row: &PolyMatrix<K::Elem>,
        column: &PolyMatrix<K::Elem>,
    ) -> Poly<Wide> {
        if self.field.degree() <= FEW_COORDINATES && column.degree() <= Some(0) {
            let powers = self.powers(generator(&self.field), row.rows() + column.cols());
            let weights = Matrix::from_fn(row.rows(), column.cols(), |s, t| powers[s + t]);
            return Combination::new(
                polynomial::product(self.base, row, column).entries(),
                weights.entries(),
            )
            .to_poly(&self.field);
        }
        let column = Matrix::from_fn(column.rows(), 1, |i, _| self.assemble(column.row(i).iter()));
        polynomial::product(&self.extended, &self.assemble_row(row), &column)
            .into_entries()
            .remove(0)
    }

    /// A column x with a * x = b, or zero if there is none.
    pub fn solve(&self, a: Matrix<Wide>, b: Vec<Wide>) -> Vec<Wide> {
        let unknowns = a.cols();
        let solution = sparse::solve(&self.extended, a, Matrix::new(b.len(), 1, b));
        solution.map_or_else(|| vec![Wide::ZERO; unknowns], Matrix::into_entries)
    }
}

/// [`Session::assemble`] over GF(2), where a word holds 64 coordinates.
fn assemble_bits<'p, E: Element>(
    coordinates: impl Iterator<Item = &'p Poly<E>>,
    len: usize,
) -> Poly<Wide> {
    let mut planes: Vec<Vec<u64>> = Vec::new();
    for (index, bits) in coordinates.enumerate() {
        planes.resize_with(index / 64 + 1, || vec![0; len]);
        for (word, bit) in planes[index / 64].iter_mut().zip(bits.iter()) {
            *word |= bit.words()[0] << (index % 64);
        }
    }
    (0..len)
        .map(|power| Wide::from_digits(planes.iter().map(|plane| plane[power]), 64))
        .collect()
}

/// The first `len` coefficients. Only a false statement leads to more.
pub fn truncated(poly: Poly<Wide>, len: u64) -> Poly<Wide> {
    if poly.len() as u64 <= len {
        poly
    } else {
        Poly::new(poly[..len as usize].to_vec())
    }
}

/// The element whose powers the coordinates refer to.
pub fn generator<K: Field>(field: &ChallengeField<K>) -> Wide {
    field.pack(
        [K::Elem::ZERO, K::Elem::ONE]
            .into_iter()
            .take(field.degree()),
    )
}

/// The matrix that multiplies a column of coordinates by `factor`.
pub fn multiplication<K: Field>(field: &ChallengeField<K>, factor: Wide) -> Matrix<K::Elem> {
    let images = std::iter::successors(Some(factor), |&image| {
        Some(field.mul(image, generator(field)))
    });
    let images: Vec<Wide> = images.take(field.degree()).collect();
    Matrix::from_fn(field.degree(), field.degree(), |i, j| {
        field.coordinate(&images[j], i)
    })
}
