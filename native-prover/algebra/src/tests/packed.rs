//! Packed products and the factorisation, against the elimination of unpacked matrices.

use std::sync::Arc;

use fastrand::Rng;
use polycert_verifier::field::{ChallengeField, Coefficient, Field, PrimeField};
use polycert_verifier::matrix::{Matrix, Table};
use polycert_verifier::poly::Poly;

use super::{on_every_path, wide_fields, word};
use crate::constant::packed::{self, Chains, Factorisation};
use crate::constant::{self, Pivot};
use crate::polynomial::{self, Frobenius};
use crate::{Algebra, Context, Isa, Scalars};

fn unpack<E: Coefficient>(table: &Table) -> Matrix<E> {
    Matrix::from_fn(table.rows(), table.cols(), |i, j| table.get(i, j))
}

fn plain_product<K: Field>(field: &K, a: &Table, b: &Table) -> Table {
    let rows = unpack(a);
    let columns = unpack(b).transpose();
    packed::from_fn(field, a.rows(), b.cols(), |i, j| {
        field.dot(rows.row(i), columns.row(j))
    })
}

/// Dense, mostly zero, or with every entry as large as can be.
fn random<K: Field>(field: &K, rows: usize, cols: usize, rng: &mut Rng) -> Table {
    let kind = rng.u8(..6);
    packed::from_fn(field, rows, cols, |_, _| match kind {
        0 if rng.u8(..8) > 0 => K::Elem::ZERO,
        1 if rng.u8(..8) > 0 => field.neg(K::Elem::ONE),
        _ => field.random(&mut || rng.u64(..)),
    })
}

fn awkward<K: Scalars>(algebra: &Algebra<K>, rows: usize, cols: usize, rng: &mut Rng) -> Table {
    let field = &algebra.field;
    if rng.bool() {
        return random(field, rows, cols, rng);
    }
    let inner = rng.usize(..=rows.min(cols));
    let left = random(field, rows, inner, rng);
    packed::product(algebra, &left, &random(field, inner, cols, rng))
}

/// Runs a check, which takes a bound on the sides, over each kind of field.
macro_rules! over_every_field {
    ($check:ident, $side:expr) => {
        for p in [2, 3, 7, 251, 65521, (1 << 31) - 1, (1 << 60) - 93] {
            for seed in 0..24 {
                $check(&word(p), $side, &mut Rng::with_seed(seed));
            }
        }
        let two = PrimeField::new(2).unwrap();
        let binary = [13, 64].map(|degree| (*ChallengeField::new(&two, degree).unwrap()).clone());
        for field in wide_fields().iter().chain(&binary) {
            for seed in 0..6 {
                let algebra = Algebra::new(field, &Arc::default());
                $check(&algebra, $side / 3, &mut Rng::with_seed(seed));
            }
        }
    };
}

fn check_product<K: Scalars>(algebra: &Algebra<K>, side: usize, rng: &mut Rng) {
    let field = &algebra.field;
    let [rows, depth, cols] = [(); 3].map(|()| rng.usize(..=side) >> rng.usize(..4));
    let a = random(field, rows, depth, rng);
    let b = random(field, depth, cols, rng);
    let expected = plain_product(field, &a, &b);
    assert_eq!(packed::product(algebra, &a, &b), expected);
    assert_eq!(
        unpack::<K::Elem>(&packed::transposed(&a)),
        unpack(&a).transpose()
    );

    let mut difference = expected;
    packed::prepare(algebra, &b, rows)(&mut difference, &a);
    assert!(difference.is_zero());
}

#[test]
fn packed_products_match_the_definition() {
    over_every_field!(check_product, 150);
}

#[test]
fn packed_products_of_one_row_or_many_match_on_every_path() {
    on_every_path(|algebra, rng| {
        let field = &algebra.field;
        for [rows, depth, cols] in [[1, 300, 37], [2, 9, 70], [20, 70, 33]] {
            let a = random(field, rows, depth, rng);
            let b = random(field, depth, cols, rng);
            let mut difference = plain_product(field, &a, &b);
            packed::prepare(algebra, &b, rows)(&mut difference, &a);
            assert!(difference.is_zero());
        }
    });
}

#[test]
fn packed_products_match_across_blocks_and_bands() {
    for isa in Isa::available() {
        for p in [2, 5] {
            let algebra = Algebra::new(&PrimeField::new(p).unwrap(), &Arc::new(Context::new(isa)));
            let rng = &mut Rng::with_seed(p);
            let a = random(&algebra.field, 600, 5, rng);
            let b = random(&algebra.field, 5, 1100, rng);
            assert_eq!(
                packed::product(&algebra, &a, &b),
                plain_product(&algebra.field, &a, &b)
            );
        }
    }
}

