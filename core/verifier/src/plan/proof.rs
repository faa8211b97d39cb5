//! The statements that make each task's answer true.

use super::modules::{self, Helpers, exactly, sized};
use super::normal_form::without_zero_rows;
use super::relations::relation_basis;
use super::{Flaw, Origin, blocks, constant, ensure, fractions, pencil, series, shape, smith};
use crate::blackbox::Operand;
use crate::field::{Element, Field};
use crate::instance::{Answer, Instance, Task, polys_of};
use crate::matrix::StoredMatrix;
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{
    self, All, Coprime, Determinant, Member, NonSingular, Product, RankAtLeast, RankAtMost,
    Singular, Solution, Subset,
};
use crate::wire::CONSTANT_VERSION;

pub(super) fn statements<K: Field>(
    instance: &Instance<K>,
    answer: Option<&Answer<K::Elem>>,
    origin: Origin,
    helpers: &Helpers<K::Elem>,
    with_transform: bool,
    version: u64,
) -> Result<Vec<Statement<K::Elem>>, Flaw> {
    shape::inspect(instance, answer, origin)?;
    if let Some(answer) = answer.filter(|_| instance.has_fraction_result()) {
        return Ok(vec![fractions::statement(
            instance,
            answer,
            origin,
            helpers,
            with_transform,
        )?]);
    }
    if version >= CONSTANT_VERSION && instance.task == Task::Saturated && instance.a.is_constant() {
        // Over a field, every constant matrix is.
        return exactly::<_, 0>(helpers).map(|_| Vec::new());
    }
    if let Some(answer) = answer.filter(|_| version >= CONSTANT_VERSION) {
        // A presentation has three helpers.
        if let (Task::Charpoly, Answer::Polynomial(value), 2 | 5) =
            (instance.task, answer, helpers.len())
        {
            return Ok(vec![blocks::statement(
                &instance.field,
                &instance.a,
                value,
                helpers,
            )?]);
        }
        // Without helpers, a determinant has the proof of any matrix.
        if !helpers.is_empty() && instance.has_a_pencil() {
            return Ok(vec![pencil::statement(instance, answer, helpers)?]);
        }
        if let Some(statement) = constant::statement(instance, answer, helpers, with_transform) {
            return Ok(vec![statement]);
        }
    }
    ensure(
        instance.task != Task::Smith || !instance.is_sparse(),
        || "over a field, every invariant factor of a constant matrix is 1".into(),
    )?;
    let has_helpers = matches!(
        instance.task,
        Task::Saturated
            | Task::Smith
            | Task::Minpoly
            | Task::Frobenius
            | Task::Approximant
            | Task::Completion
            | Task::Series
    );
    if !with_transform && !has_helpers && !instance.asks_for_relations() {
        exactly::<_, 0>(helpers)?;
    }
    let [a, b] = instance.operands();
    let options = &instance.options;
    let and_rank = |of: &Operand<K::Elem>, statement| match options.rank {
        Some(rank) => vec![modules::rank(of, rank), statement],
        None => vec![statement],
    };
    Ok(match (instance.task, answer) {
        (Task::Singular, None) => vec![Singular(a)],
        (Task::NonSingular, None) => vec![NonSingular(a)],
        (Task::Rank, Some(Answer::Integer(rank))) => vec![modules::rank(&a, *rank)],
        (Task::RankAtLeast, Some(Answer::Integer(rank))) => vec![RankAtLeast(a, *rank)],
        (Task::RankAtMost, Some(Answer::Integer(rank))) => vec![RankAtMost(a, *rank)],
        (Task::Determinant | Task::Charpoly, Some(Answer::Polynomial(value))) => {
            vec![Determinant(a, vec![value.clone()])]
        }
        (Task::Minpoly, Some(Answer::Polynomial(last))) => {
            vec![minimal_polynomial(a, last, helpers)?]
        }
        (Task::Frobenius, Some(Answer::Factors(proper))) => {
            let mut factors = vec![Poly::one(); a.rows() - proper.len()];
            factors.extend_from_slice(proper);
            vec![smith::smith_form(&a, &factors, helpers)?]
        }
        (Task::Solve, Some(Answer::Solution(v, denominator))) => {
            solution(a, v, denominator, b, origin)
        }
        (Task::Coprime, None) => vec![Coprime(polys_of(&instance.a))],
        (Task::Member, None) => {
            let member = Member {
                v: b,
                a: a.clone(),
                method: options.method,
            };
            and_rank(&a, member)
        }
        (Task::Subset, None) => and_rank(&b, Subset(a, b.clone())),
        (Task::SameRowSpace, None) => and_rank(&a, modules::same_row_space(&a, &b)),
        (Task::Saturated, None) if helpers.is_empty() => vec![modules::saturated_basis(&wide(&a))],
        (Task::Saturated, None) => {
            let basis = helper_basis(&a, helpers)?;
            let parts = vec![modules::saturation_basis(&a, &basis), Subset(basis, a)];
            vec![All(Protocol::Saturated, parts)]
        }
        (Task::Completable, None) => vec![All(
            Protocol::Completable,
            vec![modules::saturated_basis(&a)],
        )],
        (Task::Smith, Some(Answer::Factors(factors))) if with_transform => {
            vec![smith::with_transforms(&a, factors, helpers)?]
        }
        (Task::Smith, Some(Answer::Factors(factors))) => {
            vec![smith::smith_form(&a, factors, helpers)?]
        }
        (_, Some(Answer::Matrix(basis))) if instance.asks_for_relations() => {
            vec![relation_basis(instance, basis, helpers)?]
        }
        (_, Some(Answer::Matrix(matrix))) => {
            of_matrix(instance, a, matrix, origin, helpers, with_transform)?
        }
        _ => return Err(wrong_kind()),
    })
}

