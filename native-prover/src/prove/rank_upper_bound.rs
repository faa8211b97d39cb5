//! RankUpperBound: columns that span the image of A(alpha).

use polycert_algebra::Scalars;
use polycert_core::field::Wide;
use polycert_core::matrix::PolyMatrix;

use super::{Halt, Session};

pub fn prove<K: Scalars>(
    a: &PolyMatrix<K::Elem>,
    rank: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    if rank >= a.rows().min(a.cols()) {
        return Ok(());
    }
    let alpha = session.challenge()?;
    let mut value = session.evaluate(a, alpha);
    let mut pivots = session.extended.echelon(&mut value);
    pivots.truncate(rank);
    pivots.sort_by_key(|pivot| pivot.column);
    session.send_indices(&pivots.iter().map(|pivot| pivot.column).collect::<Vec<_>>(), a.cols());
    // The echelon form writes every column in terms of the pivot columns.
    let v = session.challenge_vector(a.cols())?;
    let gamma: Vec<Wide> =
        pivots.iter().map(|pivot| session.extended.dot(value.row(pivot.row), &v)).collect();
    session.send_vector(&gamma);
    Ok(())
}
