//! Approximants: the quotient of lambda * P * A * mu by x^order.

use polycert_algebra::Scalars;
use polycert_algebra::tuning::projects_first;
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
    let q = if projects_first(p.rows(), a.cols(), session.field.degree()) {
        session.bilinear_form((&lambda, p), (a, &mu)).iter().skip(order).copied().collect()
    } else {
        let weights: Vec<_> = lambda.iter().flat_map(|&left| scale(&*session.field, &mu, left)).collect();
        session.combine(base.partial_product(p, a, order..usize::MAX).entries().iter(), &weights)
    };
    session.send_poly(&q);
    Ok(())
}
