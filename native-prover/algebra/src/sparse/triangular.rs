//! Pivots that need no arithmetic, because their block is triangular.
//!
//! The lines of the longer side are taken for equations. One with a single open unknown settles it.
//! When there is none, the equation with the fewest settles one, and its others are set aside: they
//! are what is left for the dense code. Decoders of erasure codes call that inactivation.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::SparseMatrix;

use super::Ring;
use crate::constant::Pivot;

/// In an order that makes their block upper triangular.
pub(super) fn triangular_pivots<R: Ring>(ring: &R, matrix: &SparseMatrix<R::Elem>) -> Vec<Pivot> {
    let transpose = matrix.transpose();
    if nonzero_rows(matrix) >= nonzero_rows(&transpose) {
        let settled = settle(ring, matrix, &transpose).into_iter().rev();
        settled.map(|(row, column)| Pivot { row, column }).collect()
    } else {
        let settled = settle(ring, &transpose, matrix).into_iter();
        settled.map(|(column, row)| Pivot { row, column }).collect()
    }
}

fn nonzero_rows<E: Coefficient>(matrix: &SparseMatrix<E>) -> usize {
    (0..matrix.rows())
        .filter(|&i| !matrix.places(i).is_empty())
        .count()
}

/// Each equation with the unknown that it settles. It has none that a later one settles.
fn settle<R: Ring>(
    ring: &R,
    equations: &SparseMatrix<R::Elem>,
    unknowns: &SparseMatrix<R::Elem>,
) -> Vec<(usize, usize)> {
    let mut queue = Queue::new(
        (0..equations.rows())
            .map(|i| equations.places(i).len())
            .collect(),
    );
    let mut is_open = vec![true; unknowns.rows()];
    let mut settled = Vec::new();
    let mut open = Vec::new();
    while let Some(equation) = queue.pop() {
        open.clear();
        open.extend(
            equations
                .places(equation)
                .filter(|&place| is_open[equations.column(place)]),
        );
        // Setting the busiest aside brings the most equations closer to their turn.
        let units = open
            .iter()
            .filter(|&&place| ring.is_unit(&equations.constant(place)));
        let Some(unknown) = units
            .map(|&place| equations.column(place))
            .min_by_key(|&unknown| unknowns.places(unknown).len())
        else {
            continue;
        };
        settled.push((equation, unknown));
        for closed in open.iter().map(|&place| equations.column(place)) {
            is_open[closed] = false;
            for place in unknowns.places(closed) {
                queue.lower(unknowns.column(place));
            }
        }
    }
    settled
}

/// The equations, by their numbers of open unknowns.
struct Queue {
    counts: Vec<usize>,
    /// Those that have had each count. The latest comes first, which keeps the work in one place.
    by_count: Vec<Vec<u32>>,
    /// No equation has a lower count, other than zero.
    least: usize,
}

impl Queue {
    fn new(counts: Vec<usize>) -> Self {
        let mut by_count = vec![Vec::new(); counts.iter().max().map_or(0, |most| most + 1)];
        for (equation, &count) in counts
            .iter()
            .enumerate()
            .rev()
            .filter(|&(_, &count)| count > 0)
        {
            by_count[count].push(equation as u32);
        }
        Self {
            counts,
            by_count,
            least: 1,
        }
    }

    fn lower(&mut self, equation: usize) {
        self.counts[equation] -= 1;
        let count = self.counts[equation];
        if count > 0 {
            self.by_count[count].push(equation as u32);
            self.least = self.least.min(count);
        }
    }

    fn pop(&mut self) -> Option<usize> {
        loop {
            match self.by_count.get_mut(self.least)?.pop() {
                Some(equation) if self.counts[equation as usize] == self.least => {
                    return Some(equation as usize);
                }
                Some(_) => {}
                None => self.least += 1,
            }
        }
    }
}
