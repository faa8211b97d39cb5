//! Products of packed matrices. Each kind of field has one method, in a file beside this one.
//!
//! `constant/kernels.rs` says which.

pub mod binary;
pub mod coordinates;
pub mod large_prime;
pub mod unpacked;

use polycert_verifier::field::{Coefficient, Field};
use polycert_verifier::matrix::Table;

use super::slots::{from_fn, rows_mut, tails, zero};
use crate::coefficient::Algebra;
use crate::constant::ConstantKernels;

/// A way to multiply over one field.
pub trait Multiplier<'a> {
    /// c -= a * b. The rows of b and c are the same whole words of their tables, and no side is
    /// empty.
    fn subtract(&self, c: &mut [&mut [u64]], a: &Table, b: &[&[u64]]);

    /// As [`prepare`], if there is anything to gain.
    fn prepare(&self, _b: &'a Table, _rows: usize) -> Option<Prepared<'a>> {
        None
    }
}

/// c -= a * b for a fixed b, given c and a.
pub type Prepared<'a> = Box<dyn Fn(&mut Table, &Table) + 'a>;

/// c -= a * b, on some whole words of the rows of b and c.
pub(super) fn subtract_on_rows<K: ConstantKernels>(
    algebra: &Algebra<K>,
    c: &mut [&mut [u64]],
    a: &Table,
    b: &[&[u64]],
) {
    algebra.context.checkpoint();
    // In an echelon form or a sparse matrix, most steps have nothing to do.
    if !a.is_zero() && !b[0].is_empty() {
        K::multiplier(algebra).subtract(c, a, b);
    }
}

/// c -= a * b. If b has more rows than a has columns, they are left out.
pub fn subtract_product<K: ConstantKernels>(
    algebra: &Algebra<K>,
    c: &mut Table,
    a: &Table,
    b: &Table,
) {
    subtract_on_rows(algebra, &mut rows_mut(c), a, &tails(b, 0)[..a.cols()]);
}

/// a * b.
pub fn product<K: ConstantKernels>(algebra: &Algebra<K>, a: &Table, b: &Table) -> Table {
    let mut c = zero(&algebra.field, a.rows(), b.cols());
    if a.words().len() <= b.words().len() {
        subtract_product(algebra, &mut c, &negated(algebra, a), b);
    } else {
        subtract_product(algebra, &mut c, a, &negated(algebra, b));
    }
    c
}

/// Prepares `b` to stand on the right of many matrices with this many rows.
pub fn prepare<'a, K: ConstantKernels>(
    algebra: &'a Algebra<K>,
    b: &'a Table,
    rows: usize,
) -> Prepared<'a> {
    let multiplier = K::multiplier(algebra);
    if b.words().is_empty() {
        return Box::new(|_, _| {});
    }
    multiplier
        .prepare(b, rows)
        .unwrap_or_else(|| Box::new(move |c, a| subtract_product(algebra, c, a, b)))
}

/// The matrix times a number.
pub fn scaled<K: ConstantKernels>(algebra: &Algebra<K>, table: &Table, factor: K::Elem) -> Table {
    let mut multiple = Table::zero(table.rows(), table.cols(), table.bits());
    subtract_multiple(
        algebra,
        multiple.words_mut(),
        algebra.field.neg(factor),
        table.words(),
    );
    multiple
}

/// Minus the matrix.
pub fn negated<K: ConstantKernels>(algebra: &Algebra<K>, table: &Table) -> Table {
    match algebra.field.neg(K::Elem::ONE) {
        minus_one if minus_one == K::Elem::ONE => table.clone(),
        minus_one => scaled(algebra, table, minus_one),
    }
}

/// target -= factor * source, slot by slot.
pub(super) fn subtract_multiple<K: ConstantKernels>(
    algebra: &Algebra<K>,
    target: &mut [u64],
    factor: K::Elem,
    source: &[u64],
) {
    let factor = from_fn(&algebra.field, 1, 1, |_, _| factor);
    subtract_on_rows(algebra, &mut [target], &factor, &[source]);
}

/// The identity matrix.
pub fn identity<K: Field>(field: &K, size: usize) -> Table {
    let mut table = zero(field, size, size);
    for i in 0..size {
        table.set(i, i, &K::Elem::ONE);
    }
    table
}
