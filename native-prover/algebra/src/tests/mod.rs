//! Each fast algorithm against a plain one, on seeded random matrices of awkward kinds.

/// Declares a test that runs a check on many matrices over many fields.
macro_rules! property {
    ($($test:ident => $check:ident,)*) => {$(
        #[test]
        fn $test() {
            for p in [2, 3, 65521, (1 << 60) - 93] {
                sample(&word(p), 0..400, (7, 5), $check);
                sample(&word(p), 400..430, (4, 50), $check);
                sample(&word(p), 430..445, (14, 3), $check);
            }
            for field in wide_fields() {
                sample(&Algebra::new(&field, &Arc::default()), 0..12, (4, 4), $check);
            }
        }
    )*};
}

mod cramer;
mod forms;
mod lattice;
mod lift;
mod lifting;
mod modules;
mod packed;
mod plain;
mod products;
mod sparse;
mod threads;

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigUint;
use polycert_verifier::field::{
    AnyField, ChallengeField, Field, FieldSpec, PrimeField, ShortField, WideField, WordField,
};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::coefficient::word::primes::transform_primes;
use crate::{Algebra, Context, Isa, Scalars};

fn word(p: u64) -> Algebra<PrimeField> {
    Algebra::new(&PrimeField::new(p).unwrap(), &Arc::default())
}

/// The least and the greatest prime whose residues are whole words, and one in between.
pub const WORD_PRIMES: [u64; 3] = [262_158 << 32 | 1, 49 << 54 | 1, 268_435_360 << 32 | 1];

/// The primes on both sides of each change of kernel.
fn boundary_primes() -> Vec<u64> {
    let nearest = |range: &mut dyn Iterator<Item = u64>| {
        range.filter_map(PrimeField::new).next().unwrap().modulus()
    };
    let around = [3, 12, 16, 22, 25, 26, 32, 50, 52, 60, 63].map(|bits| {
        [
            nearest(&mut (0..1 << bits).rev()),
            nearest(&mut (1 << bits..)),
        ]
    });
    [
        &[
            2,
            3,
            u64::MAX - 58,
            transform_primes()[1].field.modulus(),
            998_244_353,
            7 << 20 | 1,
            1_048_609,
        ],
        &WORD_PRIMES[..],
        around.as_flattened(),
    ]
    .concat()
}

fn on_every_path(test: impl Fn(&Algebra<PrimeField>, &mut Rng)) {
    for isa in Isa::available() {
        for p in boundary_primes() {
            println!("{} modulo {p}", isa.name());
            test(
                &Algebra::new(&PrimeField::new(p).unwrap(), &Arc::new(Context::new(isa))),
                &mut Rng::with_seed(p),
            );
        }
    }
}

fn wide_fields() -> Vec<WideField> {
    let wide = |spec: FieldSpec| match spec.field() {
        AnyField::Wide(field) => field.clone(),
        AnyField::Word(WordField::Extension(field)) => field.wide().clone(),
        _ => unreachable!(),
    };
    let prime = |bits: u32, less: u32| {
        wide(FieldSpec::prime(&((BigUint::from(1u8) << bits) - less)).unwrap())
    };
    let conway =
        |p, degree| wide(FieldSpec::extension(PrimeField::new(p).unwrap(), degree, None).unwrap());
    let over_word =
        |p, degree| (*ChallengeField::new(&PrimeField::new(p).unwrap(), degree).unwrap()).clone();
    let tower = (*ChallengeField::new(&conway(2, 2), 3).unwrap()).clone();
    vec![
        prime(255, 19),
        prime(521, 1),
        conway(2, 3),
        conway(2, 8),
        conway(3, 2),
        over_word(2, 81),
        over_word((1 << 60) - 93, 2),
        tower,
    ]
}

fn short_fields() -> Vec<ShortField> {
    let short = |(p, degree)| {
        let base = PrimeField::new(p).unwrap();
        match FieldSpec::extension(base, degree, None)
            .as_ref()
            .map(FieldSpec::field)
        {
            Ok(AnyField::Word(WordField::Extension(field))) => field.clone(),
            _ => ShortField::new(base, &ChallengeField::new(&base, degree).unwrap()).unwrap(),
        }
    };
    [(2, 8), (2, 64), (3, 2), (65521, 3)].map(short).into()
}

fn random_poly<K: Field>(field: &K, len: usize, rng: &mut Rng) -> Poly<K::Elem> {
    (0..len)
        .map(|_| field.random(&mut || rng.u64(..)))
        .collect()
}

fn dense<K: Field>(
    field: &K,
    rows: usize,
    cols: usize,
    len: usize,
    rng: &mut Rng,
) -> PolyMatrix<K::Elem> {
    Matrix::from_fn(rows, cols, |_, _| random_poly(field, len, rng))
}

/// A matrix that is dense, ragged, sparse, of low rank, or has common factors.
fn awkward<K: Scalars>(
    field: &K,
    rows: usize,
    cols: usize,
    len: usize,
    rng: &mut Rng,
) -> PolyMatrix<K::Elem> {
    let (long_row, long_column, inner) = (
        rng.usize(..=rows),
        rng.usize(..=cols),
        rng.usize(..=rows.max(cols)),
    );
    match rng.u8(..8) {
        0 => Matrix::from_fn(rows, cols, |i, _| {
            random_poly(field, if i == long_row { 9 * len } else { len }, rng)
        }),
        1 => Matrix::from_fn(rows, cols, |_, j| {
            random_poly(field, if j == long_column { 9 * len } else { len }, rng)
        }),
        2 => Matrix::from_fn(rows, cols, |_, _| {
            random_poly(
                field,
                rng.usize(..=len) * usize::from(rng.u8(..3) == 0),
                rng,
            )
        }),
        3 | 4 => {
            let left = awkward(field, rows, inner, len.div_ceil(2), rng);
            plain::product(
                field,
                &left,
                &awkward(field, inner, cols, len.div_ceil(2), rng),
            )
        }
        5 => Matrix::from_fn(rows, cols, |i, j| match i.cmp(&j) {
            std::cmp::Ordering::Equal => {
                Poly::monomial(field.integer(1 + rng.u64(..2)), rng.usize(..=2 * len))
            }
            std::cmp::Ordering::Less if j == long_column || i == long_row => {
                random_poly(field, len, rng)
            }
            _ => Poly::ZERO,
        }),
        _ => dense(field, rows, cols, len, rng),
    }
}

type Check<K> =
    fn(&Algebra<K>, PolyMatrix<<K as polycert_verifier::field::Domain>::Elem>, &mut Rng);

fn sample<K: Scalars>(
    algebra: &Algebra<K>,
    seeds: std::ops::Range<u64>,
    (size, len): (usize, usize),
    check: Check<K>,
) {
    for seed in seeds {
        println!(
            "seed {seed} over a field of {} elements",
            algebra.field.order()
        );
        let rng = &mut Rng::with_seed(seed);
        check(
            algebra,
            awkward(
                &algebra.field,
                rng.usize(..=size),
                rng.usize(..=size),
                rng.usize(1..=len),
                rng,
            ),
            rng,
        );
    }
}

fn random_shift(len: usize, rng: &mut Rng) -> Vec<i64> {
    let scale = [1, 3, 20, 1_000_000_000][rng.usize(..4)];
    (0..len)
        .map(|_| rng.i64(-2..=2) * scale + rng.i64(..=1).rem_euclid(3))
        .collect()
}
