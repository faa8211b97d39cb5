//! NonSingularity: a point where A is invertible, and the solution of a system there.

use polycert_algebra::constant::Pivot;
use polycert_algebra::{Scalars, polynomial, sparse};
use polycert_core::field::{Element, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};

use super::{Halt, Session};

/// Points of K are cheaper, so a few are tried before those of L.
const BASE_ATTEMPTS: usize = 4;

pub fn prove<K: Scalars>(
    a: &PolyMatrix<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let values = Value::of_ranks(&[(Rows::all(a), a.rows())], session);
    Systems::pose(
        values.into_iter().map(|(value, _)| value).collect(),
        session,
    )?
    .answer(session);
    Ok(())
}

/// Some rows of a matrix, in increasing order.
pub struct Rows<'a, E> {
    pub of: &'a PolyMatrix<E>,
    pub indices: Vec<usize>,
}

impl<'a, E> Rows<'a, E> {
    pub fn all(of: &'a PolyMatrix<E>) -> Self {
        Self {
            of,
            indices: (0..of.rows()).collect(),
        }
    }

    /// The same rows of the matrix's value.
    pub fn pick<T: Clone + Default>(&self, value: Matrix<T>) -> Matrix<T> {
        if self.indices.len() == value.rows() {
            value
        } else {
            value.select_rows(&self.indices)
        }
    }
}

/// A matrix at a point of the prover's choice.
pub enum Value<E> {
    Base(E, Matrix<E>),
    Extended(Wide, Matrix<Wide>),
}

impl<E: Element> Value<E> {
    /// The values at one point where each block has at least its rank, and their pivots.
    pub fn of_ranks<K: Scalars<Elem = E>>(
        blocks: &[(Rows<'_, E>, usize)],
        session: &mut Session<'_, '_, K>,
    ) -> Vec<(Self, Vec<Pivot>)> {
        for _ in 0..BASE_ATTEMPTS {
            let point = session.random_base();
            let attempt = |(rows, rank): &(Rows<'_, E>, usize)| {
                let value = polynomial::evaluate_rows(session.base, rows.of, &rows.indices, point);
                let pivots = sparse::any_pivots(session.base, &value);
                (pivots.len() >= *rank).then_some((Self::Base(point, value), pivots))
            };
            if let Some(values) = blocks.iter().map(attempt).collect() {
                return values;
            }
        }
        Self::of_rank_over_extension(
            blocks.iter().map(|(_, rank)| rank).sum(),
            session,
            |session, point| {
                blocks
                    .iter()
                    .map(|(rows, _)| rows.pick(session.evaluate(rows.of, point)))
                    .collect()
            },
        )
    }

    /// The same at a point of L, where the ranks add up to at least `rank`.
    pub fn of_rank_over_extension<K: Scalars<Elem = E>>(
        rank: usize,
        session: &mut Session<'_, '_, K>,
        evaluate: impl Fn(&Session<'_, '_, K>, Wide) -> Vec<Matrix<Wide>>,
    ) -> Vec<(Self, Vec<Pivot>)> {
        let mut attempts = session.attempts;
        loop {
            let point = session.random_extended();
            let values = evaluate(session, point);
            let pivots: Vec<_> = values
                .iter()
                .map(|value| sparse::any_pivots(&session.extended, value))
                .collect();
            attempts -= 1;
            if pivots.iter().map(Vec::len).sum::<usize>() >= rank || attempts == 0 {
                return values
                    .into_iter()
                    .map(|value| Self::Extended(point, value))
                    .zip(pivots)
                    .collect();
            }
        }
    }

    pub fn shape(&self) -> [usize; 2] {
        match self {
            Self::Base(_, value) => [value.rows(), value.cols()],
            Self::Extended(_, value) => [value.rows(), value.cols()],
        }
    }

    pub fn select(self, rows: &[usize], cols: &[usize]) -> Self {
        match self {
            _ if self.shape() == [rows.len(), cols.len()] => self,
            Self::Base(point, value) => Self::Base(point, value.select(rows, cols)),
            Self::Extended(point, value) => Self::Extended(point, value.select(rows, cols)),
        }
    }

    fn solve<K: Scalars<Elem = E>>(self, b: Vec<Wide>, session: &Session<'_, '_, K>) -> Vec<Wide> {
        match self {
            Self::Base(_, value) => {
                let w = sparse::solve(session.base, value, session.coordinates(&b).transpose());
                w.map_or(b, |w| {
                    (0..w.rows())
                        .map(|i| session.field.pack(w.row(i).iter().copied()))
                        .collect()
                })
            }
            Self::Extended(_, value) => session.solve(value, b),
        }
    }
}

/// The square blocks down the diagonal of a system, and its right-hand side.
pub struct Systems<E> {
    blocks: Vec<Value<E>>,
    b: Vec<Wide>,
}

impl<E: Element> Systems<E> {
    /// Sends the blocks' point, and hears the right-hand side. There is at least one block.
    pub fn pose<K: Scalars<Elem = E>>(
        blocks: Vec<Value<E>>,
        session: &mut Session<'_, '_, K>,
    ) -> Result<Self, Halt> {
        let point = match blocks[0] {
            Value::Base(point, _) => session.field.embed(point),
            Value::Extended(point, _) => point,
        };
        session.send_vector(&[point]);
        let b = session.challenge_vector(blocks.iter().map(|block| block.shape()[0]).sum())?;
        Ok(Self { blocks, b })
    }

    pub fn answer<K: Scalars<Elem = E>>(self, session: &mut Session<'_, '_, K>) {
        let mut b = self.b.into_iter();
        let solve = |block: Value<E>| {
            let part = b.by_ref().take(block.shape()[0]).collect();
            block.solve(part, session)
        };
        let w: Vec<Wide> = self.blocks.into_iter().flat_map(solve).collect();
        session.send_vector(&w);
    }
}
