//! RowSpaceSubset: membership of the verifier's combination of the rows.

use std::sync::Arc;

use polycert_algebra::{Algebra, Scalars, discard};
use polycert_core::blackbox::{Operand, View};
use polycert_core::field::Element;
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::membership::{self, Part};
use super::{Halt, Session, form};

pub fn prove<K: Scalars>(
    a: &Operand<K::Elem>,
    b: &Operand<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (base, lambda) = (session.base, session.challenge_vector(a.rows())?);
    let (mut weights, modules): (_, Vec<_>) = (
        &lambda[..],
        blocks(b).iter().map(|block| form(base, block)).collect(),
    );
    let mut parts = Vec::new();
    for ((rows, module), formed) in blocks(a).iter().zip(blocks(b)).zip(&modules) {
        let own = session.coordinates(weights.split_off(..rows.rows()).unwrap_or_default());
        let v = weigh_rows(base, PolyMatrix::from_constants(&own), rows);
        // A product, such as a matrix times its Smith transform, is far worse to divide by than its
        // factors.
        let by_factors = match module.view() {
            View::Product(left, right) => {
                base.solve_through_factors(&v, [&form(base, left), &form(base, right)])
            }
            _ => None,
        };
        parts.push(match by_factors {
            Some(solution) => Part {
                a: formed,
                v,
                used: module.rows(),
                solution,
            },
            None => Part::solve(v, formed, base),
        });
    }
    membership::prove(parts, (b.sizes(), a.sizes().degree), session)?;
    modules
        .into_iter()
        .filter_map(Arc::into_inner)
        .for_each(discard);
    Ok(())
}

fn blocks<E: Element>(operand: &Operand<E>) -> &[Operand<E>] {
    if let View::Blocks(blocks) = operand.view() {
        blocks
    } else {
        std::slice::from_ref(operand)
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
        View::Scalar(entry) => weights.map(|weight| algebra.poly_product(weight, entry)),
        View::Diagonal(entries) => Matrix::from_fn(weights.rows(), a.cols(), |i, j| {
            entries.get(j).map_or(Poly::ZERO, |entry| {
                algebra.poly_product(&weights[(i, j)], entry)
            })
        }),
        _ => algebra.product(&weights, &form(algebra, a)),
    }
}
