//! An estimate of a job's peak memory, from the shapes and degrees of its inputs.

use polycert_core::blackbox::Shape;
use polycert_core::field::{Element, Field};
use polycert_core::instance::Instance;
use polycert_core::{Problem, Task, with_instance};

/// Peak memory over the sizes counted below, with some room over what large jobs were measured to take.
const WORKING_FACTOR: f64 = 8.0;
/// An entry costs as much as this many coefficients, even when it is zero.
const ENTRY: f64 = 4.0;

/// In bytes. It is for generic input, and is no bound.
pub fn estimate(problem: &Problem) -> u64 {
    with_instance!(problem.instance, instance => of_instance(instance)) as u64
}

fn of_instance<K: Field>(instance: &Instance<K>) -> f64 {
    let claim = instance.claim.as_ref().and_then(|claim| claim.as_matrix());
    let matrices = || [&instance.a, &instance.b].into_iter().chain(&claim);
    let input: f64 =
        matrices().map(|matrix| matrix.size() as f64 + ENTRY * matrix.entries().len() as f64).sum();
    let (a, b) = (Shape::of(&instance.a), Shape::of(&instance.b));
    let (m, n, rank) = (a.rows as f64, a.cols as f64, a.max_rank() as f64);
    let minor = a.max_minor_degree().max(b.max_minor_degree()) as f64;
    // Eliminations work with square transforms, and proofs with some rows of a minor's degree.
    let side = matrices().map(|matrix| matrix.rows().max(matrix.cols())).max().unwrap_or(0) as f64;
    let general = side * (ENTRY * side + 2.0 * minor);
    let output = match instance.task {
        Task::Product => m * b.cols as f64 * (ENTRY + (a.degree + b.degree) as f64),
        Task::Approximant => general + m * n * instance.options.order.unwrap_or(0) as f64,
        _ if instance.options.transform => general + m * rank * minor,
        Task::Hermite | Task::Smith => general + (n - rank) * rank * minor,
        _ => general,
    };
    WORKING_FACTOR * (8 * K::Elem::WORDS) as f64 * (input + output)
}

#[cfg(test)]
mod tests {
    use polycert_core::{Limits, Problem};

    #[test]
    fn a_thousand_rows_of_degree_32_fit_the_default_memory() {
        // The estimate grows with the square of the side.
        let json = serde_json::json!({"task": "determinant", "field": 2, "A": vec![vec!["x^32"; 100]; 100]});
        let problem = Problem::from_json(json.to_string().as_bytes(), &Limits::default()).unwrap();
        assert!((2048..8192).contains(&((100 * super::estimate(&problem)) >> 20)));
    }
}
