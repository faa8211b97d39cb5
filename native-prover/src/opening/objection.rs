//! Looks for a requirement of the claim that fails, and for the evidence.

use std::ops::Range;
use std::sync::Arc;

use polycert_algebra::{Scalars, polynomial};
use polycert_core::Task;
use polycert_core::blackbox::Operand;
use polycert_core::field::Coefficient;
use polycert_core::matrix::{ConstantMatrix, Matrix, PolyMatrix};
use polycert_core::plan::{Condition, Evidence, Opening, Requirement, Stance, requirements};
use polycert_core::poly::Poly;

use super::{CONFIDENCE_BITS, Opener};
use crate::findings::constants;
use crate::prove::form;

impl<K: Scalars> Opener<'_, K> {
    /// The first requirement that fails.
    pub fn objection(&mut self) -> Option<Opening<K::Elem>> {
        let helpers = match (self.instance.task, &self.instance.claim) {
            (Task::Saturated, _) if self.instance.a.is_constant() => return None,
            (Task::Saturated, _) => self.hidden_helpers(None, &[]),
            (Task::Approximant, Some(_)) => {
                let truth = self.approximant_basis();
                let helpers = self.approximant_helpers(&truth);
                [vec![truth.into()], helpers].concat()
            }
            _ => Vec::new(),
        };
        let (_, requirements) =
            requirements(self.instance, &helpers).expect("the helpers are well-formed");
        let failure = |(index, requirement): (usize, &Requirement<K::Elem>)| {
            Some(Stance::Object(
                index,
                self.evidence_against(&requirement.condition)?,
            ))
        };
        requirements
            .iter()
            .enumerate()
            .find_map(failure)
            .map(|stance| Opening {
                stance,
                helpers: self
                    .eliminated()
                    .map_or(helpers, |eliminated| eliminated.helpers.clone()),
            })
    }

    fn evidence_against(&mut self, condition: &Condition<K::Elem>) -> Option<Evidence<K::Elem>> {
        let algebra = self.algebra;
        match condition {
            Condition::Rank(_, matrix, allowed) => {
                let rank = self.rank(matrix);
                (!allowed.contains(&rank)).then_some(Evidence::Rank(rank))
            }
            Condition::Unimodular(matrix) => {
                let determinant = match constants(&algebra.field, matrix) {
                    Some(matrix) => Poly::constant(self.determinant_of_constants(&matrix)),
                    None => polynomial::determinant(algebra, &form(algebra, matrix)),
                };
                (determinant.degree() != Some(0)).then_some(Evidence::Determinant(determinant))
            }
            Condition::Coprime(polys) => {
                let (divisor, first_step) = polynomial::gcd_with_first_step(algebra, polys);
                self.findings.euclid.set(first_step);
                if divisor.degree() == Some(0) {
                    return None;
                }
                let divisor = if divisor.is_zero() {
                    Poly::monomial(K::Elem::ONE, 1)
                } else {
                    divisor
                };
                let quotients = polynomial::divide_all(algebra, polys, &divisor)?;
                Some(Evidence::Divisor(
                    divisor,
                    Matrix::row_vector(quotients).into(),
                ))
            }
            Condition::RationalSubset(..) if self.is_a_sparse_system() => {
                self.solve_sparse().err().map(Evidence::Annihilator)
            }
            Condition::RationalSubset(rows, module) => self.separation(rows, module).ok(),
            // Independent constant rows are saturated.
            Condition::SaturatedBasis(basis)
                if self
                    .findings
                    .solver(algebra, basis)
                    .is_some_and(|solver| solver.rank() == basis.rows()) =>
            {
                None
            }
            Condition::Subset(rows, module)
                if [rows, module]
                    .iter()
                    .all(|matrix| constants(&algebra.field, matrix).is_some()) =>
            {
                self.separation(rows, module).ok()
            }
            _ => condition
                .as_subset()
                .and_then(|(rows, module)| self.row_outside(&rows, &module)),
        }
    }

    pub(super) fn rank(&self, matrix: &Operand<K::Elem>) -> usize {
        // A task with pivots asks for no rank but that of A.
        if let Some(eliminated) = self.eliminated() {
            return self.sparse_rank(eliminated);
        }
        match self.findings.solver(self.algebra, matrix) {
            Some(solver) => solver.rank(),
            None => polynomial::rank(self.algebra, &form(self.algebra, matrix)),
        }
    }

    pub(super) fn determinant_of_constants(
        &self,
        matrix: &Arc<ConstantMatrix<K::Elem>>,
    ) -> K::Elem {
        let factorised = self.findings.factorise(self.algebra, matrix);
        factorised.parts.determinant(&self.algebra.field)
    }

    /// Evidence that `rows` raise the module's rank, or else that rank.
    fn separation(
        &self,
        rows: &Operand<K::Elem>,
        module: &Operand<K::Elem>,
    ) -> Result<Evidence<K::Elem>, usize> {
        let [alone, together] = [module, &module.above(rows)].map(|matrix| self.rank(matrix));
        if together > alone {
            Ok(Evidence::Separation(alone))
        } else {
            Err(alone)
        }
    }

    fn row_outside(
        &mut self,
        rows: &Operand<K::Elem>,
        module: &Operand<K::Elem>,
    ) -> Option<Evidence<K::Elem>> {
        let algebra = self.algebra;
        let mut suspects = 0..rows.rows();
        let vectors = form(algebra, rows);
        let generators = form(algebra, module);
        if self.are_members(&vectors, suspects.clone(), &generators) {
            return None;
        }
        let rank = match self.separation(rows, module) {
            Ok(evidence) => return Some(evidence),
            Err(rank) => rank,
        };
        while suspects.len() > 1 {
            let middle = suspects.start + suspects.len() / 2;
            let are_inside = self.are_members(&vectors, suspects.start..middle, &generators);
            suspects = if are_inside {
                middle..suspects.end
            } else {
                suspects.start..middle
            };
        }
        let row = suspects.start;
        if rank == module.rows() {
            return Some(Evidence::Fraction(row));
        }
        let popov = polynomial::unshifted_popov(algebra, Arc::unwrap_or_clone(generators));
        let remainder = popov.reduce(algebra, vectors.select_rows(&[row]));
        Some(Evidence::Remainder {
            row,
            form: popov.matrix.into(),
            remainder: remainder.into(),
        })
    }

    /// Tests a few random combinations, since the quotient of all rows can be far larger than the
    /// input.
    fn are_members(
        &mut self,
        vectors: &PolyMatrix<K::Elem>,
        rows: Range<usize>,
        module: &PolyMatrix<K::Elem>,
    ) -> bool {
        let field = &self.algebra.field;
        let count = CONFIDENCE_BITS.div_ceil(field.order().bits() as usize - 1);
        let mut tested = vectors.select_rows(&rows.collect::<Vec<_>>());
        if tested.rows() > count {
            let weights = Matrix::from_fn(count, tested.rows(), |_, _| {
                Poly::constant(field.random(&mut || self.rng.borrow_mut().u64(..)))
            });
            tested = polynomial::product(self.algebra, &weights, &tested);
        }
        polynomial::solve_rows(self.algebra, &tested, module).is_exact
    }
}
