//! Writes rows as polynomial combinations of the rows of a matrix.
//!
//! In general it eliminates half of the columns, and goes on within their kernel. The files beside
//! this one are shortcuts.

pub mod below_pencil;
mod by_division;
mod solution;
mod unit_rows;

use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;
pub use solution::RowSolution;

use super::popov::unshifted_popov;
use crate::coefficient::Algebra;
use crate::polynomial::basis::BasisKernels;
use crate::polynomial::basis::elimination::{Wanted, eliminate};
use crate::polynomial::entries::{all, columns, difference, discard, owned, row_degrees, whole};
use crate::polynomial::product::{ALL, multiply};
use crate::runtime::tuning::tall_block;

/// Solves Q * a = v over the polynomials, for any shape and rank.
pub fn solve_rows<K: BasisKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
) -> RowSolution<K::Elem> {
    if a.degree().is_none() {
        let quotient = Matrix::zero(v.rows(), a.rows());
        return RowSolution::new(
            quotient,
            PolyMatrix::identity(a.rows()),
            v.degree().is_none(),
        );
    }
    unit_rows::solve(algebra, v, a, solve_rows)
        .or_else(|| below_pencil::solve(algebra, v, a, solve_rows))
        .or_else(|| by_division::solve(algebra, v, a))
        .unwrap_or_else(|| solve_by_halves(algebra, v, a))
}

fn solve_by_halves<K: BasisKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
) -> RowSolution<K::Elem> {
    let lengths = a.column_lengths();
    let mut order = all(a.cols());
    order.sort_by_key(|&j| (lengths[j] == 0, lengths[j]));
    let (left, right) = order.split_at(a.cols().min(a.rows() / 2));

    let step = eliminate(
        algebra,
        owned(&columns(a, left)),
        &row_degrees(a),
        Wanted::Everything,
    );
    let on_the_left = solve_rows(algebra, &owned(&columns(v, left)), &step.basis);
    let is_exact = on_the_left.is_exact;
    let quotient = step.combine(algebra, on_the_left.quotient(algebra), &step.top);
    let kernel = step.rows(algebra, &step.kernel);
    if right.is_empty() {
        return RowSolution::new(quotient, kernel, is_exact);
    }
    discard(step.into_basis());

    let times_right =
        |rows: &PolyMatrix<K::Elem>| multiply(algebra, whole(rows), columns(a, right), ALL);
    let rest = difference(
        algebra,
        owned(&columns(v, right)),
        0,
        &times_right(&quotient),
    );
    let mut solution = solve_rows(algebra, &rest, &times_right(&kernel));
    solution.stages.insert(0, (quotient, kernel));
    solution.is_exact &= is_exact;
    solution
}

/// [`solve_rows`] with as few of the first rows of `a` as will do, and their number. A tall matrix
/// seldom needs many, and its kernel is far larger than itself.
pub fn solve_with_few_rows<K: BasisKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
) -> (usize, RowSolution<K::Elem>) {
    let mut count = tall_block(a.cols());
    while 2 * count <= a.rows() {
        let solution = solve_rows(algebra, v, &a.select_rows(&all(count)));
        if solution.is_exact {
            return (count, solution);
        }
        count *= 4;
    }
    (a.rows(), solve_rows(algebra, v, a))
}

/// A unimodular U for which U * a is `basis` above zero rows, given a basis of its row space.
pub fn transform<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    basis: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    let (quotient, kernel) = solve_rows(algebra, basis, a).expand(algebra);
    unshifted_popov(algebra, kernel).below_remainder(algebra, quotient)
}

/// The quotients by a nonzero `divisor`, if it divides every one of `polys`.
pub fn divide_all<K: BasisKernels>(
    algebra: &Algebra<K>,
    polys: &[Poly<K::Elem>],
    divisor: &Poly<K::Elem>,
) -> Option<Vec<Poly<K::Elem>>> {
    if *divisor == Poly::one() {
        return Some(polys.to_vec());
    }
    let column = Matrix::new(polys.len(), 1, polys.to_vec());
    let solution = solve_rows(algebra, &column, &Matrix::row_vector(vec![divisor.clone()]));
    solution
        .is_exact
        .then(|| solution.quotient(algebra).into_entries())
}
