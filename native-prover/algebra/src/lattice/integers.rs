//! Matrices of integers, which keep small entries in place and have quick gcds for long ones.

use dashu_base::{BitTest, ExtendedGcd, Gcd, Sign};
use dashu_int::IBig;
use num_bigint::{BigInt, BigUint};
use polycert_verifier::field::Rational;
use polycert_verifier::matrix::{ConstantMatrix, Matrix, SparseMatrix, StoredMatrix};

use crate::rational::integer_product;
use crate::runtime::tuning::{INTEGER_CYCLES, suits_integer_digits};
use crate::runtime::{Context, tabulate};

/// A dense matrix over ZZ.
pub type Integers = Matrix<IBig>;

/// An integer, from a rational that is one.
pub fn from_rational(integer: &Rational) -> IBig {
    match integer.to_small() {
        Some(small) => small.into(),
        None if integer.is_negative() => -from_natural(integer.numerator().magnitude()),
        None => from_natural(integer.numerator().magnitude()),
    }
}

pub(super) fn from_natural(natural: &BigUint) -> IBig {
    IBig::from_sign_words(Sign::Positive, &natural.to_u64_digits())
}

/// An integer as a rational.
pub fn to_rational(integer: &IBig) -> Rational {
    if let Ok(small) = i64::try_from(integer) {
        return small.into();
    }
    let (sign, words) = integer.as_sign_words();
    let halves = words
        .iter()
        .flat_map(|&word| [word as u32, (word >> 32) as u32]);
    let size = BigInt::from(BigUint::new(halves.collect()));
    if sign == Sign::Negative {
        (-size).into()
    } else {
        size.into()
    }
}

/// A matrix, from a stored one that holds integers.
pub fn from_stored(matrix: &StoredMatrix<Rational>) -> Integers {
    let mut integers = Matrix::zero(matrix.rows(), matrix.cols());
    matrix.for_each_nonzero(|i, j, entry| integers[(i, j)] = from_rational(&entry[0]));
    integers
}

/// The matrix in the form that suits it.
pub fn to_stored(matrix: &Integers) -> StoredMatrix<Rational> {
    let count = nonzero_count(matrix);
    if 8 * count >= matrix.entries().len() {
        return to_constants(matrix).into();
    }
    let entries = matrix
        .entries()
        .iter()
        .enumerate()
        .filter(|(_, entry)| !entry.is_zero());
    let entries = entries.map(|(index, entry)| {
        (
            index / matrix.cols(),
            index % matrix.cols(),
            [to_rational(entry)],
        )
    });
    SparseMatrix::new([matrix.rows(), matrix.cols()], count, entries).into()
}

pub(super) fn to_constants(matrix: &Integers) -> ConstantMatrix<Rational> {
    ConstantMatrix::from_fn(matrix.rows(), matrix.cols(), |i, j| {
        to_rational(&matrix[(i, j)])
    })
}

fn nonzero_count(matrix: &Integers) -> usize {
    matrix
        .entries()
        .iter()
        .filter(|entry| !entry.is_zero())
        .count()
}

/// The identity matrix.
pub fn identity(size: usize) -> Integers {
    Matrix::from_fn(size, size, |i, j| u8::from(i == j).into())
}

pub(super) fn of_rows(cols: usize, rows: Vec<Vec<IBig>>) -> Integers {
    Matrix::new(rows.len(), cols, rows.into_iter().flatten().collect())
}

/// a * b.
pub fn product(context: &Context, a: &Integers, b: &Integers) -> Integers {
    let terms = nonzero_count(a) * b.cols();
    if suits_integer_digits(
        terms,
        a.entries().len() + b.entries().len() + a.rows() * b.cols(),
    ) && let Some(c) = integer_product(context, &to_constants(a), &to_constants(b))
    {
        return from_stored(&c.into());
    }
    let row = |i| {
        context.checkpoint();
        let mut sum = vec![IBig::ZERO; b.cols()];
        for (k, factor) in a.row(i).iter().enumerate() {
            add_multiple(&mut sum, factor, b.row(k));
        }
        sum
    };
    of_rows(b.cols(), tabulate(a.rows(), terms * INTEGER_CYCLES, row))
}

/// target += factor * source.
pub(super) fn add_multiple(target: &mut [IBig], factor: &IBig, source: &[IBig]) {
    if factor.is_zero() {
        return;
    }
    for (sum, entry) in target
        .iter_mut()
        .zip(source)
        .filter(|(_, entry)| !entry.is_zero())
    {
        *sum += factor * entry;
    }
}

/// The matrix over a number, if that divides it.
pub(super) fn divided(matrix: &Integers, divisor: &IBig) -> Option<Integers> {
    let quotient = |index: usize| {
        let (quotient, remainder) = dashu_base::DivRem::div_rem(&matrix.entries()[index], divisor);
        remainder.is_zero().then_some(quotient)
    };
    let count = matrix.entries().len();
    let quotients = tabulate(
        count,
        count * (INTEGER_CYCLES + divisor.bit_len()),
        quotient,
    );
    Some(Matrix::new(
        matrix.rows(),
        matrix.cols(),
        quotients.into_iter().collect::<Option<_>>()?,
    ))
}

/// Each column over its own divisor, rounded towards zero.
pub fn divided_columns(matrix: &Integers, divisors: &[IBig]) -> Integers {
    Matrix::from_fn(matrix.rows(), matrix.cols(), |i, j| {
        &matrix[(i, j)] / &divisors[j]
    })
}

/// The remainder from 0 to a positive modulus.
pub(super) fn modulo(integer: &IBig, modulus: &IBig) -> IBig {
    dashu_base::RemEuclid::rem_euclid(integer, modulus).into()
}

/// The greatest common divisor, which is zero only for two zeros.
pub(super) fn gcd(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() && b.is_zero() {
        IBig::ZERO
    } else {
        a.gcd(b).into()
    }
}

/// That of a number and some more.
pub(super) fn content<'a>(first: &IBig, others: impl IntoIterator<Item = &'a IBig>) -> IBig {
    let mut common = first.clone();
    for integer in others {
        if common.is_one() {
            break;
        }
        common = gcd(&common, integer);
    }
    common
}

pub(super) fn lcm(a: &IBig, b: &IBig) -> IBig {
    a / gcd(a, b) * b
}

/// A 2x2 matrix of determinant 1 that takes the column (a, b) to (gcd, 0).
pub(super) struct GcdStep {
    pub gcd: IBig,
    pub matrix: [[IBig; 2]; 2],
}

impl GcdStep {
    /// One of the two is not zero.
    pub fn new(a: &IBig, b: &IBig) -> Self {
        let (gcd, s, t) = a.gcd_ext(b);
        let gcd = IBig::from(gcd);
        Self {
            matrix: [[s, t], [-(b / &gcd), a / &gcd]],
            gcd,
        }
    }
}
