//! What the verifier can see to be wrong with an answer without a prover.

use super::normal_form::Form;
use super::{Flaw, Origin, ensure, fractions};
use crate::blackbox::Shape;
use crate::field::{Coefficient, Domain};
use crate::instance::{Answer, Instance, Options, Task};
use crate::matrix::StoredMatrix;
use crate::poly::Poly;

/// Fails if the user's claim is false on its face.
pub fn inspect_claim<K: Domain>(instance: &Instance<K>) -> Result<(), Flaw> {
    inspect(instance, instance.claim.as_ref(), Origin::User)
}

/// Fails if the prover's result is not what is promised of one, on its face.
pub(crate) fn inspect_result<K: Domain>(
    instance: &Instance<K>,
    result: &Answer<K::Elem>,
) -> Result<(), Flaw> {
    inspect(instance, Some(result), Origin::Prover)
}

pub(super) fn inspect<K: Domain>(
    instance: &Instance<K>,
    answer: Option<&Answer<K::Elem>>,
    origin: Origin,
) -> Result<(), Flaw> {
    inspect_dimensions(instance, answer, origin)?;
    let Some(answer) = answer else { return Ok(()) };
    let m = instance.a.rows();
    let n = instance.a.cols();
    let options = &instance.options;
    match (instance.task, answer) {
        _ if instance.has_fraction_result() => fractions::inspect(instance, answer, origin),
        (Task::Series, Answer::Matrix(terms)) => {
            ensure(terms.degree() < Some(options.terms()), || {
                format!(
                    "the terms are divided by the first one's power, so their degree is below the order, {}",
                    options.terms()
                )
            })
        }
        (_, Answer::Solution(_, denominator)) => {
            ensure(origin == Origin::User || denominator.is_monic(), || {
                "the denominator is not monic".into()
            })
        }
        (Task::Minpoly, Answer::Polynomial(last)) => {
            ensure(last.is_monic(), || "a minimal polynomial is monic".into())
        }
        (Task::Frobenius, Answer::Factors(factors)) => {
            proper_factors(factors, n)?;
            monic_factors(factors, instance.largest_rank())
        }
        (_, Answer::Factors(factors)) => monic_factors(factors, instance.largest_rank()),
        (_, Answer::Matrix(basis)) if instance.asks_for_relations() => {
            let transposed = options.right.then(|| basis.transpose());
            relation_basis(transposed.as_ref().unwrap_or(basis), options)
        }
        (Task::Hermite, Answer::Matrix(form)) => {
            normal_form(Form::hermite(options.lower), form, origin)
        }
        (Task::Popov, Answer::Matrix(form)) => {
            normal_form(Form::Popov(&options.shift_or_zero(n)), form, origin)
        }
        (Task::Approximant, Answer::Matrix(basis)) => {
            ensure(basis.rows() == m, || {
                format!("an approximant basis has {m} rows, not {}", basis.rows())
            })?;
            determinant_degree(basis, &options.shift_or_zero(m)).map(drop)
        }
        (Task::Remainder, Answer::Matrix(remainder)) => below_divisor(remainder, &instance.b),
        _ => Ok(()),
    }
}

/// The part that is the same over ZZ.
pub(crate) fn inspect_dimensions<K: Domain>(
    instance: &Instance<K>,
    answer: Option<&Answer<K::Elem>>,
    origin: Origin,
) -> Result<(), Flaw> {
    let m = instance.a.rows();
    let n = instance.a.cols();
    ensure(
        m < n || !matches!(instance.task, Task::Completable | Task::Completion),
        || format!("A is {m}x{n}, and only a matrix with fewer rows than columns can be completed"),
    )?;
    let Some(answer) = answer else { return Ok(()) };
    instance
        .validate_answer(answer)
        .map_err(|cause| format!("the result {cause}"))?;
    match (instance.task, answer) {
        (_, Answer::Solution(_, denominator)) => {
            ensure(!denominator.is_zero(), || "the denominator is zero".into())
        }
        (Task::Hermite | Task::Popov, Answer::Matrix(form)) if origin == Origin::Prover => {
            at_most(form.rows(), instance.largest_rank())
        }
        (Task::RowBasis | Task::Saturation, Answer::Matrix(basis)) => {
            at_most(basis.rows(), m.min(n))
        }
        _ if instance.asks_for_relations() => Ok(()),
        (Task::Kernel, Answer::Matrix(basis)) if instance.options.right => at_most(basis.cols(), n),
        (Task::Kernel, Answer::Matrix(basis)) => at_most(basis.rows(), m),
        _ => Ok(()),
    }
}

