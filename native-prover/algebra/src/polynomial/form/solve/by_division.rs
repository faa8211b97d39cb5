//! If A is reduced, or nearly, a short quotient takes one division.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};

use super::solution::RowSolution;
use crate::coefficient::Algebra;
use crate::constant::{self, Pivot};
use crate::polynomial::basis::{BasisKernels, Divisor, quotient};
use crate::polynomial::entries::{column_degrees, columns, row_degrees, slices};
use crate::polynomial::form::popov::reduce_in_few_steps;
use crate::polynomial::form::solve::whole;
use crate::polynomial::partial_product;
use crate::polynomial::product::product;
use crate::runtime::tuning::SHORT_QUOTIENT;

pub fn solve<K: BasisKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
) -> Option<RowSolution<K::Elem>> {
    if a.rows() > a.cols() {
        return None;
    }
    let quotient =
        short_quotient(algebra, v, a).or_else(|| quotient_after_reducing(algebra, v, a))?;
    // If all columns were divided, the remainder is shorter than the divisor.
    let len = if a.rows() == a.cols() {
        a.degree()?
    } else {
        usize::MAX
    };
    let is_exact = whole(&partial_product(algebra, &quotient, a, 0..len))
        == slices(v, 0..len).map(|low| without_zeros(low));
    Some(RowSolution::new(
        quotient,
        Matrix::zero(0, a.rows()),
        is_exact,
    ))
}

fn without_zeros<E: Coefficient>(coefficients: &[E]) -> &[E] {
    let zeros = coefficients
        .iter()
        .rev()
        .take_while(|c| c.is_zero())
        .count();
    &coefficients[..coefficients.len() - zeros]
}

/// Over a tiny field even a random matrix is seldom reduced, but it is only a few steps away.
fn quotient_after_reducing<K: BasisKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
) -> Option<PolyMatrix<K::Elem>> {
    if v.degree()? * a.entries().len() > SHORT_QUOTIENT * a.size() {
        return None;
    }
    let [reduced, transform] = reduce_in_few_steps(algebra, a)?;
    Some(product(
        algebra,
        &short_quotient(algebra, v, &reduced)?,
        &transform,
    ))
}

/// If `a` is reduced by rows or by columns, and the quotient is not much longer than it.
pub fn short_quotient<K: BasisKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
) -> Option<PolyMatrix<K::Elem>> {
    let divide = |leading: Matrix<K::Elem>, row_degrees: Vec<i64>, column_degrees: &[i64]| {
        let cols = Pivot::columns(&constant::pivots(algebra, leading));
        if cols.len() < a.rows() {
            return None;
        }
        let divisor = Divisor {
            entries: columns(a, &cols),
            row_degrees,
            column_degrees: gather(column_degrees, &cols),
        };
        let v = columns(v, &cols);
        divisor
            .divides_quickly(&v)
            .then(|| quotient(algebra, &v, &divisor))
    };
    let no_shift = vec![0; a.cols()];
    let by_rows = divide(a.leading_matrix(&no_shift), row_degrees(a), &no_shift);
    by_rows.or_else(|| {
        divide(
            a.column_leading_matrix(),
            vec![0; a.rows()],
            &column_degrees(a),
        )
    })
}
