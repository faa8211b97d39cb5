//! Evaluation and interpolation at the powers of one element, which take products alone.
//!
//! Evaluation is Bluestein's: ik = C(i + k, 2) - C(i, 2) - C(k, 2). Interpolation is Bostan and
//! Schost's.

use std::iter::successors;
use std::ops::Range;

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::Matrix;
use polycert_verifier::poly::Poly;

use crate::Algebra;
use crate::polynomial::entries::{clip, reversed, whole};
use crate::polynomial::product::thin;
use crate::runtime::parallel::tabulate;

/// So many ratios are tried.
const ATTEMPTS: u64 = 32;
/// So many polynomials share the transforms of the chirp.
const GROUP: usize = 16;

/// The points 1, q, q^2 and so on, all different.
pub struct Progression<'a> {
    algebra: &'a Algebra<PrimeField>,
    ratio: u64,
    count: usize,
}

impl<'a> Progression<'a> {
    /// Unless the field is too small.
    pub fn new(algebra: &'a Algebra<PrimeField>, count: usize) -> Option<Self> {
        let field = &algebra.field;
        // Small integers would be roots of the polynomials that people write down.
        let mut ratios =
            (1..=ATTEMPTS).map(|seed| field.integer(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
        let has_room = |&ratio: &u64| {
            ratio != 0
                && powers(field, ratio)
                    .take(count)
                    .skip(1)
                    .all(|power| power != 1)
        };
        ((count as u64) < field.modulus()).then_some(())?;
        ratios.find(has_room).map(|ratio| Self {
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
        let (field, longest_run) = (
            &self.algebra.field,
            runs.iter().map(Range::len).max().unwrap_or(0),
        );
        let weights: Vec<u64> = chirp(field, field.invert(self.ratio)).take(len).collect();
        let end = runs
            .iter()
            .map(|run| run.start + longest_run + len - 1)
            .max()
            .unwrap_or(0);
        let chirp: Vec<u64> = chirp(field, self.ratio).take(end).collect();
        let windows = Matrix::row_vector(
            runs.iter()
                .map(|run| &chirp[run.start..][..longest_run + len - 1])
                .collect(),
        );
        let weighed = |poly: &Poly<u64>| {
            (0..len)
                .rev()
                .map(|i| field.mul(poly.coefficient(i), weights[i]))
                .collect()
        };
        let group = |index: usize| {
            let polys: Vec<Vec<u64>> = clip(polys, index * GROUP..(index + 1) * GROUP)
                .iter()
                .map(weighed)
                .collect();
            let column = Matrix::new(polys.len(), 1, polys.iter().map(Vec::as_slice).collect());
            thin::multiply(
                self.algebra,
                &column,
                &windows,
                len - 1..len - 1 + longest_run,
            )
        };
        let groups = tabulate(
            polys.len().div_ceil(GROUP),
            8 * polys.len() * runs.len() * longest_run,
            group,
        );
        groups.into_iter().reduce(Matrix::stack).unwrap_or_default()
    }

    /// The polynomials whose values at each q^k, times q^(power * C(k, 2)), are the rows.
    pub fn interpolate(&self, rows: &[Vec<u64>], power: usize) -> Vec<Poly<u64>> {
        let (algebra, field, count) = (self.algebra, &self.algebra.field, self.count);
        let times = |a: &[u64], b: &mut dyn Iterator<Item = u64>| -> Vec<u64> {
            a.iter().zip(b).map(|(&x, y)| field.mul(x, y)).collect()
        };
        // Entry k is (q - 1)(q^2 - 1) ... (q^k - 1).
        let next = |product: &mut u64, power| {
            Some(std::mem::replace(
                product,
                field.mul(*product, field.sub(power, 1)),
            ))
        };
        let factorials: Vec<u64> = powers(field, self.ratio)
            .skip(1)
            .scan(1, next)
            .take(count)
            .collect();
        let mut inverses = factorials.clone();
        invert_all(field, &mut inverses);
        let alternating = chirp(field, self.ratio).enumerate();
        let series = times(
            &inverses,
            &mut alternating.map(|(k, term)| if k % 2 == 0 { term } else { field.neg(term) }),
        );
        let inverse_ratio = field.invert(self.ratio);
        let before = times(
            &inverses,
            &mut chirp(field, field.pow(inverse_ratio, &power.into())),
        );
        let between = times(&factorials, &mut chirp(field, inverse_ratio));

        let each = |image: &(dyn Fn(usize) -> Poly<u64> + Sync)| {
            tabulate(rows.len(), 10 * rows.len() * count, image)
        };
        let convolve = |polys: Vec<Poly<u64>>| {
            let column = Matrix::new(rows.len(), 1, polys);
            algebra
                .multiply(
                    whole(&column),
                    Matrix::row_vector(vec![&series[..]]),
                    0..count,
                )
                .into_entries()
        };
        let flipped = |coefficients: &[u64]| reversed(coefficients, count as i64 - 1, count);
        let newton = convolve(each(&|i| {
            Poly::new(times(&before, &mut rows[i].iter().copied()))
        }));
        let monomial = convolve(each(&|i| {
            flipped(&times(&between, &mut newton[i].iter().copied()))
        }));
        each(&|i| Poly::new(times(&inverses, &mut flipped(&monomial[i]).iter().copied())))
    }
}

fn powers(field: &PrimeField, ratio: u64) -> impl Iterator<Item = u64> {
    successors(Some(1), move |&power| Some(field.mul(power, ratio)))
}

/// Entry k is ratio^C(k, 2).
fn chirp(field: &PrimeField, ratio: u64) -> impl Iterator<Item = u64> {
    powers(field, ratio).scan(1, |term, power| {
        Some(std::mem::replace(term, field.mul(*term, power)))
    })
}

/// Inverts nonzero values with one division, by Montgomery's trick.
pub fn invert_all(field: &PrimeField, values: &mut [u64]) {
    let (mut earlier, mut product) = (Vec::with_capacity(values.len()), 1);
    for &value in &*values {
        earlier.push(product);
        product = field.mul(product, value);
    }
    let mut inverse = field.invert(product);
    for (value, earlier) in values.iter_mut().zip(earlier).rev() {
        (*value, inverse) = (field.mul(inverse, earlier), field.mul(inverse, *value));
    }
}
