//! The provers, one file for each protocol, named as the verifiers are.
//!
//! None of them gives up. Where a false statement leaves no right answer, each sends the nearest
//! thing, which is what the dishonest prover and the soundness tests need.

mod approximant;
mod blocks;
mod combination;
mod complement;
mod conversation;
mod coprime;
mod determinant;
mod extension;
mod factorised;
mod full_rank_membership;
mod krylov;
mod membership;
mod non_membership;
mod nonsingularity;
mod pencil;
mod rank_lower_bound;
mod rank_upper_bound;
mod rational_subset;
mod resolvent;
mod series;
mod singularity;
mod subset;
mod ternary;
mod toeplitz_membership;
mod vectors;

use std::sync::Arc;

use combination::Combination;
pub use conversation::{Conversation, Halt, Link, Loan};
use fastrand::Rng;
use polycert_algebra::polynomial::{diagonal, transposed};
use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::blackbox::{Operand, View};
use polycert_core::field::{ChallengeField, Coefficient, Wide, WideField};
use polycert_core::instance::{Instance, Method};
use polycert_core::matrix::PolyMatrix;
use polycert_core::plan::{Opening, Plan};
use polycert_core::poly::Poly;
use polycert_core::protocol::Statement;

use crate::findings::{Findings, is_a_complement};
use crate::memory::release_free_memory;

/// From this many bytes on, the memory of an opening is handed back before the verifier makes its
/// copy.
const LARGE_OPENING: usize = 1 << 20;

/// No verifier needs a challenge field with more bits, unless the base field has them.
const MAX_CHALLENGE_BITS: u64 = 256 + 64;

/// What a prover brings from its opening to its proofs.
pub struct Means<'a, K: Scalars> {
    pub algebra: &'a Algebra<K>,
    pub rng: Rng,
    pub is_honest: bool,
    pub findings: Findings<K::Elem>,
}

/// Sends what the verifier does not yet have of the opening, and proves what follows from the
/// whole.
pub fn prove_opening<K: Scalars>(
    instance: &Instance<K>,
    encoded: Vec<u8>,
    opening: Opening<K::Elem>,
    means: Means<'_, K>,
    conversation: &mut Conversation<'_>,
) -> Result<(), Halt> {
    conversation.say(|out| out.blob(&encoded));
    // The verifier stops at a flawed opening, and asks nothing when it can check all by itself.
    let statements = if conversation.can_borrow() {
        drop(opening);
        if encoded.len() >= LARGE_OPENING {
            release_free_memory();
        }
        conversation.borrow()?
    } else {
        Arc::new(
            Plan::new(instance, &opening, conversation.version)
                .map_or(Vec::new(), |plan| plan.statements),
        )
    };
    prove_statements(&statements, means, conversation)
}

/// Proves some statements, and ends the last turn.
pub fn prove_statements<K: Scalars>(
    statements: &[Statement<K::Elem>],
    means: Means<'_, K>,
    conversation: &mut Conversation<'_>,
) -> Result<(), Halt> {
    if statements.iter().any(needs_a_prover) {
        let mut session = Session::begin(means, conversation)?;
        statements
            .iter()
            .try_for_each(|statement| session.prove(statement))?;
    }
    conversation.flush()
}

/// Whether the verifier asks anything for it.
pub fn needs_a_prover<E: Coefficient>(statement: &Statement<E>) -> bool {
    match statement {
        Statement::Solution { .. } | Statement::Product { .. } => false,
        Statement::Determinant(a, _) => a.rows() > 0,
        Statement::Determinants(pairs) => pairs.iter().any(|(a, _)| a.rows() > 0),
        Statement::RankAtMost(a, rank) => *rank < a.sizes().max_rank(),
        Statement::Coprime(polys) => polys.iter().filter(|f| !f.is_zero()).count() > 1,
        Statement::All(_, parts) => parts.iter().any(needs_a_prover),
        _ => true,
    }
}

/// The prover's side of a run, once the challenge field is fixed.
pub struct Session<'s, 'l, K: Scalars> {
    /// The algorithms over K.
    pub base: &'s Algebra<K>,
    /// The algorithms over L.
    pub extended: Arc<Algebra<WideField>>,
    /// L.
    pub field: ChallengeField<K>,
    pub conversation: &'s mut Conversation<'l>,
    rng: Rng,
    findings: Findings<K::Elem>,
    /// How often to try a random choice that works at least half of the time if the statement is
    /// true.
    attempts: usize,
}

impl<'s, 'l, K: Scalars> Session<'s, 'l, K> {
    /// Hears the degree of the challenge field.
    pub fn begin(
        means: Means<'s, K>,
        conversation: &'s mut Conversation<'l>,
    ) -> Result<Self, Halt> {
        let base = means.algebra;
        let degree = conversation.hear(|reader| reader.index(Wide::BITS + 1))?;
        let out_of_range =
            || Halt::Refused("the degree of the challenge field is out of range".into());
        let next_smaller = base.field.order().pow(degree.saturating_sub(1) as u32);
        if next_smaller.bits() > MAX_CHALLENGE_BITS {
            return Err(out_of_range());
        }
        let field = ChallengeField::new(&base.field, degree).ok_or_else(out_of_range)?;
        conversation.progress("proving")?;
        Ok(Self {
            base,
            extended: Arc::new(base.over(&*field)),
            field,
            conversation,
            rng: means.rng,
            findings: means.findings,
            attempts: if means.is_honest { 256 } else { 6 },
        })
    }

