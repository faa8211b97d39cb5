//! A result modulo one prime, in a form that depends on no choice, so that its images fit together.

use std::sync::Arc;

use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::Task;
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::{Matrix, PolyMatrix};

use crate::opening::Opener;

/// The result as a matrix, with a right kernel in rows, and then any transforms. Empty if there is
/// no result.
pub fn result<K: Scalars>(
    opener: &Opener<'_, K>,
    with_transforms: bool,
) -> Vec<PolyMatrix<K::Elem>> {
    let Some(answer) = opener.compute() else {
        return Vec::new();
    };
    let answer = canonical(opener.instance, opener.algebra, answer);
    let transforms = if with_transforms {
        opener.transforms(&answer)
    } else {
        Vec::new()
    };
    let matrix = match answer {
        // A rank is carried by the dimensions.
        Answer::Integer(rank) => Matrix::zero(rank, 0),
        _ => answer
            .as_matrix()
            .map(|matrix| Arc::unwrap_or_clone(matrix.polynomials()))
            .unwrap_or_default(),
    };
    [matrix]
        .into_iter()
        .chain(
            transforms
                .iter()
                .map(|transform| Arc::unwrap_or_clone(transform.polynomials())),
        )
        .collect()
}

fn canonical<K: Scalars>(
    instance: &Instance<K>,
    algebra: &Algebra<K>,
    answer: Answer<K::Elem>,
) -> Answer<K::Elem> {
    let popov = |basis: PolyMatrix<K::Elem>| {
        let shift = instance.options.shift_or_zero(basis.cols());
        Answer::matrix(polynomial::popov(algebra, basis, &shift).matrix)
    };
    match (instance.task, &answer) {
        (Task::Kernel, Answer::Matrix(basis)) if instance.options.right => {
            popov(basis.polynomials().transpose())
        }
        (
            Task::RowBasis | Task::Saturation | Task::Kernel | Task::Approximant,
            Answer::Matrix(basis),
        ) => popov(Arc::unwrap_or_clone(basis.polynomials())),
        _ => answer,
    }
}
