//! Invariant factors, with rows that generate the largest cyclic parts of the module that they
//! describe.

use fastrand::Rng;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::polynomial::entries::row_degrees;
use crate::{Algebra, Scalars, Smith};

/// After so many failures, the random rows get one more coefficient. No fixed degree is enough.
const FAILURES_PER_DEGREE: usize = 4;

/// The invariant factors of a matrix, and what finding them left behind.
pub struct Factored<E> {
    /// The nonzero factors, monic.
    pub factors: Vec<Poly<E>>,
    /// The transform of [`Smith`], if the factors came that way.
    pub transform: Option<PolyMatrix<E>>,
    /// Otherwise a few constant generators, and the matrix of their relations.
    presentation: Option<(Matrix<E>, PolyMatrix<E>)>,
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

impl<K: Scalars> Algebra<K> {
    /// The invariant factors.
    pub fn factor(&self, a: &PolyMatrix<K::Elem>) -> Factored<K::Elem> {
        let m = (a.rows() == a.cols())
            .then(|| self.companion_of(a))
            .flatten();
        m.and_then(|m| self.factor_by_presentation(&m))
            .unwrap_or_else(|| self.smith(a).into())
    }

    /// Those of x - M.
    pub fn factor_pencil(&self, m: &Matrix<K::Elem>) -> Factored<K::Elem> {
        self.factor_by_presentation(m)
            .unwrap_or_else(|| self.smith(&self.pencil(m)).into())
    }

    fn factor_by_presentation(&self, m: &Matrix<K::Elem>) -> Option<Factored<K::Elem>> {
        let found = self.presentation(m, &Matrix::zero(0, m.cols()))?;
        let ones = vec![Poly::one(); m.rows() - found.relations.rows()];
        let factors = [ones, self.smith(&found.relations).factors].concat();
        Some(Factored {
            factors,
            transform: None,
            presentation: Some((found.generators, found.relations)),
        })
    }

    /// For a square, nonsingular A: rows of which the first j take the j largest invariant factors
    /// away when they are stacked on A, for each j in `stops`. Those rise.
    pub fn cyclic_generators(
        &self,
        a: impl FnOnce() -> PolyMatrix<K::Elem>,
        factored: &Factored<K::Elem>,
        stops: &[usize],
        rng: &mut Rng,
    ) -> PolyMatrix<K::Elem> {
        match &factored.presentation {
            Some((generators, relations)) => {
                let small = self.search(relations.clone(), &factored.factors, stops, rng);
                self.product(&small, &PolyMatrix::from_constants(generators))
            }
            None => self.search(a(), &factored.factors, stops, rng),
        }
    }

    /// Random rows are kept only if the determinant's degree falls as far as it can. A weaker test
    /// leads to dead ends.
    fn search(
        &self,
        mut basis: PolyMatrix<K::Elem>,
        factors: &[Poly<K::Elem>],
        stops: &[usize],
        rng: &mut Rng,
    ) -> PolyMatrix<K::Elem> {
        let (mut found, mut failures, mut most) = (Matrix::zero(0, basis.cols()), 0, usize::MAX);
        while let Some(&stop) = stops.iter().find(|&&stop| stop > found.rows()) {
            let (count, len) = (
                most.min(stop - found.rows()),
                1 + failures / FAILURES_PER_DEGREE,
            );
            let random = |_, _| {
                (0..len)
                    .map(|_| self.field.random(&mut || rng.u64(..)))
                    .collect()
            };
            let rows = Matrix::from_fn(count, basis.cols(), random);
            let smaller = self.row_basis(basis.clone().stack(rows.clone()));
            let left = factors[..factors.len() - found.rows() - count]
                .iter()
                .map(|factor| factor.len() as i64 - 1);
            if row_degrees(&smaller).into_iter().sum::<i64>() == left.sum() {
                (basis, found, failures, most) = (smaller, found.stack(rows), 0, 2 * count);
            } else {
                (failures, most) = (failures + 1, count.div_ceil(2));
            }
        }
        found
    }
}
