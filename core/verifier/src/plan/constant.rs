//! The shorter proofs that version 3 has for constant matrices.

use super::modules::{self, Helpers};
use crate::blackbox::Operand;
use crate::field::{Coefficient, Element, Field};
use crate::instance::{Answer, Instance, Task};
use crate::matrix::StoredMatrix;
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{self, All, NonSingular, Product, RankAtLeast, Solution};

/// The statement that makes the answer true, if the answer is as a constant matrix has it.
pub(super) fn statement<K: Field>(
    instance: &Instance<K>,
    answer: &Answer<K::Elem>,
    helpers: &Helpers<K::Elem>,
    with_transform: bool,
) -> Option<Statement<K::Elem>> {
    if !instance.a.is_constant() || instance.quotient.is_some() || !helpers.is_empty() {
        return None;
    }
    let [a, b] = instance.operands();
    let is_one = |poly: &Poly<K::Elem>| *poly == Poly::one();
    match (instance.task, answer) {
        // Over GF(2), the only nonzero constant is 1.
        (Task::Determinant, Answer::Polynomial(value))
            if is_one(value) && instance.field.bits() == 1 =>
        {
            Some(NonSingular(a))
        }
        // With this denominator, it is in lowest terms.
        (Task::Solve, Answer::Solution(v, denominator)) if is_one(denominator) => Some(Solution {
            a,
            v: Operand::stored(v.clone()),
            denominator: Poly::one(),
            b,
        }),
        (Task::Smith, Answer::Factors(factors))
            if factors.iter().all(is_one) && !with_transform =>
        {
            Some(All(
                Protocol::SmithForm,
                vec![modules::rank(&a, factors.len())],
            ))
        }
        (Task::Kernel, Answer::Matrix(basis)) if is_staircase(basis, instance.options.right) => {
            let basis = Operand::stored(basis.clone());
            Some(match instance.options.right {
                true => kernel_basis(a.transposed(), basis.transposed()),
                false => kernel_basis(a, basis),
            })
        }
        _ => None,
    }
}

/// Whether a basis is constant, and each vector has its last nonzero entry further on than the one
/// before. Then it is independent, and so saturated and reduced.
fn is_staircase<E: Coefficient>(basis: &StoredMatrix<E>, is_in_columns: bool) -> bool {
    let count = if is_in_columns {
        basis.cols()
    } else {
        basis.rows()
    };
    let mut ends = vec![None; count];
    basis.for_each_nonzero(|i, j, _| match is_in_columns {
        true => ends[j] = Some(i),
        false => ends[i] = Some(j),
    });
    basis.is_constant() && !ends.contains(&None) && ends.is_sorted_by(|one, next| one < next)
}

/// For a basis that is known to be saturated, and has no more rows than `a`.
fn kernel_basis<E: Element>(a: Operand<E>, basis: Operand<E>) -> Statement<E> {
    let rank = a.rows() - basis.rows();
    let annihilates = Product {
        c: Operand::zero(basis.rows(), a.cols()),
        a: basis,
        b: a.clone(),
    };
    All(
        Protocol::KernelBasis,
        vec![annihilates, RankAtLeast(a, rank)],
    )
}
