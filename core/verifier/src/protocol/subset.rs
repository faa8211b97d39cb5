//! RowSpaceSubset: a random combination of the rows of A lies in the row space of B.

use super::{Budget, Protocol, Run, Stop, membership};
use crate::blackbox::{BlackBox, RowVector, Shape};

pub(super) fn budget(a: Shape, b: Shape) -> Budget {
    Budget::error(1) + membership::budget(b, a.degree)
}

pub(super) async fn verify(
    a: &dyn BlackBox,
    b: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    run.enter(Protocol::Subset);
    // If a row of A lies outside, the combinations that lie inside form a proper subspace.
    let lambda = run.challenge_vector("λ", a.shape().rows, 1)?;
    let at = |alpha| a.left(alpha, &lambda);
    membership::verify(
        &RowVector {
            degree: a.shape().degree,
            at: &at,
        },
        b,
        run,
    )
    .await?;
    run.leave()
}
