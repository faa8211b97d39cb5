//! The statements that make each task's answer true over ZZ.

use super::planner::{Planner, row};
use super::{Integers, Operand};
use crate::field::{Coefficient, Rational};
use crate::instance::{Answer, Task};
use crate::plan::{Flaw, ensure, rank, without_zero_rows};
use crate::poly::Poly;
use crate::protocol::Protocol;
use crate::protocol::Statement::{RankAtLeast, RankAtMost};

impl Planner<'_> {
    /// The shape of the answer has been checked.
    pub fn prove(&mut self, answer: Option<&Answer<Rational>>) -> Result<(), Flaw> {
        let instance = self.instance;
        let [a, b] = instance.operands();
        if let Some(stated) = instance.options.rank {
            self.state(rank(
                if instance.task == Task::Subset {
                    &b
                } else {
                    &a
                },
                stated,
            ));
        }
        match (instance.task, answer) {
            (Task::Member, None) => self.inclusion(&b, &a),
            (Task::Subset, None) => self.inclusion(&a, &b),
            (Task::SameRowSpace, None) => self.same_lattice(&a, &b),
            (Task::Coprime | Task::Completable, None) => self.primitive(&a.transposed()),
            (Task::Saturated, None) => {
                let rank = self.index(a.sizes().max_rank() + 1)?;
                self.smith_form(&a, &vec![Poly::one(); rank])
            }
            (Task::Smith, Some(Answer::Factors(factors))) => self.smith_form(&a, factors),
            (Task::Solve, Some(Answer::Solution(v, denominator))) => {
                self.solution(&a, v, denominator, &b)
            }
            (_, Some(Answer::Matrix(matrix))) => self.of_matrix(&a, matrix),
            _ => Err("the result is not of the task's kind".into()),
        }
    }

    /// The tasks whose answer is a matrix.
    fn of_matrix(&mut self, a: &Operand, matrix: &Integers) -> Result<(), Flaw> {
        let instance = self.instance;
        let options = &instance.options;
        let has_transform = self.is_shown && options.transform;
        let answer = Operand::stored(matrix.clone());
        match instance.task {
            Task::Inverse => self.defining_product(a, &answer, &Operand::identity(a.rows())),
            Task::Completion => self.unimodular(a.above(&answer))?,
            Task::Hermite if has_transform => {
                self.transform(a, &Operand::stored(without_zero_rows(matrix)))?
            }
            Task::Hermite => self.hermite_form(a, &without_zero_rows(matrix), options.lower)?,
            Task::RowBasis if has_transform => {
                self.state(RankAtLeast(answer.clone(), answer.rows()));
                self.transform(a, &answer)?;
            }
            Task::RowBasis if instance.claim.is_none() => self.hermite_form(a, matrix, false)?,
            Task::RowBasis => {
                self.state(RankAtLeast(answer.clone(), answer.rows()));
                self.same_lattice(a, &answer)?;
            }
            Task::Saturation => self.saturation(a, &answer)?,
            _ => self.kernel(a, matrix)?,
        }
        Ok(())
    }

    fn same_lattice(&mut self, a: &Operand, b: &Operand) -> Result<(), Flaw> {
        self.within(Protocol::Equality, |planner| {
            planner.inclusion(a, b)?;
            planner.inclusion(b, a)
        })
    }

    fn saturation(&mut self, a: &Operand, basis: &Operand) -> Result<(), Flaw> {
        self.within(Protocol::SaturationBasis, |planner| {
            planner.state(RankAtMost(a.above(basis), basis.rows()));
            planner.state(RankAtLeast(a.clone(), basis.rows()));
            planner.primitive(&basis.transposed())
        })
    }

    fn kernel(&mut self, a: &Operand, basis: &Integers) -> Result<(), Flaw> {
        let is_right = self.instance.options.right;
        let basis = if is_right {
            basis.transpose()
        } else {
            basis.clone()
        };
        // The operand of a kernel modulo N is on its side already.
        if let Some(modulus) = &self.instance.quotient {
            return self.kernel_modulo(a, &modulus.coefficient(0), &basis);
        }
        let a = if is_right { a.transposed() } else { a.clone() };
        let basis = Operand::stored(basis);
        self.defining_product(&basis, &a, &Operand::zero(basis.rows(), a.cols()));
        self.within(Protocol::KernelBasis, |planner| {
            planner.state(RankAtLeast(a.clone(), a.rows() - basis.rows()));
            planner.primitive(&basis.transposed())
        })
    }

    fn solution(
        &mut self,
        a: &Operand,
        v: &Integers,
        denominator: &Poly<Rational>,
        b: &Operand,
    ) -> Result<(), Flaw> {
        let multiple = Operand::scalar(b.rows(), denominator.clone()).times(b);
        self.defining_product(a, &Operand::stored(v.clone()), &multiple);
        if self.instance.claim.is_some() || denominator.is_one() {
            return Ok(());
        }
        // If A * v' = c * b, then e divides c * z * b * mu. So the denominator divides c * t, and so
        // c.
        let z = self.operand(1, a.rows())?;
        let y = self.operand(1, a.cols())?;
        let mu = self.operand(b.cols(), 1)?;
        let e = self.number()?;
        let t = self.number()?;
        let cofactors = self.operand(2, 1)?;
        ensure(!e.is_zero(), || "e is zero".into())?;
        self.within(Protocol::LeastDenominator, |planner| {
            let e = row([e]);
            planner.product(&z, a, &e.times(&y));
            planner.product(&z.times(&multiple), &mu, &e.times(&row([t.clone()])));
            planner.product(
                &row([denominator.coefficient(0), t]),
                &cofactors,
                &Operand::identity(1),
            );
            Ok(())
        })
    }
}
