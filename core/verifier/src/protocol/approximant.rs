//! Approximants: P * A = x^order * C modulo x^(order + 1), for a constant matrix C.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Shape};
use crate::field::{Field, Wide};

pub(super) fn budget(p: Shape, a: Shape) -> Budget {
    Budget::error(p.degree + a.degree + 2)
}

pub(super) async fn verify(
    p: &dyn BlackBox,
    a: &dyn BlackBox,
    order: usize,
    residual: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let field = run.field;
    let degree = p.shape().degree + a.shape().degree;
    let evaluate = run.evaluator();
    run.enter(Protocol::Approximants);
    // A wrong coefficient matrix survives the projection only if one of the two vectors hides it.
    let lambda = run.challenge_vector("λ", p.shape().rows, 1)?;
    let mu = run.challenge_vector("μ", a.shape().cols, 1)?;
    let q = run
        .receive_poly("q", (degree + 1).saturating_sub(order as u64))
        .await?;
    // Fails only at a root of λ * P * A * μ - x^order * q.
    let alpha = run.secret(degree)?;
    let project = |m: &dyn BlackBox, v: &[Wide]| field.dot(&lambda, &m.right(alpha, v));
    run.check(
        Check::ResidualMatches,
        q.coefficient(0) == project(residual, &mu),
    )?;
    let shifted = field.mul(field.pow(alpha, &order.into()), evaluate(&q, alpha));
    run.check(
        Check::ApproximationHolds,
        project(p, &a.right(alpha, &mu)) == shifted,
    )?;
    run.leave()
}
