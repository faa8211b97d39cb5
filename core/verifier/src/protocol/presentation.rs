//! Presentation: F * V * (xI - M)^-1 * U = I, for constant V and U.
//!
//! Then every relation between the rows of V under M is in the row space of F. So the module of F
//! is a quotient of a submodule of that of xI - M.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Shape};

pub(super) fn budget(pencil: Shape, relations: Shape) -> Budget {
    Budget::error(2 * pencil.rows as u64 + relations.degree + 1)
}

/// `pencil` is xI - M.
pub(super) async fn verify(
    pencil: &dyn BlackBox,
    relations: &dyn BlackBox,
    [v, u]: [&dyn BlackBox; 2],
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let n = pencil.shape().rows;
    run.enter(Protocol::Presentation);
    // Fails only at an eigenvalue, or at a root of a nonzero entry of the difference times the
    // characteristic polynomial.
    let alpha = run.challenge("α", 2 * n as u64 + relations.shape().degree)?;
    // Or when lambda is in the kernel of the difference at alpha.
    let lambda = run.challenge_vector("λ", relations.shape().rows, 1)?;

    let w = run.receive_vector("w", n).await?;
    let related = v.left(alpha, &relations.left(alpha, &lambda));
    run.check(
        Check::ResolventOfRelations,
        pencil.left(alpha, &w) == related,
    )?;
    run.check(Check::DualsGiveTheIdentity, u.left(alpha, &w) == lambda)?;
    run.leave()
}
