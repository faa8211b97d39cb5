//! MatMul: A * B = C, at one secret point and on one secret vector.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Shape, scatter};
use crate::field::{Coefficient, Wide};

/// The degree of C is counted rather than bounded: a C of too high a degree is then simply caught.
pub(super) fn budget(difference: Shape) -> Budget {
    Budget::error(difference.degree + 1)
}

/// `difference` is A * B - C.
pub(super) fn verify(difference: &dyn BlackBox, run: &mut Run<'_, '_>) -> Result<(), Stop> {
    let shape = difference.shape();
    run.enter(Protocol::MatMul);
    // Fails only at a root of a nonzero entry, or when v is in the kernel of a nonzero matrix.
    let alpha = run.secret(shape.degree)?;
    let v = run.secret_vector(shape.cols, 1)?;
    let leading_zeros =
        |vector: Vec<Wide>| vector.into_iter().take_while(Coefficient::is_zero).count();
    let row = leading_zeros(difference.right(alpha, &v));
    run.check(Check::ProductMatches, row == shape.rows)
        .map_err(|stop| {
            let Stop::Failed(_) = stop else { return stop };
            let column =
                leading_zeros(difference.left(alpha, &scatter(&[Wide::ONE], &[row], shape.rows)));
            let detail = format!(
                "the product is wrong in row {}, column {}",
                row + 1,
                column + 1
            );
            Stop::Disproved(Check::ProductMatches, detail)
        })?;
    run.leave()
}
