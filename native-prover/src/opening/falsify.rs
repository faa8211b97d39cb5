//! The lies of `serve --dishonest`: small ones, which keep the shape that the verifier expects.

use std::sync::Arc;

use polycert_core::Task;
use polycert_core::field::Domain;
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::{ConstantMatrix, Matrix};
use polycert_core::poly::Poly;

/// A result for a problem that has none.
pub fn invent<K: Domain>(instance: &Instance<K>) -> Answer<K::Elem> {
    let a = &instance.a;
    match instance.task {
        Task::Inverse if instance.has_fraction_result() => {
            Answer::Solution(ConstantMatrix::zero(a.rows(), a.cols()).into(), Poly::one())
        }
        Task::Series => Answer::matrix(ConstantMatrix::zero(a.cols(), instance.b.cols())),
        Task::Solve => Answer::Solution(
            ConstantMatrix::zero(a.cols(), instance.b.cols()).into(),
            Poly::one(),
        ),
        Task::Relations => Answer::matrix(Matrix::identity(a.rows())),
        Task::Completion => Answer::matrix(ConstantMatrix::zero(
            a.cols().saturating_sub(a.rows()),
            a.cols(),
        )),
        _ => Answer::matrix(ConstantMatrix::zero(a.rows(), a.cols())),
    }
}

/// Moves a rank by one, or adds one to the longest polynomial.
pub fn alter<K: Domain>(
    instance: &Instance<K>,
    result: Answer<K::Elem>,
    increment: impl Fn(K::Elem) -> K::Elem,
) -> Answer<K::Elem> {
    let Some(matrix) = result.as_matrix() else {
        return Answer::Integer(if let Answer::Integer(rank @ 1..) = result {
            rank - 1
        } else {
            1
        });
    };
    let mut matrix = Arc::unwrap_or_clone(matrix.polynomials());
    // The last row holds the denominator, and is left alone.
    let spared = if matches!(result, Answer::Solution(..)) && matrix.cols() > 1 {
        matrix.cols()
    } else {
        0
    };
    if let Some(longest) = matrix
        .entries_mut()
        .iter_mut()
        .rev()
        .skip(spared)
        .max_by_key(|entry| entry.len())
    {
        *longest = [increment(longest.coefficient(0))]
            .into_iter()
            .chain(longest.iter().skip(1).cloned())
            .collect();
    }
    instance.answer_from(matrix.into()).unwrap_or(result)
}
