//! RankUpperBound: columns that span the image of A(alpha).

use polycert_algebra::sparse::Echelon;
use polycert_algebra::{Scalars, sparse};
use polycert_core::blackbox::gather;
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
    let value = session.evaluate(a, alpha);
    let Echelon {
        matrix,
        mut pivots,
        columns,
        ..
    } = sparse::echelon(&session.extended, a.rows(), [a.cols(); 2], |i, j| {
        value[(i, j)]
    });
    pivots.truncate(rank);
    pivots.sort_by_key(|pivot| columns[pivot.column]);
    session.send_indices(
        &pivots
            .iter()
            .map(|pivot| columns[pivot.column])
            .collect::<Vec<_>>(),
        a.cols(),
    );
    // The echelon form writes every column in terms of the pivot columns.
    let v = gather(&session.challenge_vector(a.cols())?, &columns);
    let gamma: Vec<Wide> = pivots
        .iter()
        .map(|pivot| session.extended.dot(matrix.row(pivot.row), &v))
        .collect();
    session.send_vector(&gamma);
    Ok(())
}
