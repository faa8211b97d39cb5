//! One line for each input, which says what was read. It is the last defence against a misreading.

use crate::field::{Coefficient, Domain};
use crate::instance::{Answer, Instance, Task};
use crate::matrix::StoredMatrix;
use crate::poly::Poly;
use crate::printable;
use crate::text::Printer;

/// The forms are those of the inputs, the quotient and the claim, as far as they are known.
pub(super) fn describe_inputs<K: Domain>(instance: &Instance<K>, forms: &[String]) -> Vec<String> {
    let ring = &instance.ring;
    let field = match Printer(ring).modulus_text() {
        Some(modulus) => format!("{} modulo {}", ring.field.name(), printable(&modulus, 60)),
        None => ring.field.name(),
    };
    let is_integral = ring.field.is_integral();
    let of_matrix = |matrix| of_matrix(matrix, is_integral);
    let of_polynomial = |poly| of_polynomial(poly, is_integral);
    let inputs = instance
        .task
        .inputs()
        .iter()
        .zip([&instance.a, &instance.b])
        .zip(&instance.denominators);
    let of_quotient = |matrix, denominator: &Poly<K::Elem>| match denominator.degree() {
        Some(0) => of_matrix(matrix),
        degree => format!(
            "{} with a denominator {}",
            of_matrix(matrix),
            of_degree(degree)
        ),
    };
    let of_factors = |count: usize| format!("{count} factor{}", if count == 1 { "" } else { "s" });
    let mut parts: Vec<(&str, String)> = inputs
        .map(|((&key, matrix), denominator)| (key, of_quotient(matrix, denominator)))
        .collect();
    parts.extend(
        instance
            .quotient
            .as_ref()
            .map(|quotient| ("quotient", of_polynomial(quotient))),
    );
    let mut rank = None;
    let claim = match &instance.claim {
        None => None,
        Some(Answer::Integer(claimed)) => {
            rank = Some(format!("claim: {claimed}"));
            None
        }
        Some(Answer::Polynomial(claimed)) => Some(of_polynomial(claimed)),
        Some(Answer::Matrix(claimed)) if instance.task == Task::Smith => {
            Some(of_factors(claimed.cols()))
        }
        Some(Answer::Matrix(claimed)) => Some(of_matrix(claimed)),
        Some(Answer::Solution(numerators, denominator)) if instance.task != Task::Solve => {
            Some(of_quotient(numerators, denominator))
        }
        Some(Answer::Solution(v, _)) if is_integral => {
            Some(format!("{} with a denominator", of_matrix(v)))
        }
        Some(Answer::Solution(v, denominator)) => Some(format!(
            "{} with a denominator {}",
            of_matrix(v),
            of_degree(denominator.degree())
        )),
        Some(Answer::Factors(factors)) => Some(of_factors(factors.len())),
    };
    parts.extend(claim.map(|claim| ("claim", claim)));

    let line = |(index, (key, what)): (usize, (&str, String))| match forms.get(index) {
        Some(form) => format!("{key}: {what} over {field}, read as {form}"),
        None => format!("{key}: {what} over {field}"),
    };
    parts
        .into_iter()
        .enumerate()
        .map(line)
        .chain(rank)
        .collect()
}

fn of_matrix<E: Coefficient>(matrix: &StoredMatrix<E>, is_integral: bool) -> String {
    let shape = format!("{}x{}", matrix.rows(), matrix.cols());
    let what = match matrix.degree() {
        Some(0) if is_integral => shape,
        degree => format!("{shape} {}", of_degree(degree)),
    };
    match matrix.is_sparse().then(|| matrix.nonzero_count()) {
        None => what,
        Some(1) => format!("{what}, sparse, with 1 entry,"),
        Some(count) => format!("{what}, sparse, with {count} entries,"),
    }
}

fn of_polynomial<E: Coefficient>(poly: &Poly<E>, is_integral: bool) -> String {
    match poly.degree() {
        None => "zero".into(),
        Some(0) if is_integral => "a number".into(),
        Some(degree) => format!("a polynomial of degree {degree}"),
    }
}

fn of_degree(degree: Option<usize>) -> String {
    degree.map_or("of zeros".into(), |degree| format!("of degree {degree}"))
}
