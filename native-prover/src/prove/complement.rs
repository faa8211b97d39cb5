//! The ranks and the determinant of what some pivots leave. Its core stands in for it: that has the
//! same row space, and all its rows if it is nonsingular.

use polycert_algebra::Scalars;
use polycert_core::blackbox::{Operand, gather};
use polycert_core::matrix::ConstantMatrix;
use polycert_core::protocol::Statement;

use super::factorised::{System, rank_at_most};
use super::{Halt, Session, determinant};

/// The statement is about `rest`.
pub fn prove<K: Scalars>(
    statement: &Statement<K::Elem>,
    rest: &Operand<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let core = session.findings.core(session.base, rest, &mut session.rng);
    let stand_in = Operand::stored(ConstantMatrix::from_table(core.table.clone()));
    match statement {
        Statement::RankAtLeast(_, rank) => {
            let system = System::of_rank(&stand_in, core.rows.len().min(*rank), session)
                .expect("the rows are independent");
            session.send_indices(&gather(&core.rows, &system.rows), rest.rows());
            session.send_indices(&system.cols, rest.cols());
            let b = system.pose(session)?;
            system.answer(&b, session);
            Ok(())
        }
        Statement::Determinant(_, factors) if core.rows.len() == rest.rows() => {
            determinant::prove(&[(&stand_in, factors)], session)
        }
        // It is singular, and any other matrix is as near to the claim.
        Statement::Determinant(_, factors) => determinant::prove(
            &[(&Operand::identity(rest.rows().min(LARGEST_BLUFF)), factors)],
            session,
        ),
        _ => {
            let solver = session
                .findings
                .solver(session.base, &stand_in)
                .expect("the core is constant");
            rank_at_most(&solver, rest.cols(), session)
        }
    }
}

/// A false proof is not worth a larger matrix.
const LARGEST_BLUFF: usize = 64;
