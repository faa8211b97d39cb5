//! Singularity: a square matrix has determinant zero.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Shape};
use crate::field::{Coefficient, Wide};

pub(super) fn budget(a: Shape) -> Budget {
    Budget::error(a.max_minor_degree())
}

pub(super) async fn verify(a: &dyn BlackBox, run: &mut Run<'_, '_>) -> Result<(), Stop> {
    run.enter(Protocol::Singularity);
    // Fails only at a root of the determinant.
    let alpha = run.challenge("α", a.shape().max_minor_degree())?;
    verify_at(a, alpha, run).await?;
    run.leave()
}

/// Certifies, with no error, that A(alpha) is singular.
pub(super) async fn verify_at(
    a: &dyn BlackBox,
    alpha: Wide,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let v = run.receive_vector("v", a.shape().rows).await?;
    run.check(
        Check::KernelVectorIsNonzero,
        !v.iter().all(Coefficient::is_zero),
    )?;
    run.check(
        Check::KernelVectorVanishes,
        a.left(alpha, &v).iter().all(Coefficient::is_zero),
    )
}
