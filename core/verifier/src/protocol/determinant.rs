//! Determinant: compare at a random point, then certify a determinant over L in constant rounds,
//! after Dumas, Kaltofen, Thomé and Villard.

use super::{Budget, Check, Protocol, Run, Stop, singularity};
use crate::blackbox::{BlackBox, Polynomials, Shape, scale, scatter, subtract};
use crate::field::{Coefficient, Field, Wide};

pub(super) fn budget(a: Shape) -> Budget {
    let n = a.rows as u64;
    Budget {
        error: a.max_minor_degree() + 4 * n,
        least_size: 2 * n * n,
    }
}

pub(super) async fn verify(
    a: &dyn BlackBox,
    factors: &Polynomials<'_>,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let shape = a.shape();
    let bound = a.shape().max_minor_degree();
    let field = run.field;
    let degree: Option<u64> = factors
        .degrees
        .iter()
        .map(|degree| degree.map(|degree| degree as u64))
        .sum();
    let value_at = |alpha| {
        (factors.at)(alpha)
            .into_iter()
            .fold(Wide::ONE, |product, value| field.mul(product, value))
    };
    run.enter(Protocol::Determinant);
    if shape.rows == 0 {
        run.check(
            Check::EmptyDeterminantIsOne,
            degree == Some(0) && value_at(Wide::ZERO) == Wide::ONE,
        )?;
        return run.leave();
    }
    run.check(Check::DeterminantDegree, degree.unwrap_or(0) <= bound)?;
    // Fails only at a root of the difference between the claim and the truth.
    let alpha = run.challenge("α", bound)?;
    match value_at(alpha) {
        Wide::ZERO => singularity::verify_at(a, alpha, run).await?,
        beta => verify_nonzero(a, alpha, beta, run).await?,
    }
    run.leave()
}

/// Certifies det A(alpha) = beta through the characteristic polynomial f of B = A(alpha) * G.
async fn verify_nonzero(
    a: &dyn BlackBox,
    alpha: Wide,
    beta: Wide,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let field = run.field;
    let n = a.shape().rows;
    let evaluate = run.evaluator();
    let t = run.receive_element("t").await?;
    let s = run.receive_element("s").await?;
    let f = run.receive_poly("f", n as u64 + 1).await?;
    let h = run.receive_poly("h", n as u64).await?;
    let f_cofactor = run.receive_poly("cofactor of f", n as u64 - 1).await?;
    let h_cofactor = run.receive_poly("cofactor of h", n as u64).await?;

    let det_g = field.add(field.pow(t, &n.into()), s);
    run.check(Check::PreconditionerIsInvertible, !det_g.is_zero())?;
    run.check(
        Check::CharacteristicIsMonic,
        (f.degree(), f.leading()) == (Some(n), Wide::ONE),
    )?;
    let det_b = if n.is_multiple_of(2) {
        f[0]
    } else {
        field.neg(f[0])
    };
    run.check(Check::ConstantTermMatches, det_b == field.mul(beta, det_g))?;

    // If f and h are coprime, z must avoid the n eigenvalues of B and the 2n - 1 points where a
    // wrong h / f equals the last entry of (zI - B)^-1. Otherwise it must avoid fewer. The
    // roots of f add n.
    let z = run.challenge_avoiding("z", &f, 4 * n as u64)?;
    let [f, h, f_cofactor, h_cofactor] =
        [f, h, f_cofactor, h_cofactor].map(|poly| evaluate(&poly, z));
    run.check(
        Check::BezoutIdentity,
        field.dot(&[f, h], &[f_cofactor, h_cofactor]) == Wide::ONE,
    )?;

    let w = run.receive_vector("w", n).await?;
    let image = subtract(
        field,
        &scale(field, &w, z),
        &a.right(alpha, &precondition(field, t, s, &w)),
    );
    run.check(
        Check::ResolventSystem,
        image == scatter(&[Wide::ONE], &[n - 1], n),
    )?;
    run.check(Check::ResolventEntry, field.mul(w[n - 1], f) == h)
}

/// G * w, where G has t on the diagonal, -1 above it and s added at the bottom left.
/// Its determinant is t^n + s.
pub fn precondition<L: Field>(field: &L, t: L::Elem, s: L::Elem, w: &[L::Elem]) -> Vec<L::Elem> {
    let entry = |i: usize| match w.get(i + 1) {
        Some(&next) => field.sub(field.mul(t, w[i]), next),
        None => field.dot(&[t, s], &[w[i], w[0]]),
    };
    (0..w.len()).map(entry).collect()
}
