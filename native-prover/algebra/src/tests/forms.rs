use std::sync::Arc;

use fastrand::Rng;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::{
    awkward, dense, on_every_path, plain, random_poly, random_shift, sample, wide_fields, word,
};
use crate::polynomial::basis::{m_basis, pm_basis};
use crate::polynomial::entries::whole;
use crate::polynomial::form::determinant::{blocks, krylov, product_of_parts};
use crate::runtime::tuning::PENCIL_DIMENSION;
use crate::{Algebra, Scalars, constant, polynomial, sparse};

property! {
    determinants_match_bareiss => check_determinant,
    kernels_are_reduced_bases => check_kernel,
    forms_match_mulders_and_storjohann => check_forms,
    approximant_bases_are_reduced_bases => check_approximants,
    rows_are_solved_exactly_when_they_are_members => check_solving,
    smith_forms_are_equivalent_chains => check_smith,
    remainders_and_cofactors_have_their_degrees => check_division,
}

fn is_reduced<K: Scalars>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>, shift: &[i64]) -> bool {
    constant::pivots(algebra, a.leading_matrix(shift)).len() == a.rows()
}

fn check_determinant<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, _: &mut Rng) {
    let side: Vec<usize> = (0..a.rows().min(a.cols())).collect();
    let square = a.select(&side, &side);
    assert_eq!(
        polynomial::determinant(algebra, &square),
        plain::determinant(&algebra.field, &square)
    );
}

fn check_kernel<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, _: &mut Rng) {
    let (field, row_shift, column_shift) = (&algebra.field, vec![0; a.rows()], vec![0; a.cols()]);
    let (kernel, saturation) = (
        polynomial::kernel(algebra, &a),
        polynomial::saturation(algebra, &a),
    );
    assert!(
        is_reduced(algebra, &kernel, &row_shift) && is_reduced(algebra, &saturation, &column_shift)
    );
    assert_eq!(
        plain::popov(field, &kernel, &row_shift),
        plain::kernel(field, &a, &row_shift)
    );
    assert_eq!(polynomial::rank(algebra, &a), a.rows() - kernel.rows());
    let right_kernel = plain::kernel(field, &a.transpose(), &column_shift).transpose();
    assert_eq!(
        plain::popov(field, &saturation, &column_shift),
        plain::kernel(field, &right_kernel, &column_shift)
    );
}

fn check_forms<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let (field, zero) = (&algebra.field, vec![0; a.cols()]);
    let (shift, basis) = (
        random_shift(a.cols(), rng),
        polynomial::row_basis(algebra, a.clone()),
    );
    assert!(is_reduced(algebra, &basis, &zero));
    assert_eq!(
        plain::popov(field, &basis, &zero),
        plain::popov(field, &a, &zero)
    );
    assert_eq!(
        polynomial::popov(algebra, a.clone(), &shift).matrix,
        plain::popov(field, &a, &shift)
    );
    let lower = rng.bool();
    let steep: Vec<i64> = (0..a.cols() as i64)
        .map(|j| if lower { j << 30 } else { -j << 30 })
        .collect();
    let hermite = polynomial::hermite(algebra, a.clone(), lower).matrix;
    assert_eq!(hermite, plain::popov(field, &a, &steep));
    let u = polynomial::transform(algebra, &a, &hermite);
    assert_eq!(polynomial::determinant(algebra, &u).degree(), Some(0));
    assert_eq!(
        polynomial::product(algebra, &u, &a),
        hermite.stack(Matrix::zero(a.rows() - basis.rows(), a.cols()))
    );
}

fn check_approximants<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let order = rng.usize(
        ..if a.rows() <= 4 && algebra.field.is_word_prime() {
            200
        } else {
            24
        },
    );
    let shift = random_shift(a.rows(), rng);
    let basis = polynomial::approximant_basis(algebra, &a, order, &shift);
    assert!(is_reduced(algebra, &basis, &shift));
    assert_eq!(
        polynomial::partial_product(algebra, &basis, &a, 0..order).degree(),
        None
    );
    // Giorgi and Neiger's criterion for generating every approximant.
    let determinant = polynomial::determinant(algebra, &basis);
    assert_eq!(
        determinant,
        Poly::monomial(K::Elem::ONE, determinant.len() - 1)
    );
    let residual = plain::product(&algebra.field, &basis, &a).coefficient(order);
    assert_eq!(
        constant::pivots(algebra, basis.coefficient(0).beside(residual)).len(),
        a.rows()
    );
}

