//! Series: V is the terms of A^-1 * b from x^start on.
//!
//! Two random vectors turn the matrix of series into one fraction g / delta. Its tail after the near
//! terms is a proper fraction, and a product modulo delta moves that to the start.

use super::{Budget, Check, Protocol, Run, Stop};
use crate::blackbox::{BlackBox, Polynomials, Shape, scale};
use crate::field::Field;

/// Which terms are asked for, and how they are reached.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    /// D, which bounds the degree of the determinant of A.
    minor_degree: u64,
    /// G, which bounds that of the polynomial part of A^-1 * b.
    whole_degree: u64,
    /// The terms that are written out to be skipped.
    pub near: u64,
    /// The further ones, which a power of 1/x skips.
    pub far: u64,
    /// The terms after those, which make up the result.
    pub order: usize,
}

impl Route {
    /// That to `order` terms from x^`start` on.
    pub fn new(a: Shape, b: Shape, start: u64, order: usize) -> Self {
        let minor_degree = a.max_minor_degree();
        let whole_degree = minor_degree + b.degree;
        let near = start.min(whole_degree + 1);
        Self {
            minor_degree,
            whole_degree,
            near,
            far: start - near,
            order,
        }
    }

    /// The degree of each identity, with the roots of det A, if delta and rho have at most this one.
    fn identity_degree(&self, helper_degree: u64) -> u64 {
        2 * (self.whole_degree + self.minor_degree) + self.order as u64 + 1 + helper_degree
    }
}

pub(super) fn budget(route: &Route, helper_degree: u64) -> Budget {
    Budget::error(route.identity_degree(helper_degree) + 2)
}

/// A(0) is nonsingular, and V has a degree below the order. The helpers are delta, with
/// delta(0) = 1, and rho, which is x^-far modulo delta.
pub(super) async fn verify(
    [a, b, terms]: [&dyn BlackBox; 3],
    helpers: &Polynomials<'_>,
    route: &Route,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    run.enter(Protocol::Series);
    // A wrong V survives each projection only in a proper subspace.
    let lambda = run.challenge_vector("λ", b.shape().rows, 1)?;
    let mu = run.challenge_vector("μ", b.shape().cols, 1)?;

    let longest = route.whole_degree + route.minor_degree + 1;
    // Only a proper fraction is fixed by its residue, and without a jump the tail must stay as it is.
    let (quotient_len, tail_len) = match route.far {
        0 => (0, longest),
        _ => (longest, helpers.degrees[0].unwrap_or(0) as u64),
    };
    let polys = [
        run.receive_poly("g", longest).await?,
        run.receive_poly("P", route.near).await?,
        run.receive_poly("r₀", longest).await?,
        run.receive_poly("q", quotient_len).await?,
        run.receive_poly("r", tail_len).await?,
        run.receive_poly("r′", longest).await?,
    ];

    // Fails only at a root of det A, or of the first identity that is false.
    let helper_degree = super::coprime::max_degree(helpers.degrees.iter().copied());
    let alpha = run.challenge("α", route.identity_degree(helper_degree))?;
    let w = run.receive_vector("w", lambda.len()).await?;

    let field = run.field;
    let evaluate = run.evaluator();
    let [g, near_terms, near_tail, quotient, tail, rest] = polys.map(|poly| evaluate(&poly, alpha));
    let values = (helpers.at)(alpha);
    let (delta, rho) = (values[0], values[1]);
    let power = |exponent: u64| field.pow(alpha, &exponent.into());

    let target = b.right(alpha, &scale(field, &mu, delta));
    run.check(
        Check::NumeratorsSolveTheSystem,
        a.right(alpha, &w) == target,
    )?;
    run.check(Check::NumeratorMatches, field.dot(&lambda, &w) == g)?;
    let split = field.dot(&[delta, power(route.near)], &[near_terms, near_tail]);
    run.check(Check::NearTermsAreSplitOff, split == g)?;
    let divided = field.add(field.mul(quotient, delta), tail);
    run.check(
        Check::FarTermsAreSkipped,
        field.mul(near_tail, rho) == divided,
    )?;
    let projected = field.dot(&lambda, &terms.right(alpha, &mu));
    let expanded = field.dot(&[delta, power(route.order as u64)], &[projected, rest]);
    run.check(Check::TermsMatch, expanded == tail)?;
    run.leave()
}
