use std::sync::Arc;

use fastrand::Rng;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::{awkward, dense, plain, random_shift, sample, wide_fields, word};
use crate::polynomial::entries::all;
use crate::polynomial::form::solve::below_pencil;
use crate::{Algebra, Scalars, polynomial};

property! {
    relations_are_part_of_a_plain_kernel => check_relations,
    completions_are_unimodular => check_completion,
    several_columns_are_solved_in_lowest_terms => check_columns,
    an_echelon_form_has_the_pivots_of_the_hermite_form => check_echelon,
    far_terms_are_those_of_the_recurrence => check_expansion,
}

fn check_relations<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let (field, shift) = (&algebra.field, random_shift(a.rows(), rng));
    let b = polynomial::row_basis(algebra, awkward(field, a.cols(), a.cols(), 3, rng)).transpose();
    if b.cols() == a.cols() && a.rows() <= 7 {
        let kernel =
            polynomial::kernel(algebra, &a.clone().stack(b.clone())).select_cols(&all(a.rows()));
        assert_eq!(
            polynomial::relations(algebra, a, &b, &shift),
            polynomial::popov(algebra, kernel, &shift).matrix
        );
    }
}

fn check_completion<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, _: &mut Rng) {
    let saturated = polynomial::kernel(algebra, &a);
    let whole = saturated
        .clone()
        .stack(polynomial::completion(algebra, &saturated));
    assert_eq!(polynomial::determinant(algebra, &whole).degree(), Some(0));
}

fn check_columns<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let field = &algebra.field;
    let b = awkward(field, a.rows(), rng.usize(2..4), 3, rng);
    let rank = |matrix: PolyMatrix<K::Elem>| polynomial::row_basis(algebra, matrix).rows();
    let solution = polynomial::solve_columns(algebra, &a, &b);
    assert_eq!(
        solution.is_some(),
        rank(a.clone().beside(b.clone())) == rank(a.clone())
    );
    if let Some(polynomial::Fractions {
        numerators: v,
        denominator,
        ..
    }) = solution
    {
        assert_eq!(
            plain::product(field, &a, &v),
            b.map(|entry| entry.mul(field, &denominator))
        );
        assert!(denominator.is_monic());
        let [common, ..] = v.entries().iter().fold(
            [denominator, Poly::ZERO, Poly::ZERO],
            |[common, ..], entry| polynomial::bezout(algebra, &common, entry),
        );
        assert_eq!(common, Poly::one());
    }
}

/// Copies of a few blocks down the diagonal, so that invariant factors repeat.
fn repetitive<K: Scalars>(field: &K, n: usize, rng: &mut Rng) -> Matrix<K::Elem> {
    let (size, coupling) = (rng.usize(1..=n), rng.usize(1..=n));
    let block = dense(field, size, size, 1, rng).coefficient(0);
    Matrix::from_fn(n, n, |i, j| match j / size {
        same if same == i / size => block[(i % size, j % size)],
        _ => field.integer((j == i + size && i < coupling).into()),
    })
}

#[test]
fn generators_take_away_the_largest_invariant_factors() {
    for (p, seed) in [2, 3, 65521]
        .into_iter()
        .flat_map(|p| (0..30).map(move |seed| (p, seed)))
    {
        let (algebra, rng) = (word(p), &mut Rng::with_seed(seed));
        let m = repetitive(&algebra.field, rng.usize(1..24), rng);
        let (pencil, factored) = (
            polynomial::pencil(&algebra.field, &m),
            polynomial::factor(&algebra, &polynomial::pencil(&algebra.field, &m)),
        );
        assert_eq!(
            factored.factors,
            polynomial::smith(&algebra, &pencil).factors
        );
        let stops: Vec<usize> = (1..=factored
            .factors
            .iter()
            .filter(|factor| factor.len() > 1)
            .count())
            .collect();
        let rows =
            polynomial::cyclic_generators(&algebra, || pencil.clone(), &factored, &stops, rng);
        for stop in stops {
            let left = polynomial::smith(
                &algebra,
                &pencil.clone().stack(rows.select_rows(&all(stop))),
            )
            .factors;
            assert_eq!(
                left[stop..],
                factored.factors[..m.rows() - stop],
                "seed {seed} modulo {p}"
            );
        }
    }
}

#[test]
fn rows_are_solved_below_a_pencil_as_anywhere_else() {
    let mut solved = 0;
    for (p, seed) in [2, 65521]
        .into_iter()
        .flat_map(|p| (0..10).map(move |seed| (p, seed)))
    {
        let (algebra, rng) = (word(p), &mut Rng::with_seed(seed));
        let (field, n) = (&algebra.field, rng.usize(40..70));
        let a = polynomial::pencil(&algebra.field, &dense(field, n, n, 1, rng).coefficient(0))
            .stack(dense(field, 1, n, 2, rng));
        let v = polynomial::product(&algebra, &dense(field, 2, n + 1, 3, rng), &a);
        if let Some(solution) = below_pencil::solve(&algebra, &v, &a, polynomial::solve_rows) {
            let (quotient, kernel) = solution.expand(&algebra);
            assert_eq!(plain::product(field, &quotient, &a), v);
            let popov = |basis| polynomial::popov(&algebra, basis, &vec![0; n + 1]).matrix;
            assert_eq!(popov(kernel), popov(polynomial::kernel(&algebra, &a)));
            solved += 1;
        }
    }
    assert!(solved >= 10, "{solved}");
}

fn check_echelon<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, _: &mut Rng) {
    let field = &algebra.field;
    let form = polynomial::echelon(algebra, &a);
    let pivots = polynomial::hermite(algebra, a.clone(), false).pivots;
    let starts = (0..form.numerators.rows()).map(|i| {
        form.numerators
            .row(i)
            .iter()
            .position(|entry| !entry.is_zero())
            .unwrap()
    });
    assert_eq!(Vec::from_iter(starts), pivots);
    assert_eq!(
        plain::product(field, &a.select_cols(&pivots), &form.numerators),
        a.map(|entry| entry.mul(field, &form.denominator))
    );
}

fn check_expansion<K: Scalars>(algebra: &Algebra<K>, _: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let field = &algebra.field;
    let degree = rng.usize(1..6);
    let mut random =
        |len: usize| Vec::from_iter((0..len).map(|_| field.random(&mut || rng.u64(..))));
    let denominator =
        Poly::new([vec![K::Elem::ONE], random(degree - 1), vec![K::Elem::ONE]].concat());
    let numerator = Poly::new(random(degree));
    let start = rng.usize(1..200);
    let mut terms = Vec::new();
    for power in 0..start + 3 {
        let earlier = Vec::from_iter(terms.iter().rev().take(degree).copied());
        terms.push(field.sub(
            numerator.coefficient(power),
            field.dot(&denominator[1..], &earlier),
        ));
    }
    let expansion = polynomial::Expansion::new(algebra, &denominator);
    let last = expansion.squarings(start as u64).pop().unwrap();
    let tail = expansion.times(&Matrix::row_vector(vec![numerator]), &last.power);
    assert_eq!(
        expansion.split(tail, 3)[0][(0, 0)],
        Poly::new(terms.split_off(start))
    );
}
