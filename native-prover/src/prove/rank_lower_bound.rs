//! RankLowerBound: a nonsingular submatrix.

use polycert_algebra::{Pivot, Scalars};
use polycert_core::field::Wide;
use polycert_core::matrix::{PolyMatrix, complement};

use super::nonsingularity::Value;
use super::{Halt, Session};

pub fn prove<K: Scalars>(
    a: &PolyMatrix<K::Elem>,
    rank: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (minor, b) = pose(Value::of_rank(a, rank, session), (a.rows(), a.cols()), rank, session)?;
    minor.answer(b, session);
    Ok(())
}

/// Names the submatrix and the point, and hears the right-hand side.
pub fn pose<K: Scalars>(
    (value, pivots): (Value<K::Elem>, Vec<Pivot>),
    (rows, cols): (usize, usize),
    rank: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(Value<K::Elem>, Vec<Wide>), Halt> {
    let mut name = |mut chosen: Vec<usize>, universe: usize| {
        // If the pivots are too few, others make up the number.
        chosen.extend(complement(&chosen, universe));
        chosen.truncate(rank.min(rows).min(cols));
        chosen.sort_unstable();
        session.send_indices(&chosen, universe);
        chosen
    };
    let rows = name(pivots.iter().map(|pivot| pivot.row).collect(), rows);
    let minor = value.select(&rows, &name(pivots.iter().map(|pivot| pivot.column).collect(), cols));
    minor.pose(session).map(|b| (minor, b))
}
