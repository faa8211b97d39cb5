//! The statements that make a claim false, and the reason that the user is given.

use super::modules::{self, sized};
use super::normal_form::{Form, without_zero_rows};
use super::{Condition, Evidence, Flaw, Requirement, ensure, fractions};
use crate::blackbox::Operand;
use crate::field::{Coefficient, Domain, Element};
use crate::instance::{Answer, Instance, Method, Task, row_of};
use crate::matrix::StoredMatrix;
use crate::protocol::Statement::{
    self, Determinant, Member, NonMember, Product, RankAtLeast, RankAtMost, Subset,
};
use crate::reason::{Phrase, Reason};

type Disproof<E> = (Vec<Statement<E>>, Reason);

pub(super) fn disprove<E: Element>(
    requirement: &Requirement<E>,
    evidence: &Evidence<E>,
) -> Result<Disproof<E>, Flaw> {
    let (statements, detail) = match (&requirement.condition, evidence) {
        (Condition::Rank(name, matrix, allowed), Evidence::Rank(rank)) => {
            ensure(!allowed.contains(rank), || {
                "that rank agrees with the claim".into()
            })?;
            (
                vec![modules::rank(matrix, *rank)],
                format!(": {name} has rank {rank}").into(),
            )
        }
        (Condition::Unimodular(matrix), Evidence::Determinant(value)) => {
            ensure(value.degree() != Some(0), || {
                "that determinant agrees with the claim".into()
            })?;
            (
                vec![Determinant(matrix.clone(), vec![value.clone()])],
                Reason::from(": its determinant is ").then(value),
            )
        }
        (Condition::Coprime(polys), Evidence::Divisor(divisor, quotients)) => {
            ensure(divisor.degree() > Some(0), || {
                "that divisor is constant".into()
            })?;
            let divides = Product {
                a: Operand::diagonal(1, 1, vec![divisor.clone()]),
                b: Operand::stored(sized(quotients, 1, polys.len())?),
                c: Operand::stored(row_of(polys)),
            };
            (
                vec![divides],
                Reason::from(": ").then(divisor).then(" divides them all"),
            )
        }
        (Condition::RationalSubset(rows, module), Evidence::Separation(rank)) => {
            (separation(rows, module, *rank), Reason::default())
        }
        (Condition::RationalSubset(rows, module), Evidence::Annihilator(column)) => {
            let column = Operand::stored(sized(column, module.cols(), 1)?);
            let vanishes = Product {
                a: module.clone(),
                b: column.clone(),
                c: Operand::zero(module.rows(), 1),
            };
            (
                vec![vanishes, RankAtLeast(rows.times(&column), 1)],
                Reason::default(),
            )
        }
        (condition, _) => {
            let (rows, module) = condition.as_subset().ok_or_else(mismatch)?;
            let (statements, detail) = outside(&rows, &module, evidence)?;
            // The rows of an identity matrix would mean nothing to the user.
            (
                statements,
                if matches!(condition, Condition::Subset(..)) {
                    detail
                } else {
                    Reason::default()
                },
            )
        }
    };
    Ok((statements, Reason::from(requirement.failure).then(detail)))
}

/// Certifies that one of `rows` is not in the row space of `module`.
fn outside<E: Element>(
    rows: &Operand<E>,
    module: &Operand<E>,
    evidence: &Evidence<E>,
) -> Result<Disproof<E>, Flaw> {
    let row_at = |index: usize| {
        (index < rows.rows())
            .then(|| rows.slice(index..index + 1))
            .ok_or("there is no such row")
    };
    match evidence {
        Evidence::Separation(rank) => Ok((
            separation(rows, module, *rank),
            ", even over the rational functions".into(),
        )),
        Evidence::Fraction(row) => {
            ensure(module.rows() > 0, || {
                "a module without rows has no fractions".into()
            })?;
            Ok((
                vec![NonMember {
                    v: row_at(*row)?,
                    a: module.clone(),
                }],
                format!(" (row {})", row + 1).into(),
            ))
        }
        Evidence::Remainder {
            row,
            form,
            remainder,
        } => {
            let form = sized(form, form.rows(), rows.cols())?;
            let remainder = sized(remainder, 1, rows.cols())?;
            inspect_remainder(&remainder, &form)?;
            let form = Operand::stored(form);
            let v = row_at(*row)?.minus(&Operand::stored(remainder));
            let statements = vec![
                Subset(module.clone(), form.clone()),
                Member {
                    v,
                    a: form,
                    method: Method::Reduced,
                },
            ];
            Ok((statements, format!(" (row {})", row + 1).into()))
        }
        _ => Err(mismatch()),
    }
}

