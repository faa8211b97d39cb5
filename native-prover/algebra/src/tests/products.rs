use std::sync::Arc;

use fastrand::Rng;
use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::{WORD_PRIMES, awkward, dense, on_every_path, plain, wide_fields, word};
use crate::polynomial::entries::{longest, owned, slices, whole};
use crate::polynomial::product::{packed, transform};
use crate::tests::short_fields;
use crate::{Algebra, Cancelled, Context, Isa, Scalars, Ternary, constant, polynomial};

fn check_products<K: Scalars>(
    algebra: &Algebra<K>,
    rounds: usize,
    size: usize,
    max_len: usize,
    rng: &mut Rng,
) {
    for _ in 0..rounds {
        let [rows, depth, cols] = [(); 3].map(|()| rng.usize(..=size));
        let [a_len, b_len] = [(); 2].map(|()| (rng.usize(..=max_len) >> rng.u8(..4)).max(1));
        let (a, b) = (
            awkward(&algebra.field, rows, depth, a_len, rng),
            awkward(&algebra.field, depth, cols, b_len, rng),
        );
        let expected = plain::product(&algebra.field, &a, &b);
        assert_eq!(polynomial::product(algebra, &a, &b), expected);
        let start = rng.usize(..a_len + b_len);
        let range = start..start + rng.usize(..2 * max_len);
        assert_eq!(
            polynomial::partial_product(algebra, &a, &b, range.clone()),
            owned(&slices(&expected, range))
        );
    }
}

#[test]
fn products_match_the_definition_on_every_path() {
    on_every_path(|algebra, rng| {
        check_products(algebra, 6, 4, 300, rng);
        check_products(algebra, 4, 26, 7, rng);
    });
}

#[test]
fn ragged_products_match_the_definition() {
    check_products(&word(65521), 400, 10, 60, &mut Rng::with_seed(1));
}

#[test]
fn products_over_wide_fields_match_the_definition() {
    for field in short_fields() {
        check_larger_field(&field);
    }
    for field in wide_fields() {
        check_larger_field(&field);
        let rng = &mut Rng::with_seed(2);
        let [a, v] = [[14, 13], [13, 1]].map(|[rows, cols]| dense(&field, rows, cols, 1, rng));
        let algebra = Algebra::new(&field, &Arc::default());
        let image = constant::linear_map(&algebra, &a.coefficient(0))(v.coefficient(0).entries());
        assert_eq!(
            image,
            plain::product(&field, &a, &v).coefficient(0).entries()
        );
    }
}

fn check_larger_field<K: Scalars>(field: &K) {
    let algebra = Algebra::new(field, &Arc::default());
    let rng = &mut Rng::with_seed(2);
    check_products(&algebra, 12, 4, 20, rng);
    let a = dense(field, 14, 13, 1, rng);
    let b = dense(field, 13, 135, 1, rng);
    let expected = plain::product(field, &a, &b).coefficient(0);
    let (a, b) = (a.coefficient(0), b.coefficient(0));
    assert_eq!(constant::product(&algebra, &a, &b), expected);
}

#[test]
fn the_largest_values_overflow_nothing_on_any_path() {
    on_every_path(|algebra, _| {
        let field = &algebra.field;
        // Doubles hold residues around zero, so half the prime is their worst case.
        let values = [field.modulus() - 1, field.modulus() / 2];
        let shapes = [
            (5, 515, 35, 1),
            (17, 259, 17, 2),
            (1, 9, 1, 1100),
            (3, 70, 3, 40),
            (2, 256, 2, 65),
            (8, 9, 8, 300),
        ];
        for (value, (rows, depth, cols, len)) in values
            .into_iter()
            .flat_map(|value| shapes.map(|shape| (value, shape)))
        {
            let entry: Poly<u64> = std::iter::repeat_n(value, len).collect();
            let filled =
                |rows, cols, entry: &Poly<u64>| Matrix::from_fn(rows, cols, |_, _| entry.clone());
            let expected = entry
                .mul(field, &entry)
                .scale(field, field.integer(depth as u64));
            assert_eq!(
                polynomial::product(
                    algebra,
                    &filled(rows, depth, &entry),
                    &filled(depth, cols, &entry)
                ),
                filled(rows, cols, &expected)
            );
            // A constant product negates its left factor, so ones are the worst case there.
            let ones = constant::product(
                algebra,
                &filled(rows, depth, &Poly::one()).coefficient(0),
                &filled(depth, cols, &entry).coefficient(0),
            );
            assert!(
                ones.entries()
                    .iter()
                    .all(|&sum| sum == field.mul(value, field.integer(depth as u64)))
            );
        }
    });
}

