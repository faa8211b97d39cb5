//! SystemSolve: A * v = denominator * b, at one secret point.
//!
//! That the denominator is not zero is a matter of shape, which the plan checks first.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Polynomials, Shape};
use crate::field::{Coefficient, Wide};

pub(super) fn budget(a: Shape, v: Shape, denominator_degree: Option<usize>, b: Shape) -> Budget {
    Budget::error((a.degree + v.degree).max(denominator_degree.unwrap_or(0) as u64 + b.degree))
}

pub(super) fn verify(
    a: &dyn BlackBox,
    v: &dyn BlackBox,
    denominator: &Polynomials<'_>,
    b: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    run.enter(Protocol::SystemSolve);
    // Fails only at a root of a nonzero entry of the difference.
    let alpha = run.secret(budget(a.shape(), v.shape(), denominator.degrees[0], b.shape()).error)?;
    let (left, right) =
        (a.right(alpha, &v.right(alpha, &[Wide::ONE])), b.right(alpha, &(denominator.at)(alpha)));
    run.check(Check::SystemHolds, left == right).map_err(|stop| {
        let Stop::Failed(_) = stop else { return stop };
        let row = left.iter().zip(&right).take_while(|(x, y)| x == y).count() + 1;
        Stop::Disproved(Check::SystemHolds, format!("A·v and denominator·b differ in row {row}"))
    })?;
    run.leave()
}
