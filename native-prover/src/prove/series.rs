//! Series: the steps from one projected fraction to its far terms.

use polycert_algebra::polynomial::Expansion;
use polycert_algebra::{Scalars, polynomial};
use polycert_core::field::{Field, Wide};
use polycert_core::matrix::Matrix;
use polycert_core::poly::Poly;
use polycert_core::protocol::series::Route;

use super::{Combination, Halt, Session};

/// The terms have so many rows and columns.
pub fn prove<K: Scalars>(
    [rows, cols]: [usize; 2],
    [denominator, power]: &[Poly<K::Elem>; 2],
    route: &Route,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let numerators = session
        .findings
        .numerators
        .take()
        .unwrap_or_else(|| Matrix::zero(rows, cols));
    let lambda = session.challenge_vector(rows)?;
    let mu = session.challenge_vector(cols)?;
    let mut projection = Combination::default();
    projection.add_product(&*session.field, &lambda, &numerators, &mu);
    let g = projection.to_poly(&session.field);

    let algebra = session.extended.clone();
    let expansion = Expansion::new(&algebra, &session.field.embed_poly(denominator));
    let split = |numerator: &Poly<Wide>, count| {
        let parts = expansion.split(Matrix::row_vector(vec![numerator.clone()]), count);
        parts.map(|part| part.into_entries().remove(0))
    };
    let [near_terms, near_tail] = split(&g, route.near as usize);
    let [quotient, tail] = match route.far {
        0 => [Poly::ZERO, near_tail.clone()],
        _ => expansion.divide(&polynomial::poly_product(
            &algebra,
            &near_tail,
            &session.field.embed_poly(power),
        )),
    };
    let [_, rest] = split(&tail, route.order);
    for poly in [g, near_terms, near_tail, quotient, tail, rest] {
        session.send_poly(&poly);
    }

    let alpha = session.challenge()?;
    let values = session.evaluate(&numerators, alpha);
    let w = Vec::from_iter((0..rows).map(|i| session.field.dot(values.row(i), &mu)));
    session.send_vector(&w);
    Ok(())
}
