//! Singularity: a square matrix has determinant zero.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Point, Shape};
use crate::field::{Element, Field};

pub(super) fn budget(a: Shape) -> Budget {
    Budget::error(a.max_minor_degree())
}

pub(super) async fn verify<K: Field>(a: &dyn BlackBox<K>, run: &mut Run<'_, '_, K>) -> Result<(), Stop> {
    run.enter(Protocol::Singularity);
    // Fails only at a root of the determinant.
    let alpha = run.challenge("α", a.shape().max_minor_degree())?;
    verify_at(a, &run.point(alpha, a.shape().degree), run).await?;
    run.leave()
}

/// Certifies, with no error, that A(alpha) is singular.
pub(super) async fn verify_at<K: Field>(
    a: &dyn BlackBox<K>,
    alpha: &Point<'_, K>,
    run: &mut Run<'_, '_, K>,
) -> Result<(), Stop> {
    let v = run.receive_vector("v", a.shape().rows).await?;
    run.check(Check::KernelVectorIsNonzero, !v.iter().all(Element::is_zero))?;
    run.check(Check::KernelVectorVanishes, a.left(alpha, &v).iter().all(Element::is_zero))
}
