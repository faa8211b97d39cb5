//! NonMembership: A has full row rank, and the one solution of u * A = v is not polynomial.
//!
//! The prover writes an entry of u as q + r / f. Sending q and r spares the verifier a division.

use super::{Budget, Check, Protocol, Run, Stop, rank_lower_bound};
use crate::blackbox::{BlackBox, Shape};
use crate::field::{Coefficient, Field, Wide};

pub(super) fn budget(a: Shape, v_degree: u64) -> Budget {
    rank_lower_bound::budget(a) + Budget::error(4 * a.max_minor_degree() + v_degree)
}

/// A has at least one row.
pub(super) async fn verify(
    v: &dyn BlackBox,
    a: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let shape = a.shape();
    let minor_degree = a.shape().max_minor_degree();
    let v_degree = v.shape().degree;
    let evaluate = run.evaluator();
    run.enter(Protocol::NonMembership);
    rank_lower_bound::verify(a, shape.rows, run).await?;
    let index = run.receive_integer("i", shape.rows - 1).await?;
    let f = run.receive_poly("f", minor_degree + 1).await?;
    let q = run.receive_poly("q", minor_degree + v_degree + 1).await?;
    let r = run.receive_poly("r", minor_degree).await?;
    run.check(Check::RemainderIsProper, (1..f.len()).contains(&r.len()))?;
    // If u were polynomial, (u_i - q) * f - r would be nonzero, of degree at most
    // 2 * minor_degree + v_degree. The roots of the minor and of f add minor_degree each.
    let alpha = run.challenge_avoiding("α", &[&f], 4 * minor_degree + v_degree)?;
    let w = run.receive_vector("w", shape.rows).await?;
    let field = run.field;
    run.check(
        Check::CombinationMatches,
        a.left(alpha, &w) == v.left(alpha, &[Wide::ONE]),
    )?;
    let [f, q, r] = [f, q, r].map(|poly| evaluate(&poly, alpha));
    run.check(
        Check::FractionMatches,
        field.mul(field.sub(w[index], q), f) == r,
    )?;
    run.leave()
}
