//! SystemSolve: A * v = denominator * b, at one secret point, and on one secret combination of the
//! columns.
//!
//! That the denominator is not zero is a matter of shape, which the plan checks first.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Polynomials, Shape, scale};
use crate::field::{Coefficient, Wide};

pub(super) fn budget(a: Shape, v: Shape, denominator_degree: Option<usize>, b: Shape) -> Budget {
    let degree = (a.degree + v.degree).max(denominator_degree.unwrap_or(0) as u64 + b.degree);
    Budget::error(degree + u64::from(b.cols > 1))
}

pub(super) fn verify(
    a: &dyn BlackBox,
    v: &dyn BlackBox,
    denominator: &Polynomials<'_>,
    b: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    run.enter(Protocol::SystemSolve);
    // Fails only at a root of a nonzero entry of the difference, or when mu is in the kernel of its
    // value.
    let alpha =
        run.secret(budget(a.shape(), v.shape(), denominator.degrees[0], b.shape()).error)?;
    let mu = if b.shape().cols > 1 {
        run.secret_vector(b.shape().cols, 0)?
    } else {
        vec![Wide::ONE]
    };
    let left = a.right(alpha, &v.right(alpha, &mu));
    let right = b.right(alpha, &scale(run.field, &mu, (denominator.at)(alpha)[0]));
    run.check(Check::SystemHolds, left == right)
        .map_err(|stop| {
            let Stop::Failed(_) = stop else { return stop };
            let row = left.iter().zip(&right).take_while(|(x, y)| x == y).count() + 1;
            Stop::Disproved(
                Check::SystemHolds,
                format!("A·v and denominator·b differ in row {row}"),
            )
        })?;
    run.leave()
}
