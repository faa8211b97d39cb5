//! FullRankRowSpaceMembership: a projection and a value of the row u with u * A = v.

use polycert_algebra::{RowSolution, Scalars};
use polycert_core::blackbox::Shape;
use polycert_core::field::{Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::extension::truncated;
use super::nonsingularity::Value;
use super::{Halt, Session, rank_lower_bound};

/// In a larger challenge field, no lie has a chance worth the work.
const HOPELESS_BITS: u64 = 20;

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
    let max_len = shape.minor_degree(a.rows()) + v_degree + 1;
    let solve_at = |alpha, session: &Session<'_, '_, K>| {
        session.solve(session.evaluate(a, alpha).transpose(), session.evaluate_row(v, alpha))
    };
    let g = if solution.is_exact || session.field.order().bits() > HOPELESS_BITS {
        truncated(project(&solution, &c, session), max_len)
    } else {
        // The best lie meets the fraction u * c at as many points as its degree allows.
        let mut points: Vec<Wide> = (0..4 * max_len.min(64)).map(|_| session.random_extended()).collect();
        points.sort_unstable_by_key(|point| point.0);
        points.dedup();
        points.truncate(max_len.min(64) as usize);
        let vandermonde =
            Matrix::from_fn(points.len(), points.len(), |i, j| session.field.pow(points[i], &j.into()));
        Poly::new(session.solve(
            vandermonde,
            points.iter().map(|&point| session.field.dot(&solve_at(point, session), &c)).collect(),
        ))
    };
    session.send_poly(&g);
    let alpha = session.challenge()?;
    let w = if solution.is_exact { evaluate(&solution, alpha, session) } else { solve_at(alpha, session) };
    session.send_vector(&w);
    Ok(())
}

/// u * c. The column goes down through the stages, which is far cheaper than bringing u up.
fn project<K: Scalars>(
    solution: &RowSolution<K::Elem>,
    c: &[Wide],
    session: &Session<'_, '_, K>,
) -> Poly<Wide> {
    let (mut column, mut g) = (PolyMatrix::from_constants(&session.coordinates(c).transpose()), Poly::ZERO);
    for (quotient, kernel) in &solution.stages {
        g = g.add(&*session.field, &session.inner_product(quotient, &column));
        column = session.base.product(kernel, &column);
    }
    g
}

/// u(alpha).
fn evaluate<K: Scalars>(
    solution: &RowSolution<K::Elem>,
    alpha: Wide,
    session: &Session<'_, '_, K>,
) -> Vec<Wide> {
    let start = vec![Wide::default(); solution.stages.last().map_or(0, |(_, kernel)| kernel.rows())];
    solution.stages.iter().rev().fold(start, |inner, (quotient, kernel)| {
        let lifted = session.point(alpha, kernel).left(kernel, &inner);
        session
            .evaluate_row(quotient, alpha)
            .into_iter()
            .zip(lifted)
            .map(|(x, y)| session.field.add(x, y))
            .collect()
    })
}
