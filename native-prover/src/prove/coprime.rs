//! CoPrime: a combination of the later polynomials that is coprime to the first, and the cofactors.

use polycert_algebra::{Algebra, Scalars, polynomial};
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
    let mut betas = vec![K::Elem::ZERO; nonzero.len() - 2];
    let mut earlier = session.findings.euclid.take();
    for _ in 0..BASE_ATTEMPTS.min(session.attempts) {
        let other = combination(session.base, &nonzero[1..], &betas);
        let [divisor, s1, s2] = match earlier.take_if(|euclid| euclid.is_of(&nonzero[0], &other)) {
            Some(euclid) => euclid.bezout(session.base),
            None => polynomial::bezout(session.base, &nonzero[0], &other),
        };
        if divisor.degree() == Some(0) {
            let betas: Vec<_> = betas
                .iter()
                .map(|&beta| session.field.embed(beta))
                .collect();
            session.send_poly(&session.field.embed_poly(&s1));
            session.send_poly(&session.field.embed_poly(&s2));
            session.send_vector(&betas);
            return Ok(());
        }
        betas.fill_with(|| session.random_base());
    }
    let embedded: Vec<_> = nonzero
        .iter()
        .map(|f| session.field.embed_poly(f))
        .collect();
    prove_extended(&embedded, session);
    Ok(())
}

/// For two or more nonzero polynomials over L.
pub fn prove_extended<K: Scalars>(polys: &[Poly<Wide>], session: &mut Session<'_, '_, K>) {
    for attempts_left in (0..session.attempts).rev() {
        let betas: Vec<_> = (2..polys.len())
            .map(|_| session.random_extended())
            .collect();
        let other = combination(&session.extended, &polys[1..], &betas);
        let [divisor, s1, s2] = polynomial::bezout(&session.extended, &polys[0], &other);
        if divisor.degree() == Some(0) || attempts_left == 0 {
            session.send_poly(&s1);
            session.send_poly(&s2);
            session.send_vector(&betas);
            return;
        }
    }
}

/// The first polynomial, plus each other one times its beta.
fn combination<F: Scalars>(
    algebra: &Algebra<F>,
    polys: &[Poly<F::Elem>],
    betas: &[F::Elem],
) -> Poly<F::Elem> {
    let weights = [F::Elem::ONE]
        .into_iter()
        .chain(betas.iter().copied())
        .map(Poly::constant);
    let row = Matrix::row_vector(weights.collect());
    let column = Matrix::new(polys.len(), 1, polys.to_vec());
    polynomial::product(algebra, &row, &column)
        .into_entries()
        .remove(0)
}
