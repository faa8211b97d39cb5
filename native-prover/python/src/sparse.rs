//! A sparse matrix as one row of values, and their positions.

use polycert::Value;
use polycert_core::field::Coefficient;
use polycert_core::instance::Answer;
use polycert_core::matrix::{ConstantMatrix, PolyMatrix, SparseMatrix, StoredMatrix};
use polycert_core::with_answer;
use pyo3::pybacked::PyBackedBytes;

/// The rows, the columns, and for each value its number row by row, in 8 bytes.
pub type Layout = (usize, usize, PyBackedBytes);

/// The matrix that has the values of this row at those positions, if there are any.
pub fn scatter(row: Value, layout: Option<&Layout>) -> Value {
    fn over<E: Coefficient>(
        values: &StoredMatrix<E>,
        (rows, cols, positions): &Layout,
    ) -> Answer<E> {
        let indices = positions
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| u64::from_ne_bytes(bytes));
        let mut places = Vec::from_iter(indices.zip(0..values.cols()));
        places.sort_unstable();
        let width = *cols as u64;
        let entries = places.iter().map(|&(index, place)| {
            (
                (index / width) as usize,
                (index % width) as usize,
                values.entry(0, place).to_vec(),
            )
        });
        Answer::matrix(SparseMatrix::new([*rows, *cols], places.len(), entries))
    }
    let Some(layout) = layout else {
        return row;
    };
    with_answer!(&row.answer, answer => Value::new(&row.ring, over(&answer.as_matrix().unwrap_or_default(), layout)))
}

/// The inverse of [`scatter`].
pub fn gather<E: Coefficient>(matrix: &SparseMatrix<E>) -> (StoredMatrix<E>, Vec<u8>) {
    let positions = matrix
        .positions()
        .flat_map(|(i, j, _)| (i as u64 * matrix.cols() as u64 + j as u64).to_ne_bytes());
    let values = match matrix.is_constant() {
        true => {
            ConstantMatrix::from_fn(1, matrix.count(), |_, place| matrix.constant(place)).into()
        }
        false => PolyMatrix::from_fn(1, matrix.count(), |_, place| {
            matrix.value(place).into_owned()
        })
        .into(),
    };
    (values, positions.collect())
}
