//! FullRankRowSpaceMembership: a projection and a value of the row u with u * A = v.

use polycert_algebra::polynomial::RowSolution;
use polycert_algebra::{Scalars, polynomial};
use polycert_core::blackbox::Shape;
use polycert_core::field::{Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::extension::truncated;
use super::nonsingularity::{Rows, Value};
use super::{Combination, Halt, Session, rank_lower_bound};

/// In a larger challenge field, no lie has a chance worth the work.
const HOPELESS_BITS: u64 = 20;
/// No lie has more coefficients.
const LONGEST_LIE: u64 = 64;

/// The shape of A and the degree of v, as the verifier sees them.
pub type Bounds = (Shape, u64);

/// One block down the diagonal of A. `v` and the solution's quotient are coordinates of rows over
/// L.
pub struct Block<'a, E> {
    pub a: Rows<'a, E>,
    pub solution: RowSolution<E>,
    /// It matters only if the solution is not exact.
    pub v: PolyMatrix<E>,
    /// If present, the rows over L are combinations with these weights instead. The solution is then
    /// exact, and has one stage.
    pub weights: Option<Vec<Wide>>,
}

pub fn prove<K: Scalars>(
    blocks: Vec<Block<'_, K::Elem>>,
    (shape, v_degree): Bounds,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let mut matrices = Vec::new();
    let mut solutions = Vec::new();
    for Block {
        a,
        solution,
        v,
        weights,
    } in blocks
    {
        let rank = a.indices.len();
        matrices.push((a, rank));
        let v = if solution.is_exact {
            Matrix::default()
        } else {
            v
        };
        solutions.push((solution, v, weights));
    }
    let ranks: Vec<usize> = matrices.iter().map(|&(_, rank)| rank).collect();
    let minor = rank_lower_bound::pose(Value::of_ranks(&matrices, session), &ranks, session)?;
    let c = session.challenge_vector(ranks.iter().sum())?;
    minor.answer(session);

    let u_at = |alpha, session: &Session<'_, '_, K>| {
        let mut u = Vec::new();
        for ((a, _), (solution, v, weights)) in matrices.iter().zip(&solutions) {
            u.extend(match (weights, &solution.stages[0].0) {
                (Some(weights), quotient) => session.point(alpha, quotient).left(quotient, weights),
                _ if solution.is_exact => evaluate(solution, alpha, session),
                _ => solve_at(a, v, alpha, session),
            });
        }
        u
    };
    let max_len = shape.minor_degree(c.len()) + v_degree + 1;
    let is_exact = solutions.iter().all(|(solution, ..)| solution.is_exact);
    if is_exact || session.field.order().bits() > HOPELESS_BITS {
        send_projection(&solutions, &ranks, &c, max_len, session);
    } else {
        let g = best_lie(max_len, session, |point, session| {
            session.field.dot(&u_at(point, session), &c)
        });
        session.send_poly(&g);
    }

    let alpha = session.challenge()?;
    session.send_vector(&u_at(alpha, session));
    Ok(())
}

/// A block's solution, its `v` and its weights.
type Solved<E> = (RowSolution<E>, PolyMatrix<E>, Option<Vec<Wide>>);

/// Sends u * c.
fn send_projection<K: Scalars>(
    solutions: &[Solved<K::Elem>],
    ranks: &[usize],
    mut c: &[Wide],
    max_len: u64,
    session: &mut Session<'_, '_, K>,
) {
    let field = &*session.field;
    let mut weighted = Combination::default();
    let mut rest = Poly::ZERO;
    for ((solution, _, weights), &rank) in solutions.iter().zip(ranks) {
        let own;
        (own, c) = c.split_at(rank);
        match weights {
            Some(weights) => weighted.add_product(field, weights, &solution.stages[0].0, own),
            None => rest = rest.add(field, &project(solution, own, session)),
        }
    }
    if rest.is_zero() {
        return session.send_combination(&weighted);
    }
    let g = rest.add(field, &weighted.to_poly(&session.field));
    session.send_poly(&truncated(g, max_len));
}

/// A polynomial that meets the fraction u * c at as many points as its length allows.
fn best_lie<K: Scalars>(
    max_len: u64,
    session: &mut Session<'_, '_, K>,
    fraction_at: impl Fn(Wide, &Session<'_, '_, K>) -> Wide,
) -> Poly<Wide> {
    let len = max_len.min(LONGEST_LIE) as usize;
    let mut points: Vec<Wide> = (0..4 * len).map(|_| session.random_extended()).collect();
    points.sort_unstable_by_key(|point| point.0);
    points.dedup();
    points.truncate(len);
    let power = |i: usize, j: usize| session.field.pow(points[i], &j.into());
    let vandermonde = Matrix::from_fn(points.len(), points.len(), power);
    let values = points.iter().map(|&point| fraction_at(point, session));
    Poly::new(session.solve(vandermonde, values.collect()))
}

/// u(alpha), where u has fractions.
fn solve_at<K: Scalars>(
    a: &Rows<'_, K::Elem>,
    v: &PolyMatrix<K::Elem>,
    alpha: Wide,
    session: &Session<'_, '_, K>,
) -> Vec<Wide> {
    let value = a.pick(session.evaluate(a.of, alpha));
    session.solve(value.transpose(), session.evaluate_row(v, alpha))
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
    let innermost = solution
        .stages
        .last()
        .map_or(0, |(_, kernel)| kernel.rows());
    let mut u = vec![Wide::default(); innermost];
    for (quotient, kernel) in solution.stages.iter().rev() {
        u = session.point(alpha, kernel).left(kernel, &u);
        for (entry, term) in u.iter_mut().zip(session.evaluate_row(quotient, alpha)) {
            *entry = session.field.add(*entry, term);
        }
    }
    u
}
