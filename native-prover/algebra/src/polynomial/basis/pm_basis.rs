//! Approximant bases by halving the order: PM-Basis, of Giorgi, Jeannerod and Villard.
//!
//! For order d it takes O(log d) products of matrices of degree d.

use polycert_verifier::field::{Coefficient, Field, PrimeField, ShortField, WideField};
use polycert_verifier::matrix::PolyMatrix;

use super::m_basis::m_basis;
use super::{packed, pair};
use crate::coefficient::Algebra;
use crate::polynomial::entries::{Slices, clip, discard, whole};
use crate::polynomial::product::{ProductKernels, multiply, product};
use crate::runtime::tuning::iterative_order;

/// A basis of the rows p with p * a = 0 modulo x^order. It is reduced for the shift, with monic
/// pivots on the diagonal, so its determinant is a power of x.
pub fn approximant_basis<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    order: usize,
    shift: &[i64],
) -> PolyMatrix<K::Elem> {
    pm_basis(algebra, &whole(a), order, &mut shift.to_vec())
}

/// The same. The shift ends as the basis's shifted row degrees.
pub fn pm_basis<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &Slices<'_, K::Elem>,
    order: usize,
    shift: &mut [i64],
) -> PolyMatrix<K::Elem> {
    let vanishes = |entry: &&[K::Elem]| clip(entry, 0..order).iter().all(Coefficient::is_zero);
    if a.entries().iter().all(vanishes) {
        return PolyMatrix::identity(a.rows());
    }
    if let Some(basis) = K::own_basis(algebra, a, order, shift) {
        return basis;
    }
    if order
        <= iterative_order(
            a.rows(),
            algebra.field.bits(),
            algebra.field.is_word_prime(),
        )
    {
        return m_basis(algebra, a, order, shift);
    }
    // With an even first half, a generic basis has even degrees.
    let half = if order < 4 { order / 2 } else { order / 4 * 2 };
    let first = pm_basis(algebra, a, half, shift);
    let residual = multiply(algebra, whole(&first), a.clone(), half..order);
    let second = pm_basis(algebra, &whole(&residual), order - half, shift);
    discard(residual);
    let basis = product(algebra, &second, &first);
    discard(first);
    discard(second);
    basis
}

/// A field that may have kernels for approximant bases.
pub trait BasisKernels: ProductKernels {
    /// As `pm_basis` of a nonzero matrix, if the field has a method of its own for it.
    fn own_basis(
        _algebra: &Algebra<Self>,
        _a: &Slices<'_, Self::Elem>,
        _order: usize,
        _shift: &mut [i64],
    ) -> Option<PolyMatrix<Self::Elem>> {
        None
    }
}

impl BasisKernels for ShortField {}

impl BasisKernels for WideField {}

impl BasisKernels for PrimeField {
    fn own_basis(
        algebra: &Algebra<Self>,
        a: &Slices<'_, u64>,
        order: usize,
        shift: &mut [i64],
    ) -> Option<PolyMatrix<u64>> {
        match (algebra.field.modulus(), a.rows(), a.cols()) {
            (2, _, _) => packed::basis(&algebra.context, a, order, shift),
            (_, 2, 1) if order <= iterative_order(2, algebra.field.bits(), true) => {
                Some(pair::basis(algebra, a.entries(), order, shift))
            }
            _ => None,
        }
    }
}
