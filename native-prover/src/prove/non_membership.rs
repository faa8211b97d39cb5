//! NonMembership: an entry of the rational solution that is not a polynomial.

use polycert_algebra::Scalars;
use polycert_core::field::Coefficient;
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::{Halt, Session, rank_lower_bound};

pub fn prove<K: Scalars>(
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    rank_lower_bound::prove(a, a.rows(), session)?;
    let base = session.base;
    let (numerators, f) = base
        .solve(a.clone(), v)
        .unwrap_or_else(|| (vec![Poly::ZERO; a.rows()], Poly::one()));
    let divide = |(index, numerator): (usize, &Poly<K::Elem>)| {
        let [dividend, divisor] =
            [numerator, &f].map(|poly| Matrix::row_vector(vec![poly.clone()]));
        let q = base
            .solve_rows(&dividend, &divisor)
            .expand(base)
            .0
            .into_entries()
            .remove(0);
        let r = numerator.sub(&base.field, &base.poly_product(&q, &f));
        (!r.is_zero()).then(|| (index, [f.clone(), q, r]))
    };
    // If u is polynomial, q + 1 / x meets it wherever x^(d + 1) = 1.
    let invented = || {
        let q = numerators[0].sub(
            &base.field,
            &Poly::monomial(K::Elem::ONE, v.degree().unwrap_or(0)),
        );
        (0, [Poly::monomial(K::Elem::ONE, 1), q, Poly::one()])
    };
    let (index, fraction) = numerators
        .iter()
        .enumerate()
        .find_map(divide)
        .unwrap_or_else(invented);
    session.send_integer(index);
    fraction
        .iter()
        .for_each(|poly| session.send_poly(&session.field.embed_poly(poly)));
    let alpha = session.challenge()?;
    let w = session.solve(
        session.evaluate(a, alpha).transpose(),
        session.evaluate_row(v, alpha),
    );
    session.send_vector(&w);
    Ok(())
}
