//! A result modulo one prime, in a form that depends on no choice, so that its images fit together.

use std::sync::Arc;

use polycert_algebra::constant::packed::{self, Factorisation};
use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::Task;
use polycert_core::field::Rational;
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::{ConstantMatrix, Matrix, PolyMatrix};
use polycert_core::poly::Poly;
use polycert_core::rational::Reduction;

use crate::opening::Opener;
use crate::opening::constant::is_linear_algebra;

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

/// The determinant of a constant matrix over a divisor of it, unless the prime is in that.
pub fn cofactor<K: Scalars>(
    a: &ConstantMatrix<Rational>,
    divisor: &Rational,
    algebra: &Algebra<K>,
) -> Option<Vec<Poly<K::Elem>>> {
    let field = &algebra.field;
    let mut reduction = Reduction::new(field);
    let reciprocal = reduction.numbers(&[divisor.reciprocal()]).ok()?[0];
    let image = reduction.constants(a).ok()?;
    let determinant =
        Factorisation::new(algebra, &packed::table_of(field, &image)).determinant(field);
    Some(vec![Poly::constant(field.mul(determinant, reciprocal))])
}

/// The quotients of successive invariant factors of xI - M, from the largest down. The k-th is in
/// the characteristic polynomial k times.
pub fn parts_by_multiplicity<K: Scalars>(opener: &mut Opener<'_, K>) -> Option<Vec<Poly<K::Elem>>> {
    let mut orders = opener.orders();
    orders.push(Poly::one());
    let quotient = |pair: &[Poly<K::Elem>]| {
        polynomial::divide_all(opener.algebra, &pair[..1], &pair[1])?.pop()
    };
    orders.windows(2).map(quotient).collect()
}

/// The first polynomial, times the square of the second, and so on.
pub fn product_of_powers<K: Scalars>(
    parts: &[Poly<Rational>],
    algebra: &Algebra<K>,
) -> Option<Vec<Poly<K::Elem>>> {
    let mut reduction = Reduction::new(&algebra.field);
    let mut factors = Vec::new();
    for (power, part) in (1..).zip(parts).filter(|(_, part)| part.len() > 1) {
        factors.extend(std::iter::repeat_n(
            Poly::new(reduction.numbers(part).ok()?),
            power,
        ));
    }
    Some(vec![polynomial::product_of_all(algebra, &factors)])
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
        (Task::Kernel, Answer::Matrix(basis))
            if instance.options.right && is_linear_algebra(instance) =>
        {
            Answer::Matrix(basis.transpose())
        }
        // Those of a constant matrix are Popov forms already.
        _ if is_linear_algebra(instance) => answer,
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
