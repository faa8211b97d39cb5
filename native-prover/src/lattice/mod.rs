//! Problems about a lattice. All is worked out over ZZ and committed, and only ranks and determinants
//! are left to prove modulo the verifier's prime.

mod committer;
mod compute;
mod forms;
mod minors;
mod objection;
mod proof;
mod smith;

use std::sync::Arc;

use committer::exact;
pub use committer::{Committed, Committer};
use fastrand::Rng;
use polycert_algebra::lattice::{Integers, to_stored};
use polycert_algebra::{Algebra, Context};
use polycert_core::blackbox::Operand;
use polycert_core::field::{Rational, Rationals};
use polycert_core::instance::Instance;
use polycert_core::lattice::LatticePlan;
use polycert_core::matrix::StoredMatrix;
use polycert_core::protocol::Statement;
use polycert_core::rational::Reduction;

use crate::findings::Findings;
use crate::memory::release_free_memory;
use crate::prove::{Conversation, Halt, Means, needs_a_prover, prove_statements};
use crate::rational::hear_prime;

/// Sends the commitment, hears the prime, and proves what follows.
pub fn prove_lattice(
    instance: &Instance<Rationals>,
    committed: Committed,
    context: &Arc<Context>,
    conversation: &mut Conversation<'_>,
    rng: Rng,
    is_honest: bool,
) -> Result<(), Halt> {
    let Committed {
        commitment,
        mut formed,
    } = committed;
    conversation.say(|out| out.blob(&commitment.encode()));
    // The verifier stops at a flawed commitment.
    let statements = LatticePlan::new(instance, &commitment)
        .map_or(Vec::new(), |planned| planned.plan.statements);
    let duties = formed.duties(&statements);
    drop((statements, commitment));
    if conversation.can_borrow() && instance.is_sparse() {
        // The verifier, which is in this process, has the longest vectors still to come.
        release_free_memory();
    }
    if duties.is_empty() {
        return conversation.flush();
    }
    let field = hear_prime(conversation)?;
    let images = Reduction::new(&field)
        .statements(&duties)
        .map_err(|_| Halt::Gone)?;
    drop(duties);
    let means = Means {
        algebra: &Algebra::new(&field, context),
        rng,
        is_honest,
        findings: Findings::default(),
    };
    prove_statements(&images, means, conversation)
}

/// The matrices that the plan only describes, and that committing has formed.
#[derive(Default)]
pub struct Formed {
    /// Those of its determinants, in order.
    squares: Vec<StoredMatrix<Rational>>,
    /// Rows that span the matrix of its one upper bound on a rank, if that is not stored.
    spanning: Option<Integers>,
}

impl Formed {
    /// The statements that need a prover, about stored matrices that have the same proofs.
    fn duties(&mut self, statements: &[Statement<Rational>]) -> Vec<Statement<Rational>> {
        let stored = |matrix: Integers| Operand::stored(to_stored(&matrix));
        let mut duties = Vec::new();
        for statement in statements
            .iter()
            .filter(|statement| needs_a_prover(statement))
        {
            match statement {
                Statement::All(_, parts) => duties.extend(self.duties(parts)),
                Statement::RankAtLeast(a, rank) => {
                    duties.push(Statement::RankAtLeast(stored(exact(a)), *rank))
                }
                Statement::RankAtMost(a, rank) => {
                    let rows = self.spanning.take().unwrap_or_else(|| exact(a));
                    // With no more rows than the rank, there would be nothing to prove.
                    let zeros = Integers::zero((rank + 1).saturating_sub(rows.rows()), a.cols());
                    duties.push(Statement::RankAtMost(stored(rows.stack(zeros)), *rank));
                }
                Statement::Determinants(pairs) => {
                    let squares = self.squares.drain(..).map(Operand::stored);
                    duties.push(Statement::Determinants(
                        squares
                            .zip(pairs)
                            .map(|(square, (_, value))| (square, value.clone()))
                            .collect(),
                    ));
                }
                _ => {}
            }
        }
        duties
    }
}
