//! The protocols on ranks and row spaces, for a constant matrix.
//!
//! It is its own value at every point. So its one factorisation over K answers every challenge,
//! and a vector over L is a few vectors over K.

use polycert_algebra::Scalars;
use polycert_algebra::constant::packed;
use polycert_core::blackbox::{Operand, View, gather, scatter};
use polycert_core::field::{Coefficient, Element, Field, Wide};
use polycert_core::instance::Method;
use polycert_core::matrix::complement;
use polycert_core::poly::Poly;
use polycert_core::protocol::Statement;

use super::{Halt, Session};
use crate::findings::{Solver, constants, is_of_constants};

/// The prover's side of a protocol, ready to run.
pub type Proof<'s, K> = Box<dyn FnOnce(&mut Session<'_, '_, K>) -> Result<(), Halt> + 's>;

/// The proof of a statement, if that is about constant matrices and has the ranks that it needs.
pub fn find<'s, K: Scalars>(
    statement: &'s Statement<K::Elem>,
    session: &Session<'_, '_, K>,
) -> Option<Proof<'s, K>> {
    let solver = |a| session.findings.solver(session.base, a);
    Some(match statement {
        Statement::Singular(a) => {
            let v = kernel_vector(a, session)?;
            Box::new(move |session| {
                session.challenge()?;
                session.send_vector(&v);
                Ok(())
            })
        }
        Statement::NonSingular(a) => {
            let system = System::of_rank(a, a.rows(), session)?;
            Box::new(move |session| {
                let b = system.pose(session)?;
                system.answer(&b, session);
                Ok(())
            })
        }
        Statement::RankAtLeast(a, rank) => {
            let system = System::of_rank(a, *rank, session)?;
            Box::new(move |session| rank_at_least(&system, a, session))
        }
        Statement::RankAtMost(a, rank) => {
            let solver = solver(a).filter(|solver| solver.rank() <= *rank)?;
            Box::new(move |session| rank_at_most(&solver, a.cols(), session))
        }
        Statement::Member { v, a, method } if is_constant(v) && *method != Method::Toeplitz => {
            let is_reduced = *method == Method::Reduced;
            let solver = solver(a).filter(|solver| is_reduced || solver.rank() == a.rows())?;
            Box::new(move |session| {
                let v = combine_rows(&[Wide::ONE], v, session);
                member(&v, solver, a, is_reduced, session)
            })
        }
        Statement::Subset(rows, module) if is_constant(rows) => {
            let solver = solver(module)?;
            Box::new(move |session| {
                let lambda = session.challenge_vector(rows.rows())?;
                let v = combine_rows(&lambda, rows, session);
                member(&v, solver, module, true, session)
            })
        }
        Statement::RationalSubset(rows, module) if is_constant(rows) => {
            let solver = solver(module)?;
            Box::new(move |session| {
                session.challenge()?;
                let lambda = session.challenge_vector(rows.rows())?;
                let v = combine_rows(&lambda, rows, session);
                session.send_vector(&solve_left(&solver, &v, session));
                Ok(())
            })
        }
        _ => return None,
    })
}

/// A row that a square matrix takes to zero, if it is constant and singular.
pub fn kernel_vector<K: Scalars>(
    a: &Operand<K::Elem>,
    session: &Session<'_, '_, K>,
) -> Option<Vec<Wide>> {
    let solver = session.findings.solver(session.base, a)?;
    let [independent, _] = solver.profile();
    let dependent = *complement(&independent, a.rows()).first()?;
    let row = combine_rows(&scatter(&[Wide::ONE], &[dependent], a.rows()), a, session);
    let mut v = solve_left(&solver, &row, session);
    v[dependent] = session.field.neg(Wide::ONE);
    Some(v)
}

/// Whether [`combine_rows`] takes it.
fn is_constant<E: Element>(operand: &Operand<E>) -> bool {
    match operand.view() {
        View::Stored(matrix) => is_of_constants(matrix),
        View::Diagonal(entries) => entries.iter().all(|entry| entry.len() <= 1),
        View::Transposed(a) | View::Rows(a, _) => {
            !matches!(a.view(), View::Diagonal(_)) && is_constant(a)
        }
        _ => false,
    }
}

