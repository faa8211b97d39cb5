use std::sync::Arc;

use fastrand::Rng;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::{awkward, dense, plain, random_shift, sample, wide_fields, word};
use crate::polynomial::entries::all;
use crate::{Algebra, Scalars};

property! {
    relations_are_part_of_a_plain_kernel => check_relations,
    completions_are_unimodular => check_completion,
    several_columns_are_solved_in_lowest_terms => check_columns,
}

fn check_relations<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let (field, shift) = (&algebra.field, random_shift(a.rows(), rng));
    let b = algebra
        .row_basis(awkward(field, a.cols(), a.cols(), 3, rng))
        .transpose();
    if b.cols() == a.cols() && a.rows() <= 7 {
        let kernel = algebra
            .kernel(&a.clone().stack(b.clone()))
            .select_cols(&all(a.rows()));
        assert_eq!(
            algebra.relations(a, &b, &shift),
            algebra.popov(kernel, &shift).matrix
        );
    }
}

fn check_completion<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, _: &mut Rng) {
    let saturated = algebra.kernel(&a);
    let whole = saturated.clone().stack(algebra.completion(&saturated));
    assert_eq!(algebra.determinant(&whole).degree(), Some(0));
}

fn check_columns<K: Scalars>(algebra: &Algebra<K>, a: PolyMatrix<K::Elem>, rng: &mut Rng) {
    let field = &algebra.field;
    let b = awkward(field, a.rows(), rng.usize(2..4), 3, rng);
    let rank = |matrix: PolyMatrix<K::Elem>| algebra.row_basis(matrix).rows();
    let solution = algebra.solve_columns(&a, &b);
    assert_eq!(
        solution.is_some(),
        rank(a.clone().beside(b.clone())) == rank(a.clone())
    );
    if let Some((v, denominator)) = solution {
        assert_eq!(
            plain::product(field, &a, &v),
            b.map(|entry| entry.mul(field, &denominator))
        );
        assert!(denominator.is_monic());
        let [common, ..] = v.entries().iter().fold(
            [denominator, Poly::ZERO, Poly::ZERO],
            |[common, ..], entry| algebra.bezout(&common, entry),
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
        let (pencil, factored) = (algebra.pencil(&m), algebra.factor_pencil(&m));
        assert_eq!(factored.factors, algebra.smith(&pencil).factors);
        let stops: Vec<usize> = (1..=factored
            .factors
            .iter()
            .filter(|factor| factor.len() > 1)
            .count())
            .collect();
        let rows = algebra.cyclic_generators(|| pencil.clone(), &factored, &stops, rng);
        for stop in stops {
            let left = algebra
                .smith(&pencil.clone().stack(rows.select_rows(&all(stop))))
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
        let a = algebra
            .pencil(&dense(field, n, n, 1, rng).coefficient(0))
            .stack(dense(field, 1, n, 2, rng));
        let v = algebra.product(&dense(field, 2, n + 1, 3, rng), &a);
        if let Some(solution) = algebra.solve_below_pencil(&v, &a) {
            let (quotient, kernel) = solution.expand(&algebra);
            assert_eq!(plain::product(field, &quotient, &a), v);
            let popov = |basis| algebra.popov(basis, &vec![0; n + 1]).matrix;
            assert_eq!(popov(kernel), popov(algebra.kernel(&a)));
            solved += 1;
        }
    }
    assert!(solved >= 10, "{solved}");
}
