//! FullRankRowSpaceMembership: a projection and a value of the row u with u * A = v.

use polycert_algebra::polynomial::RowSolution;
use polycert_algebra::{Scalars, polynomial};
use polycert_core::blackbox::Shape;
use polycert_core::field::{Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::extension::truncated;
use super::nonsingularity::{Rows, Value};
use super::{Halt, Session, rank_lower_bound};

/// In a larger challenge field, no lie has a chance worth the work.
const HOPELESS_BITS: u64 = 20;

/// The shape of A and the degree of v, as the verifier sees them.
pub type Bounds = (Shape, u64);

/// One block down the diagonal of A. `v` and the solution's quotient are coordinates of rows over
/// L.
pub struct Block<'a, E> {
    pub a: Rows<'a, E>,
    pub solution: RowSolution<E>,
    /// It matters only if the solution is not exact.
    pub v: PolyMatrix<E>,
}

pub fn prove<K: Scalars>(
    blocks: Vec<Block<'_, K::Elem>>,
    (shape, v_degree): Bounds,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let ranks: Vec<usize> = blocks.iter().map(|block| block.a.indices.len()).collect();
    let (matrices, solutions): (Vec<_>, Vec<_>) = blocks
        .into_iter()
        .zip(&ranks)
        .map(|(block, &rank)| ((block.a, rank), (block.solution, block.v)))
        .unzip();
    let minor = rank_lower_bound::pose(Value::of_ranks(&matrices, session), &ranks, session)?;
    let c = session.challenge_vector(ranks.iter().sum())?;
    minor.answer(session);
    let max_len = shape.minor_degree(c.len()) + v_degree + 1;
    let solve_at = |alpha, session: &Session<'_, '_, K>| -> Vec<Wide> {
        let part = |a: &Rows<'_, K::Elem>, solution: &RowSolution<K::Elem>, v| {
            if solution.is_exact {
                return evaluate(solution, alpha, session);
            }
            session.solve(
                a.pick(session.evaluate(a.of, alpha)).transpose(),
                session.evaluate_row(v, alpha),
            )
        };
        matrices
            .iter()
            .zip(&solutions)
            .flat_map(|((a, _), (solution, v))| part(a, solution, v))
            .collect()
    };
    let is_exact = solutions.iter().all(|(solution, _)| solution.is_exact);
    let g = if is_exact || session.field.order().bits() > HOPELESS_BITS {
        let mut rest = &c[..];
        let parts = solutions.iter().zip(&ranks).map(|((solution, _), &rank)| {
            project(
                solution,
                rest.split_off(..rank).unwrap_or_default(),
                session,
            )
        });
        truncated(
            parts.fold(Poly::ZERO, |sum, part| sum.add(&*session.field, &part)),
            max_len,
        )
    } else {
        // The best lie meets the fraction u * c at as many points as its degree allows.
        let mut points: Vec<Wide> = (0..4 * max_len.min(64))
            .map(|_| session.random_extended())
            .collect();
        points.sort_unstable_by_key(|point| point.0);
        points.dedup();
        points.truncate(max_len.min(64) as usize);
        let vandermonde = Matrix::from_fn(points.len(), points.len(), |i, j| {
            session.field.pow(points[i], &j.into())
        });
        Poly::new(
            session.solve(
                vandermonde,
                points
                    .iter()
                    .map(|&point| session.field.dot(&solve_at(point, session), &c))
                    .collect(),
            ),
        )
    };
    session.send_poly(&g);
    let alpha = session.challenge()?;
    let w = solve_at(alpha, session);
    session.send_vector(&w);
    Ok(())
}

/// u * c. The column goes down through the stages, which is far cheaper than bringing u up.
fn project<K: Scalars>(
    solution: &RowSolution<K::Elem>,
    c: &[Wide],
    session: &Session<'_, '_, K>,
) -> Poly<Wide> {
    let mut column = PolyMatrix::from_constants(&session.coordinates(c).transpose());
    let mut g = Poly::ZERO;
    for (quotient, kernel) in &solution.stages {
        g = g.add(&*session.field, &session.inner_product(quotient, &column));
        column = polynomial::product(session.base, kernel, &column);
    }
    g
}

/// u(alpha).
fn evaluate<K: Scalars>(
    solution: &RowSolution<K::Elem>,
    alpha: Wide,
    session: &Session<'_, '_, K>,
) -> Vec<Wide> {
    let start = vec![
        Wide::default();
        solution
            .stages
            .last()
            .map_or(0, |(_, kernel)| kernel.rows())
    ];
    solution
        .stages
        .iter()
        .rev()
        .fold(start, |inner, (quotient, kernel)| {
            let lifted = session.point(alpha, kernel).left(kernel, &inner);
            session
                .evaluate_row(quotient, alpha)
                .into_iter()
                .zip(lifted)
                .map(|(x, y)| session.field.add(x, y))
                .collect()
        })
}
