//! CoPrime: a Bézout identity between the first polynomial and a combination of the others.
//!
//! Unlike the paper's, it drops zero polynomials and lets a cofactor of a constant be a constant.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::Point;
use crate::field::{Element, Field, Wide};
use crate::poly::Poly;

/// The largest degree among `polys`, and at least 1.
pub fn max_degree<'a, E: Element>(polys: impl IntoIterator<Item = &'a Poly<E>>) -> u64 {
    polys.into_iter().filter_map(Poly::degree).fold(1, usize::max) as u64
}

pub(super) fn budget(degree: u64) -> Budget {
    Budget::error(2 * degree) + Budget::avoiding_roots(degree)
}

/// The polynomials lie over K or over L, and `value` evaluates one.
pub(super) async fn verify<K: Field, E: Element>(
    polys: &[Poly<E>],
    value: fn(&Point<'_, K>, &Poly<E>) -> Wide,
    run: &mut Run<'_, '_, K>,
) -> Result<(), Stop> {
    run.enter(Protocol::CoPrime);
    let nonzero: Vec<&Poly<E>> = polys.iter().filter(|f| !f.is_zero()).collect();
    let [first, second, others @ ..] = &nonzero[..] else {
        run.check(Check::LonePolynomialIsConstant, nonzero.first().and_then(|f| f.degree()) == Some(0))?;
        return run.leave();
    };
    let s1 = run.receive_poly("s₁", max_degree(nonzero[1..].iter().copied())).await?;
    let s2 = run.receive_poly("s₂", max_degree([*first])).await?;
    let betas = run.receive_vector("β", others.len()).await?;
    // With a common factor, f1 * s1 + h * s2 - 1 is a nonzero polynomial of degree below 2d.
    let degree = max_degree(polys);
    let alpha = run.secret(2 * degree)?;
    let (field, alpha) = (run.field, run.point(alpha, degree));
    let others: Vec<Wide> = others.iter().map(|f| value(&alpha, f)).collect();
    let h = field.add(value(&alpha, second), field.dot(&betas, &others));
    let sum = field.dot(&[value(&alpha, first), h], &[alpha.of_extended(&s1), alpha.of_extended(&s2)]);
    run.check(Check::BezoutIdentity, sum == Wide::ONE)?;
    run.leave()
}
