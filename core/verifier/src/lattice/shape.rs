//! What the verifier can see to be wrong with an answer over ZZ, without a prover.

use super::Integers;
use super::planner::is_positive;
use crate::field::{Rational, Rationals};
use crate::instance::{Answer, Instance, Task};
use crate::plan::{Flaw, Form, Origin, at_most, ensure, inspect_dimensions};
use crate::poly::Poly;

/// Fails if the user's claim is false on its face.
pub fn inspect_claim(instance: &Instance<Rationals>) -> Result<(), Flaw> {
    inspect(instance, instance.claim.as_ref(), Origin::User)
}

pub(super) fn inspect(
    instance: &Instance<Rationals>,
    answer: Option<&Answer<Rational>>,
    origin: Origin,
) -> Result<(), Flaw> {
    inspect_dimensions(instance, answer, origin)?;
    let options = &instance.options;
    match (instance.task, answer) {
        (_, Some(Answer::Factors(factors))) => positive_factors(factors, instance.largest_rank()),
        (_, Some(Answer::Solution(_, denominator))) => ensure(
            origin == Origin::User || is_positive(&denominator.coefficient(0)),
            || "the denominator is negative".into(),
        ),
        (Task::Hermite, Some(Answer::Matrix(form))) if origin == Origin::User => {
            hermite_pivots(form, options.lower)
                .map(drop)
                .map_err(|flaw| match hint(form, options.lower) {
                    Some(hint) => format!("{flaw}; {hint}"),
                    None => flaw,
                })
        }
        (Task::Kernel, Some(Answer::Matrix(basis))) if instance.quotient.is_some() => {
            let size = basis.rows().max(basis.cols());
            let basis = if options.right {
                basis.transpose()
            } else {
                basis.clone()
            };
            let pivots = hermite_pivots(&basis, false).map_err(|flaw| {
                format!("a kernel modulo a number is given by its Hermite form, but {flaw}")
            })?;
            ensure(pivots.len() == size, || {
                format!(
                    "a kernel modulo a number has exactly {} vectors, and none is zero",
                    basis.cols()
                )
            })
        }
        (
            Task::Hermite | Task::RowBasis | Task::Saturation | Task::Kernel,
            Some(Answer::Matrix(basis)),
        ) if origin == Origin::Prover => {
            let basis = if options.right {
                basis.transpose()
            } else {
                basis.clone()
            };
            ensure(
                hermite_pivots(&basis, options.lower)?.len() == basis.rows(),
                || "the result has a zero row".into(),
            )
        }
        _ => Ok(()),
    }
}

pub(super) fn positive_factors(
    factors: &[Poly<Rational>],
    largest_rank: usize,
) -> Result<(), Flaw> {
    at_most(factors.len(), largest_rank)?;
    match factors
        .iter()
        .position(|factor| !is_positive(&factor.coefficient(0)))
    {
        Some(index) => Err(format!(
            "factor {} is not positive; list only the nonzero factors, without signs",
            index + 1
        )),
        None => Ok(()),
    }
}

/// The pivot columns of the nonzero rows, if the matrix is a Hermite form.
pub(super) fn hermite_pivots(matrix: &Integers, is_lower: bool) -> Result<Vec<usize>, Flaw> {
    let pivots = Form::hermite(is_lower).staircase(matrix)?;
    let mut of_column = vec![None; matrix.cols()];
    for &(i, j) in &pivots {
        let pivot = matrix.entry(i, j).coefficient(0);
        ensure(is_positive(&pivot), || {
            format!("the pivot of row {} is negative; negate that row", i + 1)
        })?;
        of_column[j] = Some((i, pivot));
    }
    for (i, j) in matrix.nonzero_positions() {
        let Some((_, pivot)) = of_column[j].as_ref().filter(|(row, _)| *row != i) else {
            continue;
        };
        let entry = matrix.entry(i, j).coefficient(0);
        ensure(is_positive(&entry) && entry.is_below(pivot), || {
            format!(
                "the entry in row {}, column {} is not from 0 to its column's pivot less 1",
                i + 1,
                j + 1
            )
        })?;
    }
    Ok(pivots.into_iter().map(|(_, j)| j).collect())
}

/// The fix, when a matrix misses the form only by following another convention.
fn hint(matrix: &Integers, is_lower: bool) -> Option<&'static str> {
    let is_form = |matrix: &Integers, is_lower| hermite_pivots(matrix, is_lower).is_ok();
    let transpose = matrix.transpose();
    if is_form(matrix, !is_lower) {
        return Some(match is_lower {
            true => "it has the shape of an upper Hermite form: use `--echelon upper`",
            false => "it has the shape of a lower Hermite form, as NTL's: use `--echelon lower`",
        });
    }
    if is_form(&transpose, true) {
        return Some(
            "it has the shape of SymPy's and PARI's column form: transpose A and the claim, and use `--echelon lower`",
        );
    }
    if is_form(&transpose, false) {
        return Some(
            "it has the shape of a column form: transpose A and the claim, and use `--echelon upper`",
        );
    }
    let pivots = Form::hermite(is_lower).staircase(matrix).ok()?;
    let mut is_pivot_column = vec![false; matrix.cols()];
    for (_, j) in pivots {
        is_pivot_column[j] = true;
    }
    let is_negative = |(i, j): (usize, usize)| {
        is_pivot_column[j] && matrix.entry(i, j).coefficient(0).is_negative()
    };
    Some(match matrix.nonzero_positions().any(is_negative) {
        true => {
            "some systems keep negative or centred entries there: check such a form with the task `row-basis`"
        }
        false => "if it is only meant to be an echelon form, check it with the task `row-basis`",
    })
}
