//! Independent rows of a complement that span all its rows. There are often far fewer than either of
//! its sides.
//!
//! Random vectors of the kernel of the rows so far show which others lie outside their span. A random
//! batch of those either raises the rank by much, or leaves few outside, as in Clarkson's algorithm.

use fastrand::Rng;
use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::Table;

use super::Complement;
use crate::coefficient::Algebra;
use crate::constant::ConstantKernels;
use crate::constant::packed::{self, Factorisation};

/// A row that lies outside is missed with probability 2 to minus this.
const CONFIDENCE_BITS: usize = 48;
const FIRST_BATCH: usize = 32;

/// Some rows of a complement.
pub struct Core {
    /// Their numbers, rising.
    pub rows: Vec<usize>,
    /// Their entries.
    pub table: Table,
}

impl Core {
    /// Those of a complement over a field.
    pub fn new<K: ConstantKernels>(
        algebra: &Algebra<K>,
        rest: &Complement<'_, Algebra<K>>,
        rng: &mut Rng,
    ) -> Self {
        let field = &algebra.field;
        let mut core = Self {
            rows: Vec::new(),
            table: packed::zero(field, 0, rest.cols()),
        };
        loop {
            let parts = Factorisation::new(algebra, &core.table);
            let mut outside = if parts.rank() < rest.cols() {
                rows_outside(algebra, rest, &core.table, &parts, rng)
            } else {
                Vec::new()
            };
            let mut independent = parts.pivot_rows();
            independent.sort_unstable_by_key(|&i| core.rows[i]);
            core = Self {
                rows: gather(&core.rows, &independent),
                table: packed::select_rows(&core.table, independent),
            };
            if outside.is_empty() {
                return core;
            }
            rng.shuffle(&mut outside);
            outside.truncate(FIRST_BATCH + (3 * parts.rank()).min(rest.cols() - parts.rank()));
            algebra
                .context
                .admit((core.rows.len() + outside.len()).saturating_mul(rest.cols()));
            for row in rest.map_rows(&outside, |row| {
                packed::from_fn(field, 1, row.len(), |_, j| row[j])
            }) {
                core.table.stack(&row);
            }
            core.rows.append(&mut outside);
        }
    }
}

fn rows_outside<K: ConstantKernels>(
    algebra: &Algebra<K>,
    rest: &Complement<'_, Algebra<K>>,
    known: &Table,
    parts: &Factorisation<K::Elem>,
    rng: &mut Rng,
) -> Vec<usize> {
    let field = &algebra.field;
    let count = CONFIDENCE_BITS.div_ceil(field.order().bits() as usize - 1);
    let starts = packed::from_fn(field, rest.cols(), count, |_, _| {
        field.random(&mut || rng.u64(..))
    });
    let corrections = parts.solve_columns(algebra, &packed::product(algebra, known, &starts));
    let support =
        |_, image: Vec<K::Elem>| Vec::from_iter((0..image.len()).filter(|&i| !image[i].is_zero()));
    let mut rows = rest
        .map_images(
            count,
            |i, j| field.sub(starts.get(i, j), corrections.get(i, j)),
            support,
        )
        .concat();
    rows.sort_unstable();
    rows.dedup();
    rows
}