fn check_factorisation<K: Scalars>(algebra: &Algebra<K>, side: usize, rng: &mut Rng) {
    let field = &algebra.field;
    let rows = rng.usize(..=side);
    let cols = if rng.bool() { rows } else { rng.usize(..=side) };
    let a = awkward(algebra, rows, cols, rng);
    let found = Factorisation::in_panels(algebra, &a, rng.usize(1..=side));
    let times = |left: &Table, right: &Table| packed::product(algebra, left, right);

    let mut plain = unpack(&a);
    let mut pivots = constant::echelon(algebra, &mut plain);
    assert_eq!(found.pivots(), pivots);
    pivots.sort_by_key(|pivot| pivot.column);
    assert_eq!(
        unpack(&found.echelon_form(algebra)),
        plain.select_rows(&Pivot::rows(&pivots))
    );
    if rows == cols {
        assert_eq!(
            found.determinant(field),
            constant::determinant(algebra, unpack(&a))
        );
    }

    let right = found.right_kernel(algebra);
    assert!(times(&a, &right).is_zero());
    assert_eq!(
        Factorisation::new(algebra, &right).rank(),
        cols - found.rank()
    );
    let left = found.left_kernel(algebra, &a);
    assert!(times(&left, &a).is_zero());
    assert_eq!(
        Factorisation::new(algebra, &left).rank(),
        rows - found.rank()
    );

    let b = times(&a, &random(field, cols, rng.usize(..5), rng));
    assert_eq!(times(&a, &found.solve_columns(algebra, &b)), b);
    for v in [
        times(&random(field, 3, rows, rng), &a),
        random(field, 1, cols, rng),
    ] {
        let (x, is_exact) = found.solve_rows(algebra, v.clone());
        let mut stacked = a.clone();
        stacked.stack(&v);
        assert_eq!(
            is_exact,
            Factorisation::new(algebra, &stacked).rank() == found.rank()
        );
        assert_eq!(is_exact, times(&x, &a) == v);
    }
}

#[test]
fn the_factorisation_gives_profiles_forms_kernels_and_solutions() {
    over_every_field!(check_factorisation, 100);
}

/// A matrix with repeated eigenvalues and Jordan blocks of several sizes.
fn derogatory<K: Scalars>(algebra: &Algebra<K>, size: usize, rng: &mut Rng) -> Table {
    let field = &algebra.field;
    let eigenvalues = Vec::from_iter((0..size).map(|i| field.integer((3 * i / size) as u64)));
    let jordan = packed::from_fn(field, size, size, |i, j| match j.checked_sub(i) {
        Some(0) => eigenvalues[i],
        Some(1) => field.integer(rng.u64(..2)),
        _ => K::Elem::ZERO,
    });
    let basis = packed::from_fn(field, size, size, |i, j| match j.checked_sub(i) {
        Some(0) => K::Elem::ONE,
        Some(_) => K::Elem::ZERO,
        None => field.random(&mut || rng.u64(..)),
    });
    Factorisation::new(algebra, &basis)
        .solve_columns(algebra, &packed::product(algebra, &jordan, &basis))
}

fn check_frobenius<K: Scalars>(algebra: &Algebra<K>, side: usize, rng: &mut Rng) {
    let field = &algebra.field;
    let size = rng.usize(1..=side);
    let m = match rng.bool() {
        true => derogatory(algebra, size, rng),
        false => awkward(algebra, size, size, rng),
    };
    let mut expected = polynomial::smith(algebra, &polynomial::pencil(field, &unpack(&m))).factors;
    expected.retain(|factor| factor.len() > 1);
    expected.reverse();

    let chains = Chains::first(algebra, &m, rng).completed(algebra, &m, rng);
    let product =
        |polys: &[Poly<K::Elem>]| polys.iter().fold(Poly::one(), |all, f| all.mul(field, f));
    assert_eq!(product(&chains.orders()), product(&expected));

    let form = Frobenius::new(algebra, chains);
    assert_eq!(form.factors, expected);
    let chains = form.into_chains(algebra, &m);
    assert_eq!((chains.dimension(), chains.orders()), (size, expected));
    assert!((0..chains.count()).all(|i| (0..i).all(|j| chains.relation(i, j).is_zero())));
}

#[test]
fn chains_give_the_invariant_factors_and_a_basis_for_them() {
    over_every_field!(check_frobenius, 24);
}
