//! The Smith form of a matrix of full row rank, by elimination modulo a number N.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::integers::{GcdStep, gcd, identity, modulo, of_rows};
use super::residues::{Long, Residues, Word};
use super::{Integers, Job};
use crate::runtime::parallel::in_pieces;

/// Modulo N, left * A * right' is the diagonal matrix of the factors. Row i of each is known only
/// modulo factor i.
pub(super) struct Diagonalised {
    pub factors: Vec<IBig>,
    pub left: Integers,
    pub right: Integers,
}

/// N is a multiple of the square of each factor, and not 1.
pub(super) fn diagonalise(job: &mut Job<'_>, a: &Integers, modulus: &IBig) -> Diagonalised {
    match Word::new(modulus) {
        Some(ring) => Elimination::new(&ring, a).run(job),
        None => Elimination::new(&Long(modulus.clone()), a).run(job),
    }
}

struct Elimination<'r, R: Residues> {
    ring: &'r R,
    cols: usize,
    /// Those of U * A * V, each with its row of U beside it.
    rows: Vec<Vec<R::Elem>>,
    /// The columns of V.
    columns: Vec<Vec<R::Elem>>,
}

impl<'r, R: Residues> Elimination<'r, R> {
    fn new(ring: &'r R, a: &Integers) -> Self {
        let reduced = |matrix: Integers| {
            let row = |i| {
                matrix
                    .row(i)
                    .iter()
                    .map(|entry| ring.reduce(entry))
                    .collect()
            };
            (0..matrix.rows()).map(row).collect()
        };
        Self {
            ring,
            cols: a.cols(),
            rows: reduced(a.clone().beside(identity(a.rows()))),
            columns: reduced(identity(a.cols())),
        }
    }

    fn run(mut self, job: &mut Job<'_>) -> Diagonalised {
        let size = self.rows.len();
        let mut factors: Vec<IBig> = Vec::new();
        let mut left = Vec::new();
        let mut right = Vec::new();
        for k in 0..size {
            job.context.checkpoint();
            (job.on_progress)(self.ring.modulus().bit_len());
            let factor = self.gather_pivot(k, factors.last().unwrap_or(&IBig::ONE));
            // The pivot is the factor times a unit modulo N / factor.
            let step = GcdStep::new(&self.entry(k, k), &self.ring.modulus());
            let [[inverse, _], _] = step.matrix;
            self.clear(k, &factor, &inverse);
            let scaled = |row: &[R::Elem], scale: &IBig| {
                Vec::from_iter(
                    row.iter()
                        .map(|residue| modulo(&(self.ring.lift(residue) * scale), &factor)),
                )
            };
            left.push(scaled(&self.rows[k][self.cols..], &inverse));
            right.push(scaled(&self.columns[k], &IBig::ONE));
            factors.push(factor);
        }
        Diagonalised {
            factors,
            left: of_rows(size, left),
            right: of_rows(self.cols, right),
        }
    }

    fn entry(&self, i: usize, j: usize) -> IBig {
        self.ring.lift(&self.rows[i][j])
    }

    /// Brings a pivot to (k, k) that divides all that is left, and gives its gcd with N. All that is
    /// left is a multiple of `least`.
    fn gather_pivot(&mut self, k: usize, least: &IBig) -> IBig {
        loop {
            let factor = gcd(&self.entry(k, k), &self.ring.modulus());
            if factor == *least {
                return factor;
            }
            let is_missed = |i, j| !(self.entry(i, j) % &factor).is_zero();
            let missed_in = |i| (k..self.cols).find(|&j| is_missed(i, j));
            if let Some(i) = (k + 1..self.rows.len()).find(|&i| is_missed(i, k)) {
                let step = GcdStep::new(&self.entry(k, k), &self.entry(i, k));
                self.ring.combine(&step.matrix, pair(&mut self.rows, k, i));
            } else if let Some(j) = missed_in(k) {
                self.combine_columns(k, j);
            } else if let Some(i) = (k + 1..self.rows.len()).find(|&i| missed_in(i).is_some()) {
                // Once the row is zero below the pivot, adding it leaves the pivot as it is.
                let step = GcdStep::new(&self.entry(k, k), &self.ring.modulus());
                let multiple = -(self.entry(i, k) / &factor * &step.matrix[0][0]);
                let [pivot_row, other] = pair(&mut self.rows, k, i);
                self.ring.add_multiple(other, &multiple, pivot_row);
                self.ring.add_multiple(pivot_row, &IBig::ONE, other);
            } else {
                return factor;
            }
        }
    }

    /// Leaves the gcd of their entries in row k in the first.
    fn combine_columns(&mut self, k: usize, j: usize) {
        let step = GcdStep::new(&self.entry(k, k), &self.entry(k, j));
        let [mut first, mut second] = [k, j]
            .map(|column| Vec::from_iter(self.rows[k..].iter().map(|row| row[column].clone())));
        self.ring.combine(&step.matrix, [&mut first, &mut second]);
        for (row, entries) in self.rows[k..].iter_mut().zip(first.into_iter().zip(second)) {
            (row[k], row[j]) = entries;
        }
        self.ring
            .combine(&step.matrix, pair(&mut self.columns, k, j));
    }

    /// Clears the pivot's column. Clearing its row then changes only V.
    fn clear(&mut self, k: usize, factor: &IBig, inverse: &IBig) {
        let ring = self.ring;
        let multiple =
            |entry: &R::Elem| modulo(&-(ring.lift(entry) / factor * inverse), &ring.modulus());
        let (earlier, later) = self.rows.split_at_mut(k + 1);
        let pivot_row = &earlier[k];
        let cycles = later.len() * pivot_row.len() * R::CYCLES;
        in_pieces(later, 1, cycles, |_, rows| {
            for row in rows.iter_mut().filter(|row| row[k] != R::Elem::default()) {
                let multiple = multiple(&row[k]);
                ring.add_multiple(&mut row[k..], &multiple, &pivot_row[k..]);
            }
        });
        let (earlier, later) = self.columns.split_at_mut(k + 1);
        in_pieces(later, 1, cycles, |first, columns| {
            for (column, entry) in columns.iter_mut().zip(&pivot_row[k + 1 + first..]) {
                ring.add_multiple(column, &multiple(entry), &earlier[k]);
            }
        });
    }
}

fn pair<T>(rows: &mut [Vec<T>], first: usize, second: usize) -> [&mut [T]; 2] {
    rows.get_disjoint_mut([first, second])
        .expect("the two differ")
        .map(|row| &mut row[..])
}
