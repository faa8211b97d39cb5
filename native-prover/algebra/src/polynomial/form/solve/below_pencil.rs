//! If A is x - M above a few rows B, the weights on B come from a small system, and the rest from
//! one division.

use polycert_verifier::matrix::{Matrix, PolyMatrix};

use super::by_division::short_quotient;
use super::solution::{RowSolution, Solver};
use crate::coefficient::Algebra;
use crate::constant::krylov::presentation;
use crate::polynomial::basis::BasisKernels;
use crate::polynomial::entries::{
    all, coefficient_places, difference, merge_into, split_rows, trimmed,
};
use crate::polynomial::form::pencil::constant_of;
use crate::polynomial::form::popov::unshifted_popov;
use crate::polynomial::product::product;
use crate::runtime::tuning::krylov_chains;

pub fn solve<K: BasisKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    solve_rest: Solver<K>,
) -> Option<RowSolution<K::Elem>> {
    let size = a.cols();
    let count = a.rows().checked_sub(size)?;
    if !(1..=krylov_chains(size)).contains(&count) {
        return None;
    }
    let m = constant_of(&algebra.field, a)?;
    let rows = all(a.rows());
    let b = a.select_rows(&rows[size..]);

    let [images, relations] = on_few_generators(algebra, &m, &b.clone().stack(v.clone()))?;
    let (small_b, small_v) = split_rows(images, count);
    let small = solve_rest(algebra, &small_v, &small_b.stack(relations));
    if !small.is_exact {
        return None;
    }
    let (quotient, kernel) = small.expand(algebra);
    let kernel = unshifted_popov(algebra, kernel.select_cols(&rows[..count]));
    let on_b = kernel.below_remainder(algebra, quotient.select_cols(&rows[..count]));

    let targets = v.clone().stack(Matrix::zero(count, size));
    let rest = difference(algebra, targets, 0, &product(algebra, &on_b, &b));
    let on_pencil = short_quotient(algebra, &rest, &a.select_rows(&rows[..size]))?;
    let (quotient, kernel) = split_rows(on_pencil.beside(on_b), v.rows());
    Some(RowSolution::new(quotient, kernel, true))
}

/// Rows modulo x - M in terms of a few generators, and the relations between those.
fn on_few_generators<K: BasisKernels>(
    algebra: &Algebra<K>,
    m: &Matrix<K::Elem>,
    rows: &PolyMatrix<K::Elem>,
) -> Option<[PolyMatrix<K::Elem>; 2]> {
    let places = coefficient_places(&rows.row_lengths());
    let constants = Matrix::from_fn(places.len(), m.cols(), |k, j| {
        let (i, power) = places[k];
        rows[(i, j)].coefficient(power)
    });
    let found = presentation(algebra, m, &constants)?;
    let mut images = Matrix::zero(rows.rows(), found.relations.cols());
    for (k, &(i, power)) in places.iter().enumerate() {
        for (sum, term) in images.row_mut(i).iter_mut().zip(found.images.row(k)) {
            merge_into(sum, power, term, |x, y| algebra.field.add(x, y));
        }
    }
    Some([trimmed(images), found.relations])
}