    pub fn prove(&mut self, statement: &Statement<K::Elem>) -> Result<(), Halt> {
        let base = self.base;
        let form = |operand| form(base, operand);
        if !needs_a_prover(statement) {
            return Ok(());
        }
        if let Statement::RankAtLeast(a, _)
        | Statement::RankAtMost(a, _)
        | Statement::Determinant(a, _) = statement
            && is_a_complement(a)
        {
            return complement::prove(statement, a, self);
        }
        if let Some(proof) = factorised::find(statement, self) {
            return proof(self);
        }
        match statement {
            Statement::Singular(a) => singularity::prove(&form(a), self),
            Statement::NonSingular(a) => nonsingularity::prove(&form(a), self),
            Statement::RankAtLeast(a, rank) => rank_lower_bound::prove(&form(a), *rank, self),
            Statement::RankAtMost(a, rank) => rank_upper_bound::prove(&form(a), *rank, self),
            Statement::Determinant(a, factors) => determinant::prove(&[(a, factors)], self),
            Statement::Determinants(pairs) => {
                let claims = pairs
                    .iter()
                    .map(|(a, value)| (a, std::slice::from_ref(value)));
                determinant::prove(&Vec::from_iter(claims), self)
            }
            Statement::Coprime(polys) => coprime::prove(polys, self),
            Statement::Member { v, a, method } => self.prove_member(v, a, *method),
            Statement::NonMember { v, a } => non_membership::prove(&form(v), &form(a), self),
            Statement::Subset(a, b) => subset::prove(a, b, self),
            Statement::RationalSubset(a, b) => rational_subset::prove(&form(a), &form(b), self),
            Statement::Approximants { p, a, order, .. } => {
                approximant::prove(&form(p), &form(a), *order, self)
            }
            Statement::Presents {
                pencil,
                relations,
                v,
                ..
            } => pencil::prove_presentation(pencil, relations, v, self),
            Statement::Annihilates(pencil, multiples) => {
                pencil::prove_annihilation(pencil, multiples, self)
            }
            Statement::Series {
                terms,
                helpers,
                route,
                ..
            } => series::prove([terms.rows(), terms.cols()], helpers, route, self),
            Statement::All(_, parts) => parts.iter().try_for_each(|part| self.prove(part)),
            Statement::Solution { .. } | Statement::Product { .. } => Ok(()),
        }
    }

    fn prove_member(
        &mut self,
        v: &Operand<K::Elem>,
        a: &Operand<K::Elem>,
        method: Method,
    ) -> Result<(), Halt> {
        let base = self.base;
        let bounds = (a.sizes(), v.sizes().degree);
        let v = Arc::unwrap_or_clone(form(base, v));
        let a = form(base, a);
        match method {
            Method::Reduced => {
                let part = membership::Part::solve(v, &a, base);
                membership::prove(vec![part], bounds, self)
            }
            Method::FullRank => {
                let solution = polynomial::solve_rows(base, &v, &a);
                let a = nonsingularity::Rows::all(&a);
                let block = full_rank_membership::Block {
                    a,
                    solution,
                    v,
                    weights: None,
                };
                full_rank_membership::prove(vec![block], bounds, self)
            }
            Method::Toeplitz => toeplitz_membership::prove(&v, &a, bounds, self),
        }
    }

    pub fn challenge_vector(&mut self, len: usize) -> Result<Vec<Wide>, Halt> {
        self.conversation
            .hear(|reader| reader.elements(&*self.field, len))
    }

    pub fn challenge(&mut self) -> Result<Wide, Halt> {
        Ok(self.challenge_vector(1)?[0])
    }

    pub fn send_vector(&mut self, vector: &[Wide]) {
        self.conversation
            .say(|out| out.elements(&*self.field, vector));
    }

    pub fn send_poly(&mut self, poly: &Poly<Wide>) {
        self.conversation.say(|out| out.poly(&*self.field, poly));
    }

    pub fn send_combination(&mut self, sum: &Combination<'_, K::Elem>) {
        self.conversation.say(|out| sum.write(&self.field, out));
    }

    pub fn send_indices(&mut self, indices: &[usize], universe: usize) {
        self.conversation
            .say(|out| out.index_set(indices, universe));
    }

    pub fn send_integer(&mut self, value: usize) {
        self.conversation.say(|out| out.size(value));
    }
}

/// The matrix that an operand describes.
pub fn form<K: Scalars>(
    algebra: &Algebra<K>,
    operand: &Operand<K::Elem>,
) -> Arc<PolyMatrix<K::Elem>> {
    let shared = |part| form(algebra, part);
    let owned = |part| Arc::unwrap_or_clone(form(algebra, part));
    Arc::new(match operand.view() {
        View::Stored(matrix) => return matrix.polynomials(),
        View::Diagonal(entries) => diagonal(operand.rows(), operand.cols(), entries),
        View::Transposed(a) => transposed(&shared(a)),
        View::Scalar(entry) => diagonal(
            operand.rows(),
            operand.rows(),
            &vec![entry.clone(); operand.rows()],
        ),
        View::Rows(a, rows) => shared(a).select_rows(&Vec::from_iter(rows.clone())),
        View::Blocks(_) => {
            unreachable!("only subsets are of blocks, and those are proved block by block")
        }
        View::Product(a, b) => polynomial::product(algebra, &shared(a), &shared(b)),
        View::Difference(a, b) => polynomial::difference(algebra, owned(a), 0, &shared(b)),
        View::Stacked(a, b) => owned(a).stack(owned(b)),
        View::Complement(..) => unreachable!("its core stands in for a complement"),
    })
}
