//! Solves a nonsingular integer system A * X = B by p-adic lifting, after Dixon.
//!
//! One inverse modulo a prime p gives a digit of X in base p for two products. First a few
//! combinations of the columns are lifted until their common denominator d shows. Then d * X is
//! lifted, which takes half as many digits, and is known to be right once nothing is left over.

use std::collections::VecDeque;
use std::sync::Arc;

use fastrand::Rng;
use num_bigint::{BigInt, BigUint};
use polycert_verifier::field::{PrimeField, Rational};
use polycert_verifier::matrix::{ConstantMatrix, Matrix};
use polycert_verifier::rational::Reduction;

use super::digits::{DigitRows, base_bits, for_each_digit, of_digits, split_digit};
use super::product::product;
use super::remainders::reconstruct;
use crate::coefficient::Algebra;
use crate::constant::packed::{self, Factorisation};
use crate::runtime::{Context, tabulate};

/// Products modulo a prime of so many bits fit one limb.
const PRIME_BITS: u32 = 26;
/// So many combinations of the columns lack a factor 2 of the denominator once in 16 times.
const COLUMN_PROBES: usize = 4;
/// So many combinations of their entries nearly never do.
const ENTRY_PROBES: usize = 16;
/// The weights in a combination are below this.
const WEIGHTS: i64 = 1 << 8;

/// Hears how many bits have been lifted, and may stop the work.
pub type GoOn<'a, E> = &'a mut dyn FnMut(usize) -> Result<(), E>;

/// A square integer matrix A, with its inverse modulo p.
pub struct Lifting<'a> {
    context: &'a Context,
    prime: i64,
    size: usize,
    /// The digits of A, by place.
    matrix: Vec<DigitRows>,
    inverse: DigitRows,
}

/// Integers with one row for each column of X, and their denominator.
pub struct Solution {
    pub numerators: Matrix<Rational>,
    pub denominator: BigUint,
}

impl<'a> Lifting<'a> {
    /// Unless A is singular modulo a random prime.
    pub fn new(
        context: &'a Arc<Context>,
        a: &ConstantMatrix<Rational>,
        rng: &mut Rng,
    ) -> Option<Self> {
        let size = a.rows();
        let bits = base_bits(size).min(PRIME_BITS);
        let mut candidates = std::iter::repeat_with(|| rng.u64(3 << (bits - 2)..1 << bits));
        let field = candidates.find_map(PrimeField::new)?;
        let algebra = &Algebra::new(&field, context);
        let image = Reduction::new(&field).constants(a).ok()?;
        let parts = Factorisation::new(algebra, &packed::table_of(&field, &image));
        if parts.rank() < size {
            return None;
        }
        let residues = parts.solve_columns(algebra, &packed::identity(&field, size));
        let prime = field.modulus() as i64;
        let mut inverse = DigitRows::zero(size, size);
        for i in 0..size {
            for j in 0..size {
                let residue = residues.get::<u64>(i, j) as i64;
                inverse.set(i, j, residue - prime * i64::from(residue > prime / 2));
            }
        }
        Some(Self {
            context,
            prime,
            size,
            matrix: DigitRows::by_place([size; 2], prime, |i, j| a.get(i, j)),
            inverse,
        })
    }

    /// X, for an integer matrix B.
    pub fn solve<E>(
        &self,
        b: &ConstantMatrix<Rational>,
        rng: &mut Rng,
        go_on: GoOn<'_, E>,
    ) -> Result<Solution, E> {
        let columns = self.columns_of(b);
        let mut denominator = BigUint::from(1u8);
        loop {
            let weights =
                ConstantMatrix::from_fn(b.cols(), COLUMN_PROBES, |_, _| rng.i64(0..WEIGHTS).into());
            let combined = (b.cols() > COLUMN_PROBES).then(|| product(self.context, b, &weights));
            let probes = combined.flatten().map(|probes| self.columns_of(&probes));
            let probes = probes.as_ref().unwrap_or(&columns);
            let (missing, places) = self.find_denominator(probes, &denominator, rng, go_on)?;
            denominator *= missing;
            if let Some(numerators) = self.find_integers(&columns, &denominator, places) {
                return Ok(Solution {
                    numerators,
                    denominator,
                });
            }
        }
    }

    /// A divisor of the determinant. For most matrices it is nearly all of it.
    pub fn divisor<E>(&self, rng: &mut Rng, go_on: GoOn<'_, E>) -> Result<BigUint, E> {
        let b = ConstantMatrix::from_fn(self.size, 1, |_, _| rng.i64(0..WEIGHTS).into());
        let found = self.find_denominator(&self.columns_of(&b), &1u8.into(), rng, go_on)?;
        Ok(found.0)
    }

    fn columns_of(&self, b: &ConstantMatrix<Rational>) -> Vec<DigitRows> {
        DigitRows::by_place([b.cols(), self.size], self.prime, |j, i| b.get(i, j))
    }

