//! Runs the chosen method on matrices whose entries have about one length.

use std::ops::Range;

use polycert_verifier::field::{PrimeField, ShortField, Wide, WideField};
use polycert_verifier::matrix::Matrix;

use super::choice::{Job, Method, choose};
use super::{
    by_constants, in_pieces, kronecker, packed, residues, schoolbook, thin, transform, vandermonde,
};
use crate::coefficient::Algebra;
use crate::coefficient::wide::Lowering;
use crate::constant::ConstantKernels;
use crate::polynomial::entries::{Slices, clip, longest};
use crate::runtime::tuning::Sides;

/// These coefficients of a * b. They may end in zeros.
pub fn even_product<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: &Slices<'_, K::Elem>,
    b: &Slices<'_, K::Elem>,
    range: Range<usize>,
) -> Matrix<Vec<K::Elem>> {
    let a_len = longest(a);
    let b_len = longest(b);
    let range = range.start..range.end.min((a_len + b_len).saturating_sub(1));
    if a_len.min(b_len) == 0 || range.is_empty() {
        return Matrix::zero(a.rows(), b.cols());
    }

    // Coefficients too low to reach the range are dropped.
    let skipped = range.start.saturating_sub(a_len.min(b_len) - 1);
    if skipped > 0 {
        let range = range.start - skipped..range.end - skipped;
        return if a_len > b_len {
            even_product(
                algebra,
                &a.map(|entry| clip(entry, skipped..a_len)),
                b,
                range,
            )
        } else {
            even_product(
                algebra,
                a,
                &b.map(|entry| clip(entry, skipped..b_len)),
                range,
            )
        };
    }

    let job = Job {
        kind: algebra.field.kind(),

        lanes: algebra.lanes(),
        sides: Sides::of(a, b),
        lens: [a_len, b_len],
    };
    let recurse = |a: &Slices<'_, K::Elem>, b: &Slices<'_, K::Elem>, range| {
        even_product(algebra, a, b, range)
    };
    match choose(job) {
        Method::Schoolbook => schoolbook::multiply(&algebra.field, a, b, range),
        Method::Transposed => {
            let mut product = recurse(&b.transpose(), &a.transpose(), range);
            Matrix::from_fn(a.rows(), b.cols(), |i, j| {
                std::mem::take(&mut product[(j, i)])
            })
        }
        Method::ByConstants => by_constants::multiply(algebra, a, b, range),
        Method::InPieces => in_pieces::multiply(&algebra.field, a, b, range, recurse),
        method => K::multiply_by(algebra, method, a, b, range),
    }
}

/// A field with kernels for products of polynomial matrices.
pub trait ProductKernels: ConstantKernels {
    /// These coefficients of a * b, by a method that was chosen for this field and serves no other
    /// type of element. Neither factor is zero, and the range lies within the product.
    fn multiply_by(
        algebra: &Algebra<Self>,
        method: Method,
        a: &Slices<'_, Self::Elem>,
        b: &Slices<'_, Self::Elem>,
        range: Range<usize>,
    ) -> Matrix<Vec<Self::Elem>>;
}

impl ProductKernels for PrimeField {
    fn multiply_by(
        algebra: &Algebra<Self>,
        method: Method,
        a: &Slices<'_, u64>,
        b: &Slices<'_, u64>,
        range: Range<usize>,
    ) -> Matrix<Vec<u64>> {
        match method {
            Method::Packed => packed::multiply(&algebra.context, a, b, range),
            Method::Thin => thin::multiply(algebra, a, b, range),
            Method::Vandermonde => vandermonde::multiply(algebra, a, b, range),
            Method::Transform => transform::multiply(algebra, a, b, range),
            _ => unreachable!("{method:?} is not for a word-size field"),
        }
    }
}

impl ProductKernels for ShortField {
    fn multiply_by(
        algebra: &Algebra<Self>,
        method: Method,
        a: &Slices<'_, u64>,
        b: &Slices<'_, u64>,
        range: Range<usize>,
    ) -> Matrix<Vec<u64>> {
        let wide = &algebra.backend;
        match (method, &wide.backend) {
            (Method::Packed, _) => packed::multiply_extended(wide, a, b, range),
            (Method::Kronecker, Lowering::OverWord(extension)) => {
                kronecker::multiply(extension, a, b, range, even_product)
            }
            _ => unreachable!("{method:?} is not for a short extension"),
        }
    }
}

impl ProductKernels for WideField {
    fn multiply_by(
        algebra: &Algebra<Self>,
        method: Method,
        a: &Slices<'_, Wide>,
        b: &Slices<'_, Wide>,
        range: Range<usize>,
    ) -> Matrix<Vec<Wide>> {
        match (method, &algebra.backend) {
            (Method::Packed, _) => packed::multiply_extended(algebra, a, b, range),
            (Method::Kronecker, Lowering::OverWord(extension)) => {
                kronecker::multiply(extension, a, b, range, even_product)
            }
            (Method::Kronecker, Lowering::OverWide(extension)) => {
                kronecker::multiply(extension, a, b, range, even_product)
            }
            (Method::Residues, Lowering::Residues(primes)) => {
                residues::multiply(&algebra.field, primes, a, b, range)
            }
            _ => unreachable!("{method:?} is not for this wide field"),
        }
    }
}
