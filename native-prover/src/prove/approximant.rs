//! Approximants: the quotient of lambda * P * A * mu by x^order.

use polycert_algebra::Scalars;
use polycert_core::matrix::PolyMatrix;

use super::{Halt, Session};

pub fn prove<K: Scalars>(
    p: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    order: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (lambda, mu) = (session.challenge_vector(p.rows())?, session.challenge_vector(a.cols())?);
    let row = session.base.product(&PolyMatrix::from_constants(&session.coordinates(&lambda)), p);
    let column = PolyMatrix::from_constants(&session.coordinates(&mu).transpose());
    let product = session.inner_product(&row, &session.base.product(a, &column));
    let q = product.iter().skip(order).copied().collect();
    session.send_poly(&q);
    Ok(())
}
