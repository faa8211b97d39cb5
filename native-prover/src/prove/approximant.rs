//! Approximants: the quotient of lambda * P * A * mu by x^order.

use polycert_algebra::{Scalars, polynomial};
use polycert_core::matrix::PolyMatrix;
use polycert_core::poly::Poly;

use super::{Combination, Halt, Session};
use crate::tuning::LEAST_ROWS;

pub fn prove<K: Scalars>(
    p: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    order: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let lambda = session.challenge_vector(p.rows())?;
    let mu = session.challenge_vector(a.cols())?;
    let field = &*session.field;
    // A quarter of the rows at a time keeps the quotients smaller than P.
    let quarter = p.rows().div_ceil(4).max(LEAST_ROWS);
    let mut q = Poly::ZERO;
    for (first, lambda) in (0..).step_by(quarter).zip(lambda.chunks(quarter)) {
        let rows = Vec::from_iter(first..first + lambda.len());
        let quotients = polynomial::rows_of_product(session.base, p, &rows, a, order..usize::MAX);
        let mut part = Combination::default();
        part.add_product(field, lambda, &quotients, &mu);
        q = q.add(field, &part.to_poly(&session.field));
    }
    session.send_poly(&q);
    Ok(())
}
