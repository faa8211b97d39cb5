//! RowSpaceMembership as in the paper: random Toeplitz compressions over L, until their
//! denominators are coprime.

use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::field::{Wide, WideField};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;
use polycert_core::protocol::toeplitz_membership::{COMPRESSIONS, toeplitz_row};

use super::extension::truncated;
use super::full_rank_membership::Bounds;
use super::nonsingularity::Value;
use super::{Halt, Session, coprime, rank_lower_bound, rank_upper_bound};

/// C * A, with u * C * A = f * v.
struct Compression {
    diagonals: Vec<Wide>,
    matrix: PolyMatrix<Wide>,
    u: PolyMatrix<Wide>,
    f: Poly<Wide>,
    /// Whether C * A has full row rank and the equation holds.
    is_valid: bool,
}

impl Compression {
    fn new(
        algebra: &Algebra<WideField>,
        diagonals: Vec<Wide>,
        rank: usize,
        v: &PolyMatrix<Wide>,
        a: &PolyMatrix<Wide>,
    ) -> Self {
        let c = Matrix::from_fn(rank, a.rows(), |i, j| {
            Poly::constant(toeplitz_row(&diagonals, i)[j])
        });
        let matrix = polynomial::product(algebra, &c, a);
        let solution = (polynomial::rank(algebra, &matrix) == rank)
            .then(|| polynomial::solve_in_fractions(algebra, matrix.clone(), v))
            .flatten();
        let is_valid = solution.is_some();
        let (u, f) = match solution {
            Some(u) => (u.numerators, u.denominator),
            None => (Matrix::zero(1, rank), Poly::one()),
        };
        Self {
            diagonals,
            matrix,
            u,
            f,
            is_valid,
        }
    }
}

pub fn prove<K: Scalars>(
    v: &PolyMatrix<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    (shape, v_degree): Bounds,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let rank = polynomial::rank(session.base, a);
    session.send_integer(rank);
    rank_upper_bound::prove(a, rank, session)?;
    session.send_indices(&(0..rank).collect::<Vec<_>>(), a.rows());

    let [v, a] = [v, a].map(|matrix| matrix.map(|entry| session.field.embed_poly(entry)));
    let compressions = compress(&v, &a, rank, session);
    for compression in &compressions {
        session.send_vector(&compression.diagonals);
        session.send_poly(&compression.f);
    }
    coprime::prove_extended(&multipliers(&compressions), session);
    for compression in compressions {
        let max_len = shape.minor_degree(rank) + v_degree + compression.f.len() as u64;
        prove_full_rank_membership(&compression, max_len, session)?;
    }
    Ok(())
}

/// Valid compressions with coprime multipliers, or else the last that were tried.
fn compress<K: Scalars>(
    v: &PolyMatrix<Wide>,
    a: &PolyMatrix<Wide>,
    rank: usize,
    session: &mut Session<'_, '_, K>,
) -> [Compression; COMPRESSIONS] {
    let mut attempts = session.attempts;
    loop {
        let compressions = [(); COMPRESSIONS].map(|()| {
            let diagonals = (1..2 * a.rows())
                .map(|_| session.random_extended())
                .collect();
            Compression::new(&session.extended, diagonals, rank, v, a)
        });
        attempts -= 1;
        let are_valid = compressions.iter().all(|compression| compression.is_valid);
        let are_coprime =
            || polynomial::gcd(&session.extended, &multipliers(&compressions)) == Poly::one();
        if attempts == 0 || are_valid && are_coprime() {
            return compressions;
        }
    }
}

fn multipliers(compressions: &[Compression; COMPRESSIONS]) -> [Poly<Wide>; COMPRESSIONS] {
    compressions
        .each_ref()
        .map(|compression| compression.f.clone())
}

/// That protocol for a matrix over L. The projection has at most `max_len` coefficients.
fn prove_full_rank_membership<K: Scalars>(
    Compression { matrix, u, .. }: &Compression,
    max_len: u64,
    session: &mut Session<'_, '_, K>,
) -> Result<(), Halt> {
    let algebra = &*session.extended.clone();
    let rank = matrix.rows();
    let value = Value::of_rank_over_extension(rank, session, |_, point| {
        vec![polynomial::evaluate(algebra, matrix, point)]
    });
    let minor = rank_lower_bound::pose(value, &[rank], session)?;
    let c = session.challenge_vector(rank)?;
    minor.answer(session);
    let column = PolyMatrix::from_constants(&Matrix::new(rank, 1, c));
    let g = polynomial::product(algebra, u, &column)
        .into_entries()
        .remove(0);
    session.send_poly(&truncated(g, max_len));
    let alpha = session.challenge()?;
    session.send_vector(polynomial::evaluate(algebra, u, alpha).entries());
    Ok(())
}
