//! RowSpaceSubset: membership of the verifier's combination of the rows.

use std::sync::Arc;

use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::blackbox::{Operand, View};
use polycert_core::field::{Element, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::membership::{self, Part};
use super::{Halt, Session, form};

pub fn prove<K: Scalars>(
    a: &Operand<K::Elem>,
    b: &Operand<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let base = session.base;
    let lambda = session.challenge_vector(a.rows())?;
    let modules: Vec<_> = blocks(b).iter().map(|block| form(base, block)).collect();
    let mut parts = Vec::new();
    let mut first = 0;
    for (rows, module) in blocks(a).iter().zip(&modules) {
        parts.push(solve(
            &lambda[first..][..rows.rows()],
            rows,
            module,
            session,
        ));
        first += rows.rows();
    }
    membership::prove(parts, (b.sizes(), a.sizes().degree), session)?;
    for module in modules.into_iter().filter_map(Arc::into_inner) {
        polynomial::discard(module);
    }
    Ok(())
}

/// Writes `weights * rows` as a combination of the rows of `module`.
fn solve<'m, K: Scalars>(
    weights: &[Wide],
    rows: &Operand<K::Elem>,
    module: &'m PolyMatrix<K::Elem>,
    session: &Session<'_, '_, K>,
) -> Part<'m, K::Elem> {
    let base = session.base;
    // There may be far fewer rows than coordinates.
    if weights.len() <= session.field.degree() {
        let part = Part::solve(Arc::unwrap_or_clone(form(base, rows)), module, base);
        if part.solution.is_exact {
            return Part {
                weights: Some(weights.to_vec()),
                ..part
            };
        }
    }
    let coordinates = PolyMatrix::from_constants(&session.coordinates(weights));
    Part::solve(weigh_rows(base, coordinates, rows), module, base)
}

fn blocks<E: Element>(operand: &Operand<E>) -> &[Operand<E>] {
    match operand.view() {
        View::Blocks(blocks) => blocks,
        _ => std::slice::from_ref(operand),
    }
}

/// weights * a.
fn weigh_rows<K: Scalars>(
    algebra: &Algebra<K>,
    weights: PolyMatrix<K::Elem>,
    a: &Operand<K::Elem>,
) -> PolyMatrix<K::Elem> {
    match a.view() {
        View::Product(left, right) => {
            weigh_rows(algebra, weigh_rows(algebra, weights, left), right)
        }
        View::Scalar(entry) => {
            weights.map(|weight| polynomial::poly_product(algebra, weight, entry))
        }
        View::Diagonal(entries) => {
            Matrix::from_fn(weights.rows(), a.cols(), |i, j| match entries.get(j) {
                Some(entry) => polynomial::poly_product(algebra, &weights[(i, j)], entry),
                None => Poly::ZERO,
            })
        }
        _ => polynomial::product(algebra, &weights, &form(algebra, a)),
    }
}
