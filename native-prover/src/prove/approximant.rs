//! Approximants: the quotient of lambda * P * A * mu by x^order.

use polycert_algebra::Scalars;
use polycert_core::blackbox::scale;
use polycert_core::matrix::PolyMatrix;

use super::{Halt, Session};

pub fn prove<K: Scalars>(
    p: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    order: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (lambda, mu) = (session.challenge_vector(p.rows())?, session.challenge_vector(a.cols())?);
    let base = session.base;
    // Projecting first leaves a product over L, which pays only if P is large beside the degree of L.
    let q = if p.rows() + 2 * a.cols() > 4 * session.field.degree() {
        let weights = PolyMatrix::from_constants(&session.coordinates(&lambda));
        let column = PolyMatrix::from_constants(&session.coordinates(&mu).transpose());
        let product = session.inner_product(&base.product(&weights, p), &base.product(a, &column));
        product.iter().skip(order).copied().collect()
    } else {
        let weights: Vec<_> = lambda.iter().flat_map(|&left| scale(&*session.field, &mu, left)).collect();
        session.combine(base.partial_product(p, a, order..usize::MAX).entries(), &weights)
    };
    session.send_poly(&q);
    Ok(())
}