#[test]
fn every_transform_length_is_right() {
    let (lens, rng) = (
        (8..140).chain([255, 256, 257, 513, 700]),
        &mut Rng::with_seed(3),
    );
    for (algebra, len) in lens.flat_map(|len| [65521, WORD_PRIMES[2]].map(|p| (word(p), len))) {
        let (a, b) = (
            dense(&algebra.field, 1, 2, len, rng),
            dense(&algebra.field, 2, 1, len - len % 3, rng),
        );
        let expected = plain::product(&algebra.field, &a, &b);
        assert_eq!(
            polynomial::product(&algebra, &a, &b),
            expected,
            "length {len}"
        );
        let across_entries =
            transform::multiply(&algebra, &whole(&a), &whole(&b), 0..2 * len - len % 3 - 1);
        assert_eq!(
            across_entries.map(|entry| Poly::new(entry.clone())),
            expected,
            "length {len}"
        );
        let middle = transform::multiply(&algebra, &whole(&a), &whole(&b), len - 3..len + len / 2);
        assert_eq!(
            Poly::new(middle[(0, 0)].clone()),
            owned(&slices(&expected, len - 3..len + len / 2))[(0, 0)]
        );
    }
}

#[test]
fn a_cancelled_job_unwinds() {
    let (algebra, a) = (word(7), PolyMatrix::identity(2));
    algebra.context.cancel();
    assert!(
        std::panic::catch_unwind(|| polynomial::product(&algebra, &a, &a))
            .unwrap_err()
            .is::<Cancelled>()
    );
}

fn plain_constant_product(field: &PrimeField, a: &Matrix<u64>, b: &Matrix<u64>) -> Matrix<u64> {
    let columns = b.transpose();
    Matrix::from_fn(a.rows(), b.cols(), |i, j| {
        field.dot(a.row(i), columns.row(j))
    })
}

#[test]
fn short_lanes_hold_the_values_farthest_from_zero() {
    on_every_path(|algebra, _| {
        let (field, p) = (&algebra.field, algebra.field.modulus());
        // The last two have the largest low byte.
        let extremes =
            [p / 2, p / 2 + 1, p / 512 * 256 + 127, p / 512 * 256 + 128].map(|value| value % p);
        for (x, y) in extremes
            .into_iter()
            .flat_map(|x| [(x, extremes[0]), (x, extremes[1])])
        {
            let (a, b) = (
                Matrix::from_fn(15, 2307, |i, _| if i % 4 == 3 { field.neg(x) } else { x }),
                Matrix::from_fn(2307, 33, |_, _| y),
            );
            assert_eq!(
                constant::product(algebra, &a, &b),
                plain_constant_product(field, &a, &b)
            );
        }
    });
}

#[test]
fn halves_hold_the_values_farthest_from_zero() {
    let p = (1 << 60) - 93;
    for isa in Isa::available() {
        let algebra = Algebra::new(&word(p).field, &Arc::new(Context::new(isa)));
        let (field, top) = (&algebra.field, (1 << 59) - (1 << 29));
        // The kernel splits minus the left factor times 2^90.
        let scale = field.neg(field.invert(field.pow(2, &90u8.into())));
        let extremes = [top, top - 1, p - top, p - top - 1, p / 2, p / 2 + 1];
        for (x, y) in extremes
            .into_iter()
            .flat_map(|x| extremes.map(|y| (field.mul(x, scale), y)))
        {
            let (a, b) = (
                Matrix::from_fn(7, 515, |_, _| x),
                Matrix::from_fn(515, 19, |_, _| y),
            );
            assert_eq!(
                constant::product(&algebra, &a, &b),
                plain_constant_product(field, &a, &b)
            );
        }
    }
}

#[test]
fn a_prepared_factor_gives_the_plain_product() {
    on_every_path(|algebra, rng| {
        let field = &algebra.field;
        for kind in 0..5 {
            let (rows, depth, cols) = (rng.usize(1..20), rng.usize(1..300), rng.usize(150..300));
            let depth = if kind == 0 { cols } else { depth };
            let mut b = dense(field, depth, cols, 1, rng).coefficient(0);
            b = Matrix::from_fn(depth, cols, |i, j| match kind {
                0 => u64::from(i == j),
                1 => b[(i, j)] * u64::from(i.abs_diff(j) <= 1),
                2 => b[(i, j)] * u64::from(rng.u8(..) == 0),
                _ => b[(i, j)],
            });
            let a = dense(field, rows, depth, 1, rng).coefficient(0);
            let mut c = plain_constant_product(field, &a, &b).map(|&entry| field.add(entry, 1));
            constant::right_factor(algebra, b, rows)(&mut c, &a);
            assert!(c.entries().iter().all(|&entry| entry == 1));
        }
    });
}

