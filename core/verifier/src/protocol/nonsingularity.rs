//! NonSingularity: a square matrix has a nonzero determinant.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Shape};
use crate::field::Wide;

pub(super) fn budget(a: Shape) -> Budget {
    Budget::error(1) + Budget::avoiding_roots(a.max_minor_degree())
}

pub(super) async fn verify(a: &dyn BlackBox, run: &mut Run<'_, '_>) -> Result<(), Stop> {
    run.enter(Protocol::NonSingularity);
    let system = System::pose(a.shape().rows, run).await?;
    system.check_answer(a, run).await?;
    run.leave()
}

/// The system A(alpha) * w = b that the prover has been asked to solve. The protocol comes in two
/// halves so that a caller can put a challenge of its own in the same round trip.
pub(super) struct System {
    alpha: Wide,
    b: Vec<Wide>,
}

impl System {
    pub async fn pose(size: usize, run: &mut Run<'_, '_>) -> Result<Self, Stop> {
        let alpha = run.receive_element("α").await?;
        // If A is singular then so is A(alpha), and its image is a proper subspace.
        Ok(Self {
            alpha,
            b: run.challenge_vector("b", size, 1)?,
        })
    }

    pub async fn check_answer(self, a: &dyn BlackBox, run: &mut Run<'_, '_>) -> Result<(), Stop> {
        let w = run.receive_vector("w", self.b.len()).await?;

        run.check(Check::SolutionMatches, a.right(self.alpha, &w) == self.b)
    }
}