/// Every nonzero vector in the row space of a Popov form reaches the pivot's degree in some pivot
/// column. So one that passes lies outside it.
fn inspect_remainder<E: Element>(
    remainder: &StoredMatrix<E>,
    form: &StoredMatrix<E>,
) -> Result<(), Flaw> {
    let pivots = Form::Popov(&vec![0; form.cols()]).check(form)?;
    ensure(pivots.len() == form.rows(), || {
        "the Popov form has a zero row".into()
    })?;
    ensure(remainder.degree().is_some(), || {
        "the remainder is zero".into()
    })?;
    let is_below_pivot =
        |(i, &j): (usize, &usize)| remainder.entry_len(0, j) < form.entry_len(i, j);
    ensure(pivots.iter().enumerate().all(is_below_pivot), || {
        "the remainder is not reduced".into()
    })
}

/// Certifies that stacking `rows` on `module` raises its rank.
pub(crate) fn separation<E: Coefficient>(
    rows: &Operand<E>,
    module: &Operand<E>,
    rank: usize,
) -> Vec<Statement<E>> {
    vec![
        RankAtMost(module.clone(), rank),
        RankAtLeast(module.above(rows), rank.saturating_add(1)),
    ]
}

fn mismatch() -> Flaw {
    "the evidence does not fit the requirement".into()
}

/// Where the claim first departs from the true result. It is a flaw if it does not.
pub(crate) fn first_difference<K: Domain>(
    instance: &Instance<K>,
    claim: &Answer<K::Elem>,
    truth: &Answer<K::Elem>,
) -> Result<Reason, Flaw> {
    let task = instance.task;
    if instance.has_fraction_result() {
        return fractions::first_difference(task, claim, truth);
    }
    let (claim, truth) = claim
        .as_matrix()
        .zip(truth.as_matrix())
        .ok_or_else(mismatch)?;
    let claim = if matches!(task, Task::Hermite | Task::Popov) {
        without_zero_rows(&claim)
    } else {
        claim
    };
    if (claim.rows(), claim.cols()) != (truth.rows(), truth.cols()) {
        return Ok(difference_in_size(instance, &claim, &truth).into());
    }
    let index = claim
        .entries()
        .zip(truth.entries())
        .position(|(claimed, real)| claimed != real);
    let index = index.ok_or("the correction agrees with the claim")?;
    let row = index / claim.cols();
    let column = index % claim.cols();
    let what = match task {
        Task::Determinant => "the determinant".into(),
        Task::Charpoly => "the characteristic polynomial".into(),
        Task::Minpoly => "the minimal polynomial".into(),
        Task::Smith | Task::Frobenius => format!("factor {}", index + 1),
        _ => format!("the entry in row {}, column {}", row + 1, column + 1),
    };
    let claimed = claim.entry(row, column);
    let real = &*truth.entry(row, column);
    if claimed.len().max(real.len()) <= 1 {
        return Ok(Reason::from(format!("{what} is "))
            .then(real)
            .then(", not ")
            .then(&*claimed));
    }
    let differs = |&power: &usize| claimed.coefficient(power) != real.coefficient(power);
    let power = (0..claimed.len().max(real.len()))
        .rfind(differs)
        .unwrap_or(0);
    let truth = Reason::from(format!("{what} is ")).then(real);
    Ok(truth
        .then(", and the claim differs from it at ")
        .then(Phrase::Variable)
        .then(format!("^{power}")))
}

fn difference_in_size<K: Domain>(
    instance: &Instance<K>,
    claim: &StoredMatrix<K::Elem>,
    truth: &StoredMatrix<K::Elem>,
) -> String {
    let [claimed, real] = match instance.task {
        Task::Smith | Task::Frobenius => [claim.cols(), truth.cols()],
        _ => [claim.rows(), truth.rows()],
    };
    if instance.task == Task::Frobenius {
        format!("the number of factors is {real}, not {claimed}")
    } else if instance.quotient.is_some() {
        format!(
            "the result has {real} pivots, not {claimed}; it keeps those that are zero modulo the quotient"
        )
    } else {
        format!("A has rank {real}, not {claimed}")
    }
}
