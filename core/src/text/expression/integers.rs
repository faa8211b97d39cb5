//! A whole matrix of integers as one over a field.

use super::Arithmetic;
use crate::field::Coefficient;
use crate::matrix::{ConstantMatrix, Table};

/// The matrix over a finite field whose rows `read_row` writes, as integers.
/// `element` is asked only once for each small one.
pub fn matrix_of_integers<K: Arithmetic>(
    field: &K,
    [rows, cols]: [usize; 2],
    mut read_row: impl FnMut(usize, &mut [i64]),
    element: impl Fn(i64) -> K::Elem,
) -> ConstantMatrix<K::Elem> {
    let small = Vec::from_iter((0..=u8::MAX).map(|byte| element(byte.into())));
    let mut table = Table::zero(rows, cols, field.width());
    let mut integers = vec![0; cols];
    let mut elements = vec![K::Elem::ZERO; cols];
    for i in 0..rows {
        read_row(i, &mut integers);
        for (slot, &integer) in elements.iter_mut().zip(&integers) {
            let known = usize::try_from(integer)
                .ok()
                .and_then(|index| small.get(index));
            *slot = known.cloned().unwrap_or_else(|| element(integer));
        }
        table.fill_row(i, &elements);
    }
    ConstantMatrix::from_table(table)
}

/// The image of an integer.
pub fn of_integer<K: Arithmetic>(field: &K, integer: i64) -> K::Elem {
    let size = field.of_word(integer.unsigned_abs());
    if integer < 0 {
        field.negative(&size)
    } else {
        size
    }
}
