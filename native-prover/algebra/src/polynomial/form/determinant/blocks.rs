//! Block triangularisation, as in the algorithm of Labahn, Neiger and Zhou.
//!
//! One elimination of half of the columns leaves two matrices of half the size and twice the
//! degree. All levels together cost a logarithmic number of products of the first size.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{PolyMatrix, is_odd};

use super::Parts;
use crate::coefficient::Algebra;
use crate::polynomial::basis::BasisKernels;
use crate::polynomial::basis::elimination::{Wanted, eliminate};
use crate::polynomial::entries::{all, columns, discard, owned, row_degrees, whole};
use crate::polynomial::product::{ALL, multiply};

/// The two diagonal blocks of a matrix with at least two rows.
pub(crate) fn split<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
) -> Parts<K::Elem> {
    // Short columns go first, so that long ones are touched only when few rows are left.
    let lengths = a.column_lengths();
    let mut order = all(a.cols());
    order.sort_by_key(|&j| lengths[j]);
    let (left, right) = order.split_at(a.cols() / 2);
    let step = eliminate(
        algebra,
        owned(&columns(a, left)),
        &row_degrees(a),
        Wanted::Everything,
    );
    if step.top.len() < left.len() {
        return Parts {
            scale: K::Elem::ZERO,
            matrices: Vec::new(),
        };
    }
    let kernel = step.rows(algebra, &step.kernel);
    let rest = multiply(algebra, whole(&kernel), columns(a, right), ALL);
    discard(kernel);

    let rows = [&step.top[..], &step.kernel].concat();
    let scale = if is_odd(rows) == is_odd(order) {
        K::Elem::ONE
    } else {
        algebra.field.neg(K::Elem::ONE)
    };
    Parts {
        scale,
        matrices: vec![step.into_basis(), rest],
    }
}
