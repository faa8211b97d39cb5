//! The three proofs of a Smith form: a short one, one that sends V, and one that shows both
//! transforms.

use super::modules::{Helpers, exactly, same_row_space, sized, unimodular, unit};
use super::{Flaw, ensure};
use crate::blackbox::Operand;
use crate::field::{Coefficient, Element};
use crate::matrix::{PolyMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{self, All, Determinant, Product, Subset};

/// The factors are monic, and no more than the rank allows. The helpers are V or B, a constant, and
/// the quotients of successive factors. B has fewer rows than V.
pub(super) fn smith_form<E: Element>(
    a: &Operand<E>,
    factors: &[Poly<E>],
    helpers: &Helpers<E>,
) -> Result<Statement<E>, Flaw> {
    let [matrix, constant, quotients] = exactly(helpers)?;
    if matrix.rows() < a.cols() {
        return short_proof(a, factors, [matrix, constant, quotients]);
    }
    let v = Operand::stored(sized(matrix, a.cols(), a.cols())?);
    let diagonal = Operand::diagonal(factors.len(), a.cols(), factors.to_vec());
    let equivalent = same_row_space(&a.times(&v), &diagonal);
    Ok(All(
        Protocol::SmithForm,
        vec![
            chain(factors, &all_links(factors), quotients)?,
            equivalent,
            unimodular(v, constant)?,
        ],
    ))
}

/// The helpers are U, V, their determinants, and the quotients.
pub(super) fn with_transforms<E: Element>(
    a: &Operand<E>,
    factors: &[Poly<E>],
    helpers: &Helpers<E>,
) -> Result<Statement<E>, Flaw> {
    let [u, v, u_determinant, v_determinant, quotients] = exactly(helpers)?;
    let u = Operand::stored(sized(u, a.rows(), a.rows())?);
    let v = Operand::stored(sized(v, a.cols(), a.cols())?);
    let diagonal = Operand::diagonal(a.rows(), a.cols(), factors.to_vec());
    let parts = vec![
        chain(factors, &all_links(factors), quotients)?,
        Product {
            a: u.times(a),
            b: v.clone(),
            c: diagonal,
        },
        unimodular(u, u_determinant)?,
        unimodular(v, v_determinant)?,
    ];
    Ok(All(Protocol::SmithForm, parts))
}

/// Adding j rows moves the invariant factors by at most j places. So if s * I lies in the row space
/// of A above j rows, the true factor that is j from the end divides s. The determinant leaves no
/// room for less.
fn short_proof<E: Element>(
    a: &Operand<E>,
    factors: &[Poly<E>],
    [b, constant, quotients]: [&StoredMatrix<E>; 3],
) -> Result<Statement<E>, Flaw> {
    let n = a.cols();
    ensure(a.rows() == n && factors.len() == n, || {
        "the short proof is for a square, nonsingular matrix".into()
    })?;
    let b = Operand::stored(sized(b, rows_of_b(factors), n)?);
    let determinant = [Poly::constant(unit(constant)?)]
        .into_iter()
        .chain(factors.iter().cloned());
    let (multiples, stacks): (Vec<_>, _) = tested_positions(factors)
        .into_iter()
        .map(|i| {
            (
                Operand::scalar(n, factors[i].clone()),
                a.above(&b.slice(0..n - 1 - i)),
            )
        })
        .unzip();
    // One subset of block diagonal matrices runs them all in the round trips of one.
    let subsets = (!multiples.is_empty())
        .then(|| Subset(Operand::blocks(multiples), Operand::blocks(stacks)));
    let first = [
        chain(factors, &proper_links(factors), quotients)?,
        Determinant(a.clone(), determinant.collect()),
    ];
    Ok(All(
        Protocol::SmithForm,
        first.into_iter().chain(subsets).collect(),
    ))
}

/// How many factors differ from the first.
pub fn rows_of_b<E: Coefficient>(factors: &[Poly<E>]) -> usize {
    factors
        .iter()
        .skip_while(|&factor| *factor == factors[0])
        .count()
}

/// The last position of each distinct factor. After nothing but ones, the determinant settles the
/// last.
pub fn tested_positions<E: Coefficient>(factors: &[Poly<E>]) -> Vec<usize> {
    let is_tested = |&i: &usize| match factors.get(i + 1) {
        Some(next) => *next != factors[i],
        None => factors[..i].iter().any(|factor| factor.len() > 1),
    };
    (0..factors.len()).filter(is_tested).collect()
}

/// The positions of the factors that have a next one.
pub fn all_links<E>(factors: &[Poly<E>]) -> Vec<usize> {
    (0..factors.len().saturating_sub(1)).collect()
}

/// Those that are neither 1 nor the same as the next, and so need a quotient.
pub fn proper_links<E: Coefficient>(factors: &[Poly<E>]) -> Vec<usize> {
    all_links(factors)
        .into_iter()
        .filter(|&i| factors[i].len() > 1 && factors[i] != factors[i + 1])
        .collect()
}

/// At each link, the factor divides the next.
pub(crate) fn chain<E: Coefficient>(
    factors: &[Poly<E>],
    links: &[usize],
    quotients: &StoredMatrix<E>,
) -> Result<Statement<E>, Flaw> {
    let at = |offset: usize| links.iter().map(|&i| factors[i + offset].clone()).collect();
    Ok(Product {
        a: Operand::stored(sized(quotients, 1, links.len())?),
        b: Operand::diagonal(links.len(), links.len(), at(0)),
        c: Operand::stored(PolyMatrix::row_vector(at(1))),
    })
}
