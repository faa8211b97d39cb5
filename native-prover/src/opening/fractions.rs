//! Results over K(x), from those for the numerators.

use std::sync::Arc;

use polycert_algebra::polynomial::Fractions;
use polycert_algebra::{Scalars, polynomial};
use polycert_core::Task;
use polycert_core::blackbox::Operand;
use polycert_core::instance::Answer;
use polycert_core::matrix::{Matrix, OverDenominator, PolyMatrix, StoredMatrix};
use polycert_core::plan::fractions::listed;
use polycert_core::poly::Poly;

use super::constant::is_linear_algebra;
use super::{Helpers, Opener};

impl<K: Scalars> Opener<'_, K> {
    /// The result in lowest terms, unless there is none.
    pub(super) fn compute_fractions(&self) -> Option<Answer<K::Elem>> {
        let algebra = self.algebra;
        let [d, e] = &self.instance.denominators;
        let times = |f, g| polynomial::poly_product(algebra, f, g);
        if let Some(Answer::Factors(factors)) = self.list_of_numerators() {
            return Some(self.cancelled_factors(factors, &vec![d.clone(); factors.len()]));
        }
        let (numerators, denominator) = self.matrix_of_numerators()?;
        Some(match self.instance.task {
            Task::Determinant => {
                let copies = vec![d.clone(); self.instance.a.rows()];
                self.cancelled(numerators, polynomial::product_of_all(algebra, &copies))
            }
            Task::Product => self.cancelled(numerators, times(d, e)),
            Task::Solve | Task::Inverse
                if self.instance.denominators.iter().any(|f| !f.is_one()) =>
            {
                let scaled = numerators
                    .polynomials()
                    .map(|entry| polynomial::poly_product(algebra, entry, d));
                self.cancelled(scaled.into(), times(&denominator, e))
            }
            _ => Answer::Solution(numerators, denominator),
        })
    }

    /// The determinant or the invariant factors of N, if the task is one of these.
    pub(super) fn list_of_numerators(&self) -> Option<&Answer<K::Elem>> {
        let is_listed = matches!(self.instance.task, Task::Determinant | Task::Smith);
        let find = || is_listed.then(|| self.compute_polynomials()).flatten();
        self.of_numerators.get_or_init(find).as_ref()
    }

    /// The result over K(x) for the numerators alone, in lowest terms.
    fn matrix_of_numerators(&self) -> Option<OverDenominator<K::Elem>> {
        let a = &self.instance.a;
        let is_constant = is_linear_algebra(self.instance);
        let found = match self.instance.task {
            Task::Inverse if is_constant && self.rank(&Operand::stored(a.clone())) < a.rows() => {
                return None;
            }
            Task::Inverse if !is_constant => polynomial::solve_columns(
                self.algebra,
                &a.polynomials(),
                &PolyMatrix::identity(a.rows()),
            )?,
            Task::Echelon if !is_constant => polynomial::echelon(self.algebra, &a.polynomials()),
            _ => {
                return match self
                    .list_of_numerators()
                    .cloned()
                    .or_else(|| self.compute_polynomials())?
                {
                    Answer::Solution(v, denominator) => Some((v, denominator)),
                    whole => Some((whole.as_matrix()?, Poly::one())),
                };
            }
        };
        Some((found.numerators.into(), found.denominator))
    }

    fn cancelled(
        &self,
        numerators: StoredMatrix<K::Elem>,
        denominator: Poly<K::Elem>,
    ) -> Answer<K::Elem> {
        if denominator.is_one() {
            return Answer::Solution(numerators, denominator);
        }
        let lowest = Fractions::new(
            self.algebra,
            Arc::unwrap_or_clone(numerators.polynomials()),
            denominator,
        );
        self.findings.euclid.set(lowest.first_step);
        Answer::Solution(lowest.numerators.into(), lowest.denominator)
    }

    fn cancelled_factors(
        &self,
        numerators: &[Poly<K::Elem>],
        denominators: &[Poly<K::Elem>],
    ) -> Answer<K::Elem> {
        let mut rows = Matrix::zero(2, numerators.len());
        for (j, (numerator, denominator)) in numerators.iter().zip(denominators).enumerate() {
            let lowest = Fractions::new(
                self.algebra,
                Matrix::row_vector(vec![numerator.clone()]),
                denominator.clone(),
            );
            rows[(0, j)] = lowest.numerators.into_entries().remove(0);
            rows[(1, j)] = lowest.denominator;
        }
        Answer::matrix(rows)
    }

    /// A claim as the prover would have written it.
    pub(super) fn in_lowest_terms(&self, claim: &Answer<K::Elem>) -> Answer<K::Elem> {
        let field = &self.algebra.field;
        match claim {
            Answer::Solution(numerators, denominator) if !denominator.is_zero() => {
                let unit = field.invert(denominator.leading());
                let scaled = numerators
                    .polynomials()
                    .map(|entry| entry.scale(field, unit));
                self.cancelled(scaled.into(), denominator.scale(field, unit))
            }
            _ => match listed(claim) {
                [numerators, denominators] if denominators.iter().all(Poly::is_monic) => {
                    self.cancelled_factors(&numerators, &denominators)
                }
                _ => claim.clone(),
            },
        }
    }

    /// Those that prove the result for the numerators, and then that result.
    pub(super) fn fraction_helpers(
        &mut self,
        transforms: &[StoredMatrix<K::Elem>],
    ) -> Helpers<K::Elem> {
        let Some(list) = self.list_of_numerators().cloned() else {
            return Vec::new();
        };
        let mut helpers = self.hidden_helpers(Some(&list), transforms);
        helpers.extend(list.as_matrix());
        helpers
    }
}
