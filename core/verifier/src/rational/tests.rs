//! The figures of `docs/protocols.md`, worked out by hand for small problems.

use num_bigint::BigInt;

use super::prime::bad_prime_bits;
use super::{Commitment, Sampling};
use crate::Limits;
use crate::field::{Field, FieldSpec, Rational, Rationals, WideField, passes_miller_rabin};
use crate::instance::{Answer, Instance, Options, Ring, Task};
use crate::matrix::{Matrix, StoredMatrix};
use crate::poly::Poly;
use crate::wire::{Encoding, Writer};

/// Its first entry is `number` times x^degree, and the others are zero.
fn corner(rows: usize, cols: usize, number: Rational, degree: usize) -> StoredMatrix<Rational> {
    let mut matrix = Matrix::zero(rows, cols);
    matrix[(0, 0)] = Poly::monomial(number, degree);
    matrix.into()
}

/// The numerator has 3 bits, and the denominator 4.
fn instance() -> Instance<Rationals> {
    Instance {
        field: Rationals,
        ring: Ring {
            field: FieldSpec::RATIONALS,
            variable: "x".into(),
            generator: "a".into(),
        },
        task: Task::Hermite,
        options: Options::default(),
        a: corner(2, 3, Rational::new((-5).into(), 9u8.into()), 4),
        b: StoredMatrix::default(),
        denominators: [Poly::one(), Poly::one()],
        quotient: None,
        claim: None,
    }
}

fn formula(side: u64, len: u64, height: u64, all_bits: u64) -> u64 {
    64 * side.pow(3) * len * (height + len + 128) + 3 * all_bits
}

#[test]
fn the_bound_on_bad_primes_covers_all_that_is_fixed_before_the_prime() {
    let bound = |instance, commitment: Commitment| {
        u64::try_from(bad_prime_bits(&instance, &commitment.matrices())).unwrap()
    };
    let stated = |instance| bound(instance, Commitment::Object);
    assert_eq!(stated(instance()), formula(4, 5, 7, 7));
    let options = Options {
        order: Some(9),
        ..Options::default()
    };
    assert_eq!(
        stated(Instance {
            options,
            ..instance()
        }),
        formula(4, 10, 7, 7)
    );
    let quotient = Some(Poly::monomial(1.into(), 7));
    assert_eq!(
        stated(Instance {
            quotient,
            ..instance()
        }),
        formula(6, 8, 7, 8)
    );

    let large = || corner(6, 3, (BigInt::from(1) << 99u8).into(), 10);
    for found in [
        stated(Instance {
            b: large(),
            ..instance()
        }),
        stated(Instance {
            claim: Some(Answer::Matrix(large())),
            ..instance()
        }),
        bound(
            instance(),
            Commitment::Prove(Some(Answer::Matrix(large())), Vec::new()),
        ),
        bound(instance(), Commitment::Prove(None, vec![large()])),
        bound(instance(), Commitment::Correct(Answer::Matrix(large()))),
    ] {
        assert_eq!(found, formula(7, 11, 104, 107));
    }
}

#[test]
fn a_bad_prime_and_a_composite_each_stay_within_the_security_level() {
    // 3B is 8,601,663, which has 24 bits.
    for (security, bits, rounds) in [(10, 65, 9), (66, 90, 37), (130, 154, 69)] {
        let sampling = Sampling::new(&instance(), &[], security);
        assert_eq!((sampling.bits, sampling.rounds), (bits, rounds));
        let (bad, composite) = (
            8_601_664.0 / 2f64.powi(bits as i32),
            bits as f64 / 4f64.powi(rounds as i32),
        );
        assert_eq!(sampling.error(), bad + composite);
        assert!(bad.max(composite) <= 0.5f64.powi(security as i32));
    }
}

#[test]
fn at_most_a_quarter_of_the_bases_pass_a_composite_and_all_pass_a_prime() {
    let liars = |n: u64| {
        let ring = WideField::integers_modulo(&n.into());
        (1..n)
            .filter(|&base| passes_miller_rabin(&ring, ring.integer(base)))
            .count()
    };
    assert_eq!(
        [257, 1009, 561, 1891, 2047].map(liars),
        [256, 1008, 10, 450, 242]
    );
}

#[test]
fn a_bound_past_the_precision_of_a_float_is_still_counted() {
    let options = Options {
        order: Some(1 << 30),
        ..Options::default()
    };
    let sampling = Sampling::new(
        &Instance {
            options,
            ..instance()
        },
        &[],
        20,
    );
    let composite = sampling.bits as f64 / 4f64.powi(sampling.rounds as i32);
    assert!(((sampling.error() - composite) * 2f64.powi(20) - 0.75).abs() < 1e-6);
}

#[test]
fn the_longest_number_fits_the_room_that_is_left_for_one() {
    let (limits, mut out) = (Limits::default(), Writer::default());
    let odd: BigInt = (BigInt::from(1) << limits.height) - 1;
    out.poly(
        &Rationals,
        &Poly::constant(Rational::new(&odd - 1, odd.into_parts().1)),
    );
    assert!((0..32).contains(&(Rationals.most_bytes(&limits) as i64 - out.0.len() as i64)));
}