fn check_solving<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let (field, zero) = (&algebra.field, vec![0; a.cols()]);
    let member = plain::product(field, &dense(field, 2, a.rows(), rng.usize(1..40), rng), &a);
    let rational = plain::product(
        field,
        &dense(field, 1, polynomial::rank(algebra, &a), 2, rng),
        &polynomial::saturation(algebra, &a),
    );
    for v in [member, rational, dense(field, 1, a.cols(), 3, rng)] {
        let solution = polynomial::solve_rows(algebra, &v, &a);
        let (alone, together) = (
            plain::popov(field, &a, &zero),
            plain::popov(field, &a.clone().stack(v.clone()), &zero),
        );
        assert_eq!(solution.is_exact, alone == together);
        let (quotient, kernel) = solution.expand(algebra);
        assert_eq!(
            alone == together,
            polynomial::product(algebra, &quotient, &a) == v
        );
        assert_eq!(
            polynomial::popov(algebra, kernel, &vec![0; a.rows()]).matrix,
            plain::kernel(field, &a, &vec![0; a.rows()])
        );
        if v.rows() == 1 {
            let fraction = polynomial::solve_in_fractions(algebra, a.clone(), &v);
            assert_eq!(fraction.is_some(), alone.rows() == together.rows());
            if let Some(polynomial::Fractions {
                numerators,
                denominator,
                ..
            }) = fraction
            {
                let u = numerators.into_entries();
                assert_eq!(
                    polynomial::gcd(
                        algebra,
                        &[&u[..], std::slice::from_ref(&denominator)].concat()
                    ),
                    Poly::one()
                );
                assert_eq!(
                    polynomial::product(algebra, &Matrix::row_vector(u), &a),
                    v.map(|entry| entry.mul(field, &denominator))
                );
            }
        }
    }
}

fn check_smith<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, _: &mut Rng) {
    let (field, smith) = (&algebra.field, polynomial::smith(algebra, &a));
    assert!(
        smith
            .factors
            .windows(2)
            .all(|pair| pair[1].clone().div_rem(field, &pair[0]).1.is_zero())
    );
    assert_eq!(
        polynomial::determinant(algebra, &smith.transform).degree(),
        Some(0)
    );
    let diagonal = Matrix::from_fn(smith.factors.len(), a.cols(), |i, j| {
        if i == j {
            smith.factors[i].clone()
        } else {
            Poly::ZERO
        }
    });
    assert_eq!(
        polynomial::hermite(
            algebra,
            polynomial::product(algebra, &a, &smith.transform),
            false
        )
        .matrix,
        diagonal
    );
}

fn check_division<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let field = &algebra.field;
    let b = polynomial::row_basis(algebra, awkward(field, a.cols(), a.cols(), 3, rng)).transpose();
    if b.cols() == a.cols() {
        let long = dense(field, a.rows(), a.cols(), rng.usize(..90), rng);
        let multiple = plain::product(field, &long, &b);
        let remainder = polynomial::remainder(algebra, a.clone(), &b);
        let dividend = polynomial::difference(algebra, a.clone(), 0, &multiple);
        assert_eq!(
            polynomial::remainder_by_pieces_of(algebra, &dividend, &b, 16),
            remainder
        );
        assert_eq!(
            polynomial::solve_rows(algebra, &dividend, &b).is_exact,
            remainder.degree().is_none()
        );
        assert_eq!(
            polynomial::solve_rows(algebra, &multiple, &b).quotient(algebra),
            long
        );
        assert!(
            remainder
                .column_lengths()
                .iter()
                .zip(b.column_lengths())
                .all(|(len, bound)| *len < bound)
        );
        assert!(
            polynomial::solve_rows(
                algebra,
                &polynomial::difference(algebra, a, 0, &remainder),
                &b
            )
            .is_exact
        );
    }
    let common = random_poly(field, rng.usize(1..4), rng);
    let [f, g] = [(); 2].map(|()| random_poly(field, rng.usize(..60), rng).mul(field, &common));
    let [divisor, s, t] = polynomial::bezout(algebra, &f, &g);
    assert_eq!(polynomial::gcd(algebra, &[f.clone(), g.clone()]), divisor);
    assert_eq!(
        polynomial::bezout(algebra, &g, &f.add(field, &g))[0],
        divisor
    );
    assert_eq!(
        polynomial::bezout(algebra, &f, &g),
        [divisor.clone(), s.clone(), t.clone()]
    );
    assert_eq!(s.mul(field, &f).add(field, &t.mul(field, &g)), divisor);
    if !(f.is_zero() || g.is_zero()) {
        assert!(divisor.is_monic() && s.len() <= g.len() - divisor.len());
        assert!(
            [f, g]
                .into_iter()
                .all(|h| h.div_rem(field, &divisor).1.is_zero())
        );
    }
}

