//! How large an honest opening can be. It keeps a small problem small, whatever the limits allow.

use crate::Limits;
use crate::blackbox::Shape;
use crate::instance::{Instance, Task};
use crate::limits::Ceiling;
use crate::poly::Poly;
use crate::wire::Encoding;

/// An opening holds at most this many matrices.
const MATRICES: u64 = 6;
/// A series has a helper with a row for each bit of its start.
const LEAST_SERIES_SIDE: u64 = 64;
/// Even the smallest lattice may take a column of so many determinants.
const LEAST_LATTICE_SIDE: u64 = 16;

/// A generous bound. Every entry of an opening is a minor of the inputs and the claim, or a product
/// or quotient of a few, or has a degree up to the order. The transform to a Smith form is a
/// product of such matrices: one for each degree that a pivot loses, and one for each pair of
/// factors.
pub(crate) fn opening_ceiling<K: Encoding>(instance: &Instance<K>, limits: &Limits) -> Ceiling {
    let claim = instance.claim.as_ref().and_then(|claim| claim.as_matrix());
    let mut shapes: Vec<Shape> = [&instance.a, &instance.b]
        .into_iter()
        .chain(&claim)
        .map(Shape::of)
        .collect();
    let rows = instance.a.rows().max(instance.b.rows());
    let cols = instance.a.cols();
    shapes.extend(
        instance
            .task
            .is_about_a_pencil()
            .then(|| Shape::new(rows, cols, 1)),
    );
    shapes.extend(
        instance
            .quotient
            .as_ref()
            .map(|f| Shape::new(rows + cols, rows + cols, f.len() as u64)),
    );
    if instance.has_fraction_result() {
        let of_denominator =
            |d: &Poly<K::Elem>| Shape::new(rows.max(1), cols.max(1), d.len() as u64);
        shapes.extend(instance.denominators.iter().map(of_denominator));
    }
    let mut side = shapes
        .iter()
        .map(|shape| shape.rows.max(shape.cols))
        .max()
        .unwrap_or(0) as u64
        + 1;
    if instance.is_about_a_lattice() {
        return of_lattice(instance, side);
    }
    if instance.task == Task::Series {
        side = side.max(LEAST_SERIES_SIDE);
    }
    let minors: u64 = shapes
        .iter()
        .map(|shape| shape.max_minor_degree() + shape.degree)
        .sum();
    let len = 4 * minors + instance.options.order.unwrap_or(0) as u64 + 1;
    let helper_len = match instance.task {
        Task::Smith | Task::Minpoly | Task::Frobenius => {
            len.saturating_mul(side).saturating_mul(minors + side)
        }
        // They are no longer than its denominator, whatever the order.
        Task::Series => 4 * minors + 1,
        _ => len,
    };
    let entry_bytes = helper_len
        .max(len)
        .saturating_mul(instance.field.most_bytes(limits))
        .saturating_add(16);
    Ceiling {
        side,
        len,
        helper_len,
        bytes: entry_bytes
            .saturating_mul(side.saturating_mul(side))
            .saturating_mul(MATRICES),
        keeps_sparse: instance.is_sparse() && instance.task != Task::Solve,
        keeps_sparse_helpers: instance.takes_pivots() || instance.task == Task::Charpoly,
    }
}

/// All its matrices are constant. Only the limits bound the lengths of their integers.
fn of_lattice(instance: &Instance<impl Encoding>, side: u64) -> Ceiling {
    Ceiling {
        side: side.max(LEAST_LATTICE_SIDE),
        len: 1,
        helper_len: 1,
        bytes: u64::MAX,
        keeps_sparse: instance.is_sparse(),
        // The report shows those that the options ask for.
        keeps_sparse_helpers: instance.is_sparse()
            || !(instance.options.transform || instance.options.generators),
    }
}
