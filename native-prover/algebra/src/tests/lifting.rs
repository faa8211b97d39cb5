//! Digits, integer products and p-adic lifting, against arithmetic on fractions.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use polycert_verifier::field::{Coefficient, Rational};
use polycert_verifier::matrix::{ConstantMatrix, Matrix};

use crate::rational::{Linear, integer_product};
use crate::{Context, Isa};

type Rationals = ConstantMatrix<Rational>;

/// Up to so many bits, and often at an end of that range.
fn integer(bits: usize, rng: &mut Rng) -> BigInt {
    let bytes = Vec::from_iter((0..bits / 8 + 1).map(|_| rng.u8(..)));
    let size = match rng.u8(..4) {
        0 => BigInt::from(1u8) << bits,
        _ => BigInt::from_bytes_le(Sign::Plus, &bytes) >> (8 - bits % 8),
    };
    if rng.bool() { size } else { -size }
}

fn integers(rows: usize, cols: usize, bits: usize, rng: &mut Rng) -> Rationals {
    ConstantMatrix::from_fn(rows, cols, |_, _| integer(bits, rng).into())
}

fn plain_product(a: &Rationals, b: &Rationals) -> Rationals {
    ConstantMatrix::from_fn(a.rows(), b.cols(), |i, j| {
        (0..a.cols()).fold(Rational::ZERO, |sum, k| {
            sum.plus(&a.get(i, k).times(&b.get(k, j)))
        })
    })
}

/// The reduced echelon form and the determinant up to its sign, by Gauss and Jordan.
fn plain_echelon(matrix: &Rationals) -> (Matrix<Rational>, Vec<usize>, Rational) {
    let mut form = Matrix::from_fn(matrix.rows(), matrix.cols(), |i, j| matrix.get(i, j));
    let mut pivots = Vec::new();
    let mut minor = Rational::ONE;
    for j in 0..form.cols() {
        let rank = pivots.len();
        let Some(found) = (rank..form.rows()).find(|&i| !form[(i, j)].is_zero()) else {
            continue;
        };
        let mut order = Vec::from_iter(0..form.rows());
        order.swap(rank, found);
        form = form.select_rows(&order);
        minor = minor.times(&form[(rank, j)]);
        let scale = form[(rank, j)].reciprocal();
        form = Matrix::from_fn(form.rows(), form.cols(), |i, k| {
            match form[(rank, k)].times(&scale) {
                scaled if i == rank => scaled,
                scaled => form[(i, k)].plus(&scaled.times(&form[(i, j)]).negated()),
            }
        });
        pivots.push(j);
    }
    (form, pivots, minor)
}

#[test]
fn integer_products_match_the_definition_on_every_path() {
    for (isa, seed) in Isa::available()
        .into_iter()
        .flat_map(|isa| (0..60).map(move |seed| (isa, seed)))
    {
        let rng = &mut Rng::with_seed(seed);
        let [rows, depth, cols] = [(); 3].map(|()| rng.usize(..80) >> rng.usize(..6));
        let a = integers(rows, depth, rng.usize(..130), rng);
        let b = integers(depth, cols, rng.usize(..70), rng);
        assert_eq!(
            integer_product(&Context::new(isa), &a, &b),
            Some(plain_product(&a, &b))
        );
    }
}

#[test]
fn lifting_gives_the_echelon_form_and_a_divisor_of_the_determinant() {
    let context = &Arc::default();
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let [rows, inner, cols] = [8, 9, 14].map(|bound| rng.usize(..bound));
        let cols = if seed % 3 == 0 { rows } else { cols };
        let left = integers(rows, inner, rng.usize(..200) >> rng.usize(..8), rng);
        let right = ConstantMatrix::from_fn(inner, cols, |_, j| {
            let bits = if j > 7 && seed % 5 == 0 { 300 } else { 2 };
            Rational::new(
                integer(bits, rng),
                rng.u8(1..=1 + 5 * (seed % 2) as u8).into(),
            )
        });
        let matrix = plain_product(&left, &right);
        let (form, pivots, minor) = plain_echelon(&matrix);

        let go_on = &mut |bits| if bits < 20_000 { Ok(()) } else { Err(seed) };
        let mut linear = Linear {
            context,
            rng,
            go_on,
        };
        let found = linear.combinations(&matrix, 0).unwrap();
        assert_eq!(found.pivots, pivots);
        let rank = Vec::from_iter(0..pivots.len());
        assert_eq!(
            found.weights(),
            form.select(&rank, &found.others).transpose()
        );
        if rows == cols && pivots.len() == rows {
            let divisor = linear.divisor_of_determinant(&matrix).unwrap();
            assert_eq!(minor.times(&divisor.reciprocal()).denominator(), None);
        }
    }
}