/// A computed solution is promised to be in lowest terms.
fn solution<E: Element>(
    a: Operand<E>,
    v: &StoredMatrix<E>,
    denominator: &Poly<E>,
    b: Operand<E>,
    origin: Origin,
) -> Vec<Statement<E>> {
    let mut statements = vec![Solution {
        a,
        v: Operand::stored(v.clone()),
        denominator: denominator.clone(),
        b,
    }];
    if origin == Origin::Prover {
        let mut polys = vec![denominator.clone()];
        v.for_each_nonzero(|_, _, entry| polys.push(Poly::new(entry.to_vec())));
        statements.push(Coprime(polys));
    }
    statements
}

/// The first helper is the row of the other invariant factors, and those of a Smith form follow.
fn minimal_polynomial<E: Element>(
    pencil: Operand<E>,
    last: &Poly<E>,
    helpers: &Helpers<E>,
) -> Result<Statement<E>, Flaw> {
    if pencil.rows() == 0 {
        return exactly::<_, 0>(helpers).map(|_| Determinant(pencil, vec![last.clone()]));
    }
    let (others, helpers) = helpers
        .split_first()
        .ok_or("the other invariant factors are missing")?;
    let mut factors = polys_of(&sized(others, 1, pencil.rows() - 1)?);
    factors.push(last.clone());
    ensure(factors.iter().all(Poly::is_monic), || {
        "an invariant factor is not monic".into()
    })?;
    smith::smith_form(&pencil, &factors, helpers)
}

