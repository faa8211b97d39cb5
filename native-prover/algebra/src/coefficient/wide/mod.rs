//! Products over wide fields, lowered to products over smaller ones.

pub(crate) mod extension;
pub(crate) mod residues;

use std::ops::Range;
use std::sync::Arc;

use extension::{Extension, coordinate_map};
use polycert_verifier::field::{Field, PrimeField, Representation, Wide, WideField};
use polycert_verifier::matrix::Matrix;

use residues::Residues;

use super::binary;
use crate::constant::prepared::small_entries;
use crate::runtime::parallel::tabulate;
use crate::runtime::tuning;
use crate::scalars::{LinearMap, Scalars, Slices, subtract_dots};
use crate::{Algebra, Context};

/// About what one operation on wide elements takes.
const CYCLES: usize = 100;

/// The fields that a wide field's products run over.
pub enum Lowering {
    /// A large prime: products are taken over the integers, modulo many transform primes.
    Residues(Residues),
    /// An extension of a word-size prime field.
    OverWord(Box<Extension<PrimeField>>),
    /// An extension of a wide field.
    OverWide(Box<Extension<WideField>>),
}

impl Scalars for WideField {
    type Backend = Lowering;

    fn backend(&self, context: &Arc<Context>) -> Lowering {
        match self.representation() {
            Representation::Prime(ring) => {
                Lowering::Residues(Residues::new(&ring.modulus(), context))
            }
            Representation::Binary(ring, _) | Representation::OverWord(ring) => {
                Lowering::OverWord(Extension::new(ring, context))
            }
            Representation::OverWide(ring) => Lowering::OverWide(Extension::new(ring, context)),
        }
    }

    fn subtract_product(algebra: &Algebra<Self>, c: &mut [&mut [Wide]], a: &[Wide], b: &[&[Wide]]) {
        let (rows, depth, cols) = (c.len(), b.len(), b[0].len());
        let is_binary = matches!(algebra.field.representation(), Representation::Binary(..));
        if is_binary && algebra.field.bits() <= 8 && rows >= tuning::BYTE_TABLE_ROWS {
            return binary::subtract_byte_product(algebra, c, a, b);
        }
        if let Representation::Binary(ring, modulus) = algebra.field.representation()
            && depth >= tuning::CARRYLESS_DEPTH
        {
            return binary::subtract_product(&algebra.context, (modulus, ring.degree()), c, a, b);
        }
        if is_binary || rows.min(depth).min(cols) < tuning::LOWERING_DIMENSION {
            return subtract_dots(
                algebra,
                c,
                a,
                b,
                if is_binary { 8 } else { CYCLES },
                |x, y| algebra.dot(x, y),
            );
        }
        let a = Matrix::new(rows, depth, a.chunks(1).take(rows * depth).collect());
        let product = Self::dense_product(
            algebra,
            &a,
            &Matrix::from_fn(depth, cols, |k, j| &b[k][j..=j]),
            0..1,
        );
        for (entry, term) in c
            .iter_mut()
            .flat_map(|row| row.iter_mut())
            .zip(product.entries())
        {
            *entry = algebra.field.sub(*entry, term[0]);
        }
    }

    fn dense_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, Wide>,
        b: &Slices<'_, Wide>,
        range: Range<usize>,
    ) -> Matrix<Vec<Wide>> {
        match &algebra.backend {
            Lowering::Residues(residues) => residues.product(&algebra.field, a, b, range),
            Lowering::OverWord(extension) => extension.product(a, b, range),
            Lowering::OverWide(extension) => extension.product(a, b, range),
        }
    }

    fn special_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, Wide>,
        b: &Slices<'_, Wide>,
        range: Range<usize>,
    ) -> Option<Matrix<Vec<Wide>>> {
        let Representation::Binary(ring, modulus) = algebra.field.representation() else {
            return None;
        };
        Some(binary::multiply_extended(
            &algebra.context,
            (modulus, ring.degree()),
            [a, b],
            range,
        ))
    }

    fn linear_map<'a>(algebra: &'a Algebra<Self>, matrix: &'a Matrix<Wide>) -> LinearMap<'a, Wide> {
        if matches!(algebra.backend, Lowering::Residues(_))
            && let Some(map) = small_entries::linear_map(&algebra.field, matrix)
        {
            return map;
        }
        match &algebra.backend {
            Lowering::OverWord(extension) if extension.ring.base().modulus() != 2 => {
                coordinate_map(extension, matrix)
            }
            _ => Box::new(move |v| {
                tabulate(matrix.rows(), matrix.entries().len() * 8, |i| {
                    algebra.dot(matrix.row(i), v)
                })
            }),
        }
    }
}

impl Algebra<WideField> {
    /// The dot product, with the processor's carry-less multiplication where that applies.
    pub fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        let fast = match self.field.representation() {
            Representation::Binary(_, modulus) => self.context.isa.binary_dot(modulus, a, b),
            _ => None,
        };
        fast.unwrap_or_else(|| self.field.dot(a, b))
    }
}

fn map_entries<T: Sync, U: Send>(
    matrix: &Matrix<T>,
    len: usize,
    image: impl Fn(&T) -> U + Sync,
) -> Matrix<U> {
    let entries = matrix.entries();
    Matrix::new(
        matrix.rows(),
        matrix.cols(),
        tabulate(entries.len(), entries.len() * len * CYCLES, |i| {
            image(&entries[i])
        }),
    )
}

fn borrowed<E>(matrix: &Matrix<Vec<E>>) -> Slices<'_, E> {
    Matrix::new(
        matrix.rows(),
        matrix.cols(),
        matrix.entries().iter().map(Vec::as_slice).collect(),
    )
}
