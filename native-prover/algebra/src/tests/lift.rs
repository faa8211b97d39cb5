use fastrand::Rng;
use num_bigint::{BigInt, BigUint};
use polycert_verifier::field::{PrimeField, Rational};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::rational::Reduction;

use crate::Context;
use crate::rational::{Lifted, in_lowest_terms, lift, random_primes, with_integer_rows};

fn fractions(bytes: usize, rng: &mut Rng) -> Matrix<Rational> {
    let mut natural = || {
        BigUint::from_bytes_le(
            &(0..rng.usize(..=bytes))
                .map(|_| rng.u8(..))
                .collect::<Vec<_>>(),
        )
    };
    Matrix::from_fn(3, 50, |_, _| {
        Rational::new(
            BigInt::from(natural()) - BigInt::from(natural()),
            natural() + 1u8,
        )
    })
}

/// `spoil` may change the image at each prime, which it knows by its place in the sequence.
fn lifted(
    truth: &Matrix<Rational>,
    spoil: impl Fn(usize, Matrix<u64>) -> Option<Matrix<u64>> + Sync,
) -> Lifted {
    let primes: Vec<PrimeField> = random_primes(1).take(400).collect();
    let image = |field: &PrimeField| {
        let place = primes
            .iter()
            .position(|prime| prime.modulus() == field.modulus())?;
        Some(vec![PolyMatrix::from_constants(&spoil(
            place,
            Matrix::new(
                truth.rows(),
                truth.cols(),
                Reduction::new(field).numbers(truth.entries()).ok()?,
            ),
        )?)])
    };
    let go_on = |taken| {
        if taken < 300 {
            Ok(())
        } else {
            Err("too many primes")
        }
    };
    lift(
        &Context::default(),
        &mut primes.iter().cloned(),
        image,
        go_on,
    )
    .unwrap()
    .remove(0)
}

#[test]
fn fractions_of_every_size_are_recognised() {
    for bytes in [0, 1, 3, 6, 7, 13, 40, 200] {
        let truth = fractions(bytes, &mut Rng::with_seed(bytes as u64));
        assert_eq!(
            in_lowest_terms(lifted(&truth, |_, image| Some(image))),
            PolyMatrix::from_constants(&truth)
        );
    }
}

#[test]
fn unlucky_primes_only_cost_more_primes() {
    let truth = fractions(20, &mut Rng::with_seed(1));
    let spoil = |place, image: Matrix<u64>| match place {
        0 => Some(image.map(|_| 0)),
        1 => Some(image.transpose()),
        2 => None,
        5 => Some(image.map(|value| value / 2)),
        _ => Some(image),
    };
    assert_eq!(
        in_lowest_terms(lifted(&truth, spoil)),
        PolyMatrix::from_constants(&truth)
    );
}

#[test]
fn rows_are_scaled_to_coprime_integers() {
    let row = |fractions: [(i64, u8); 3]| {
        Matrix::row_vector(
            fractions
                .map(|(n, d)| Rational::new(n.into(), d.into()))
                .to_vec(),
        )
    };
    let scaled = with_integer_rows(&lifted(&row([(4, 3), (0, 1), (-2, 5)]), |_, image| {
        Some(image)
    }));
    assert_eq!(
        scaled,
        PolyMatrix::from_constants(&row([(10, 1), (0, 1), (-3, 1)]))
    );
}
