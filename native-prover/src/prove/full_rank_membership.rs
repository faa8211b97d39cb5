//! FullRankRowSpaceMembership: a projection and a value of the row u with u * A = v.

use polycert_algebra::{RowSolution, Scalars};
use polycert_core::blackbox::Shape;
use polycert_core::matrix::PolyMatrix;

use super::extension::truncated;
use super::nonsingularity::Value;
use super::{Halt, Session, rank_lower_bound};

/// The shape of A and the degree of v, as the verifier sees them.
pub type Bounds = (Shape, u64);

/// `v` and the solution's quotient are coordinates of rows over L.
pub fn prove<K: Scalars>(
    solution: RowSolution<K::Elem>,
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    (shape, v_degree): Bounds,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (minor, b) = rank_lower_bound::pose(
        Value::of_rank(a, a.rows(), session),
        (a.rows(), a.cols()),
        a.rows(),
        session,
    )?;
    let c = session.challenge_vector(a.rows())?;
    minor.answer(b, session);
    let g = session.project(&solution.quotient, &c);
    session.send_poly(&truncated(g, shape.minor_degree(a.rows()) + v_degree + 1));
    let alpha = session.challenge()?;
    let w = if solution.is_exact {
        session.evaluate_row(&solution.quotient, alpha)
    } else {
        session.solve(session.evaluate(a, alpha).transpose(), session.evaluate_row(v, alpha))
    };
    session.send_vector(&w);
    Ok(())
}
