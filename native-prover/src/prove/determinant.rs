//! Determinant: for each block, the resolvent of B = S * G, where S is its Schur complement.

use polycert_algebra::Scalars;
use polycert_algebra::constant::packed::Factorisation;
use polycert_core::blackbox::{Operand, Point};
use polycert_core::field::{ChallengeField, Coefficient, Field, Wide};
use polycert_core::matrix::is_odd;
use polycert_core::poly::Poly;
use polycert_core::protocol::determinant::{precondition, product, with_sign};
use polycert_core::wire::CONSTANT_VERSION;

use super::blocks::{Block, Elimination};
use super::krylov::Operator;
use super::{Halt, Session, factorised, form, singularity};
use crate::findings::constants;
use crate::tuning::suits_elimination_at_a_point;

pub fn prove<K: Scalars>(
    a: &Operand<K::Elem>,
    factors: &[Poly<K::Elem>],
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let alpha = session.challenge()?;
    let base = session.base;
    let longest = factors.iter().map(|factor| factor.len()).max().unwrap_or(0);
    let point = Point::new(&session.field, alpha, longest.isqrt() as u64);
    let values = Vec::from_iter(factors.iter().map(|factor| point.of(factor)));
    let beta = product(&*session.field, &values);
    if beta.is_zero() {
        match factorised::kernel_vector(a, session) {
            Some(v) => session.send_vector(&v),
            None => singularity::prove_at(&session.evaluate(&form(base, a), alpha), session),
        }
        return Ok(());
    }

    let n = a.rows();
    if session.conversation.version >= CONSTANT_VERSION {
        if let Some(matrix) = constants(&base.field, a) {
            let factorised = session.findings.factorise(base, &matrix);
            let field = session.field.clone();
            if let Some(elimination) = Elimination::new(base, &field, &factorised.parts) {
                return by_blocks(&elimination, beta, session);
            }
        } else if suits_elimination_at_a_point(n, session.field.degree()) {
            let algebra = session.extended.clone();
            let parts = Factorisation::new(&algebra, &session.packed_value(a, alpha));
            let field = ChallengeField::new(&algebra.field, 1).expect("L fits an element");
            if let Some(elimination) = Elimination::new(&algebra, &field, &parts) {
                return by_blocks(&elimination, beta, session);
            }
        }
    }
    let operator = Operator::new(&form(base, a), alpha, session);
    let mut whole = [Block::over_extension(
        &operator,
        (0..n).collect(),
        beta,
        session,
    )];
    let w = open(&mut whole, beta, session)?;
    session.send_vector(&w[0]);
    Ok(())
}

fn by_blocks<F: Scalars, K: Scalars>(
    elimination: &Elimination<'_, F>,
    beta: Wide,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let mut blocks = elimination.blocks(session);
    let w = open(&mut blocks, beta, session)?;
    let preconditioned =
        |(block, w): (&Block, &Vec<Wide>)| precondition(&*session.field, block.t, block.s, w);
    let parts = Vec::from_iter(blocks.iter().zip(&w).map(preconditioned));
    for (w, y) in w.iter().zip(elimination.complete(&blocks, &parts)) {
        session.send_vector(w);
        session.send_vector(&y);
    }
    Ok(())
}

/// Sends the blocks and their resolvents, hears z, and gives the last column of each (zI - B)^-1.
fn open<K: Scalars>(
    blocks: &mut [Block],
    beta: Wide,
    session: &mut Session<'_, '_, K>,
) -> Result<Vec<Vec<Wide>>, Halt> {
    let algebra = session.extended.clone();
    let field = &algebra.field;
    let columns = Vec::from_iter(blocks.iter().flat_map(|block| block.columns.clone()));
    let mut determinants = Vec::from_iter(blocks.iter().map(|block| block.determinant));
    // The last block bears any lie.
    determinants.pop();
    let others = with_sign(
        field,
        product(field, &determinants),
        is_odd(columns.clone()),
    );
    determinants.push(field.mul(beta, field.invert(others)));

    if session.conversation.version >= CONSTANT_VERSION {
        for &column in &columns {
            session.send_integer(column);
        }
        let mut end = 0;
        let mut last_rows = Vec::new();
        for block in &blocks[..blocks.len() - 1] {
            end += block.columns.len();
            last_rows.push(end - 1);
        }
        session.send_indices(&last_rows, columns.len() - 1);
        session.send_vector(&determinants);
    }
    for (block, determinant) in blocks.iter_mut().zip(determinants) {
        let size = block.columns.len();
        let det_g = field.add(field.pow(block.t, &size.into()), block.s);
        let constant = with_sign(
            field,
            field.mul(determinant, det_g),
            !size.is_multiple_of(2),
        );
        let resolvent = &mut block.resolvent;
        resolvent.insist_on(&algebra, size, constant);
        session.send_vector(&[block.t]);
        session.send_vector(&[block.s]);
        let [f_cofactor, h_cofactor] = resolvent.cofactors.take().unwrap_or_default();
        for poly in [&resolvent.f, &resolvent.h, &f_cofactor, &h_cofactor] {
            session.send_poly(poly);
        }
    }

    let z = session.challenge()?;
    let last_column = |block: &Block| {
        block
            .krylov
            .combine(&block.resolvent.weights(field, z), session)
    };
    Ok(blocks.iter().map(last_column).collect())
}
