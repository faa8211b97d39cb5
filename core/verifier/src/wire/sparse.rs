//! The encoding of a sparse matrix, after its shape.

use super::{Encoding, Reader, Writer};
use crate::Error;
use crate::limits::Allowance;
use crate::matrix::{ConstantMatrix, SparseMatrix};

/// The number of entries, the number of zeros before each, a flag, and the entries as one row.
pub(super) fn write<K: Encoding>(field: &K, matrix: &SparseMatrix<K::Elem>, out: &mut Writer) {
    let count = matrix.count();
    out.size(count);
    let mut next = 0;
    for (i, j, _) in matrix.positions() {
        let index = i as u64 * matrix.cols() as u64 + j as u64;
        out.integer(index - next);
        next = index + 1;
    }
    out.size(matrix.is_constant().into());
    if matrix.is_constant() {
        return field.write_constants(
            &ConstantMatrix::from_fn(1, count, |_, place| matrix.constant(place)),
            out,
        );
    }
    let values = Vec::from_iter((0..count).map(|place| matrix.value(place).into_owned()));
    for value in &values {
        out.size(value.len());
    }
    field.write(&values, out);
}

/// See [`write`].
pub(super) fn read<K: Encoding>(
    field: &K,
    [rows, cols]: [u64; 2],
    reader: &mut Reader<'_>,
    allowance: &mut Allowance<'_>,
) -> Result<SparseMatrix<K::Elem>, Error> {
    let count = reader.count()?;
    let shape = allowance.sparse_matrix(rows, cols, count)?;
    if allowance.may_expand() {
        allowance.zeros(rows * cols, field.zero_bits())?;
    }
    let indices = read_indices(count, rows * cols, reader)?;
    let positions = indices
        .iter()
        .map(|index| ((index / cols) as usize, (index % cols) as usize));
    let is_constant = reader.flag()?;
    let matrix = if is_constant {
        let values = field.read_constants([1, count], reader, allowance)?;
        SparseMatrix::new(
            shape,
            count,
            positions
                .enumerate()
                .map(|(place, (i, j))| (i, j, [values.get(0, place)])),
        )
    } else {
        let lengths = (0..count).map(|_| allowance.polynomial::<K::Elem>(reader.integer()?));
        let lengths: Vec<usize> = lengths.collect::<Result<_, _>>()?;
        let values = field.read(&lengths, reader, allowance)?;
        SparseMatrix::new(
            shape,
            count,
            positions
                .zip(&values)
                .map(|((i, j), value)| (i, j, &value[..])),
        )
    };
    if (matrix.count(), matrix.is_constant()) != (count, is_constant) {
        return Err(Error::input(
            "a sparse matrix lists a zero, or its constants are not packed",
        ));
    }
    Ok(matrix)
}

/// So many rising indices below `area`.
pub fn read_indices(count: usize, area: u64, reader: &mut Reader<'_>) -> Result<Vec<u64>, Error> {
    let mut indices = Vec::new();
    let mut next = 0u64;
    for _ in 0..count {
        let index = next.saturating_add(reader.integer()?);
        if index >= area {
            return Err(Error::input("an entry lies outside its matrix"));
        }
        indices.push(index);
        next = index + 1;
    }
    Ok(indices)
}
