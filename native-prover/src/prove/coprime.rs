//! CoPrime: a combination of the later polynomials that is coprime to the first, and the cofactors.

use polycert_algebra::{Algebra, Scalars};
use polycert_core::field::{Coefficient, Wide};
use polycert_core::matrix::Matrix;
use polycert_core::poly::Poly;

use super::{Halt, Session};

/// Weights from K are far cheaper, and nearly always do.
const BASE_ATTEMPTS: usize = 24;

pub fn prove<K: Scalars>(
    polys: &[Poly<K::Elem>],
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let nonzero: Vec<_> = polys.iter().filter(|f| !f.is_zero()).cloned().collect();
    for attempt in 0..BASE_ATTEMPTS.min(session.attempts) {
        let betas: Vec<_> = (2..nonzero.len())
            .map(|_| {
                if attempt == 0 {
                    K::Elem::ZERO
                } else {
                    session.random_base()
                }
            })
            .collect();
        if let [divisor, s1, s2] = &bezout(session.base, &nonzero, &betas)
            && divisor.degree() == Some(0)
        {
            [s1, s2]
                .into_iter()
                .for_each(|cofactor| session.send_poly(&session.field.embed_poly(cofactor)));
            session.send_vector(
                &betas
                    .iter()
                    .map(|&beta| session.field.embed(beta))
                    .collect::<Vec<_>>(),
            );
            return Ok(());
        }
    }
    prove_extended(
        &nonzero
            .iter()
            .map(|f| session.field.embed_poly(f))
            .collect::<Vec<_>>(),
        session,
    );
    Ok(())
}

/// For two or more nonzero polynomials over L.
pub fn prove_extended<K: Scalars>(polys: &[Poly<Wide>], session: &mut Session<'_, '_, K>) {
    for attempts_left in (0..session.attempts).rev() {
        let betas: Vec<_> = (2..polys.len())
            .map(|_| session.random_extended())
            .collect();
        let [divisor, s1, s2] = bezout(&session.extended, polys, &betas);
        if divisor.degree() == Some(0) || attempts_left == 0 {
            session.send_poly(&s1);
            session.send_poly(&s2);
            return session.send_vector(&betas);
        }
    }
}

fn bezout<F: Scalars>(
    algebra: &Algebra<F>,
    polys: &[Poly<F::Elem>],
    betas: &[F::Elem],
) -> [Poly<F::Elem>; 3] {
    let weights = [F::Elem::ONE]
        .iter()
        .chain(betas)
        .map(|&weight| Poly::constant(weight))
        .collect();
    let combination = algebra.product(
        &Matrix::row_vector(weights),
        &Matrix::new(polys.len() - 1, 1, polys[1..].to_vec()),
    );
    algebra.bezout(&polys[0], &combination[(0, 0)])
}