/// weights * a, for a constant matrix.
fn combine_rows<K: Scalars>(
    weights: &[Wide],
    a: &Operand<K::Elem>,
    session: &Session<'_, '_, K>,
) -> Vec<Wide> {
    let field = &session.field;
    if let View::Diagonal(entries) = a.view() {
        let mut row = vec![Wide::ZERO; a.cols()];
        for ((sum, entry), &weight) in row.iter_mut().zip(entries).zip(weights) {
            *sum = field.mul(field.embed(entry.coefficient(0)), weight);
        }
        return row;
    }
    let matrix = constants(field.base(), a).expect("the matrix is constant");
    session.weigh_rows(weights, &packed::table_of(field.base(), &matrix))
}

fn solve_left<K: Scalars>(
    solver: &Solver<K::Elem>,
    v: &[Wide],
    session: &Session<'_, '_, K>,
) -> Vec<Wide> {
    session.of_coordinates(&solver.solve_left(session.base, session.to_coordinates(v)))
}

/// A nonsingular submatrix.
pub struct System<E> {
    /// Of a matrix that has no larger one.
    solver: Solver<E>,
    /// The rows of that matrix.
    height: usize,
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
}

impl<E: Element> System<E> {
    fn largest(solver: Solver<E>, height: usize) -> Self {
        let [rows, cols] = solver.profile();
        Self {
            solver,
            height,
            rows,
            cols,
        }
    }

    /// One of this size, if the matrix is constant and has one.
    pub fn of_rank<K: Scalars<Elem = E>>(
        a: &Operand<E>,
        rank: usize,
        session: &Session<'_, '_, K>,
    ) -> Option<Self> {
        let solver = |a| session.findings.solver(session.base, a);
        let largest = Self::largest(solver(a)?, a.rows());
        if largest.rows.len() == rank {
            return Some(largest);
        }
        let height = *largest.rows.get(rank)?;
        Some(Self::largest(solver(&a.slice(0..height))?, height))
    }

    /// Sends a point, any point, and hears the right-hand side.
    pub fn pose<K: Scalars<Elem = E>>(
        &self,
        session: &mut Session<'_, '_, K>,
    ) -> Result<Vec<Wide>, Halt> {
        session.send_vector(&[Wide::ZERO]);
        session.challenge_vector(self.rows.len())
    }

    pub fn answer<K: Scalars<Elem = E>>(&self, b: &[Wide], session: &mut Session<'_, '_, K>) {
        let b = session.to_coordinates(&scatter(b, &self.rows, self.height));
        let x = session.of_coordinates(&self.solver.solve_right(session.base, b));
        session.send_vector(&gather(&x, &self.cols));
    }
}

fn rank_at_least<K: Scalars>(
    system: &System<K::Elem>,
    a: &Operand<K::Elem>,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    session.send_indices(&system.rows, a.rows());
    session.send_indices(&system.cols, a.cols());
    let b = system.pose(session)?;
    system.answer(&b, session);
    Ok(())
}

pub fn rank_at_most<K: Scalars>(
    solver: &Solver<K::Elem>,
    width: usize,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let [_, cols] = solver.profile();
    session.challenge()?;
    session.send_indices(&cols, width);
    let v = session.challenge_vector(width)?;
    let image = solver.apply(session.base, &session.to_coordinates(&v));
    let gamma = session.of_coordinates(&solver.solve_right(session.base, image));
    session.send_vector(&gather(&gamma, &cols));
    Ok(())
}

/// FullRankRowSpaceMembership, after the first step of RowSpaceMembership if it is `reduced`.
fn member<K: Scalars>(
    v: &[Wide],
    solver: Solver<K::Elem>,
    a: &Operand<K::Elem>,
    is_reduced: bool,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let u = solve_left(&solver, v, session);
    let system = System::largest(solver, a.rows());
    let rank = system.rows.len();
    let u = gather(&u, &system.rows);
    if is_reduced {
        session.send_indices(&system.rows, a.rows());
        for _ in rank..a.rows() {
            session.send_poly(&Poly::ZERO);
        }
    }
    session.send_indices(&Vec::from_iter(0..rank), rank);
    session.send_indices(&system.cols, a.cols());
    let b = system.pose(session)?;
    let c = session.challenge_vector(rank)?;
    system.answer(&b, session);
    session.send_poly(&Poly::constant(session.extended.dot(&u, &c)));
    session.challenge()?;
    session.send_vector(&u);
    Ok(())
}
