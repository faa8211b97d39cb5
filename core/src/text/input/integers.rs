//! From a table of plain integers to its matrix.

use std::any::Any;

use num_bigint::BigUint;

use crate::field::{Coefficient, FieldSpec, Rational};
use crate::matrix::ConstantMatrix;
use crate::text::expression::{Arithmetic, matrix_of_integers, of_code, of_integer};
use crate::text::layout::integers::Integers;

/// The matrix, unless an entry calls for a note or an error. In a code, the digits of an entry in
/// base p are its coordinates.
pub(super) fn evaluate<K: Arithmetic>(
    integers: &Integers,
    (field, spec): (&K, &FieldSpec),
    is_coded: bool,
) -> Option<ConstantMatrix<K::Elem>> {
    let Integers {
        matrix,
        least,
        greatest,
        ..
    } = integers;
    if let Some(same) = (matrix as &dyn Any).downcast_ref::<ConstantMatrix<K::Elem>>() {
        return Some(same.clone());
    }
    let p = spec.characteristic();
    let order = p.pow(spec.degree() as u32);
    let is_below = |bound: &BigUint| *least >= 0 && BigUint::from(greatest.unsigned_abs()) < *bound;
    let is_quiet = match is_coded {
        true => is_below(&order),
        false => is_below(p) || spec.degree() == 1 && *p != 2u8.into(),
    };
    let element = |code: i64| match is_coded && spec.degree() > 1 {
        true => of_code(field, spec, code.unsigned_abs()),
        false => of_integer(field, code),
    };
    let mut row = vec![Rational::ZERO; matrix.cols()];
    let read_row = |i, integers: &mut [i64]| {
        matrix.read_row(i, &mut row);
        for (integer, entry) in integers.iter_mut().zip(&row) {
            *integer = entry.to_small().unwrap_or(0);
        }
    };
    is_quiet.then(|| {
        matrix_of_integers(
            [matrix.rows(), matrix.cols()],
            field.width(),
            read_row,
            element,
        )
    })
}
