//! Each task's result.

use std::sync::Arc;

use polycert_algebra::{Algebra, Factored, Scalars};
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
        let (algebra, options) = (self.algebra, &self.instance.options);
        if self.instance.task.is_about_a_pencil() {
            return Some(of_pencil(
                self.instance.task,
                algebra,
                self.instance.a.coefficient(0),
            ));
        }
        let (a, b) = (&*self.a(), &*self.instance.b);
        let answer = match self.instance.task {
            Task::Rank => Answer::Integer(algebra.rank(a)),
            Task::Determinant => Answer::Polynomial(algebra.determinant(a)),
            Task::Solve => {
                let (v, denominator) = algebra.solve_columns(a, b)?;
                Answer::Solution(Arc::new(v), denominator)
            }
            Task::Product => Answer::matrix(algebra.product(a, b)),
            Task::Inverse => Answer::matrix(
                algebra
                    .solve_rows(&PolyMatrix::identity(a.rows()), a)
                    .expand(algebra)
                    .0,
            ),
            Task::RowBasis => Answer::matrix(algebra.row_basis(a.clone())),
            Task::Saturation => Answer::matrix(algebra.saturation(a)),
            _ if self.instance.asks_for_relations() => {
                let [_, divisor] = self.instance.operands();
                let basis = algebra.relations(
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
            Task::Completion => Answer::matrix(algebra.completion(a)),
            Task::Kernel if options.right => {
                Answer::matrix(algebra.kernel(&a.transpose()).transpose())
            }
            Task::Kernel => Answer::matrix(algebra.kernel(a)),
            Task::Hermite => Answer::matrix(algebra.hermite(a.clone(), options.lower).matrix),
            Task::Popov => Answer::matrix(
                algebra
                    .popov(a.clone(), &options.shift_or_zero(a.cols()))
                    .matrix,
            ),
            Task::Approximant => Answer::matrix(self.approximant_basis()),
            Task::Remainder => Answer::matrix(algebra.remainder(a.clone(), b)),
            Task::Smith => {
                let factored = if self.allows_short_proofs && !options.transform {
                    algebra.factor(a)
                } else {
                    algebra.smith(a).into()
                };
                return Some((Answer::Factors(factored.factors.clone()), Some(factored)));
            }
            _ => return None,
        };
        Some((answer, None))
    }

    pub(super) fn approximant_basis(&self) -> PolyMatrix<K::Elem> {
        let (a, options) = (&self.instance.a, &self.instance.options);
        self.algebra.approximant_basis(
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
            Answer::Polynomial(algebra.characteristic_polynomial(m)),
            None,
        );
    }
    let factored = algebra.factor_pencil(&m);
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
