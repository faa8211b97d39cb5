//! Answers over K(x). A is N/d and a second input is M/e, so each identity is multiplied through by
//! its denominators. Only a computed result is promised to be in lowest terms.

use super::modules::{Helpers, exactly, sized};
use super::{Flaw, Origin, at_most, echelon, ensure, proof};
use crate::blackbox::Operand;
use crate::field::{Coefficient, Domain, Field};
use crate::instance::{Answer, Instance, Task, polys_of};
use crate::matrix::{PolyMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{self, All, Coprime, Product, RankAtLeast, Solution};
use crate::reason::Reason;
use crate::wire::CONSTANT_VERSION;

/// The numerators and the denominators of a determinant, or of the factors of a Smith-McMillan form.
pub fn listed<E: Coefficient>(answer: &Answer<E>) -> [Vec<Poly<E>>; 2] {
    let mut numerators = polys_of(&answer.as_matrix().unwrap_or_default());
    let denominators = numerators.split_off(numerators.len() / 2);
    [numerators, denominators]
}

/// What can be seen without a prover, once the dimensions are right.
pub(super) fn inspect<K: Domain>(
    instance: &Instance<K>,
    answer: &Answer<K::Elem>,
    origin: Origin,
) -> Result<(), Flaw> {
    let Answer::Solution(numerators, denominator) = answer else {
        return inspect_factors(listed(answer), instance.largest_rank());
    };
    ensure(origin == Origin::User || denominator.is_monic(), || {
        "the denominator is not monic".into()
    })?;
    if instance.task == Task::Echelon {
        let rank = echelon::pivot_columns(numerators, denominator)?.len();
        ensure(origin == Origin::User || rank == numerators.rows(), || {
            "the result has a zero row".into()
        })?;
    }
    Ok(())
}

fn inspect_factors<E: Coefficient>(
    [numerators, denominators]: [Vec<Poly<E>>; 2],
    largest_rank: usize,
) -> Result<(), Flaw> {
    at_most(numerators.len(), largest_rank)?;
    for (index, (numerator, denominator)) in numerators.iter().zip(&denominators).enumerate() {
        ensure(numerator.is_monic() && denominator.is_monic(), || {
            format!(
                "factor {} is not monic; list only the nonzero factors, made monic above and below",
                index + 1
            )
        })?;
    }
    Ok(())
}

/// The statement that makes an answer true, once it has been inspected.
pub(super) fn statement<K: Field>(
    instance: &Instance<K>,
    answer: &Answer<K::Elem>,
    origin: Origin,
    helpers: &Helpers<K::Elem>,
    with_transform: bool,
) -> Result<Statement<K::Elem>, Flaw> {
    let mut parts = match answer {
        Answer::Solution(numerators, denominator) if instance.task != Task::Determinant => {
            exactly::<_, 0>(helpers)?;
            vec![of_matrix(instance, numerators, denominator)?]
        }
        _ => of_list(instance, listed(answer), helpers, with_transform)?,
    };
    if origin == Origin::Prover {
        parts.extend(lowest_terms(answer));
    }
    Ok(All(Protocol::Fractions, parts))
}

fn of_matrix<K: Domain>(
    instance: &Instance<K>,
    numerators: &StoredMatrix<K::Elem>,
    denominator: &Poly<K::Elem>,
) -> Result<Statement<K::Elem>, Flaw> {
    let [n, m] = instance.operands();
    let [d, e] = &instance.denominators;
    let answer = Operand::stored(numerators.clone());
    Ok(match instance.task {
        Task::Product => Product {
            a: n,
            b: m.scaled(denominator),
            c: answer.scaled(d).scaled(e),
        },
        Task::Solve => Solution {
            a: n.scaled(e),
            v: answer,
            denominator: denominator.clone(),
            b: m.scaled(d),
        },
        Task::Inverse => Product {
            c: Operand::scalar(n.rows(), d.clone()).scaled(denominator),
            a: n,
            b: answer,
        },
        _ => echelon::statement(n, numerators, denominator)?,
    })
}

/// The last helper is the determinant of N or the row of its invariant factors, and the others prove
/// that. Each of its entries is a fraction of the answer times d, or times d^n for a determinant.
fn of_list<K: Field>(
    instance: &Instance<K>,
    [numerators, denominators]: [Vec<Poly<K::Elem>>; 2],
    helpers: &Helpers<K::Elem>,
    with_transform: bool,
) -> Result<Vec<Statement<K::Elem>>, Flaw> {
    let count = numerators.len();
    let (of_n, helpers) = helpers
        .split_last()
        .ok_or("the result for the numerators is missing")?;
    let of_n = sized(of_n, 1, count)?;
    let plain = instance.of_numerators();
    let plain_answer = Answer::from_matrix(plain.task.answer(), of_n.clone())
        .map_err(|error| error.to_string())?;
    let mut parts = proof::statements(
        &plain,
        Some(&plain_answer),
        Origin::Prover,
        helpers,
        with_transform,
        CONSTANT_VERSION,
    )?;

    let power = if instance.task == Task::Determinant {
        instance.a.rows()
    } else {
        1
    };
    let cleared = Operand::product_of(&vec![instance.denominators[0].clone(); power]);
    parts.push(Product {
        a: Operand::stored(of_n),
        b: Operand::diagonal(count, count, denominators),
        c: cleared.times(&row(numerators)),
    });
    Ok(parts)
}

/// The prover speaks first in CoPrime, and its challenge is secret. So these share a round trip.
fn lowest_terms<E: Coefficient>(answer: &Answer<E>) -> Vec<Statement<E>> {
    let mut families = Vec::new();
    match answer {
        Answer::Solution(_, denominator) if denominator.is_one() => {}
        Answer::Solution(numerators, denominator) => {
            let mut family = vec![denominator.clone()];
            numerators.for_each_nonzero(|_, _, entry| family.push(Poly::new(entry.to_vec())));
            families.push(family);
        }
        _ => {
            let [numerators, denominators] = listed(answer);
            let pairs = denominators.into_iter().zip(numerators);
            families.extend(pairs.map(|(denominator, numerator)| vec![denominator, numerator]));
            families.dedup();
        }
    }
    families.into_iter().map(Coprime).collect()
}

/// A claim need not be in lowest terms, so it differs from the truth only if their cross products do.
pub(super) fn differs<E: Coefficient>(
    claim: &Answer<E>,
    truth: &Answer<E>,
) -> Option<Statement<E>> {
    let [claimed_above, claimed_below] = listed(claim);
    let [true_above, true_below] = listed(truth);
    let count = true_above.len();
    if claimed_above.len() != count {
        return None;
    }
    let cross = |above, below| row(above).times(&Operand::diagonal(count, count, below));
    let difference = cross(claimed_above, true_below).minus(&cross(true_above, claimed_below));
    Some(RankAtLeast(difference, 1))
}

/// The first true fraction that the claim writes otherwise.
pub(super) fn first_difference<E: Coefficient>(
    task: Task,
    claim: &Answer<E>,
    truth: &Answer<E>,
) -> Result<Reason, Flaw> {
    let [claimed_above, claimed_below] = listed(claim);
    let [above, below] = listed(truth);
    if claimed_above.len() != above.len() {
        return Ok(format!("A has rank {}, not {}", above.len(), claimed_above.len()).into());
    }
    let index = (0..above.len())
        .find(|&i| claimed_above[i] != above[i] || claimed_below[i] != below[i])
        .ok_or("the correction agrees with the claim")?;
    let subject = Reason::from(match task {
        Task::Determinant => "the determinant is ".into(),
        _ => format!("factor {} is ", index + 1),
    });
    Ok(match below[index].len() {
        1 => subject.then(&above[index]),
        _ => subject
            .then("(")
            .then(&above[index])
            .then(")/(")
            .then(&below[index])
            .then(")"),
    })
}

fn row<E: Coefficient>(polys: Vec<Poly<E>>) -> Operand<E> {
    Operand::stored(PolyMatrix::row_vector(polys))
}
