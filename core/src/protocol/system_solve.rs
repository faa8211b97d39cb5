//! SystemSolve: A * v = denominator * b, at one secret point.
//!
//! That the denominator is not zero is a matter of shape, which the plan checks first.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Operand};
use crate::field::{Element, Field, Wide};
use crate::poly::Poly;

pub(super) fn budget<E: Element>(
    a: &Operand<E>,
    v: &Operand<E>,
    denominator: &Poly<E>,
    b: &Operand<E>,
) -> Budget {
    let denominator_degree = denominator.degree().unwrap_or(0) as u64;
    Budget::error((a.sizes().degree + v.sizes().degree).max(denominator_degree + b.sizes().degree))
}

pub(super) fn verify<K: Field>(
    a: &Operand<K::Elem>,
    v: &Operand<K::Elem>,
    denominator: &Poly<K::Elem>,
    b: &Operand<K::Elem>,
    run: &mut Run<'_, '_, K>,
) -> Result<(), Stop> {
    run.enter(Protocol::SystemSolve);
    // Fails only at a root of a nonzero entry of the difference.
    let degree = budget(a, v, denominator, b).error;
    let alpha = run.secret(degree)?;
    let alpha = run.point(alpha, degree);
    let (left, right) = (a.times(v).right(&alpha, &[Wide::ONE]), b.right(&alpha, &[alpha.of(denominator)]));
    run.check(Check::SystemHolds, left == right).map_err(|_| {
        let row = left.iter().zip(&right).take_while(|(x, y)| x == y).count() + 1;
        Stop::Disproved(Check::SystemHolds, format!("A·v and denominator·b differ in row {row}"))
    })?;
    run.leave()
}
