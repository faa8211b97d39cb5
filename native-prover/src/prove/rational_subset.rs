//! The inclusion step of SaturationBasis: w with w * B(alpha) = lambda * A(alpha).

use polycert_algebra::Scalars;
use polycert_core::matrix::PolyMatrix;

use super::{Halt, Session};

pub fn prove<K: Scalars>(
    a: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let alpha = session.challenge()?;
    let lambda = session.challenge_vector(a.rows())?;
    let w = session.solve(
        session.evaluate(b, alpha).transpose(),
        session.point(alpha, a).left(a, &lambda),
    );
    session.send_vector(&w);
    Ok(())
}