/// The tasks whose answer is a matrix.
fn of_matrix<K: Field>(
    instance: &Instance<K>,
    a: Operand<K::Elem>,
    matrix: &StoredMatrix<K::Elem>,
    origin: Origin,
    helpers: &Helpers<K::Elem>,
    with_transform: bool,
) -> Result<Vec<Statement<K::Elem>>, Flaw> {
    let task = instance.task;
    let options = &instance.options;
    let is_form = matches!(task, Task::Hermite | Task::Popov);
    let answer = Operand::stored(if is_form {
        without_zero_rows(matrix)
    } else {
        matrix.clone()
    });
    // A computed basis is promised to be reduced.
    let reduced = || (origin == Origin::Prover).then(|| reduced_basis(matrix, options.right));
    let and_reduced = |basis| [basis].into_iter().chain(reduced()).collect();
    let same_row_space = || modules::same_row_space(&a, &answer);
    let mut statements = match task {
        Task::Product => {
            vec![Product {
                a: a.clone(),
                b: Operand::stored(instance.b.clone()),
                c: answer.clone(),
            }]
        }
        Task::Inverse => vec![Product {
            a: a.clone(),
            b: answer.clone(),
            c: Operand::identity(a.rows()),
        }],
        Task::RowBasis => {
            let independent =
                reduced().unwrap_or_else(|| RankAtLeast(answer.clone(), answer.rows()));
            vec![All(Protocol::RowBasis, vec![same_row_space(), independent])]
        }
        Task::Saturation => and_reduced(modules::saturation_basis(&a, &answer)),
        Task::Kernel if options.right => {
            and_reduced(modules::kernel_basis(&a.transposed(), &answer.transposed()))
        }
        Task::Kernel => and_reduced(modules::kernel_basis(&a, &answer)),
        // The shape of a normal form already shows that its rows are independent.
        Task::Hermite => vec![All(Protocol::HermiteForm, vec![same_row_space()])],
        Task::Popov => vec![All(Protocol::PopovForm, vec![same_row_space()])],
        Task::Approximant => vec![approximant_basis(instance, matrix, helpers)?],
        Task::Completion => {
            let [determinant] = exactly(helpers)?;
            let unimodular = modules::unimodular(a.above(&answer), determinant)?;
            vec![All(Protocol::Completion, vec![unimodular])]
        }
        Task::Series => vec![series::statement(instance, answer.clone(), helpers)?],
        Task::Remainder => vec![modules::remainder(&a, &instance.b, &answer)],
        _ => return Err(wrong_kind()),
    };
    if with_transform {
        statements.push(modules::transform(&a, &answer, helpers)?);
    }
    Ok(statements)
}

fn reduced_basis<E: Element>(basis: &StoredMatrix<E>, is_in_columns: bool) -> Statement<E> {
    if basis.is_constant() {
        // It is its own leading matrix.
        let basis = Operand::stored(basis.clone());
        return modules::independent(if is_in_columns {
            basis.transposed()
        } else {
            basis
        });
    }
    let basis = basis.polynomials();
    let leading = if is_in_columns {
        basis.column_leading_matrix().transpose()
    } else {
        basis.leading_matrix(&vec![0; basis.cols()])
    };
    modules::reduced(&leading)
}

pub(super) fn approximant_basis<K: Field>(
    instance: &Instance<K>,
    basis: &StoredMatrix<K::Elem>,
    helpers: &Helpers<K::Elem>,
) -> Result<Statement<K::Elem>, Flaw> {
    let a = Operand::stored(instance.a.clone());
    let options = &instance.options;
    modules::approximant_basis(
        &a,
        options.order.unwrap_or(0),
        &options.shift_or_zero(a.rows()),
        basis,
        helpers,
    )
}

/// A, or its transpose if that has fewer rows. One is saturated exactly when the other is.
pub(super) fn wide<E: Element>(a: &Operand<E>) -> Operand<E> {
    if a.rows() <= a.cols() {
        a.clone()
    } else {
        a.transposed()
    }
}

/// The one helper of `saturated`: what the prover says is a basis of the saturation of A.
pub(super) fn helper_basis<E: Element>(
    a: &Operand<E>,
    helpers: &Helpers<E>,
) -> Result<Operand<E>, Flaw> {
    let [basis] = exactly(helpers)?;
    Ok(Operand::stored(sized(
        basis,
        basis.rows().min(a.sizes().max_rank()),
        a.cols(),
    )?))
}

fn wrong_kind() -> Flaw {
    "the result is not of the task's kind".into()
}
