//! Each task's result.

use polycert_algebra::{Scalars, polynomial};
use polycert_core::Task;
use polycert_core::blackbox::Operand;
use polycert_core::field::Element;
use polycert_core::instance::Answer;
use polycert_core::matrix::PolyMatrix;
use polycert_core::poly::Poly;

use super::Opener;
use super::constant::is_linear_algebra;
use crate::prove::form;

impl<K: Scalars> Opener<'_, K> {
    /// The result, unless there is none.
    pub fn compute(&self) -> Option<Answer<K::Elem>> {
        if self.instance.has_fraction_result() {
            self.compute_fractions()
        } else {
            self.compute_polynomials()
        }
    }

    /// The same, as if the inputs had no denominators.
    pub(super) fn compute_polynomials(&self) -> Option<Answer<K::Elem>> {
        let algebra = self.algebra;
        let options = &self.instance.options;
        if let Some(result) = self.compute_sparse() {
            return result;
        }
        if let Some(split) = self.split() {
            return Some(Answer::Polynomial(self.product_over_blocks(split)));
        }
        let has_presentation = self.has_constant_proofs() || self.instance.task == Task::Charpoly;
        if has_presentation && self.instance.has_a_pencil() {
            return Some(self.compute_pencil());
        }
        if self.is_smith_form_a_rank() {
            let rank = self.rank(&Operand::stored(self.instance.a.clone()));
            return Some(Answer::Factors(vec![Poly::one(); rank]));
        }
        if is_linear_algebra(self.instance) {
            return self.compute_constant();
        }
        let a = &*self.a();
        let b = &*self.instance.b.polynomials();
        let answer = match self.instance.task {
            Task::Rank => Answer::Integer(polynomial::rank(algebra, a)),
            Task::Determinant | Task::Charpoly => {
                Answer::Polynomial(polynomial::determinant(algebra, a))
            }
            Task::Solve => {
                let v = polynomial::solve_columns(algebra, a, b)?;
                self.findings.euclid.set(v.first_step);
                Answer::Solution(v.numerators.into(), v.denominator)
            }
            Task::Smith | Task::Minpoly | Task::Frobenius => {
                let needs_transform = options.transform || self.version < 2;
                let factored = if needs_transform {
                    polynomial::smith(algebra, a).into()
                } else {
                    polynomial::factor(algebra, a)
                };
                let answer = of_factors(self.instance.task, &factored.factors);
                self.factored.set(Some(factored));
                answer
            }
            _ => Answer::matrix(self.compute_matrix(a, b)?),
        };
        Some(answer)
    }

    /// Whether the task is a Smith form whose factors are all 1, and are proved by their number.
    pub(super) fn is_smith_form_a_rank(&self) -> bool {
        let instance = self.instance;
        instance.task == Task::Smith
            && self.has_constant_proofs()
            && instance.a.is_constant()
            && instance.quotient.is_none()
            && !instance.options.transform
    }

    /// The result of a task that has a matrix for one.
    fn compute_matrix(
        &self,
        a: &PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
    ) -> Option<PolyMatrix<K::Elem>> {
        let algebra = self.algebra;
        let options = &self.instance.options;
        Some(match self.instance.task {
            _ if self.instance.asks_for_relations() => self.relations(a),
            Task::Product => polynomial::product(algebra, a, b),
            Task::Inverse => {
                let identity = PolyMatrix::identity(a.rows());
                polynomial::solve_rows(algebra, &identity, a).quotient(algebra)
            }
            Task::RowBasis => polynomial::row_basis(algebra, a.clone()),
            Task::Saturation => polynomial::saturation(algebra, a),
            Task::Completion => polynomial::completion(algebra, a),
            Task::Kernel if options.right => {
                polynomial::kernel(algebra, &a.transpose()).transpose()
            }
            Task::Kernel => polynomial::kernel(algebra, a),
            Task::Hermite => polynomial::hermite(algebra, a.clone(), options.lower).matrix,
            Task::Popov => {
                let shift = options.shift_or_zero(a.cols());
                polynomial::popov(algebra, a.clone(), &shift).matrix
            }
            Task::Approximant => self.approximant_basis(),
            Task::Series => self.series_terms(),
            Task::Remainder => polynomial::remainder_by_pieces(algebra, a, b),
            _ => return None,
        })
    }

    fn relations(&self, a: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let options = &self.instance.options;
        let [_, divisor] = self.instance.operands();
        let divisor = form(self.algebra, &divisor);
        let shift = options.shift_or_zero(a.rows());
        let basis = polynomial::relations(self.algebra, a.clone(), &divisor, &shift);
        if options.right {
            basis.transpose()
        } else {
            basis
        }
    }

    pub(super) fn approximant_basis(&self) -> PolyMatrix<K::Elem> {
        let a = &self.instance.a.polynomials();
        let options = &self.instance.options;
        polynomial::approximant_basis(
            self.algebra,
            a,
            options.order.unwrap_or(0),
            &options.shift_or_zero(a.rows()),
        )
    }
}

/// A task's result, from all invariant factors.
fn of_factors<E: Element>(task: Task, factors: &[Poly<E>]) -> Answer<E> {
    match task {
        Task::Smith => Answer::Factors(factors.to_vec()),
        Task::Minpoly => Answer::Polynomial(factors.last().cloned().unwrap_or_else(Poly::one)),
        _ => Answer::Factors(Vec::from_iter(
            factors.iter().filter(|f| f.len() > 1).cloned(),
        )),
    }
}