pub(crate) fn at_most(count: usize, bound: usize) -> Result<(), Flaw> {
    ensure(count <= bound, || {
        format!("the rank is at most {bound}, so it cannot be {count}")
    })
}

fn proper_factors<E: Coefficient>(factors: &[Poly<E>], size: usize) -> Result<(), Flaw> {
    ensure(factors.len() <= size, || {
        format!("there are at most {size} factors, not {}", factors.len())
    })?;
    let has_constant = factors.iter().any(|factor| factor.len() <= 1);
    ensure(!has_constant, || {
        "a factor is constant; leave out the ones".into()
    })
}

fn monic_factors<E: Coefficient>(factors: &[Poly<E>], largest_rank: usize) -> Result<(), Flaw> {
    at_most(factors.len(), largest_rank)?;
    for (number, factor) in (1..).zip(factors) {
        ensure(factor.is_monic(), || {
            format!("factor {number} is not monic; list only the nonzero factors, made monic")
        })?;
    }
    Ok(())
}

fn below_divisor<E: Coefficient>(
    remainder: &StoredMatrix<E>,
    divisor: &StoredMatrix<E>,
) -> Result<(), Flaw> {
    let [lengths, bounds] =
        [remainder, divisor].map(|matrix| matrix.polynomials().column_lengths());
    for (number, (len, bound)) in (1..).zip(lengths.into_iter().zip(bounds)) {
        ensure(len < bound, || {
            format!("column {number} is not of lower degree than that of B")
        })?;
    }
    Ok(())
}

fn relation_basis<E: Coefficient>(basis: &StoredMatrix<E>, options: &Options) -> Result<(), Flaw> {
    let size = basis.cols();
    let is_whole = basis.rows() == size && basis.nonzero_rows().len() == size;
    ensure(is_whole, || {
        format!("a basis of the relations has exactly {size} vectors, and none is zero")
    })?;
    Form::Popov(&options.shift_or_zero(size))
        .check(basis)
        .map(drop)
        .map_err(|flaw| format!("relations are given by their Popov form, but {flaw}"))
}

fn normal_form<E: Coefficient>(
    form: Form<'_>,
    matrix: &StoredMatrix<E>,
    origin: Origin,
) -> Result<(), Flaw> {
    let pivots = form.check(matrix).map_err(|flaw| {
        if origin == Origin::Prover {
            return flaw;
        }
        match form.hint(matrix) {
            Some(hint) => format!("{flaw}; {hint}"),
            _ => flaw,
        }
    })?;
    ensure(
        origin == Origin::User || pivots.len() == matrix.rows(),
        || "the result has a zero row".into(),
    )
}

/// The degree that the determinant of a square matrix has if the matrix is reduced for the shift.
pub(super) fn determinant_degree<E: Coefficient>(
    matrix: &StoredMatrix<E>,
    shift: &[i64],
) -> Result<usize, Flaw> {
    let entries = matrix.polynomials();
    let excess = |i: usize| Some(i128::from(entries.row_pivot(i, shift)?.0 - shift[i]));
    let degree = (0..matrix.rows()).map(excess).sum::<Option<i128>>();
    let possible =
        degree.filter(|degree| (0..=Shape::of(matrix).minor_cap.into()).contains(degree));
    possible
        .map(|degree| degree as usize)
        .ok_or_else(|| "the basis is not reduced for the shift".into())
}
