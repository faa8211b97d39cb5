use fastrand::Rng;
use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::{dense, on_every_path, plain, random_poly, word};
use crate::{Algebra, Scalars, polynomial};

/// Checks Cramer's rule for [A | b] by Bareiss's method and a product.
fn check_minors(algebra: &Algebra<PrimeField>, system: &PolyMatrix<u64>) {
    let (field, n) = (&algebra.field, system.rows());
    let a = system.select_cols(&Vec::from_iter(0..n));
    let mut minors = PrimeField::cramer(algebra, system).unwrap();
    let determinant = minors.remove(0);
    assert_eq!(determinant, plain::determinant(field, &a));
    assert_eq!(
        PrimeField::cramer(algebra, &a).unwrap(),
        std::slice::from_ref(&determinant)
    );
    let scaled = system
        .select_cols(&[n])
        .map(|entry| entry.mul(field, &determinant));
    assert_eq!(
        plain::product(field, &a, &Matrix::new(n, 1, minors)),
        scaled
    );
}

#[test]
fn values_give_the_minors_on_every_path() {
    on_every_path(|algebra, rng| {
        let (field, p) = (&algebra.field, algebra.field.modulus());
        for (n, len) in [(3, 70), (5, 20), (18, 8)]
            .into_iter()
            .filter(|&(n, _)| p >= 256 * n as u64)
        {
            let mut system = dense(field, n, n + 1, len, rng);
            // Zeros down the diagonal call for another order of rows.
            (0..rng.usize(..n)).for_each(|i| system[(i, i)] = Poly::ZERO);
            system[(n - 1, 0)] = vec![p - 1; len].into_iter().collect();
            system[(n - 1, 1)] = vec![p / 2; len].into_iter().collect();
            check_minors(algebra, &system);
        }
    });
}

#[test]
fn points_at_which_a_pivot_or_the_determinant_vanishes_are_solved_apart() {
    // Over half of the elements are points.
    let (algebra, rng) = (word(1031), &mut Rng::with_seed(7));
    for _ in 0..12 {
        check_minors(&algebra, &dense(&algebra.field, 4, 5, 150, rng));
    }
}

#[test]
fn large_systems_end_in_lowest_terms() {
    for p in [65521, (1 << 60) - 93] {
        let (algebra, rng) = (word(p), &mut Rng::with_seed(p));
        for (n, len, common_len) in [(6, 30, 1), (6, 30, 5), (53, 4, 1), (27, 5, 3)] {
            let (field, common) = (&algebra.field, random_poly(&algebra.field, common_len, rng));
            let mut a = dense(field, n, n, len, rng);
            a.entries_mut()[..3 * n]
                .iter_mut()
                .for_each(|entry| *entry = entry.mul(field, &common));
            let v = dense(field, 1, n, len, rng);
            let polynomial::Fractions {
                numerators,
                denominator,
                ..
            } = polynomial::solve_in_fractions(&algebra, a.clone(), &v).unwrap();
            let u = numerators.into_entries();
            let kernel =
                polynomial::kernel(&algebra, &a.stack(v.map(|entry| entry.scale(field, p - 1))));
            let expected =
                kernel.map(|entry| entry.scale(field, field.invert(kernel[(0, n)].leading())));
            assert_eq!([u, vec![denominator]].concat(), expected.entries());
        }
    }
}
