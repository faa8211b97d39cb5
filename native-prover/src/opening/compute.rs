//! Each task's result.

use std::sync::Arc;

use polycert_algebra::polynomial::Factored;
use polycert_algebra::{Algebra, Scalars, polynomial};
use polycert_core::Task;
use polycert_core::instance::Answer;
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::poly::Poly;

use super::Opener;
use crate::prove::form;

/// A result, and what came with any invariant factors.
type Computed<E> = (Answer<E>, Option<Factored<E>>);

impl<K: Scalars> Opener<'_, K> {
    /// The result, unless there is none.
    pub fn compute(&self) -> Option<Computed<K::Elem>> {
        let algebra = self.algebra;
        let options = &self.instance.options;
        if self.instance.task.is_about_a_pencil() {
            return Some(of_pencil(
                self.instance.task,
                algebra,
                self.instance.a.coefficient(0),
            ));
        }
        let a = &*self.a();
        let b = &*self.instance.b;
        let answer = match self.instance.task {
            Task::Rank => Answer::Integer(polynomial::rank(algebra, a)),
            Task::Determinant => Answer::Polynomial(polynomial::determinant(algebra, a)),
            Task::Solve => {
                let v = polynomial::solve_columns(algebra, a, b)?;
                self.euclid.set(v.first_step);
                Answer::Solution(Arc::new(v.numerators), v.denominator)
            }
            Task::Product => Answer::matrix(polynomial::product(algebra, a, b)),
            Task::Inverse => {
                let identity = PolyMatrix::identity(a.rows());
                Answer::matrix(polynomial::solve_rows(algebra, &identity, a).quotient(algebra))
            }
            Task::RowBasis => Answer::matrix(polynomial::row_basis(algebra, a.clone())),
            Task::Saturation => Answer::matrix(polynomial::saturation(algebra, a)),
            _ if self.instance.asks_for_relations() => {
                let [_, divisor] = self.instance.operands();
                let basis = polynomial::relations(
                    algebra,
                    a.clone(),
                    &form(algebra, &divisor),
                    &options.shift_or_zero(a.rows()),
                );
                Answer::matrix(if options.right {
                    basis.transpose()
                } else {
                    basis
                })
            }
            Task::Completion => Answer::matrix(polynomial::completion(algebra, a)),
            Task::Kernel if options.right => {
                Answer::matrix(polynomial::kernel(algebra, &a.transpose()).transpose())
            }
            Task::Kernel => Answer::matrix(polynomial::kernel(algebra, a)),
            Task::Hermite => {
                Answer::matrix(polynomial::hermite(algebra, a.clone(), options.lower).matrix)
            }
            Task::Popov => Answer::matrix(
                polynomial::popov(algebra, a.clone(), &options.shift_or_zero(a.cols())).matrix,
            ),
            Task::Approximant => Answer::matrix(self.approximant_basis()),
            Task::Remainder => Answer::matrix(polynomial::remainder(algebra, a.clone(), b)),
            Task::Smith => {
                let factored = if self.allows_short_proofs && !options.transform {
                    polynomial::factor(algebra, a)
                } else {
                    polynomial::smith(algebra, a).into()
                };
                return Some((Answer::Factors(factored.factors.clone()), Some(factored)));
            }
            _ => return None,
        };
        Some((answer, None))
    }

    pub(super) fn approximant_basis(&self) -> PolyMatrix<K::Elem> {
        let a = &self.instance.a;
        let options = &self.instance.options;
        polynomial::approximant_basis(
            self.algebra,
            a,
            options.order.unwrap_or(0),
            &options.shift_or_zero(a.rows()),
        )
    }
}

/// The result of a task about x - M.
pub fn of_pencil<K: Scalars>(
    task: Task,
    algebra: &Algebra<K>,
    m: Matrix<K::Elem>,
) -> Computed<K::Elem> {
    if task == Task::Charpoly {
        return (
            Answer::Polynomial(polynomial::characteristic_polynomial(algebra, m)),
            None,
        );
    }
    let factored = polynomial::factor_pencil(algebra, &m);
    let answer = match task {
        Task::Minpoly => {
            Answer::Polynomial(factored.factors.last().cloned().unwrap_or_else(Poly::one))
        }
        _ => Answer::Factors(
            factored
                .factors
                .iter()
                .filter(|factor| factor.len() > 1)
                .cloned()
                .collect(),
        ),
    };
    (answer, Some(factored))
}
