//! Row reduction by rounds at infinity, each of which is one approximant basis and one product.
//!
//! A round costs O(log d) products at the order d that it runs to.

use polycert_verifier::matrix::{Matrix, PolyMatrix};

use super::active::Active;
use crate::coefficient::Algebra;
use crate::constant;
use crate::polynomial::basis::BasisKernels;
use crate::polynomial::basis::elimination::lower_degrees;
use crate::polynomial::entries::{all, columns, split_columns, take_rows};
use crate::polynomial::product::product;
use crate::runtime::tuning::FEW_ORDERS;

/// The rows of a matrix, as far as they have been reduced.
pub struct Reduction<E> {
    pub matrix: PolyMatrix<E>,
    /// If they are reduced: the pivot columns of the Popov form, shifted by minus their degrees.
    pub pivots: Option<Active>,
}

/// Runs rounds of rising order, until the rows are reduced or the orders add up to `budget`.
pub fn reduce_directly<K: BasisKernels>(
    algebra: &Algebra<K>,
    mut a: PolyMatrix<K::Elem>,
    active: &Active,
    mut budget: usize,
) -> Reduction<K::Elem> {
    let mut order = 1;
    loop {
        let with_degree = |i| Some((i, active.degree(&a, i)?));
        let (nonzero, mut degrees): (Vec<usize>, Vec<i64>) =
            (0..a.rows()).filter_map(with_degree).unzip();
        if nonzero.len() < a.rows() {
            a = take_rows(&mut a, &nonzero);
        }
        let pivots = popov_pivots(algebra, &a, active, &degrees);
        if pivots.is_some() || budget == 0 {
            return Reduction { matrix: a, pivots };
        }
        let longest = active.row_lengths(&a).into_iter().max().unwrap_or(1);
        order = order.min(budget).min(longest.div_ceil(2).max(4));
        let factor = lower_degrees(
            algebra,
            &columns(&a, &active.cols),
            &mut degrees,
            &active.shift,
            order,
        );
        a = product(algebra, &factor, &a);
        budget -= order;
        order *= 4;
    }
}

/// As in [`Reduction`], for rows of these shifted degrees.
fn popov_pivots<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    active: &Active,
    degrees: &[i64],
) -> Option<Active> {
    // With low rows first and the columns mirrored, the rank profile shows the Popov pivots.
    let mut rows = all(a.rows());
    rows.sort_by_key(|&i| degrees[i]);
    let mirror = |j: usize| active.cols.len() - 1 - j;
    let leading = active.leading_matrix(a, degrees);
    let arranged = Matrix::from_fn(a.rows(), active.cols.len(), |i, j| {
        leading[(rows[i], mirror(j))]
    });
    let mut pivots = constant::pivots(algebra, arranged);
    if pivots.len() < a.rows() {
        return None;
    }
    pivots.sort_by_key(|pivot| mirror(pivot.column));
    let mut found = Active::every(&[]);
    for pivot in pivots {
        let position = mirror(pivot.column);
        found.cols.push(active.cols[position]);
        found
            .shift
            .push(active.shift[position] - degrees[rows[pivot.row]]);
    }
    Some(found)
}

/// A reduced U * a with no zero row, and U, if a few orders are enough to find them.
pub fn reduce_in_few_steps<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
) -> Option<[PolyMatrix<K::Elem>; 2]> {
    let carrying = a.clone().beside(PolyMatrix::identity(a.rows()));
    let reduction = reduce_directly(algebra, carrying, &Active::unshifted(a.cols()), FEW_ORDERS);
    if reduction.pivots.is_none() || reduction.matrix.rows() < a.rows() {
        return None;
    }
    Some(split_columns(reduction.matrix, a.cols()).into())
}
