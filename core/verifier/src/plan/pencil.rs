//! The proofs that version 3 has for xI - M: a few rows V, whose relations under M are a small
//! matrix F.
//!
//! The module of F is a quotient of a submodule of that of xI - M. If det F has degree n, the two
//! have the same dimension, so they are the same.

use super::modules::{Helpers, exactly, sized};
use super::smith::{chain, proper_links};
use super::{Flaw, ensure};
use crate::blackbox::Operand;
use crate::field::{Element, Field};
use crate::instance::{Answer, Instance, Task, polys_of};
use crate::matrix::StoredMatrix;
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{self, All, Annihilates, Presents, Product};

/// The statement that makes the answer to a problem with a pencil true.
pub(super) fn statement<K: Field>(
    instance: &Instance<K>,
    answer: &Answer<K::Elem>,
    helpers: &Helpers<K::Elem>,
) -> Result<Statement<K::Elem>, Flaw> {
    let [pencil, _] = instance.operands();
    let n = pencil.rows();
    match (instance.task, answer) {
        (Task::Minpoly, Answer::Polynomial(last)) => minimal_polynomial(pencil, last, helpers),
        (_, Answer::Polynomial(value)) => characteristic_polynomial(pencil, value, helpers),
        (_, Answer::Factors(factors)) => {
            ensure(
                instance.task == Task::Frobenius || factors.len() == n,
                || format!("xI - M has {n} invariant factors"),
            )?;
            let ones = factors
                .iter()
                .take_while(|factor| factor.len() == 1)
                .count();
            ensure(total_degree(&factors[ones..]) == n, || {
                format!("the degrees of the factors do not add up to {n}")
            })?;
            let parts = cyclic_parts(pencil, &factors[ones..], helpers)?;
            Ok(All(Protocol::SmithForm, parts))
        }
        _ => Err("the result is not of the task's kind".into()),
    }
}

/// The helpers are V, U and a lower triangular F.
pub(super) fn characteristic_polynomial<E: Element>(
    pencil: Operand<E>,
    value: &Poly<E>,
    helpers: &Helpers<E>,
) -> Result<Statement<E>, Flaw> {
    let n = pencil.rows();
    let [v, u, f] = exactly(helpers)?;
    let f = sized(f, v.rows(), v.rows())?;
    ensure(value.is_monic() && value.degree() == Some(n), || {
        format!("the characteristic polynomial is monic of degree {n}")
    })?;
    let is_triangular = (0..f.rows()).all(|i| f.support(i).next_back() == Some(i));
    ensure(is_triangular && f.degree() <= Some(n), || {
        format!("F is not lower triangular, or has a degree above {n}")
    })?;
    let diagonal = Vec::from_iter((0..f.rows()).map(|i| f.entry(i, i).into_owned()));
    let determinant = Product {
        a: Operand::product_of(&diagonal),
        b: Operand::identity(1),
        c: Operand::scalar(1, value.clone()),
    };
    let presents = presents(pencil, Operand::stored(f), [v, u])?;
    Ok(All(
        Protocol::CharacteristicPolynomial,
        vec![determinant, presents],
    ))
}

/// The helpers are a row of other factors, which may be empty, and those of [`cyclic_parts`]. The
/// parts show that `last` divides the minimal polynomial. Unless they are the whole module, it must
/// also annihilate M.
fn minimal_polynomial<E: Element>(
    pencil: Operand<E>,
    last: &Poly<E>,
    helpers: &Helpers<E>,
) -> Result<Statement<E>, Flaw> {
    let n = pencil.rows();
    let (others, helpers) = helpers
        .split_first()
        .ok_or("the other invariant factors are missing")?;
    let mut factors = polys_of(&sized(others, 1, others.cols())?);
    factors.push(last.clone());
    let dimension = total_degree(&factors);
    ensure(dimension <= n, || {
        format!("the degrees of the factors add up to more than {n}")
    })?;
    let mut parts = cyclic_parts(pencil.clone(), &factors, helpers)?;
    if dimension < n {
        parts.push(Annihilates(pencil, Operand::scalar(n, last.clone())));
    }
    Ok(All(Protocol::MinimalPolynomial, parts))
}

/// Each factor divides the next, and F is their diagonal matrix, largest first. The helpers are V,
/// U and the quotients.
fn cyclic_parts<E: Element>(
    pencil: Operand<E>,
    factors: &[Poly<E>],
    helpers: &Helpers<E>,
) -> Result<Vec<Statement<E>>, Flaw> {
    let [v, u, quotients] = exactly(helpers)?;
    ensure(factors.iter().all(|factor| factor.len() > 1), || {
        "an invariant factor is constant, and out of its place".into()
    })?;
    let count = factors.len();
    let diagonal = Operand::diagonal(count, count, factors.iter().rev().cloned().collect());
    Ok(vec![
        chain(factors, &proper_links(factors), quotients)?,
        presents(pencil, diagonal, [v, u])?,
    ])
}

fn presents<E: Element>(
    pencil: Operand<E>,
    relations: Operand<E>,
    [v, u]: [&StoredMatrix<E>; 2],
) -> Result<Statement<E>, Flaw> {
    ensure(v.is_constant() && u.is_constant(), || {
        "V or U is not constant".into()
    })?;
    Ok(Presents {
        v: Operand::stored(sized(v, relations.rows(), pencil.rows())?),
        u: Operand::stored(sized(u, pencil.rows(), relations.rows())?),
        pencil,
        relations,
    })
}

fn total_degree<E: Element>(factors: &[Poly<E>]) -> usize {
    factors.iter().filter_map(Poly::degree).sum()
}
