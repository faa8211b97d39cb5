//! CoPrime: a Bézout identity between the first polynomial and a combination of the others.
//!
//! Unlike the paper's, it drops zero polynomials and lets a cofactor of a constant be a constant.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{Polynomials, gather};
use crate::field::{Coefficient, Field, Wide};

/// The largest of these degrees, and at least 1.
pub(super) fn max_degree(degrees: impl IntoIterator<Item = Option<usize>>) -> u64 {
    degrees.into_iter().flatten().fold(1, usize::max) as u64
}

pub(super) fn budget(degree: u64) -> Budget {
    Budget::error(2 * degree) + Budget::avoiding_roots(degree)
}

pub(super) async fn verify(polys: &Polynomials<'_>, run: &mut Run<'_, '_>) -> Result<(), Stop> {
    let evaluate = run.evaluator();
    run.enter(Protocol::CoPrime);
    let nonzero: Vec<usize> = (0..polys.degrees.len())
        .filter(|&i| polys.degrees[i].is_some())
        .collect();
    let degrees = gather(&polys.degrees, &nonzero);
    if degrees.len() < 2 {
        run.check(Check::LonePolynomialIsConstant, degrees == [Some(0)])?;
        return run.leave();
    }
    let first = max_degree([degrees[0]]);
    let others = max_degree(degrees[1..].iter().copied());
    let s1 = run.receive_poly("s₁", others).await?;
    let s2 = run.receive_poly("s₂", first).await?;
    let betas = run.receive_vector("β", degrees.len() - 2).await?;
    // With a common factor, f1 * s1 + h * s2 - 1 is a nonzero polynomial of degree below 2d.
    let field = run.field;
    let alpha = run.secret(2 * first.max(others))?;
    let f = gather(&(polys.at)(alpha), &nonzero);
    let h = field.add(f[1], field.dot(&betas, &f[2..]));
    let sum = field.dot(&[f[0], h], &[evaluate(&s1, alpha), evaluate(&s2, alpha)]);
    run.check(Check::BezoutIdentity, sum == Wide::ONE)?;
    run.leave()
}
