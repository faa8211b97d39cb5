//! Advice that depends on the task, which the reader does not know.

use crate::field::Domain;
use crate::instance::Instance;
use crate::{AnswerKind, Error, Task};

/// What to do about a text over a quotient ring.
pub(super) fn on_quotient_ring(error: Error, task: Task) -> Error {
    if !matches!(&error, Error::Input { message, .. } if message.contains("a quotient ring")) {
        return error;
    }
    if task.options().contains(&"quotient") {
        return with(
            error,
            "To work modulo a polynomial, give it with --quotient",
        );
    }
    with(error, &without_quotient(task))
}

/// What to do about a task that takes no quotient.
pub fn without_quotient(task: Task) -> String {
    let remedy = match task {
        Task::Determinant | Task::Product => {
            "Run it on the lifted entries, and reduce the result with `remainder`"
        }
        _ => "The tasks on row spaces and normal forms do, such as `hermite` and `kernel`",
    };
    format!(
        "The task `{}` does not work modulo a polynomial. {remedy}",
        task.name()
    )
}

/// What to do about a claim in brackets where one polynomial is due.
pub(super) fn on_listed_claim(error: Error, task: Task, is_list: bool) -> Error {
    if task.answer() != AnswerKind::Polynomial || !is_list {
        return error;
    }
    with(
        error,
        "Write the polynomial out: with its variable instead of a list of coefficients, and factors as a product",
    )
}

/// Whether it claims a Hermite form over ZZ with the rows of A, but not its columns.
pub(super) fn could_be_column_form<K: Domain>(instance: &Instance<K>) -> bool {
    let a = &instance.a;
    instance.task == Task::Hermite
        && instance.ring.field.is_integral()
        && instance
            .claimed_matrix()
            .is_some_and(|claim| claim.rows() == a.rows() && claim.cols() < a.cols())
}

/// What to do about such a claim.
pub(super) fn on_column_form(error: Error, could_be_column_form: bool) -> Error {
    if !could_be_column_form {
        return error;
    }
    with(
        error,
        "If it is SymPy's or PARI's column form, transpose A and the claim, and use `--echelon lower`",
    )
}

fn with(error: Error, advice: &str) -> Error {
    match error {
        Error::Input { message, place } => Error::Input {
            message: format!("{message}. {advice}"),
            place,
        },
        other => other,
    }
}
