//! MatMul: A * B = C, at one secret point and on one secret vector.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Operand};
use crate::field::{Element, Field, Wide};

/// The degree of C is counted rather than bounded: a C of too high a degree is then simply caught.
pub(super) fn budget<E: Element>(a: &Operand<E>, b: &Operand<E>, c: &Operand<E>) -> Budget {
    Budget::error(a.times(b).minus(c).sizes().degree + 1)
}

pub(super) fn verify<K: Field>(
    a: &Operand<K::Elem>,
    b: &Operand<K::Elem>,
    c: &Operand<K::Elem>,
    run: &mut Run<'_, '_, K>,
) -> Result<(), Stop> {
    run.enter(Protocol::MatMul);
    let difference = a.times(b).minus(c);
    // Fails only at a root of a nonzero entry, or when v is in the kernel of a nonzero matrix.
    let alpha = run.secret(difference.sizes().degree)?;
    let v = run.secret_vector(difference.cols(), 1)?;
    let alpha = run.point(alpha, difference.sizes().degree);
    let leading_zeros = |vector: Vec<Wide>| vector.into_iter().take_while(Element::is_zero).count();
    let row = leading_zeros(difference.right(&alpha, &v));
    run.check(Check::ProductMatches, row == difference.rows()).map_err(|_| {
        let column = leading_zeros(difference.row(row).left(&alpha, &[Wide::ONE]));
        let detail = format!("the product is wrong in row {}, column {}", row + 1, column + 1);
        Stop::Disproved(Check::ProductMatches, detail)
    })?;
    run.leave()
}
