//! Kernels, and what follows from them: rank and saturation. Each takes one elimination.

use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use super::popov::row_basis;
use crate::coefficient::Algebra;
use crate::constant::{self, Pivot};
use crate::polynomial::basis::BasisKernels;
use crate::polynomial::basis::elimination::{Wanted, eliminate};
use crate::polynomial::entries::{
    all, coefficient_places, discard, owned, place, row_degrees, whole,
};
use crate::runtime::tuning::{are_ragged, tall_block};

/// A row-reduced basis of the left kernel.
pub fn kernel<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    if a.rows() > tall_block(a.column_lengths().iter().sum()) {
        return tall_kernel(algebra, a);
    }
    let lengths = a.row_lengths();
    let longest = lengths.iter().copied().max().unwrap_or(0);
    let copy = owned(&whole(a));
    if are_ragged(a.rows(), longest, lengths.iter().sum()) {
        // A zero shift would make every row as costly as the longest.
        row_basis(algebra, shifted_kernel(algebra, copy, &row_degrees(a)))
    } else {
        shifted_kernel(algebra, copy, &vec![0; a.rows()])
    }
}

/// With far more rows than a row has coefficients, most are constant combinations of a few.
fn tall_kernel<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    let places = coefficient_places(&a.column_lengths());
    let mut flat = Matrix::from_fn(places.len(), a.rows(), |k, i| {
        let (j, power) = places[k];
        a[(i, j)].coefficient(power)
    });
    let pivots = constant::echelon(algebra, &mut flat);
    let independent = Pivot::columns(&pivots);
    let dependent = complement(&independent, a.rows());
    let rest = kernel(algebra, &a.select_rows(&independent));

    let mut basis = Matrix::zero(dependent.len() + rest.rows(), a.rows());
    for (i, &row) in dependent.iter().enumerate() {
        basis[(i, row)] = Poly::one();
        for pivot in &pivots {
            basis[(i, pivot.column)] = Poly::constant(algebra.field.neg(flat[(pivot.row, row)]));
        }
    }
    let last_rows = &all(basis.rows())[dependent.len()..];
    place(&mut basis, last_rows, &independent, rest);
    basis
}

/// A basis of the left kernel that is reduced for a shift.
pub fn shifted_kernel<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    shift: &[i64],
) -> PolyMatrix<K::Elem> {
    let elimination = eliminate(algebra, a, shift, Wanted::Kernel);
    let basis = elimination.rows(algebra, &elimination.kernel);
    discard(elimination.into_basis());
    basis
}

/// The rank.
pub fn rank<K: BasisKernels>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>) -> usize {
    let wide = if a.rows() <= a.cols() {
        a.clone()
    } else {
        a.transpose()
    };
    let shift = row_degrees(&wide);
    eliminate(algebra, wide, &shift, Wanted::Kernel).top.len()
}

/// A row-reduced basis of the saturation: the kernel of the kernel.
pub fn saturation<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    let right_kernel = kernel(algebra, &a.transpose()).transpose();
    kernel(algebra, &right_kernel)
}
