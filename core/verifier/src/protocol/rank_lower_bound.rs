//! RankLowerBound: the prover names a square submatrix, and shows that it is nonsingular.

use super::nonsingularity::{self, System};
use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Shape, Submatrix};

pub(super) fn budget(a: Shape) -> Budget {
    nonsingularity::budget(a)
}

pub(super) async fn verify(
    a: &dyn BlackBox,
    rank: usize,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    run.enter(Protocol::RankLowerBound);
    let minor = Minor::pose(a.shape(), rank, run).await?;
    minor.check_answer(a, run).await?;
    run.leave()
}

/// The submatrix that the prover named, with the system that it must now solve.
pub(super) struct Minor {
    rows: Vec<usize>,
    cols: Vec<usize>,
    system: System,
}

impl Minor {
    pub async fn pose(a: Shape, rank: usize, run: &mut Run<'_, '_>) -> Result<Self, Stop> {
        let rows = run.receive_indices("rows I", a.rows).await?;
        let cols = run.receive_indices("columns J", a.cols).await?;
        run.check(
            Check::SubmatrixHasTheRank,
            (rows.len(), cols.len()) == (rank, rank),
        )?;
        Ok(Self {
            rows,
            cols,
            system: System::pose(rank, run).await?,
        })
    }

    pub async fn check_answer(self, a: &dyn BlackBox, run: &mut Run<'_, '_>) -> Result<(), Stop> {
        self.system
            .check_answer(
                &Submatrix {
                    of: a,
                    rows: &self.rows,
                    cols: &self.cols,
                },
                run,
            )
            .await
    }
}
