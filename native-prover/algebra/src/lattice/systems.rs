//! Ranks, determinants and nonsingular systems over ZZ.

use std::convert::Infallible;

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;
use polycert_verifier::field::{Field, PrimeField};

use super::integers::{content, divided, from_natural, from_rational, identity, to_constants};
use super::residues::{Residues, Word};
use super::{Integers, Job};
use crate::coefficient::Algebra;
use crate::constant::packed::{self, Factorisation};
use crate::rational::{Lifting, random_primes};
use crate::runtime::tuning::LARGEST_FRACTION_FREE;

/// A matrix over one positive denominator.
pub(super) struct Fractions {
    pub numerators: Integers,
    pub denominator: IBig,
}

/// A nonsingular matrix.
pub(super) struct System<'a> {
    pub matrix: Integers,
    /// Unless the matrix is small.
    lifting: Option<Lifting<'a>>,
}

impl<'a> System<'a> {
    pub fn new(job: &mut Job<'a>, matrix: Integers) -> Self {
        let lifting = (matrix.rows() > LARGEST_FRACTION_FREE).then(|| {
            let constants = to_constants(&matrix);
            let mut attempts =
                std::iter::repeat_with(|| Lifting::new(job.context, &constants, job.rng));
            attempts
                .find_map(|lifting| lifting)
                .expect("they never run out")
        });
        Self { matrix, lifting }
    }

    /// X with matrix * X = b, over a divisor of the determinant.
    pub fn solve(&self, job: &mut Job<'_>, b: &Integers) -> Fractions {
        let Some(lifting) = self.lifting.as_ref().filter(|_| b.cols() > 0) else {
            if b.cols() == 0 {
                return Fractions {
                    numerators: b.clone(),
                    denominator: IBig::ONE,
                };
            }
            let (determinant, numerators) = fraction_free(job, &self.matrix, b);
            let common =
                content(&determinant.clone().abs(), numerators.entries()) * determinant.signum();
            return Fractions {
                numerators: numerators.map(|entry| entry / &common),
                denominator: determinant / common,
            };
        };
        let on_progress = &mut *job.on_progress;
        let Ok(solution) =
            lifting.solve(&to_constants(b), job.rng, &mut never_stopping(on_progress));
        Fractions {
            numerators: solution.numerators.map(from_rational).transpose(),
            denominator: from_natural(&solution.denominator),
        }
    }

    /// The determinant, given a divisor of it.
    pub fn determinant(&self, job: &mut Job<'_>, divisor: &IBig) -> IBig {
        match self.lifting {
            Some(_) => divisor * cofactor(job, &self.matrix, divisor),
            None => determinant(job, &self.matrix),
        }
    }
}

/// That of any square matrix.
pub fn determinant(job: &mut Job<'_>, a: &Integers) -> IBig {
    if a.rows() <= LARGEST_FRACTION_FREE {
        return fraction_free(job, a, &Integers::zero(a.rows(), 0)).0;
    }
    let on_progress = &mut *job.on_progress;
    let divisor =
        Lifting::new(job.context, &to_constants(a), job.rng).map_or(IBig::ONE, |lifting| {
            let Ok(divisor) = lifting.divisor(job.rng, &mut never_stopping(on_progress));
            from_natural(&divisor)
        });
    cofactor(job, a, &divisor) * divisor
}

/// The determinant of a square matrix, from its absolute value.
pub fn with_sign_of_determinant(job: &mut Job<'_>, a: &Integers, size: IBig) -> IBig {
    let field = random_field(job);
    let agrees = factorise(job, &field, a).determinant(&field) == ring_of(&field).reduce(&size);
    if agrees { size } else { -size }
}

/// The inverse of a unimodular matrix.
pub fn unimodular_inverse(job: &mut Job<'_>, a: &Integers) -> Option<Integers> {
    if rank(job, a) < a.rows() {
        return None;
    }
    let inverse = System::new(job, a.clone()).solve(job, &identity(a.rows()));
    divided(&inverse.numerators, &inverse.denominator)
}

/// The determinant over a divisor of it, by Chinese remainders until a prime changes nothing.
fn cofactor(job: &mut Job<'_>, a: &Integers, divisor: &IBig) -> IBig {
    let mut value = IBig::ZERO;
    let mut modulus = IBig::ONE;
    for field in random_primes(job.rng.u64(..)) {
        let ring = ring_of(&field);
        let unit = ring.reduce(&(divisor * &modulus));
        if unit == 0 {
            continue;
        }
        let missing = field.sub(
            factorise(job, &field, a).determinant(&field),
            ring.reduce(&(divisor * &value)),
        );
        if missing == 0 {
            break;
        }
        let digit = field.mul(missing, field.invert(unit)) as i64;
        let prime = field.modulus() as i64;
        value += &modulus
            * if digit > prime / 2 {
                digit - prime
            } else {
                digit
            };
        modulus *= prime;
        (job.on_progress)(modulus.bit_len());
    }
    value
}

/// The first independent rows and columns, as a random prime shows them.
pub(super) fn profile(job: &mut Job<'_>, a: &Integers) -> [Vec<usize>; 2] {
    let field = random_field(job);
    let parts = factorise(job, &field, a);
    [parts.pivot_rows(), parts.pivot_columns()]
}

/// The rank.
pub fn rank(job: &mut Job<'_>, a: &Integers) -> usize {
    profile(job, a)[0].len()
}

pub(super) fn random_field(job: &mut Job<'_>) -> PrimeField {
    random_primes(job.rng.u64(..))
        .next()
        .expect("they never run out")
}

fn ring_of(field: &PrimeField) -> Word {
    Word::new(&field.modulus().into()).expect("the primes have 50 bits")
}

fn factorise(job: &Job<'_>, field: &PrimeField, a: &Integers) -> Factorisation<u64> {
    let ring = ring_of(field);
    let image = packed::from_fn(field, a.rows(), a.cols(), |i, j| ring.reduce(&a[(i, j)]));
    Factorisation::new(&Algebra::new(field, job.context), &image)
}

/// det A and adj A * b, by Bareiss's elimination. The latter is void if A is singular.
fn fraction_free(job: &mut Job<'_>, a: &Integers, b: &Integers) -> (IBig, Integers) {
    let size = a.rows();
    let mut rows = Vec::from_iter((0..size).map(|i| [a.row(i), b.row(i)].concat()));
    let mut minor = IBig::ONE;
    for k in 0..size {
        let Some(found) = (k..size).find(|&i| !rows[i][k].is_zero()) else {
            return (IBig::ZERO, b.clone());
        };
        if found != k {
            // With the sign, the determinant stays as it is.
            rows.swap(k, found);
            rows[k] = rows[k].iter().map(|entry| -entry).collect();
        }
        let source = rows[k].clone();
        let first = if b.cols() == 0 { k } else { 0 };
        for i in (first..size).filter(|&i| i != k) {
            job.context.checkpoint();
            let factor = rows[i][k].clone();
            for (entry, above) in rows[i].iter_mut().zip(&source).skip(k + 1) {
                *entry = (&*entry * &source[k] - &factor * above) / &minor;
            }
        }
        minor.clone_from(&source[k]);
        (job.on_progress)(minor.bit_len());
    }
    (
        minor,
        Integers::from_fn(size, b.cols(), |i, j| rows[i][size + j].clone()),
    )
}

fn never_stopping(
    on_progress: &mut dyn FnMut(usize),
) -> impl FnMut(usize) -> Result<(), Infallible> {
    |bits| {
        on_progress(bits);
        Ok(())
    }
}