#[test]
fn a_pencil_has_the_determinant_that_blocks_give() {
    for p in [2, 3, 65521, (1 << 60) - 93] {
        let (algebra, rng, mut found) = (word(p), &mut Rng::with_seed(p), 0);
        for round in 0..24 {
            let n = rng.usize(PENCIL_DIMENSION..70);
            let (constant, other) = (
                awkward(&algebra.field, n, n, 1, rng),
                dense(&algebra.field, n, n, 2, rng),
            );
            let entry = |i, j| match round % 4 {
                0 => Poly::new(vec![constant[(i, j)].coefficient(0), u64::from(i == j)]),
                1 => Poly::new(vec![
                    other[(i, j)].coefficient(0),
                    u64::from(i == j) * (p - 1),
                ]),
                2 => Poly::new(vec![
                    other[(i, j)].coefficient(0),
                    u64::from(i == (j + 1) % n),
                ]),
                _ => other[(i, j)].clone(),
            };
            let a = Matrix::from_fn(n, n, entry);
            if let Some(parts) = krylov::shrink(&algebra, &a).filter(|_| a.degree() == Some(1)) {
                let determinant = product_of_parts(&algebra, parts);
                assert_eq!(
                    determinant,
                    product_of_parts(&algebra, blocks::split(&algebra, &a))
                );
                found += 1;
            }
        }
        assert!(found >= 10, "{found} modulo {p}");
    }
}

#[test]
fn packed_approximant_bases_have_the_degrees_that_single_steps_give() {
    let (algebra, rng) = (word(2), &mut Rng::with_seed(5));
    for _ in 0..60 {
        let (m, n, order) = (rng.usize(1..12), rng.usize(1..8), rng.usize(1..400));
        let a = awkward(&algebra.field, m, n, rng.usize(1..=order), rng);
        let shift: Vec<i64> = (0..m).map(|_| rng.i64(-40..40)).collect();
        let (mut packed_degrees, mut degrees) = (shift.clone(), shift.clone());
        let packed = pm_basis(&algebra, &whole(&a), order, &mut packed_degrees);
        m_basis(&algebra, &whole(&a), order, &mut degrees);
        assert_eq!(packed_degrees, degrees);
        assert!((0..m).all(|i| packed.row_pivot(i, &shift) == Some((degrees[i], i))));
        let product = plain::product(&algebra.field, &packed, &a);
        assert!(
            product
                .entries()
                .iter()
                .all(|entry| entry.iter().take(order).all(Coefficient::is_zero))
        );
    }
}

#[test]
fn pairs_have_the_approximant_bases_that_single_steps_give() {
    on_every_path(|algebra, rng| {
        let (field, p) = (&algebra.field, algebra.field.modulus());
        for round in 0..16 {
            let order = rng.usize(1..400);
            let a = match round {
                0 | 1 => Matrix::from_fn(2, 1, |i, _| {
                    vec![[p - 1, p / 2][round]; order - i].into_iter().collect()
                }),
                _ => awkward(field, 2, 1, rng.usize(1..=order), rng),
            };
            let (mut own_degrees, mut degrees) = ([0, rng.i64(-40..40)], [0; 2]);
            degrees.copy_from_slice(&own_degrees);
            let basis = pm_basis(algebra, &whole(&a), order, &mut own_degrees);
            let expected = m_basis(algebra, &whole(&a), order, &mut degrees);
            assert_eq!(own_degrees, degrees);
            assert!(p == 2 || basis == expected);
        }
    });
}

#[test]
fn constant_elimination_matches_the_plain_one_on_every_path() {
    on_every_path(|algebra, rng| {
        let (field, p) = (&algebra.field, algebra.field.modulus());
        for round in 0..24 {
            let (rows, cols) = (rng.usize(1..12), rng.usize(1..50));
            let extreme = |_, _| Poly::constant([p - 1, p / 2, p / 2 + 1][rng.usize(..3)] % p);
            let a = if round < 4 {
                Matrix::from_fn(rows, cols, extreme)
            } else {
                awkward(field, rows, cols, 1, rng)
            };
            let a = PolyMatrix::from_constants(&a.coefficient(0));
            let mut form = a.coefficient(0);
            let mut pivots = constant::echelon(algebra, &mut form);
            pivots.sort_by_key(|pivot| pivot.column);
            let form = form.select_rows(&pivots.iter().map(|pivot| pivot.row).collect::<Vec<_>>());
            let falling: Vec<i64> = (0..cols as i64).rev().collect();
            assert_eq!(form, plain::popov(field, &a, &falling).coefficient(0));
            check_determinant(algebra, a, rng);
        }
    });
}

