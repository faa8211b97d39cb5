//! The determinant. One function chooses the method, and calls itself on what that leaves.

pub(crate) mod blocks;
pub(crate) mod krylov;

use polycert_verifier::matrix::PolyMatrix;
use polycert_verifier::poly::Poly;

use super::Scalars;

use crate::coefficient::Algebra;
use crate::constant;
use crate::polynomial::entries::discard;
use crate::polynomial::product::poly_product;
use crate::runtime::tuning::PENCIL_DIMENSION;

/// What a method leaves: the determinant is `scale` times those of some square matrices.
pub(crate) struct Parts<E> {
    scale: E,
    matrices: Vec<PolyMatrix<E>>,
}

/// The determinant of a square matrix.
pub fn determinant<K: Scalars>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>) -> Poly<K::Elem> {
    let finish = |parts| product_of_parts(algebra, parts);
    // The first row that fits wins. A method that declines leaves the matrix to `blocks`.
    let special = match (a.rows(), a.degree()) {
        (_, None | Some(0)) => Some(Poly::constant(constant::determinant(
            algebra,
            a.coefficient(0),
        ))),
        (1, _) => Some(a[(0, 0)].clone()),
        // It costs a few constant products, unless the leading coefficient is singular.
        (PENCIL_DIMENSION.., Some(1)) => krylov::shrink(algebra, a).map(finish),
        // Values serve a small matrix of high degree, if the field has enough points.
        _ => K::cramer(algebra, a).map(|mut minors| minors.remove(0)),
    };
    special.unwrap_or_else(|| finish(blocks::split(algebra, a)))
}

/// The determinant that the parts stand for.
pub(crate) fn product_of_parts<K: Scalars>(
    algebra: &Algebra<K>,
    parts: Parts<K::Elem>,
) -> Poly<K::Elem> {
    let mut product = Poly::constant(parts.scale);
    for matrix in parts.matrices {
        product = poly_product(algebra, &product, &determinant(algebra, &matrix));
        discard(matrix);
    }
    product
}
