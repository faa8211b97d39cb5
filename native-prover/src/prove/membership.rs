//! RowSpaceMembership: any u with u * A = v, reduced modulo the Popov basis of the kernel.

use polycert_algebra::{RowSolution, Scalars};
use polycert_core::matrix::{Matrix, PolyMatrix, complement};

use super::full_rank_membership::{self, Bounds};
use super::{Halt, Session};

/// `v` holds the coordinates of a row over L.
pub fn prove<K: Scalars>(
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    (shape, v_degree): Bounds,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let (base, (used, solution)) = (session.base, session.base.solve_with_few_rows(v, a));
    if solution.is_unique() && used == a.rows() {
        session.send_indices(&complement(&[], a.rows()), a.rows());
        return full_rank_membership::prove(solution, v, a, (shape, v_degree), session);
    }
    let (is_exact, (quotient, kernel)) = (solution.is_exact, solution.expand(base));
    let kernel = base.popov(kernel, &vec![0; used]);
    let u = base.remainder_on(quotient, &kernel.matrix, &kernel.pivots);
    let u = u.beside(Matrix::zero(v.rows(), a.rows() - used));
    let independent = complement(&kernel.pivots, used);
    let dependent = &complement(&independent, a.rows());
    session.send_indices(&independent, a.rows());
    dependent.iter().for_each(|&i| session.send_poly(&session.assemble(u.column(i))));

    let sent = u.select_cols(dependent);
    let degree = sent.degree().map_or(v_degree, |degree| v_degree.max(degree as u64 + shape.degree));
    // What is left of v matters only when there is no exact solution to evaluate.
    let rest = if is_exact {
        Matrix::default()
    } else {
        base.difference(v.clone(), 0, &base.product(&sent, &a.select_rows(dependent)))
    };
    let solution = RowSolution {
        stages: vec![(u.select_cols(&independent), Matrix::zero(0, independent.len()))],
        is_exact,
    };
    full_rank_membership::prove(solution, &rest, &a.select_rows(&independent), (shape, degree), session)
}
