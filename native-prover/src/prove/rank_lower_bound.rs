//! RankLowerBound: a nonsingular submatrix.

use polycert_algebra::Scalars;
use polycert_algebra::constant::Pivot;
use polycert_core::matrix::{PolyMatrix, complement};

use super::nonsingularity::{Rows, Systems, Value};
use super::{Halt, Session};

pub fn prove<K: Scalars>(
    a: &PolyMatrix<K::Elem>,
    rank: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    pose(
        Value::of_ranks(&[(Rows::all(a), rank)], session),
        &[rank],
        session,
    )?
    .answer(session);
    Ok(())
}

/// Names the submatrix and the point, and hears the right-hand side. The values lie down a
/// diagonal.
pub fn pose<K: Scalars>(
    values: Vec<(Value<K::Elem>, Vec<Pivot>)>,
    ranks: &[usize],
    session: &mut Session<'_, '_, K>,
) -> Result<Systems<K::Elem>, Halt> {
    let mut named = [Indices::default(), Indices::default()];
    let mut minors = Vec::new();
    for ((value, pivots), &rank) in values.into_iter().zip(ranks) {
        let shape = value.shape();
        let [rows, cols] = [0, 1].map(|side| {
            let mut chosen: Vec<usize> = pivots
                .iter()
                .map(|pivot| [pivot.row, pivot.column][side])
                .collect();
            // If the pivots are too few, others make up the number.
            chosen.extend(complement(&chosen, shape[side]));
            chosen.truncate(rank.min(shape[0]).min(shape[1]));
            chosen.sort_unstable();
            named[side].append(&chosen, shape[side]);
            chosen
        });
        minors.push(value.select(&rows, &cols));
    }
    for indices in named.iter() {
        session.send_indices(&indices.chosen, indices.universe);
    }
    Systems::pose(minors, session)
}

/// Some rows or columns of a block diagonal matrix.
#[derive(Default)]
pub struct Indices {
    pub chosen: Vec<usize>,
    pub universe: usize,
}

impl Indices {
    /// Adds these of the next block's.
    pub fn append(&mut self, chosen: &[usize], universe: usize) {
        self.chosen
            .extend(chosen.iter().map(|index| self.universe + index));
        self.universe += universe;
    }
}
