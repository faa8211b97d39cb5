//! RowSpaceMembership by a reduced witness: v = u * A for a polynomial vector u, at any rank.
//!
//! The prover names independent rows and sends the entries of u for the other rows, which it can
//! make small by reducing u modulo the kernel. What remains is the case of full row rank.

use super::{Budget, Check, Protocol, Run, Stop, full_rank_membership};
use crate::blackbox::{BlackBox, RowVector, Shape, Submatrix, scatter, subtract};
use crate::field::Wide;
use crate::matrix::complement;

pub(super) fn budget(a: Shape, v_degree: u64) -> Budget {
    full_rank_membership::budget(a, v_degree.max(a.max_minor_degree() + a.degree))
}

pub(super) async fn verify(
    v: &RowVector<'_>,
    a: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let shape = a.shape();
    let field = run.field;
    let evaluate = run.evaluator();
    run.enter(Protocol::Membership);
    let independent = run
        .receive_indices("independent rows N", shape.rows)
        .await?;
    run.check(Check::RankIsPossible, independent.len() <= shape.cols)?;
    let dependent = complement(&independent, shape.rows);
    let u = run
        .receive_polys(
            "u outside N",
            dependent.len(),
            shape.minor_degree(independent.len()),
        )
        .await?;

    let rest_at = |alpha| {
        let u: Vec<Wide> = u.iter().map(|entry| evaluate(entry, alpha)).collect();
        subtract(
            field,
            (v.at)(alpha),
            &a.left(alpha, &scatter(&u, &dependent, shape.rows)),
        )
    };
    let degree = u
        .iter()
        .filter_map(|entry| Some(entry.degree()? as u64 + shape.degree))
        .fold(v.degree, u64::max);
    let cols: Vec<usize> = (0..shape.cols).collect();
    let basis = Submatrix {
        of: a,
        rows: &independent,
        cols: &cols,
    };
    full_rank_membership::verify(
        &RowVector {
            degree,
            at: &rest_at,
        },
        &basis,
        run,
    )
    .await?;
    run.leave()
}
