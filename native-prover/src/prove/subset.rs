//! RowSpaceSubset: membership of the verifier's combination of the rows.

use polycert_algebra::{Algebra, Scalars};
use polycert_core::blackbox::{Operand, View};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::membership::{self, Part};
use super::{Halt, Session, form};

pub fn prove<K: Scalars>(
    a: &Operand<K::Elem>,
    b: &Operand<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (base, lambda) = (session.base, session.challenge_vector(a.rows())?);
    let v = weigh_rows(base, PolyMatrix::from_constants(&session.coordinates(&lambda)), a);
    let bounds = (b.sizes(), a.sizes().degree);
    // A product, such as a matrix times its Smith transform, is far worse to divide by than its factors.
    if let View::Product(left, right) = b.view()
        && let Some(solution) = base.solve_through_factors(&v, [&form(base, left), &form(base, right)])
    {
        return membership::prove(
            vec![Part { a: &form(base, b), v, used: b.rows(), solution }],
            bounds,
            session,
        );
    }
    membership::prove(vec![Part::solve(v, &form(base, b), base)], bounds, session)
}

/// weights * a.
fn weigh_rows<K: Scalars>(
    algebra: &Algebra<K>,
    weights: PolyMatrix<K::Elem>,
    a: &Operand<K::Elem>,
) -> PolyMatrix<K::Elem> {
    match a.view() {
        View::Product(left, right) => weigh_rows(algebra, weigh_rows(algebra, weights, left), right),
        View::Diagonal(entries) => Matrix::from_fn(weights.rows(), a.cols(), |i, j| {
            entries.get(j).map_or(Poly::ZERO, |entry| algebra.poly_product(&weights[(i, j)], entry))
        }),
        _ => algebra.product(&weights, &form(algebra, a)),
    }
}
