//! Annihilation: f(M) = 0, as a random multiple of f lies in the row space of xI - M.
//!
//! That matrix is plainly nonsingular, so its rank needs no proof.

use super::{Budget, Protocol, Run, Stop, full_rank_membership};
use crate::blackbox::{BlackBox, RowVector, Shape};

pub(super) fn budget(pencil: Shape, multiples: Shape) -> Budget {
    Budget::error(3 * pencil.max_minor_degree() + multiples.degree + 2)
}

/// `pencil` is xI - M, and `multiples` is f * I.
pub(super) async fn verify(
    pencil: &dyn BlackBox,
    multiples: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let n = pencil.shape().rows;
    run.enter(Protocol::Annihilation);
    // If f(M) is not zero, the rows that it takes to zero form a proper subspace.
    let lambda = run.challenge_vector("λ", n, 1)?;
    // If u is not polynomial, so do the vectors c for which u * c is.
    let c = run.challenge_vector("c", n, 1)?;
    let v = RowVector {
        degree: multiples.shape().degree,
        at: &|alpha| multiples.left(alpha, &lambda),
    };
    full_rank_membership::check_witness(&v, pencil, &c, run).await?;
    run.leave()
}
