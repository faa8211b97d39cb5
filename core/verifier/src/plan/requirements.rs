//! What each claim implies. A prover refutes a claim by showing that one of these fails.
//!
//! Refutation is sound because each requirement is necessary, and complete because together, with
//! what the verifier checks by itself, they are sufficient.

use super::modules::{self, Helpers, constants, exactly};
use super::{Flaw, proof};
use crate::blackbox::Operand;
use crate::field::{Coefficient, Domain, Element, Field};
use crate::instance::{Answer, Instance, Method, Task, polys_of};
use crate::matrix::StoredMatrix;
use crate::poly::Poly;
use crate::protocol::Statement;
use std::ops::Range;

/// Something that a true claim makes true.
#[derive(Clone, Debug)]
pub struct Requirement<E> {
    /// The condition.
    pub condition: Condition<E>,
    /// What its failure means, for the user.
    pub failure: &'static str,
}

/// The kinds of condition that can be disproved.
#[derive(Clone, Debug)]
pub enum Condition<E> {
    /// The matrix with this name has a rank in this range.
    Rank(&'static str, Operand<E>, Range<usize>),
    /// The square matrix has a nonzero constant determinant.
    Unimodular(Operand<E>),
    /// The polynomials have no common factor.
    Coprime(Vec<Poly<E>>),
    /// The rows of the first lie in the row space of the second.
    Subset(Operand<E>, Operand<E>),
    /// The same, over the rational functions.
    RationalSubset(Operand<E>, Operand<E>),
    /// The rows span a saturated module and are independent.
    SaturatedBasis(Operand<E>),
}

use Condition::{Coprime, Rank, RationalSubset, SaturatedBasis, Subset, Unimodular};

/// Statements about the helpers, and the requirements that are necessary once those hold.
pub type Requirements<E> = (Vec<Statement<E>>, Vec<Requirement<E>>);

/// The requirements of a problem, given the helpers of the prover's objection.
pub fn requirements<K: Field>(
    instance: &Instance<K>,
    helpers: &Helpers<K::Elem>,
) -> Result<Requirements<K::Elem>, Flaw> {
    let [a, _] = instance.operands();
    match (instance.task, instance.claimed_matrix()) {
        // Over a field, a constant matrix is saturated.
        (Task::Saturated, _) if instance.a.is_constant() => Ok(Default::default()),
        (Task::Saturated, _) if helpers.is_empty() => {
            let full_rank = Statement::RankAtLeast(a.clone(), a.sizes().max_rank());
            let saturated = require(SaturatedBasis(proof::wide(&a)), "A is not saturated");
            Ok((vec![full_rank], vec![saturated]))
        }
        (Task::Saturated, _) => {
            let basis = proof::helper_basis(&a, helpers)?;
            let failure = "A is not saturated: its row space misses part of its saturation's basis";
            Ok((
                vec![modules::saturation_basis(&a, &basis)],
                vec![require(Subset(basis, a), failure)],
            ))
        }
        (Task::Approximant, Some(claim)) => {
            let (truth, helpers) = helpers.split_first().ok_or("the true basis is missing")?;
            let premise = proof::approximant_basis(instance, truth, helpers)?;
            let shift = instance.options.shift_or_zero(a.rows());
            Ok((vec![premise], of_approximants(claim, truth, &shift)))
        }
        _ => exactly::<_, 0>(helpers).map(|_| (Vec::new(), plain_requirements(instance))),
    }
}

fn of_approximants<E: Element>(
    claim: &StoredMatrix<E>,
    truth: &StoredMatrix<E>,
    shift: &[i64],
) -> Vec<Requirement<E>> {
    let leading = constants(&claim.polynomials().leading_matrix(shift));
    let claim = Operand::stored(claim.clone());
    let truth = Operand::stored(truth.clone());
    vec![
        rank_is(
            "its leading matrix",
            &leading,
            shift.len(),
            "the claim is not reduced for the shift",
        ),
        require(
            Subset(claim.clone(), truth.clone()),
            "the claim has a row that is not an approximant",
        ),
        require(
            Subset(truth, claim),
            "the claim does not generate all of the true basis",
        ),
    ]
}

/// Those that need no helper.
pub(crate) fn plain_requirements<K: Domain>(instance: &Instance<K>) -> Vec<Requirement<K::Elem>> {
    let [a, b] = instance.operands();
    let m = a.rows();
    let options = &instance.options;
    let rank_in = |range, failure| vec![require(Rank("A", a.clone(), range), failure)];
    match (instance.task, &instance.claim) {
        (Task::Singular, _) => rank_in(0..m, "A is nonsingular"),
        (Task::NonSingular, _) => rank_in(m..m + 1, "A is singular"),
        (Task::Rank, Some(Answer::Integer(rank))) => {
            vec![rank_is("A", &a, *rank, "the claimed rank is wrong")]
        }
        (Task::RankAtLeast, Some(Answer::Integer(rank))) => {
            rank_in(*rank..usize::MAX, "the rank is lower")
        }
        (Task::RankAtMost, Some(Answer::Integer(rank))) => {
            rank_in(0..rank.saturating_add(1), "the rank is higher")
        }
        (Task::Solve, None) => {
            vec![require(
                RationalSubset(b.transposed(), a.transposed()),
                "the system has no solution",
            )]
        }
        (Task::Inverse, None) if options.fractions => {
            rank_in(m..m + 1, "A is singular, so it has no inverse")
        }
        (Task::Echelon, Some(Answer::Solution(form, _))) => {
            vec![rank_is(
                "A",
                &a,
                form.nonzero_rows().len(),
                "the claim has the wrong number of pivots",
            )]
        }
        (Task::Series, _) => {
            vec![rank_is(
                "A(0)",
                &instance.value_at_zero(),
                m,
                "the inverse of A is no power series",
            )]
        }
        (Task::Inverse, None) => vec![require(Unimodular(a), "A has no polynomial inverse")],
        (Task::Coprime, _) => {
            vec![require(
                Coprime(polys_of(&instance.a)),
                "the polynomials are not coprime",
            )]
        }
        (Task::Member | Task::Subset | Task::SameRowSpace, _) => of_inclusion(instance, a, b),
        (Task::Completion, Some(Answer::Matrix(rows))) => {
            vec![require(
                Unimodular(a.above(&Operand::stored(rows.clone()))),
                "A above the claim has no polynomial inverse",
            )]
        }
        (Task::Completable | Task::Completion, _) => {
            vec![
                rank_is("A", &a, m, "the rows of A are dependent"),
                require(SaturatedBasis(a), "A is not saturated"),
            ]
        }
        (Task::Remainder | Task::Relations, _) => {
            let leading = constants(&instance.b.polynomials().column_leading_matrix());
            vec![rank_is(
                "its leading matrix",
                &leading,
                b.rows(),
                "B is not column-reduced",
            )]
        }
        _ if instance.asks_for_relations() => Vec::new(),
        (Task::Kernel, Some(Answer::Matrix(claim))) if options.right => of_basis(
            Task::Kernel,
            a.transposed(),
            Operand::stored(claim.clone()).transposed(),
        ),
        (task, Some(Answer::Matrix(claim))) => of_basis(task, a, Operand::stored(claim.clone())),
        _ => Vec::new(),
    }
}

fn of_inclusion<K: Domain>(
    instance: &Instance<K>,
    a: Operand<K::Elem>,
    b: Operand<K::Elem>,
) -> Vec<Requirement<K::Elem>> {
    let mut requirements = Vec::new();
    if let Some(rank) = instance.options.rank {
        let (name, module) = match instance.task {
            Task::Subset => ("B", &b),
            _ => ("A", &a),
        };
        requirements.push(rank_is(name, module, rank, "the stated rank is wrong"));
    }
    let a_in_b = |failure| require(Subset(a.clone(), b.clone()), failure);
    let b_in_a = |failure| require(Subset(b.clone(), a.clone()), failure);
    if instance.task == Task::Member {
        requirements.push(b_in_a("v is not in the row space of A"));
        if instance.options.method == Method::FullRank {
            let failure = "the method full-rank also claims that the rows of A are independent";
            requirements.push(rank_is("A", &a, a.rows(), failure));
        }
        return requirements;
    }
    requirements.push(a_in_b("A is not in the row space of B"));
    if instance.task == Task::SameRowSpace {
        requirements.push(b_in_a("B is not in the row space of A"));
    }
    requirements
}

fn of_basis<E: Coefficient>(task: Task, a: Operand<E>, basis: Operand<E>) -> Vec<Requirement<E>> {
    let independent = rank_is(
        "the claim",
        &basis,
        basis.rows(),
        "the claimed basis is not independent",
    );
    let saturated = require(
        SaturatedBasis(basis.clone()),
        "the claimed basis is not saturated",
    );
    match task {
        Task::RowBasis => vec![
            independent,
            require(
                Subset(a.clone(), basis.clone()),
                "the claim spans too little, as A is not in its row space",
            ),
            require(Subset(basis, a), "the claim is not in the row space of A"),
        ],
        Task::Saturation => {
            let rank = rank_is(
                "A",
                &a,
                basis.rows(),
                "the claim has the wrong number of rows",
            );
            vec![
                independent,
                rank,
                require(
                    RationalSubset(a, basis),
                    "A is not in the claim's rational row space",
                ),
                saturated,
            ]
        }
        Task::Kernel => {
            let least_rank = a.rows().saturating_sub(basis.rows());
            vec![
                independent,
                require(Rank("A", a, least_rank..usize::MAX), "the kernel is larger"),
                saturated,
            ]
        }
        _ => Vec::new(),
    }
}

fn require<E>(condition: Condition<E>, failure: &'static str) -> Requirement<E> {
    Requirement { condition, failure }
}

fn rank_is<E: Coefficient>(
    name: &'static str,
    of: &Operand<E>,
    rank: usize,
    failure: &'static str,
) -> Requirement<E> {
    require(
        Rank(name, of.clone(), rank..rank.saturating_add(1)),
        failure,
    )
}

impl<E: Coefficient> Condition<E> {
    /// The rows and the module, if the condition says that the former lie in the latter.
    pub fn as_subset(&self) -> Option<(Operand<E>, Operand<E>)> {
        match self {
            Subset(rows, module) => Some((rows.clone(), module.clone())),
            SaturatedBasis(basis) => Some((Operand::identity(basis.rows()), basis.transposed())),
            _ => None,
        }
    }
}