    /// The denominator of scale * X, or a divisor of it, and enough places for the numerators.
    fn find_denominator<E>(
        &self,
        columns: &[DigitRows],
        scale: &BigUint,
        rng: &mut Rng,
        go_on: GoOn<'_, E>,
    ) -> Result<(BigUint, usize), E> {
        let mut expansion = Expansion::new(self, columns, scale);
        let mut weights = DigitRows::zero(ENTRY_PROBES, self.size);
        for probe in 0..ENTRY_PROBES {
            for i in 0..self.size {
                weights.set(probe, i, rng.i64(0..WEIGHTS));
            }
        }
        let mut probes = vec![Vec::new(); ENTRY_PROBES];
        loop {
            for _ in 0..probes[0].len() / 16 + 2 {
                let dots = expansion.next_digits().dots(self.context, &weights);
                for (index, probe) in probes.iter_mut().enumerate() {
                    // Each probe mixes the columns in its own way.
                    let weight = |column: usize| (index * column % 5 + 1) as i64;
                    let terms = dots
                        .column(index)
                        .enumerate()
                        .map(|(column, dot)| weight(column) * dot);
                    probe.push(terms.sum());
                }
            }
            let places = probes[0].len();
            let modulus = BigUint::from(self.prime as u64).pow(places as u32);
            if let Some(denominator) = self.common_denominator(&probes, &modulus) {
                let spent =
                    denominator.bits().saturating_sub(1) / u64::from(self.prime.ilog2() + 1);
                let numerator_places = places.max(2 * spent as usize) - spent as usize;
                return Ok((denominator, numerator_places + 2));
            }
            go_on(modulus.bits() as usize)?;
        }
    }

    /// That of some fractions, if their digits are enough to tell.
    fn common_denominator(&self, fractions: &[Vec<i64>], modulus: &BigUint) -> Option<BigUint> {
        let signed_modulus = BigInt::from(modulus.clone());
        let mut common = BigInt::from(1u8);
        for digits in fractions {
            let multiple = &*of_digits(digits, self.prime).numerator() * &common % &signed_modulus;
            let (_, denominator) = reconstruct(modulus, multiple.into_parts().1)?;
            common *= BigInt::from(denominator);
        }
        Some(common.into_parts().1)
    }

    /// scale * X, if that has integers of up to so many digits.
    fn find_integers(
        &self,
        columns: &[DigitRows],
        scale: &BigUint,
        places: usize,
    ) -> Option<Matrix<Rational>> {
        let mut expansion = Expansion::new(self, columns, scale);
        let mut digits = Vec::new();
        while !expansion.has_ended() {
            if digits.len() >= places.max(expansion.scale.len() + columns.len()) {
                return None;
            }
            digits.push(expansion.next_digits());
        }
        let count = columns[0].rows();
        let cycles = count * self.size * digits.len().pow(2);
        let rows = tabulate(count, cycles, |j| {
            let mut of_entry = Vec::new();
            let integer = |i| {
                of_entry.clear();
                of_entry.extend(digits.iter().map(|place| place.get(j, i)));
                of_digits(&of_entry, self.prime)
            };
            Vec::from_iter((0..self.size).map(integer))
        });
        Some(Matrix::new(
            count,
            self.size,
            rows.into_iter().flatten().collect(),
        ))
    }
}

/// The digits of scale * X, one place after another. Columns are held as rows.
struct Expansion<'a> {
    lifting: &'a Lifting<'a>,
    columns: &'a [DigitRows],
    /// Its digits. Each brings in a multiple of B when its place comes.
    scale: Vec<i64>,
    place: usize,
    /// What A has yet to account for, from the current place on. These digits may be too large.
    residual: VecDeque<Matrix<i64>>,
}

impl<'a> Expansion<'a> {
    fn new(lifting: &'a Lifting<'a>, columns: &'a [DigitRows], scale: &BigUint) -> Self {
        let mut digits = Vec::new();
        for_each_digit(
            &BigInt::from(scale.clone()).into(),
            lifting.prime,
            |_, digit| digits.push(digit),
        );
        let places = lifting.matrix.len().max(columns.len()) + 1;
        Self {
            lifting,
            columns,
            scale: digits,
            place: 0,
            residual: vec![Matrix::zero(columns[0].rows(), lifting.size); places].into(),
        }
    }

    fn next_digits(&mut self) -> DigitRows {
        let Lifting { context, prime, .. } = *self.lifting;
        if let Some(&factor) = self.scale.get(self.place) {
            for (sums, digits) in self.residual.iter_mut().zip(self.columns) {
                for j in 0..sums.rows() {
                    for (i, sum) in sums.row_mut(j).iter_mut().enumerate() {
                        *sum += factor * digits.get(j, i);
                    }
                }
            }
        }
        let lowest = last_digits(&self.residual[0], prime);
        let digits = last_digits(&lowest.dots(context, &self.lifting.inverse), prime);
        for (sums, matrix) in self.residual.iter_mut().zip(&self.lifting.matrix) {
            for (sum, dot) in sums
                .entries_mut()
                .iter_mut()
                .zip(digits.dots(context, matrix).entries())
            {
                *sum -= dot;
            }
        }
        self.carry();
        // That has left the lowest place zero.
        self.residual.rotate_left(1);
        self.place += 1;
        digits
    }

    /// Makes all places but the last proper digits.
    fn carry(&mut self) {
        let residual = self.residual.make_contiguous();
        for place in 1..residual.len() {
            let (lower, higher) = residual.split_at_mut(place);
            for (sum, next) in lower[place - 1]
                .entries_mut()
                .iter_mut()
                .zip(higher[0].entries_mut())
            {
                let (digit, carry) = split_digit(*sum, self.lifting.prime);
                *sum = digit;
                *next += carry;
            }
        }
    }

    /// Whether all further digits are zero.
    fn has_ended(&self) -> bool {
        let is_zero = |sums: &Matrix<i64>| sums.entries().iter().all(|&sum| sum == 0);
        self.place >= self.scale.len() && self.residual.iter().all(is_zero)
    }
}

fn last_digits(numbers: &Matrix<i64>, base: i64) -> DigitRows {
    let mut digits = DigitRows::zero(numbers.rows(), numbers.cols());
    for i in 0..numbers.rows() {
        for (j, &number) in numbers.row(i).iter().enumerate() {
            digits.set(i, j, split_digit(number, base).0);
        }
    }
    digits
}
