//! RowSpaceSubset: membership of the verifier's combination of the rows.

use polycert_algebra::Scalars;
use polycert_core::matrix::PolyMatrix;

use super::full_rank_membership::Bounds;
use super::{Halt, Session, membership};

pub fn prove<K: Scalars>(
    a: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    bounds: Bounds,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let lambda = session.challenge_vector(a.rows())?;
    let v = session.base.product(&PolyMatrix::from_constants(&session.coordinates(&lambda)), a);
    membership::prove(&v, b, bounds, session)
}
