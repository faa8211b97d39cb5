//! Invariant factors, with rows that generate the largest cyclic parts of their module.

use fastrand::Rng;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::pencil::constant_of;
use super::popov::row_basis;
use super::smith::{Smith, smith};
use crate::coefficient::Algebra;
use crate::constant::krylov::{Presentation, presentation};
use crate::polynomial::basis::BasisKernels;
use crate::polynomial::entries::row_degrees;
use crate::polynomial::product::product;

/// After so many failures, the random rows get one more coefficient. No fixed degree is enough.
const FAILURES_PER_DEGREE: usize = 4;

/// The invariant factors of a matrix, and what finding them left behind.
pub struct Factored<E> {
    /// The nonzero factors, monic.
    pub factors: Vec<Poly<E>>,
    /// The transform of [`Smith`], if the factors came that way.
    pub transform: Option<PolyMatrix<E>>,
    /// Otherwise the same module on a few generators.
    presentation: Option<Presentation<E>>,
}

impl<E> From<Smith<E>> for Factored<E> {
    fn from(Smith { factors, transform }: Smith<E>) -> Self {
        Self {
            factors,
            transform: Some(transform),
            presentation: None,
        }
    }
}

/// The invariant factors.
pub fn factor<K: BasisKernels>(algebra: &Algebra<K>, a: &PolyMatrix<K::Elem>) -> Factored<K::Elem> {
    if a.rows() == a.cols()
        && let Some(m) = constant_of(&algebra.field, a)
        && let Some(factored) = factor_by_presentation(algebra, &m)
    {
        return factored;
    }
    smith(algebra, a).into()
}

fn factor_by_presentation<K: BasisKernels>(
    algebra: &Algebra<K>,
    m: &Matrix<K::Elem>,
) -> Option<Factored<K::Elem>> {
    let found = presentation(algebra, m, &Matrix::zero(0, m.cols()))?;
    let mut factors = vec![Poly::one(); m.rows() - found.relations.rows()];
    factors.extend(smith(algebra, &found.relations).factors);
    Some(Factored {
        factors,
        transform: None,
        presentation: Some(found),
    })
}

/// For a square, nonsingular A: rows of which the first j take the j largest invariant factors away
/// when they are stacked on A, for each j in `stops`. Those rise.
pub fn cyclic_generators<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: impl FnOnce() -> PolyMatrix<K::Elem>,
    factored: &Factored<K::Elem>,
    stops: &[usize],
    rng: &mut Rng,
) -> PolyMatrix<K::Elem> {
    let Some(found) = &factored.presentation else {
        return search(algebra, a(), &factored.factors, stops, rng);
    };
    let small = search(
        algebra,
        found.relations.clone(),
        &factored.factors,
        stops,
        rng,
    );
    product(
        algebra,
        &small,
        &PolyMatrix::from_constants(&found.generators),
    )
}

/// Random rows are kept only if the determinant's degree falls as far as it can. A weaker test
/// leads to dead ends.
fn search<K: BasisKernels>(
    algebra: &Algebra<K>,
    mut basis: PolyMatrix<K::Elem>,
    factors: &[Poly<K::Elem>],
    stops: &[usize],
    rng: &mut Rng,
) -> PolyMatrix<K::Elem> {
    let mut found = Matrix::zero(0, basis.cols());
    let mut failures = 0;
    let mut most_at_once = usize::MAX;
    while let Some(&stop) = stops.iter().find(|&&stop| stop > found.rows()) {
        let count = most_at_once.min(stop - found.rows());
        let len = 1 + failures / FAILURES_PER_DEGREE;
        let random = |_, _| {
            (0..len)
                .map(|_| algebra.field.random(&mut || rng.u64(..)))
                .collect()
        };
        let rows = Matrix::from_fn(count, basis.cols(), random);
        let smaller = row_basis(algebra, basis.clone().stack(rows.clone()));

        let left = &factors[..factors.len() - found.rows() - count];
        let least_degree: i64 = left.iter().map(|factor| factor.len() as i64 - 1).sum();
        if row_degrees(&smaller).into_iter().sum::<i64>() == least_degree {
            basis = smaller;
            found = found.stack(rows);
            failures = 0;
            most_at_once = 2 * count;
        } else {
            failures += 1;
            most_at_once = count.div_ceil(2);
        }
    }
    found
}
