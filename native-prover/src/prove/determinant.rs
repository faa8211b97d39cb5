//! Determinant: for each block, the resolvent of B = S * G, where S is its Schur complement.

use polycert_algebra::Scalars;
use polycert_algebra::constant::packed::Factorisation;
use polycert_core::blackbox::{Operand, Point};
use polycert_core::field::{ChallengeField, Coefficient, Element, Field, Wide, WideField};
use polycert_core::matrix::is_odd;
use polycert_core::poly::Poly;
use polycert_core::protocol::determinant::{precondition, product, with_sign};
use polycert_core::wire::CONSTANT_VERSION;

use super::blocks::{Block, Elimination};
use super::krylov::Operator;
use super::{Halt, Session, factorised, form, singularity};
use crate::findings::{Factorised, constants};
use crate::tuning::suits_elimination_at_a_point;
use std::rc::Rc;

/// A matrix, and the polynomials that multiply to its determinant.
type Claim<'a, E> = (&'a Operand<E>, &'a [Poly<E>]);

pub fn prove<K: Scalars>(
    claims: &[Claim<'_, K::Elem>],
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let alpha = session.challenge()?;
    let mut opened = Vec::new();
    for &(a, factors) in claims.iter().filter(|(a, _)| a.rows() > 0) {
        let longest = factors.iter().map(|factor| factor.len()).max().unwrap_or(0);
        let point = Point::new(&session.field, alpha, longest.isqrt() as u64);
        let values = Vec::from_iter(factors.iter().map(|factor| point.of(factor)));
        let beta = product(&*session.field, &values);
        if beta.is_zero() {
            prove_singular(a, alpha, session);
            continue;
        }
        let mut partition = Partition::new(a, alpha, beta, session);
        open(&mut partition.blocks, beta, session);
        opened.push(partition);
    }
    if !opened.is_empty() {
        let z = session.challenge()?;
        for partition in opened {
            partition.answer(z, session);
        }
    }
    Ok(())
}

fn prove_singular<K: Scalars>(a: &Operand<K::Elem>, alpha: Wide, session: &mut Session<'_, '_, K>) {
    match factorised::kernel_vector(a, session) {
        Some(v) => session.send_vector(&v),
        None => singularity::prove_at(&session.evaluate(&form(session.base, a), alpha), session),
    }
}

/// The blocks of A(alpha).
struct Partition<E> {
    blocks: Vec<Block>,
    source: Source<E>,
}

/// What the blocks came from.
enum Source<E> {
    /// The factorisation of a constant matrix.
    Base(Rc<Factorised<E>>),
    /// That of A(alpha), and L over itself.
    Extension(Factorisation<Wide>, Box<ChallengeField<WideField>>),
    /// There is only one.
    Whole,
}

impl<E: Element> Partition<E> {
    fn new<K: Scalars<Elem = E>>(
        a: &Operand<E>,
        alpha: Wide,
        beta: Wide,
        session: &mut Session<'_, '_, K>,
    ) -> Self {
        let has_blocks = session.conversation.version >= CONSTANT_VERSION;
        if let Some(partition) = has_blocks
            .then(|| Self::by_elimination(a, alpha, session))
            .flatten()
        {
            return partition;
        }
        let operator = Operator::new(&form(session.base, a), alpha, session);
        let whole = Block::over_extension(&operator, (0..a.rows()).collect(), beta, session);
        Self {
            blocks: vec![whole],
            source: Source::Whole,
        }
    }

    /// Unless that does not pay, or A(alpha) is singular.
    fn by_elimination<K: Scalars<Elem = E>>(
        a: &Operand<E>,
        alpha: Wide,
        session: &mut Session<'_, '_, K>,
    ) -> Option<Self> {
        let base = session.base;
        if let Some(matrix) = constants(&base.field, a) {
            let factorised = session.findings.factorise(base, &matrix);
            let field = session.field.clone();
            let blocks = Elimination::new(base, &field, &factorised.parts)?.blocks(session);
            return Some(Self {
                blocks,
                source: Source::Base(factorised),
            });
        }
        if !suits_elimination_at_a_point(a.rows(), session.field.degree()) {
            return None;
        }
        let algebra = session.extended.clone();
        let parts = Factorisation::new(&algebra, &session.packed_value(a, alpha));
        let field = ChallengeField::new(&algebra.field, 1).expect("L fits an element");
        let blocks = Elimination::new(&algebra, &field, &parts)?.blocks(session);
        Some(Self {
            blocks,
            source: Source::Extension(parts, field.into()),
        })
    }

    /// Sends the last column w of each (zI - B)^-1, and what completes it in the earlier blocks.
    fn answer<K: Scalars<Elem = E>>(&self, z: Wide, session: &mut Session<'_, '_, K>) {
        let field = &session.field;
        let last_column = |block: &Block| {
            block
                .krylov
                .combine(&block.resolvent.weights(&**field, z), session)
        };
        let w = Vec::from_iter(self.blocks.iter().map(last_column));
        let preconditioned =
            |(block, w): (&Block, &Vec<Wide>)| precondition(&**field, block.t, block.s, w);
        let parts = Vec::from_iter(self.blocks.iter().zip(&w).map(preconditioned));
        let y = match &self.source {
            Source::Base(factorised) => Elimination::new(session.base, field, &factorised.parts)
                .map(|elimination| elimination.complete(&self.blocks, &parts)),
            Source::Extension(factorisation, itself) => {
                Elimination::new(&session.extended, itself, factorisation)
                    .map(|elimination| elimination.complete(&self.blocks, &parts))
            }
            Source::Whole => None,
        };
        for (w, y) in w.iter().zip(y.unwrap_or_else(|| vec![Vec::new()])) {
            session.send_vector(w);
            session.send_vector(&y);
        }
    }
}

/// Sends the blocks and their resolvents.
fn open<K: Scalars>(blocks: &mut [Block], beta: Wide, session: &mut Session<'_, '_, K>) {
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
}
