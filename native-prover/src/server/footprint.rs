//! An estimate of a job's peak memory, from the shapes and degrees of its inputs.

use polycert_core::Task;
use polycert_core::field::Wide;

use super::outline::Outline;

/// Peak memory over the sizes counted below, with some room over what large jobs were measured to
/// take.
const WORKING_FACTOR: f64 = 8.0;
/// An entry costs as much as this many coefficients, even when it is zero.
const ENTRY: f64 = 4.0;

/// For each coefficient, row and column of a sparse matrix.
const SPARSE_BYTES: u64 = 256;

/// In bytes. It is for generic input and is no bound: it only decides where and when a job starts.
pub fn estimate(outline: &Outline) -> u64 {
    let Outline {
        task,
        options,
        matrices,
        ..
    } = outline;
    if outline.is_sparse {
        // Nothing foretells the fill, so this is for the entries and for some vectors over L.
        let sides: usize = matrices.iter().map(|shape| shape.rows + shape.cols).sum();
        return (outline.coefficients + sides as u64) * SPARSE_BYTES;
    }
    let entries: f64 = matrices
        .iter()
        .map(|shape| shape.rows as f64 * shape.cols as f64)
        .sum();
    let input = outline.coefficients as f64 + ENTRY * entries;
    let a = matrices[0];
    let b = matrices[task.inputs().len() - 1];
    let m = a.rows as f64;
    let n = a.cols as f64;
    let rank = a.max_rank() as f64;
    let minor = a.max_minor_degree().max(b.max_minor_degree()) as f64;
    // Eliminations work with square transforms, and proofs with some rows of a minor's degree.
    let side = matrices
        .iter()
        .map(|shape| shape.rows.max(shape.cols))
        .max()
        .unwrap_or(0) as f64;
    let stays_packed = !matches!(task, Task::Approximant | Task::Completion | Task::Series)
        && (!options.fractions || *task == Task::Echelon)
        && (*task, options.transform) != (Task::Smith, true);
    if let Some(bits) = outline.packed_bits.filter(|_| stays_packed) {
        let vectors = side * size_of::<Wide>() as f64;
        return (WORKING_FACTOR * ((entries + side * side) * bits as f64 / 8.0 + vectors)) as u64;
    }
    let general = side * (ENTRY * side + 2.0 * minor);
    let output = match task {
        Task::Product => m * b.cols as f64 * (ENTRY + (a.degree + b.degree) as f64),
        Task::Approximant => general + m * n * options.order.unwrap_or(0) as f64,
        Task::Series => general + n * b.cols as f64 * (minor + options.terms() as f64),
        Task::Inverse if options.fractions => general + m * n * minor,
        _ if options.transform => general + m * rank * minor,
        Task::Hermite | Task::Smith | Task::Echelon => general + (n - rank) * rank * minor,
        _ => general,
    };
    (WORKING_FACTOR * outline.coefficient_bytes as f64 * (input + output)) as u64
}

#[cfg(test)]
mod tests {
    use polycert_core::{Limits, Problem};

    #[test]
    fn a_matrix_of_bits_counts_for_its_bits() {
        let json = serde_json::json!({"task": "rank", "field": 2, "A": vec![vec![1; 1000]; 1000]});
        let problem = Problem::from_json(json.to_string().as_bytes(), &Limits::default()).unwrap();
        let request = [&[3], &problem.instance.encode(3)[..]].concat();
        let outline = super::Outline::read(&request, &Limits::default()).unwrap();
        assert!((1..4).contains(&(super::estimate(&outline) >> 20)));
    }

    #[test]
    fn a_thousand_rows_of_degree_32_fit_the_default_memory() {
        // The estimate grows with the square of the side.
        let json = serde_json::json!({"task": "determinant", "field": 2, "A": vec![vec!["x^32"; 100]; 100]});
        let problem = Problem::from_json(json.to_string().as_bytes(), &Limits::default()).unwrap();
        let request = [&[1], &problem.instance.encode(1)[..]].concat();
        let outline = super::Outline::read(&request, &Limits::default()).unwrap();
        assert!((2048..8192).contains(&((100 * super::estimate(&outline)) >> 20)));
    }
}
