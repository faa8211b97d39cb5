//! RowSpaceMembership as in the paper: coprime multiples of v lie in the row spaces of compressions
//! C * A that have full row rank.

use super::{Budget, Check, Protocol, Run, Stop, coprime, full_rank_membership, rank_upper_bound};
use crate::blackbox::{BlackBox, Polynomials, RowVector, Shape, gather, scale, scatter};
use crate::deadline::Deadline;
use crate::field::{Wide, WideField, convolution};

/// The paper's t. Its formula gives 2 once the Toeplitz entries come from a field with at least
/// 2 * rank^2 * d elements, and the budget makes L that large.
pub const COMPRESSIONS: usize = 2;

pub(super) fn budget(a: Shape, v_degree: u64) -> Budget {
    let rank = a.max_rank() as u64;
    let minor_degree = a.max_minor_degree();
    let membership = full_rank_membership::budget(a, v_degree + minor_degree);
    Budget::avoiding_roots(rank.saturating_mul(rank).saturating_mul(a.degree))
        + rank_upper_bound::budget(a, a.max_rank())
        + coprime::budget(minor_degree.max(1))
        + [membership; COMPRESSIONS].into_iter().sum()
}

pub(super) async fn verify(
    v: &RowVector<'_>,
    a: &dyn BlackBox,
    run: &mut Run<'_, '_>,
) -> Result<(), Stop> {
    let shape = a.shape();
    let field = run.field;
    let evaluate = run.evaluator();
    run.enter(Protocol::ToeplitzMembership);
    let rank = run.receive_integer("rank", shape.max_rank()).await?;
    rank_upper_bound::verify(a, rank, run).await?;
    let rows = run.receive_indices("Toeplitz rows", shape.rows).await?;
    run.check(Check::ToeplitzRowCount, rows.len() == rank)?;

    let mut compressions = Vec::new();
    let mut multipliers = Vec::new();
    for _ in 0..COMPRESSIONS {
        let diagonals = run
            .receive_vector("Toeplitz entries", (2 * shape.rows).saturating_sub(1))
            .await?;
        compressions.push(Compressed {
            field,
            deadline: run.deadline,
            of: a,
            rows: &rows,
            diagonals,
        });
        multipliers.push(run.receive_poly("f", shape.minor_degree(rank) + 1).await?);
    }
    let at = |alpha| multipliers.iter().map(|f| evaluate(f, alpha)).collect();
    coprime::verify(
        &Polynomials {
            degrees: multipliers.iter().map(|f| f.degree()).collect(),
            at: &at,
        },
        run,
    )
    .await?;

    for (compressed, f) in compressions.iter().zip(&multipliers) {
        let at = |alpha| scale(field, &(v.at)(alpha), evaluate(f, alpha));
        let multiple = RowVector {
            degree: v.degree + f.degree().unwrap_or(0) as u64,
            at: &at,
        };
        full_rank_membership::verify(&multiple, compressed, run).await?;
    }
    run.leave()
}

/// Row `i` of the m x m Toeplitz matrix with these 2m - 1 diagonals, bottom left first.
pub fn toeplitz_row<E>(diagonals: &[E], i: usize) -> &[E] {
    let size = diagonals.len().div_ceil(2);
    &diagonals[size - 1 - i..][..size]
}

/// C * A, where C is some rows of a Toeplitz matrix. Its minors are combinations of those of A.
struct Compressed<'a> {
    field: &'a WideField,
    deadline: &'a Deadline<'a>,
    of: &'a dyn BlackBox,
    rows: &'a [usize],
    diagonals: Vec<Wide>,
}

impl Compressed<'_> {
    /// Entry k is the sum of `diagonals[k + j] * vector[j]`. It comes from one product of
    /// polynomials, since modulo a polynomial a short problem can have thousands of rows.
    fn correlate(&self, vector: &[Wide]) -> Vec<Wide> {
        let reversed: Vec<Wide> = vector.iter().rev().copied().collect();
        let middle = vector.len().saturating_sub(1)..self.diagonals.len();
        convolution::product(
            self.field,
            [&self.diagonals, &reversed],
            middle,
            self.deadline,
        )
    }
}

impl BlackBox for Compressed<'_> {
    fn shape(&self) -> Shape {
        Shape {
            rows: self.rows.len(),
            ..self.of.shape()
        }
    }

    fn left(&self, alpha: Wide, w: &[Wide]) -> Vec<Wide> {
        let mut from_the_bottom = scatter(w, self.rows, self.of.shape().rows);
        from_the_bottom.reverse();
        self.of.left(alpha, &self.correlate(&from_the_bottom))
    }

    fn right(&self, alpha: Wide, v: &[Wide]) -> Vec<Wide> {
        let mut image = self.correlate(&self.of.right(alpha, v));
        image.reverse();
        gather(&image, self.rows)
    }
}
