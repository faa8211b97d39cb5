//! Presentation and Annihilation. Each row that they ask for is a combination of Krylov rows.
//!
//! If p(M) takes the row v to zero, p * v * (xI - M)^-1 is a polynomial row. At alpha, its weight
//! on v * M^k is coefficient k of the quotient of p by x - alpha.

use polycert_algebra::Scalars;
use polycert_algebra::constant::packed;
use polycert_core::blackbox::{Operand, View, scale};
use polycert_core::field::{Coefficient, Wide};
use polycert_core::matrix::Table;
use polycert_core::poly::Poly;

use super::extension::generator;
use super::resolvent::divide_at;
use super::{Combination, Halt, Session, form};
use crate::findings::{constant_of_pencil, constants};

pub fn prove_presentation<K: Scalars>(
    pencil: &Operand<K::Elem>,
    relations: &Operand<K::Elem>,
    v: &Operand<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let alpha = session.challenge()?;
    let lambda = session.challenge_vector(relations.rows())?;
    let polys = combine_relations(&lambda, relations, session);
    let quotient = |poly: &Poly<Wide>| divide_at(&*session.field, poly, alpha).0;
    let quotients = Vec::from_iter(polys.iter().map(quotient));
    let w = match session.findings.chains.take() {
        Some(chains) => {
            let mut weights = vec![Wide::ZERO; chains.rows().rows()];
            for (quotient, places) in quotients.iter().zip(chains.places()) {
                for (&weight, place) in quotient.iter().zip(places.clone()) {
                    weights[place] = weight;
                }
            }
            session.weigh_rows(&weights, chains.rows())
        }
        None => {
            let field = session.field.base();
            let starts = constants(field, v).expect("V is constant");
            let lengths = Vec::from_iter(quotients.iter().map(Vec::len));
            let rows = krylov_rows(pencil, &packed::table_of(field, &starts), &lengths, session);
            session.weigh_rows(&quotients.concat(), &rows)
        }
    };
    session.send_vector(&w);
    Ok(())
}

/// lambda * F.
fn combine_relations<K: Scalars>(
    lambda: &[Wide],
    relations: &Operand<K::Elem>,
    session: &Session<'_, '_, K>,
) -> Vec<Poly<Wide>> {
    if let View::Diagonal(factors) = relations.view() {
        let multiple =
            |(factor, &weight)| Combination::new([factor], &[weight]).to_poly(&session.field);
        return factors.iter().zip(lambda).map(multiple).collect();
    }
    let relations = form(session.base, relations);
    (0..relations.cols())
        .map(|j| Combination::new(relations.column(j), lambda).to_poly(&session.field))
        .collect()
}

pub fn prove_annihilation<K: Scalars>(
    pencil: &Operand<K::Elem>,
    multiples: &Operand<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let View::Scalar(f) = multiples.view() else {
        unreachable!("the second operand is f * I");
    };
    let algebra = session.extended.clone();
    let degree = f.len() - 1;
    let lambda = session.challenge_vector(pencil.rows())?;
    let c = session.challenge_vector(pencil.rows())?;

    // There is a chain for each coordinate of lambda.
    let basis = session.powers(generator(&session.field), session.field.degree());
    let lengths = vec![degree; basis.len()];
    let rows = krylov_rows(pencil, &session.to_coordinates(&lambda), &lengths, session);
    let by_coordinate = session.weigh_rows(&c, &packed::transposed(&rows));
    let term = |power: usize| {
        let coordinates = Vec::from_iter(by_coordinate[power..].iter().step_by(degree).copied());
        algebra.dot(&coordinates, &basis)
    };
    let sequence = session
        .field
        .weights(&Vec::from_iter((0..degree).map(term)));
    let g = (1..=degree).map(|skipped| session.field.weigh(&sequence, &[(&f[skipped..], 0)]));
    session.send_poly(&g.collect());

    let alpha = session.challenge()?;
    let (quotient, _) = divide_at(&algebra.field, &session.field.embed_poly(f), alpha);
    let weights = basis
        .iter()
        .flat_map(|&unit| scale(&algebra.field, &quotient, unit));
    session.send_vector(&session.weigh_rows(&Vec::from_iter(weights), &rows));
    Ok(())
}

fn krylov_rows<K: Scalars>(
    pencil: &Operand<K::Elem>,
    starts: &Table,
    lengths: &[usize],
    session: &Session<'_, '_, K>,
) -> Table {
    let m = constant_of_pencil(session.base, pencil);
    packed::krylov_rows(
        session.base,
        &packed::table_of(session.field.base(), &m),
        starts,
        lengths,
    )
}
