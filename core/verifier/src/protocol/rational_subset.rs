//! The inclusion step of SaturationBasis: the rows of A are rational combinations of those of B.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Shape};

/// The paper's bound leaves out the degree of A.
pub(super) fn budget(a: Shape, b: Shape) -> Budget {
    Budget::error(b.max_minor_degree() + a.degree + 1)
}

/// It is complete when B(alpha) has full row rank at every point, as a saturated basis has.
pub(super) async fn verify(
    a: &dyn BlackBox,
    b: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    run.enter(Protocol::RationalSubset);
    // Fails only at a root of a nonzero minor made of a basis among B's rows and one row of A.
    let alpha = run.challenge("α", b.shape().max_minor_degree() + a.shape().degree)?;
    let lambda = run.challenge_vector("λ", a.shape().rows, 1)?;
    let w = run.receive_vector("w", b.shape().rows).await?;
    run.check(
        Check::CombinationMatches,
        b.left(alpha, &w) == a.left(alpha, &lambda),
    )?;
    run.leave()
}
