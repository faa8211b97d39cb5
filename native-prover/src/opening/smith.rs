//! The helpers for invariant factors, and the choice between their proofs.

use std::sync::Arc;

use polycert_algebra::polynomial::{Factored, diagonal};
use polycert_algebra::{Scalars, constant, polynomial};
use polycert_core::Task;
use polycert_core::field::Coefficient;
use polycert_core::instance::Answer;
use polycert_core::matrix::{Matrix, StoredMatrix};
use polycert_core::plan::smith::{all_links, proper_links, rows_of_b, tested_positions};
use polycert_core::poly::Poly;

use super::{Helpers, Opener};
use crate::prove::form;
use crate::tuning::{CHALLENGE_BITS, QUICK_GENERATORS};

/// The vectors in a proof of a subset, beside two polynomials of a minor's degree.
const SUBSET_VECTORS: usize = 5;

impl<K: Scalars> Opener<'_, K> {
    /// U and V.
    pub(super) fn smith_transforms(&self) -> Helpers<K::Elem> {
        let algebra = self.algebra;
        let a = self.a();
        let Factored {
            factors, transform, ..
        } = self
            .factored
            .take()
            .unwrap_or_else(|| polynomial::smith(algebra, &a).into());
        let v = transform.unwrap_or_else(|| polynomial::smith(algebra, &a).transform);
        let diagonal = diagonal(factors.len(), a.cols(), &factors);
        vec![
            polynomial::transform(algebra, &polynomial::product(algebra, &a, &v), &diagonal).into(),
            v.into(),
        ]
    }

    /// What follows the transforms, if there are any. The answer may be false.
    pub(super) fn smith_helpers(
        &mut self,
        answer: &Answer<K::Elem>,
        transforms: &[StoredMatrix<K::Elem>],
    ) -> Helpers<K::Elem> {
        if let (Answer::Factors(factors), [_, _]) = (answer, transforms) {
            let determinants = transforms
                .iter()
                .map(|transform| self.unit_determinant(transform.constants()));
            return determinants
                .chain([self.quotients(factors, &all_links(factors))])
                .collect();
        }
        let factored = self
            .factored
            .take()
            .or_else(|| {
                self.compute_polynomials()
                    .and_then(|_| self.factored.take())
            })
            .expect("every matrix has invariant factors");
        let n = self.instance.a.cols();
        match (self.instance.task, answer) {
            (Task::Minpoly, Answer::Polynomial(last)) if n > 0 => {
                let others = factored.factors[..n - 1].to_vec();
                let factors = [&others[..], std::slice::from_ref(last)].concat();
                [
                    vec![Matrix::row_vector(others).into()],
                    self.proof_of(&factors, factored),
                ]
                .concat()
            }
            (Task::Frobenius, Answer::Factors(proper)) => {
                let ones = vec![Poly::one(); n.saturating_sub(proper.len())];
                self.proof_of(&[&ones[..], proper].concat(), factored)
            }
            (_, Answer::Factors(factors)) => self.proof_of(factors, factored),
            _ => Vec::new(),
        }
    }

    /// The short proof, where it applies and is the smaller.
    fn proof_of(
        &mut self,
        factors: &[Poly<K::Elem>],
        factored: Factored<K::Elem>,
    ) -> Helpers<K::Elem> {
        let [a, _] = self.instance.operands();
        let algebra = self.algebra;
        let n = a.cols();
        // B is made for the true factors, and a lie may borrow it if it has their pattern.
        let has_the_pattern =
            factored.factors.len() == n && rows_of_b(factors) == rows_of_b(&factored.factors);
        let applies =
            self.version >= 2 && n > 0 && a.rows() == n && factors.len() == n && has_the_pattern;
        if applies && self.is_short_proof_smaller(&factored) {
            let stops: Vec<usize> = tested_positions(&factored.factors)
                .into_iter()
                .rev()
                .map(|i| n - 1 - i)
                .collect();
            let whole = || Arc::unwrap_or_clone(form(algebra, &a));
            let b = polynomial::cyclic_generators(
                algebra,
                whole,
                &factored,
                &stops,
                &mut self.rng.borrow_mut(),
            );
            return vec![
                b.into(),
                self.leading_coefficient(&factored),
                self.quotients(factors, &proper_links(factors)),
            ];
        }
        let v = factored
            .transform
            .unwrap_or_else(|| polynomial::smith(algebra, &self.a()).transform);
        let v = StoredMatrix::from(v);
        let determinant = self.unit_determinant(v.constants());
        vec![v, determinant, self.quotients(factors, &all_links(factors))]
    }

    /// By an estimate in bits. The proof with V has two subsets of its own.
    fn is_short_proof_smaller(
        &self,
        Factored {
            factors, transform, ..
        }: &Factored<K::Elem>,
    ) -> bool {
        let n = factors.len();
        let bits = self.algebra.field.bits();
        let degree: usize = factors.iter().map(|factor| factor.len() - 1).sum();
        let subset = (2 * degree + SUBSET_VECTORS * n) * CHALLENGE_BITS.next_multiple_of(bits);
        let short = rows_of_b(factors) * n * (8 + bits) + tested_positions(factors).len() * subset;
        // Many rows of B take longer to find than the form itself, so they must save half.
        let handicap = if transform.is_some() && rows_of_b(factors) > QUICK_GENERATORS {
            2
        } else {
            1
        };
        handicap * short
            <= n * n * 8 + transform.as_ref().map_or(n * n, Matrix::size) * bits + 2 * subset
    }

    /// The determinant over the product of the factors.
    fn leading_coefficient(&self, factored: &Factored<K::Elem>) -> StoredMatrix<K::Elem> {
        let constant = if self.instance.task.is_about_a_pencil() || factored.transform.is_none() {
            Poly::one()
        } else {
            let a = self.a();
            // The leading matrix tells it, unless the rows are not reduced.
            let leading = constant::determinant(self.algebra, a.leading_matrix(&vec![0; a.cols()]));
            Poly::constant(if leading.is_zero() {
                polynomial::determinant(self.algebra, &a).leading()
            } else {
                leading
            })
        };
        Matrix::row_vector(vec![constant]).into()
    }

    pub(super) fn quotients(
        &self,
        factors: &[Poly<K::Elem>],
        links: &[usize],
    ) -> StoredMatrix<K::Elem> {
        let quotient = |&i: &usize| {
            polynomial::divide_all(self.algebra, &factors[i + 1..=i + 1], &factors[i])
                .and_then(|mut all| all.pop())
        };
        Matrix::row_vector(
            links
                .iter()
                .map(|link| quotient(link).unwrap_or_default())
                .collect(),
        )
        .into()
    }
}
