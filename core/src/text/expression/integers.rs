//! A whole matrix of integers as one over a field.

use super::Arithmetic;
use crate::field::{Coefficient, FieldSpec};
use crate::matrix::{ConstantMatrix, Table};
use crate::text::words::integer::digits;

/// The matrix whose rows `read_row` writes as integers. Their elements must fit so many bits.
/// `element` is asked only once for each small one.
pub fn matrix_of_integers<E: Coefficient>(
    [rows, cols]: [usize; 2],
    bits: usize,
    mut read_row: impl FnMut(usize, &mut [i64]),
    element: impl Fn(i64) -> E,
) -> ConstantMatrix<E> {
    let small = Vec::from_iter((0..=u8::MAX).map(|byte| element(byte.into())));
    let mut table = Table::zero(rows, cols, bits);
    let mut integers = vec![0; cols];
    let mut elements = vec![E::ZERO; cols];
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

/// The element whose coordinates are the lowest digits of `code` in base p.
pub fn of_code<K: Arithmetic>(field: &K, spec: &FieldSpec, code: u64) -> K::Elem {
    let coordinates = digits(code.into(), spec.characteristic());
    field.of_coordinates(spec, &coordinates[..coordinates.len().min(spec.degree())])
}
