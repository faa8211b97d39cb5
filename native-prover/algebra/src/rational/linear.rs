//! Echelon forms, kernels, solutions and determinants of constant matrices over QQ.
//!
//! A random prime shows where the pivots are, and lifting writes the other columns in terms of
//! theirs.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::{BigInt, BigUint};
use polycert_verifier::field::Rational;
use polycert_verifier::matrix::{ConstantMatrix, Matrix, complement};
use polycert_verifier::rational::Reduction;

use super::integers::{cleared, height, make_coprime, over};
use super::lifting::{GoOn, Lifting, Solution};
use super::random_primes;
use crate::coefficient::Algebra;
use crate::constant::packed::{self, Factorisation};
use crate::runtime::Context;
use crate::runtime::tuning::suits_lifting;

/// Linear algebra over QQ, for one job.
pub struct Linear<'a, E> {
    /// The job's.
    pub context: &'a Arc<Context>,
    /// For the primes and the probes.
    pub rng: &'a mut Rng,
    /// Hears how many bits have been lifted, and may stop the work.
    pub go_on: GoOn<'a, E>,
}

/// Some columns of a matrix, as combinations of its pivots' columns.
pub struct Combinations {
    /// The first independent columns.
    pub pivots: Vec<usize>,
    /// The columns that are written in terms of those.
    pub others: Vec<usize>,
    solution: Solution,
}

/// Whether lifting is the way for this matrix, and not many primes.
pub fn is_worth_lifting(matrix: &ConstantMatrix<Rational>) -> bool {
    suits_lifting(matrix.rows().min(matrix.cols()), height(matrix))
}

impl<E> Linear<'_, E> {
    /// Those for the columns from `first` on that have no pivot.
    pub fn combinations(
        &mut self,
        matrix: &ConstantMatrix<Rational>,
        first: usize,
    ) -> Result<Combinations, E> {
        let (integers, _) = cleared(matrix);
        let select = |rows: &[usize], cols: &[usize]| {
            ConstantMatrix::from_fn(rows.len(), cols.len(), |i, j| {
                integers.get(rows[i], cols[j])
            })
        };
        // Most often the first columns have all pivots, which needs no search.
        let mut rows = Vec::from_iter(0..matrix.rows());
        let mut pivots = rows.clone();
        let lifting = loop {
            if pivots.len() <= matrix.cols()
                && let Some(lifting) = Lifting::new(self.context, &select(&rows, &pivots), self.rng)
            {
                break lifting;
            }
            [rows, pivots] = self.profile(&integers);
        };
        let mut others = complement(&pivots, matrix.cols());
        others.retain(|&column| column >= first);
        let solution = lifting.solve(&select(&rows, &others), self.rng, self.go_on)?;
        Ok(Combinations {
            pivots,
            others,
            solution,
        })
    }

    /// The rows and the columns of the pivots.
    fn profile(&mut self, integers: &ConstantMatrix<Rational>) -> [Vec<usize>; 2] {
        let field = random_primes(self.rng.u64(..))
            .next()
            .expect("they never run out");
        let image = Reduction::new(&field)
            .constants(integers)
            .expect("there is no denominator");
        let algebra = Algebra::new(&field, self.context);
        let parts = Factorisation::new(&algebra, &packed::table_of(&field, &image));
        [parts.pivot_rows(), parts.pivot_columns()]
    }

    /// A number that the determinant of a square matrix is a multiple of, mostly a small one.
    pub fn divisor_of_determinant(
        &mut self,
        matrix: &ConstantMatrix<Rational>,
    ) -> Result<Rational, E> {
        let (integers, scales) = cleared(matrix);
        let divisor = match Lifting::new(self.context, &integers, self.rng) {
            Some(lifting) => lifting.divisor(self.rng, self.go_on)?,
            None => BigUint::from(1u8),
        };
        Ok(Rational::new(divisor.into(), scales.into_iter().product()))
    }
}

impl Combinations {
    /// For each other column, its weight on each pivot's column.
    pub fn weights(&self) -> Matrix<Rational> {
        let Solution {
            numerators,
            denominator,
        } = &self.solution;
        let fractions = over(numerators.entries(), denominator);
        Matrix::new(numerators.rows(), numerators.cols(), fractions)
    }

    /// The kernel vector of another column, as coprime integers: its entries in the pivots' columns,
    /// and then its own, which is positive.
    pub fn kernel_vector(&self, other: usize) -> Vec<Rational> {
        let numerators = self.solution.numerators.row(other).iter();
        self.with_denominator(numerators.map(Rational::negated))
    }

    /// The like for a row of the echelon form: its entries in the other columns, and then its pivot.
    pub fn echelon_row(&self, row: usize) -> Vec<Rational> {
        self.with_denominator(self.solution.numerators.column(row).cloned())
    }

    fn with_denominator(&self, numerators: impl Iterator<Item = Rational>) -> Vec<Rational> {
        let denominator = BigInt::from(self.solution.denominator.clone());
        let mut integers = Vec::from_iter(numerators.chain([denominator.into()]));
        make_coprime(&mut integers);
        integers
    }
}
