//! A sentence that says what a result is, where its entries alone do not.

use polycert_core::field::Domain;
use polycert_core::instance::{Answer, Instance};
use polycert_core::matrix::StoredMatrix;
use polycert_core::{Problem, Task, Value, with_instance};

pub fn of_result(problem: &Problem, result: &Value) -> Option<String> {
    with_instance!(problem.instance, instance => of_answer(instance, result.answer.over()?))
}

fn of_answer<K: Domain>(instance: &Instance<K>, answer: &Answer<K::Elem>) -> Option<String> {
    match (instance.task, answer) {
        (Task::Solve, Answer::Solution(v, _)) => Some(format!(
            "v is {}x{}, and the denominator stands below it: A*v = denominator*b",
            v.rows(),
            v.cols()
        )),
        (Task::Kernel, Answer::Matrix(basis)) if basis.area() == 0 => {
            Some("the kernel is trivial, so its basis is empty".into())
        }
        (Task::Hermite | Task::Popov, Answer::Matrix(form)) => as_code(instance, form),
        _ => None,
    }
}

/// Modulo a polynomial, rows span a linear code. Each pivot's degree counts dimensions that they miss.
fn as_code<K: Domain>(instance: &Instance<K>, form: &StoredMatrix<K::Elem>) -> Option<String> {
    let block_len = instance.quotient.as_ref()?.degree()?;
    if block_len == 0 || form.rows() != form.cols() {
        return None;
    }
    let length = block_len * form.cols();
    let pivot_degree = |i| form.entry_len(i, i).saturating_sub(1);
    let missed: usize = (0..form.rows()).map(pivot_degree).sum();
    Some(format!(
        "as generators, the rows span a code of length {length} and dimension {}; \
         as parity checks, they define one of dimension {missed}",
        length - missed
    ))
}
