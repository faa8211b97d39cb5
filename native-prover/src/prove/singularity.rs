//! Singularity: a kernel vector of A(alpha).

use polycert_algebra::{Scalars, constant};
use polycert_core::field::{Coefficient, Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix, complement};

use super::{Halt, Session};

pub fn prove<K: Scalars>(
    a: &PolyMatrix<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let alpha = session.challenge()?;
    prove_at(&session.evaluate(a, alpha), session);
    Ok(())
}

pub fn prove_at<K: Scalars>(value: &Matrix<Wide>, session: &mut Session<'_, '_, K>) {
    let mut columns = value.transpose();
    let mut v = vec![Wide::ONE; value.rows()];
    let pivots = constant::echelon(&session.extended, &mut columns);
    let free = complement(
        &pivots.iter().map(|pivot| pivot.column).collect::<Vec<_>>(),
        v.len(),
    );
    if let Some(&free) = free.first() {
        v.fill(Wide::ZERO);
        v[free] = Wide::ONE;
        for pivot in pivots.iter() {
            v[pivot.column] = session.field.neg(columns[(pivot.row, free)]);
        }
    }
    session.send_vector(&v);
}
