//! RankUpperBound: a few columns span the image of A(alpha).
//!
//! This differs from the paper, where the prover picks the columns after it has seen v. That gives
//! it one try for every subset, and the paper's bound does not hold.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Shape, scatter, subtract};
use crate::field::Coefficient;

pub(super) fn budget(a: Shape, rank: usize) -> Budget {
    Budget::error(a.minor_degree(rank.saturating_add(1).min(a.max_rank())) + 1)
}

pub(super) async fn verify(
    a: &dyn BlackBox,
    rank: usize,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let shape = a.shape();
    run.enter(Protocol::RankUpperBound);
    if rank >= shape.max_rank() {
        return run.leave();
    }
    // Fails only at a root of a nonzero minor of order rank + 1.
    let alpha = run.challenge("α", shape.minor_degree(rank + 1))?;
    let columns = run.receive_indices("columns J", shape.cols).await?;
    run.check(Check::FewEnoughColumns, columns.len() <= rank)?;
    // The vectors v whose image those columns reach now form a proper subspace.
    let v = run.challenge_vector("v", shape.cols, 1)?;
    let gamma = run.receive_vector("γ", columns.len()).await?;
    let gap = subtract(run.field, v, &scatter(&gamma, &columns, shape.cols));
    let image = a.right(alpha, &gap);
    run.check(
        Check::ColumnsSpanImage,
        image.iter().all(Coefficient::is_zero),
    )?;
    run.leave()
}