#[test]
fn sparse_orders_give_minors_and_solutions() {
    for p in [2, 65521] {
        let (algebra, rng) = (word(p), &mut Rng::with_seed(p));
        for _ in 0..200 {
            let polys = awkward(&algebra.field, rng.usize(..40), rng.usize(..40), 1, rng);
            assert_eq!(polynomial::transposed(&polys), polys.transpose());
            let (mut a, x) = (
                polys.coefficient(0),
                dense(&algebra.field, polys.cols(), 2, 1, rng).coefficient(0),
            );
            for j in 0..rng.usize(..=a.cols()) * usize::from(rng.bool()) {
                let kept = rng.usize(..=a.rows());
                (0..a.rows())
                    .filter(|&i| i != kept)
                    .for_each(|i| a[(i, j)] = 0);
            }
            let pivots = sparse::any_pivots(&algebra, &a);
            assert_eq!(pivots.len(), constant::pivots(&algebra, a.clone()).len());
            let (rows, cols): (Vec<_>, Vec<_>) = pivots[..rng.usize(..=pivots.len())]
                .iter()
                .map(|pivot| (pivot.row, pivot.column))
                .unzip();
            assert_ne!(constant::determinant(&algebra, a.select(&rows, &cols)), 0);
            let b = constant::product(&algebra, &a, &x);
            assert_eq!(
                constant::product(
                    &algebra,
                    &a,
                    &sparse::solve(&algebra, a.clone(), b.clone()).unwrap()
                ),
                b
            );
        }
    }
}

#[test]
fn tall_matrices_give_the_same_forms_and_solutions_a_block_at_a_time() {
    for p in [2, 65521] {
        let (algebra, rng) = (word(p), &mut Rng::with_seed(p));
        for _ in 0..30 {
            let (field, cols) = (&algebra.field, rng.usize(1..4));
            let blocks = (0..3).map(|_| awkward(field, rng.usize(8..30), cols, 4, rng));
            let a = blocks.reduce(Matrix::stack).unwrap();
            let shift = vec![0; cols];
            let part = |rows: std::ops::Range<usize>| a.select_rows(&Vec::from_iter(rows));
            let add_row = |form: PolyMatrix<u64>, i| {
                polynomial::popov(&algebra, form.stack(part(i..i + 1)), &shift).matrix
            };
            let form = (0..a.rows()).fold(part(0..0), add_row);
            assert_eq!(polynomial::popov(&algebra, a.clone(), &shift).matrix, form);
            let (used, solution) = polynomial::solve_with_few_rows(&algebra, &form, &a);
            assert!(solution.is_exact);
            assert_eq!(
                plain::product(field, &solution.expand(&algebra).0, &part(0..used)),
                form
            );
        }
    }
}

#[test]
fn a_long_quotient_by_a_large_matrix_of_low_degree_is_found_step_by_step() {
    let (algebra, rng) = (word(65521), &mut Rng::with_seed(6));
    for len in [2, 3] {
        let (a, u) = (
            dense(&algebra.field, 50, 50, len, rng),
            dense(&algebra.field, 5, 50, 40, rng),
        );
        let (b, v) = (
            dense(&algebra.field, 50, 50, 1, rng),
            polynomial::product(&algebra, &u, &a),
        );
        let over_b = polynomial::solve_rows(&algebra, &polynomial::product(&algebra, &v, &b), &b);
        let solution = polynomial::solve_rows(&algebra, &over_b.quotient(&algebra), &a);
        assert_eq!(solution.expand(&algebra).0, u);
    }
}

#[test]
fn very_tall_kernels_unit_rows_and_long_rows_take_their_shortcuts() {
    for p in [2, 65521] {
        let (algebra, rng) = (word(p), &mut Rng::with_seed(p));
        for _ in 0..12 {
            let field = &algebra.field;
            let tall = dense(
                field,
                rng.usize(21..30),
                rng.usize(..3),
                rng.usize(1..4),
                rng,
            );
            check_kernel(&algebra, tall.clone(), rng);
            check_solving(
                &algebra,
                polynomial::kernel(&algebra, &tall).transpose(),
                rng,
            );
            let long = dense(field, rng.usize(1..3), 11, 70, rng).stack(awkward(
                field,
                rng.usize(8..11),
                11,
                2,
                rng,
            ));
            let shift: Vec<i64> = (0..11).map(|_| rng.i64(..).rem_euclid(3)).collect();
            assert_eq!(
                polynomial::popov(&algebra, long.clone(), &shift).matrix,
                plain::popov(field, &long, &shift)
            );
        }
    }
}
