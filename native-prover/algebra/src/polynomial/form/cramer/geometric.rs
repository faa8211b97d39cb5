//! Evaluation and interpolation at the powers of one element, in one product and in two.
//!
//! Evaluation is Bluestein's: ik = C(i + k, 2) - C(i, 2) - C(k, 2). Interpolation is Bostan and
//! Schost's.

use std::ops::Range;

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::Matrix;
use polycert_verifier::poly::Poly;

use crate::coefficient::Algebra;
use crate::coefficient::word::{invert_all, powers};
use crate::polynomial::entries::{borrowed, clip, reversed, whole};
use crate::polynomial::product::{multiply, thin};
use crate::runtime::tabulate;

/// So many ratios are tried.
const ATTEMPTS: u64 = 32;
/// So many polynomials share the transforms of the chirp.
const GROUP: usize = 16;

/// The points 1, q, q^2 and so on, all different.
pub struct Progression<'a> {
    algebra: &'a Algebra<PrimeField>,
    ratio: u64,
    pub count: usize,
}

impl<'a> Progression<'a> {
    /// Unless the field is too small.
    pub fn new(algebra: &'a Algebra<PrimeField>, count: usize) -> Option<Self> {
        let field = &algebra.field;
        if count as u64 >= field.modulus() {
            return None;
        }
        // Small integers would be roots of the polynomials that people write down.
        let mut ratios =
            (1..=ATTEMPTS).map(|seed| field.integer(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
        let repeats = |ratio: u64| {
            powers(field, ratio)
                .take(count)
                .skip(1)
                .any(|power| power == 1)
        };
        let ratio = ratios.find(|&ratio| ratio != 0 && !repeats(ratio))?;
        Some(Self {
            algebra,
            ratio,
            count,
        })
    }

    /// For each polynomial and each run of points, q^C(k, 2) times its value at q^k. No polynomial
    /// is longer than `len`.
    pub fn scaled_values(
        &self,
        polys: &[Poly<u64>],
        len: usize,
        runs: &[Range<usize>],
    ) -> Matrix<Vec<u64>> {
        let field = &self.algebra.field;
        let longest_run = runs.iter().map(Range::len).max().unwrap_or(0);
        let window_len = longest_run + len - 1;
        let last_start = runs.iter().map(|run| run.start).max().unwrap_or(0);
        let weights: Vec<u64> = chirp(field, field.invert(self.ratio)).take(len).collect();
        let chirp: Vec<u64> = chirp(field, self.ratio)
            .take(last_start + window_len)
            .collect();
        let windows = runs.iter().map(|run| &chirp[run.start..][..window_len]);
        let windows = Matrix::row_vector(windows.collect());

        let weighed = |poly: &Poly<u64>| {
            (0..len)
                .rev()
                .map(|i| field.mul(poly.coefficient(i), weights[i]))
                .collect()
        };
        let cycles = 8 * polys.len() * runs.len() * longest_run;
        let groups = tabulate(polys.len().div_ceil(GROUP), cycles, |index| {
            let polys = clip(polys, index * GROUP..(index + 1) * GROUP);
            let column = Matrix::new(polys.len(), 1, polys.iter().map(weighed).collect());
            thin::multiply(
                self.algebra,
                &borrowed(&column),
                &windows,
                len - 1..window_len,
            )
        });
        groups.into_iter().reduce(Matrix::stack).unwrap_or_default()
    }

    /// The polynomials whose values at each q^k, times q^(power * C(k, 2)), are the rows.
    pub fn interpolate(&self, rows: &[Vec<u64>], power: usize) -> Vec<Poly<u64>> {
        let field = &self.algebra.field;
        let count = self.count;
        let factorials = self.factorials();
        let mut inverses = factorials.clone();
        invert_all(field, &mut inverses);
        let mut series = termwise(field, &inverses, chirp(field, self.ratio));
        for term in series.iter_mut().skip(1).step_by(2) {
            *term = field.neg(*term);
        }
        let inverse_ratio = field.invert(self.ratio);
        let before = termwise(
            field,
            &inverses,
            chirp(field, field.pow(inverse_ratio, &power.into())),
        );
        let between = termwise(field, &factorials, chirp(field, inverse_ratio));

        let weigh =
            |weights: &[u64], terms: &[u64]| termwise(field, weights, terms.iter().copied());
        let flipped = |terms: &[u64]| reversed(terms, count as i64 - 1, count);
        let cycles = 10 * rows.len() * count;
        let values = tabulate(rows.len(), cycles, |i| Poly::new(weigh(&before, &rows[i])));
        let in_newton_basis = self.convolve(values, &series);
        let weighed = tabulate(rows.len(), cycles, |i| {
            flipped(&weigh(&between, &in_newton_basis[i]))
        });
        let in_powers = self.convolve(weighed, &series);
        tabulate(rows.len(), cycles, |i| {
            Poly::new(weigh(&inverses, &flipped(&in_powers[i])))
        })
    }

    /// Entry k is (q - 1)(q^2 - 1) ... (q^k - 1).
    fn factorials(&self) -> Vec<u64> {
        let field = &self.algebra.field;
        let factors = powers(field, self.ratio)
            .skip(1)
            .map(|power| field.sub(power, 1));
        running_products(field, factors).take(self.count).collect()
    }

    fn convolve(&self, polys: Vec<Poly<u64>>, series: &[u64]) -> Vec<Poly<u64>> {
        let column = Matrix::new(polys.len(), 1, polys);
        multiply(
            self.algebra,
            whole(&column),
            Matrix::row_vector(vec![series]),
            0..self.count,
        )
        .into_entries()
    }
}

fn termwise(field: &PrimeField, a: &[u64], b: impl Iterator<Item = u64>) -> Vec<u64> {
    a.iter().zip(b).map(|(&x, y)| field.mul(x, y)).collect()
}

/// Entry k is ratio^C(k, 2).
fn chirp(field: &PrimeField, ratio: u64) -> impl Iterator<Item = u64> {
    running_products(field, powers(field, ratio))
}

/// Entry k is the product of the first k factors.
fn running_products(
    field: &PrimeField,
    factors: impl Iterator<Item = u64>,
) -> impl Iterator<Item = u64> {
    factors.scan(1, |product, factor| {
        let before = *product;
        *product = field.mul(before, factor);
        Some(before)
    })
}