#[test]
fn ternary_tables_give_the_plain_product_on_every_path() {
    for isa in Isa::available() {
        let (algebra, rng) = (
            Algebra::new(&word(3).field, &Arc::new(Context::new(isa))),
            &mut Rng::with_seed(5),
        );
        let field = &algebra.field;
        for (depth, cols) in [(1, 1), (62, 63), (129, 504), (130, 505), (1010, 1100)] {
            let mut a = dense(field, 9, depth, 1, rng).coefficient(0);
            let mut b = dense(field, depth, cols, 1, rng).coefficient(0);
            a.row_mut(0).fill(2);
            (0..depth).for_each(|k| b[(k, cols - 1)] = 2);
            let before = dense(field, 9, cols, 1, rng).coefficient(0);
            let product = plain_constant_product(field, &a, &b);
            let mut c = Ternary::new(&before);
            c.add_product(
                &algebra.context,
                &Ternary::new(&a),
                &Ternary::new(&b).tables(),
            );
            let mut shifted = c.shifted(before.column(0).copied());
            shifted.negate();
            for j in 0..cols {
                assert!(
                    c.column::<u64>(j)
                        .eq((0..9).map(|i| field.add(before[(i, j)], product[(i, j)])))
                );
                let moved = shifted.column(j).map(|entry| field.neg(entry));
                assert!(if j + 1 < cols {
                    moved.eq(c.column::<u64>(j + 1))
                } else {
                    moved.eq(before.column(0).copied())
                });
            }
        }
    }
}

#[test]
fn packed_products_match_the_transform_on_every_path() {
    for isa in Isa::available() {
        let (algebra, rng) = (
            Algebra::new(&word(2).field, &Arc::new(Context::new(isa))),
            &mut Rng::with_seed(4),
        );
        for (side, max_len) in [(2, 9000), (7, 2500), (45, 400)].repeat(6) {
            let [rows, depth, cols] = [(); 3].map(|()| rng.usize(side / 2..=side));
            let a = dense(&algebra.field, rows, depth, rng.usize(64..max_len), rng);
            let b = dense(&algebra.field, depth, cols, rng.usize(64..max_len), rng);
            let (a, b) = (whole(&a), whole(&b));
            let range = rng.usize(..64)..longest(&a) + longest(&b) - rng.usize(1..40);
            let packed = packed::multiply(&algebra.context, &a, &b, range.clone());
            let trim = |entry: &Vec<u64>| Poly::new(entry.clone());
            assert_eq!(
                packed.map(trim),
                transform::multiply(&algebra, &a, &b, range).map(trim)
            );
        }
    }
}

#[test]
fn large_products_of_low_degree_match_the_definition_on_every_path() {
    for (isa, p) in Isa::available()
        .into_iter()
        .flat_map(|isa| [7, 4093, 65521, (1 << 60) - 93].map(|p| (isa, p)))
    {
        let (algebra, rng) = (
            Algebra::new(&word(p).field, &Arc::new(Context::new(isa))),
            &mut Rng::with_seed(p),
        );
        let (a, b) = (
            dense(&algebra.field, 131, 128, 3, rng),
            dense(&algebra.field, 128, 133, 5, rng),
        );
        let rows = [0, 64, 130];
        let expected = plain::product(&algebra.field, &a.select_rows(&rows), &b);
        assert_eq!(
            polynomial::product(&algebra, &a, &b).select_rows(&rows),
            expected
        );
        assert_eq!(
            polynomial::partial_product(&algebra, &a, &b, 2..6).select_rows(&rows),
            owned(&slices(&expected, 2..6))
        );
    }
}

#[test]
fn small_integers_modulo_a_large_prime_give_the_plain_product() {
    for field in &wide_fields()[..2] {
        let rng = &mut Rng::with_seed(4);
        let mut matrix = dense(field, 40, 40, 1, rng).coefficient(0);
        for entry in matrix.entries_mut().iter_mut().skip(50) {
            let size = field.integer(if rng.u8(..20) == 0 {
                1 << 31
            } else {
                (1 << 31) - 1
            });
            *entry = if rng.bool() { field.neg(size) } else { size };
        }
        let map = crate::constant::prepared::small_entries::linear_map(field, &matrix).unwrap();
        for v in [
            vec![field.neg(field.integer(1)); 40],
            matrix.row(0).to_vec(),
        ] {
            assert_eq!(
                map(&v),
                (0..40)
                    .map(|i| field.dot(matrix.row(i), &v))
                    .collect::<Vec<_>>()
            );
        }
    }
}
