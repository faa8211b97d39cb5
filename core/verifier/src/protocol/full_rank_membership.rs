//! FullRankRowSpaceMembership: A has full row rank, and v = u * A for a polynomial vector u.

use super::rank_lower_bound::{self, Minor};
use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, RowVector, Shape};
use crate::field::{Field, Wide};

pub(super) fn budget(a: Shape, v_degree: u64) -> Budget {
    rank_lower_bound::budget(a) + Budget::error(3 * a.max_minor_degree() + v_degree + 1)
}

pub(super) async fn verify(
    v: &RowVector<'_>,
    a: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let shape = a.shape();
    run.enter(Protocol::FullRankMembership);
    // With full row rank there is at most one rational u. The rank's round trip also carries c.
    let minor = Minor::pose(shape, shape.rows, run).await?;
    // If u is not polynomial, the vectors c for which u * c is polynomial form a proper subspace.
    let c = run.challenge_vector("c", shape.rows, 1)?;
    minor.check_answer(a, run).await?;
    check_witness(v, a, &c, run).await?;
    run.leave()
}

/// For an A of full row rank: the prover sends g = u * c, and then u at a random point.
pub(super) async fn check_witness(
    v: &RowVector<'_>,
    a: &dyn BlackBox,
    c: &[Wide],
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let shape = a.shape();
    let minor_degree = shape.max_minor_degree();
    let evaluate = run.evaluator();
    let g = run.receive_poly("g", minor_degree + v.degree + 1).await?;
    // Fails only at a root of the minor, or where the fraction u * c meets the polynomial g.
    let alpha = run.challenge("α", 3 * minor_degree + v.degree)?;
    let w = run.receive_vector("w", shape.rows).await?;
    run.check(
        Check::CombinationMatches,
        a.left(alpha, &w) == (v.at)(alpha),
    )?;
    run.check(
        Check::ProjectionMatches,
        run.field.dot(&w, c) == evaluate(&g, alpha),
    )
}
