//! Approximants: the quotient of lambda * P * A * mu by x^order.

use polycert_algebra::Scalars;
use polycert_algebra::tuning::projects_first;
use polycert_core::blackbox::scale;
use polycert_core::matrix::PolyMatrix;
use polycert_core::poly::Poly;

use super::{Halt, Session};

/// Fewer rows than this are not worth a product of their own.
const LEAST_ROWS: usize = 32;

pub fn prove<K: Scalars>(
    p: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    order: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (lambda, mu) = (
        session.challenge_vector(p.rows())?,
        session.challenge_vector(a.cols())?,
    );
    let base = session.base;
    let q = if projects_first(p.rows(), a.cols(), session.field.degree()) {
        session
            .bilinear_form((&lambda, p), (a, &mu))
            .iter()
            .skip(order)
            .copied()
            .collect()
    } else {
        // A quarter of the rows at a time keeps the quotients smaller than P.
        let quarters =
            lambda
                .chunks(p.rows().div_ceil(4).max(LEAST_ROWS))
                .scan(0, |first, lambda| {
                    let rows = Vec::from_iter(*first..*first + lambda.len());
                    *first += lambda.len();
                    let weights: Vec<_> = lambda
                        .iter()
                        .flat_map(|&left| scale(&*session.field, &mu, left))
                        .collect();
                    Some(
                        session.combine(
                            base.rows_of_product(p, &rows, a, order..usize::MAX)
                                .entries()
                                .iter(),
                            &weights,
                        ),
                    )
                });
        quarters.fold(Poly::ZERO, |sum, part| sum.add(&*session.field, &part))
    };
    session.send_poly(&q);
    Ok(())
}
