//! NonSingularity: a point where A is invertible, and the solution of a system there.

use polycert_algebra::{Pivot, Scalars};
use polycert_core::field::{Element, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};

use super::{Halt, Session};

/// Points of K are cheaper, so a few are tried before those of L.
const BASE_ATTEMPTS: usize = 4;

pub fn prove<K: Scalars>(a: &PolyMatrix<K::Elem>, session: &mut Session<'_, '_, K>) -> Result<(), Halt> {
    let (value, _) = Value::of_rank(a, a.rows(), session);
    let b = value.pose(session)?;
    value.answer(b, session);
    Ok(())
}

/// A matrix at a point of the prover's choice.
pub enum Value<E> {
    Base(E, Matrix<E>),
    Extended(Wide, Matrix<Wide>),
}

impl<E: Element> Value<E> {
    /// A value with at least this rank, and its pivots.
    pub fn of_rank<K: Scalars<Elem = E>>(
        a: &PolyMatrix<E>,
        rank: usize,
        session: &mut Session<'_, '_, K>,
    ) -> (Self, Vec<Pivot>) {
        for _ in 0..BASE_ATTEMPTS {
            let point = session.random_base();
            let value = session.base.evaluate(a, point);
            let pivots = session.base.pivots(value.clone());
            if pivots.len() >= rank {
                return (Self::Base(point, value), pivots);
            }
        }
        Self::of_rank_over_extension(rank, session, |session, point| session.evaluate(a, point))
    }

    pub fn of_rank_over_extension<K: Scalars<Elem = E>>(
        rank: usize,
        session: &mut Session<'_, '_, K>,
        evaluate: impl Fn(&Session<'_, '_, K>, Wide) -> Matrix<Wide>,
    ) -> (Self, Vec<Pivot>) {
        let mut attempts = session.attempts;
        loop {
            let point = session.random_extended();
            let value = evaluate(session, point);
            let pivots = session.extended.pivots(value.clone());
            attempts -= 1;
            if pivots.len() >= rank || attempts == 0 {
                return (Self::Extended(point, value), pivots);
            }
        }
    }

    pub fn select(&self, rows: &[usize], cols: &[usize]) -> Self {
        match self {
            Self::Base(point, value) => Self::Base(*point, value.select(rows, cols)),
            Self::Extended(point, value) => Self::Extended(*point, value.select(rows, cols)),
        }
    }

    /// Sends the point, and hears the right-hand side.
    pub fn pose<K: Scalars<Elem = E>>(&self, session: &mut Session<'_, '_, K>) -> Result<Vec<Wide>, Halt> {
        let (point, size) = match self {
            Self::Base(point, value) => (session.field.embed(*point), value.rows()),
            Self::Extended(point, value) => (*point, value.rows()),
        };
        session.send_vector(&[point]);
        session.challenge_vector(size)
    }

    pub fn answer<K: Scalars<Elem = E>>(self, b: Vec<Wide>, session: &mut Session<'_, '_, K>) {
        let w = match self {
            Self::Base(_, value) => {
                let w = session.base.constant_solve(value, session.coordinates(&b).transpose());
                w.map_or(b, |w| (0..w.rows()).map(|i| session.field.pack(w.row(i).iter().copied())).collect())
            }
            Self::Extended(_, value) => session.solve(value, b),
        };
        session.send_vector(&w);
    }
}
