//! RowSpaceMembership: any u with u * A = v, reduced modulo the Popov basis of the kernel.

use polycert_algebra::polynomial::RowSolution;
use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::field::{Element, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix, complement};

use super::full_rank_membership::{self, Block, Bounds};
use super::nonsingularity::Rows;
use super::rank_lower_bound::Indices;
use super::{Combination, Halt, Session};

/// One block down the diagonal of A, with its part of the row.
pub struct Part<'a, E> {
    pub a: &'a PolyMatrix<E>,
    /// The coordinates of a row over L, or the rows that it is a combination of.
    pub v: PolyMatrix<E>,
    /// The weights of such a combination.
    pub weights: Option<Vec<Wide>>,
    /// How many of the first rows of `a` the solution uses.
    pub used: usize,
    pub solution: RowSolution<E>,
}

impl<'a, E: Element> Part<'a, E> {
    pub fn solve<K: Scalars<Elem = E>>(
        v: PolyMatrix<E>,
        a: &'a PolyMatrix<E>,
        algebra: &Algebra<K>,
    ) -> Self {
        let (used, solution) = polynomial::solve_with_few_rows(algebra, &v, a);
        Self {
            a,
            v,
            weights: None,
            used,
            solution,
        }
    }

    /// What is left to prove on independent rows, and the entries of u for the others.
    fn split<K: Scalars<Elem = E>>(self, algebra: &Algebra<K>) -> (Block<'a, E>, PolyMatrix<E>) {
        let Self {
            a,
            v,
            weights,
            used,
            solution,
        } = self;
        if solution.is_unique()
            && (weights.is_none() || solution.stages.len() == 1)
            && used == a.rows()
        {
            return (
                Block {
                    a: Rows::all(a),
                    solution,
                    v,
                    weights,
                },
                Matrix::default(),
            );
        }
        let is_exact = solution.is_exact;
        let (quotient, kernel) = solution.expand(algebra);
        let kernel = polynomial::unshifted_popov(algebra, kernel);
        let u = kernel.reduce(algebra, quotient);
        let mut u = u.beside(Matrix::zero(v.rows(), a.rows() - used));
        let independent = complement(&kernel.pivots, used);
        let dependent = complement(&independent, a.rows());
        let sent = u.select_cols(&dependent);
        let v = if is_exact {
            v
        } else {
            polynomial::difference(
                algebra,
                v,
                0,
                &polynomial::product(algebra, &sent, &a.select_rows(&dependent)),
            )
        };
        let kept = Matrix::from_fn(u.rows(), independent.len(), |i, j| {
            std::mem::take(&mut u[(i, independent[j])])
        });
        let solution = RowSolution::new(kept, Matrix::zero(0, independent.len()), is_exact);
        (
            Block {
                a: Rows {
                    of: a,
                    indices: independent,
                },
                solution,
                v,
                weights,
            },
            sent,
        )
    }
}

pub fn prove<K: Scalars>(
    parts: Vec<Part<'_, K::Elem>>,
    (shape, v_degree): Bounds,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (blocks, sent): (Vec<_>, Vec<_>) = parts
        .into_iter()
        .map(|part| part.split(session.base))
        .unzip();
    let mut independent = Indices::default();
    for block in blocks.iter() {
        independent.append(&block.a.indices, block.a.of.rows());
    }
    session.send_indices(&independent.chosen, independent.universe);
    for (u, block) in sent.iter().zip(&blocks) {
        for j in 0..u.cols() {
            match &block.weights {
                Some(weights) => session.send_combination(&Combination::new(u.column(j), weights)),
                None => session.send_poly(&session.assemble(u.column(j))),
            }
        }
    }
    let degrees = sent
        .iter()
        .filter_map(|u| Some(u.degree()? as u64 + shape.degree));
    full_rank_membership::prove(blocks, (shape, degrees.fold(v_degree, u64::max)), session)
}
