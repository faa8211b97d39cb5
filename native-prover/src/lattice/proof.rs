//! The helpers of each task's proof over ZZ, in the order in which the verifier's plan takes them.

use polycert_algebra::lattice::{self, Integers, Obstruction, divided_columns, from_stored};
use polycert_core::Task;
use polycert_core::field::Rational;
use polycert_core::instance::Answer;
use polycert_core::poly::Poly;

use super::Committer;

impl Committer<'_> {
    /// `is_shown` says whether the report is to show the answer, and so what the options add to it.
    pub(super) fn prove(&mut self, answer: Option<&Answer<Rational>>, is_shown: bool) {
        if let Some(Answer::Factors(factors)) = answer {
            return self.smith_form(factors, is_shown);
        }
        if self.instance.task == Task::Saturated {
            let rank = self.factors().len();
            self.send_number(rank);
            return self.smith_form(&vec![Poly::one(); rank], false);
        }
        let [a, b] = self.inputs();
        match (self.instance.task, answer) {
            (Task::Member, _) => self.inclusion(&b, &a),
            (Task::Subset, _) => self.inclusion(&a, &b),
            (Task::SameRowSpace, _) => self.same_lattice(&a, &b),
            (Task::Coprime | Task::Completable, _) => self.primitive(&a.transpose()),
            (_, Some(Answer::Matrix(matrix))) => self.of_matrix(a, from_stored(matrix), is_shown),
            _ => self.least_denominator(&a),
        }
    }

    fn of_matrix(&mut self, a: Integers, answer: Integers, is_shown: bool) {
        let instance = self.instance;
        let options = &instance.options;
        match instance.task {
            Task::Inverse => {}
            Task::Completion if a.rows() + answer.rows() != a.cols() => {}
            Task::Completion => self.unimodular(&a.stack(answer)),
            _ if is_shown && options.transform => self.transform_to(&a, &answer),
            Task::RowBasis if instance.claim.is_some() => self.same_lattice(&a, &answer),
            Task::Hermite | Task::RowBasis => self.hermite_form(&a, &answer, options.lower),
            Task::Kernel if instance.quotient.is_some() => self.kernel_modulo(
                &a,
                &if options.right {
                    answer.transpose()
                } else {
                    answer
                },
            ),
            _ => self.primitive(&if options.right {
                answer
            } else {
                answer.transpose()
            }),
        }
    }

    fn same_lattice(&mut self, a: &Integers, b: &Integers) {
        self.inclusion(a, b);
        self.inclusion(b, a);
    }

    fn least_denominator(&mut self, a: &Integers) {
        let Some(solution) = self
            .solution
            .take()
            .filter(|solution| !solution.denominator.is_one())
        else {
            return;
        };
        let Obstruction {
            z,
            mu,
            e,
            t,
            cofactors,
        } = solution.obstruction(&mut self.job);
        let y = divided_columns(
            &lattice::product(self.job.context, &z, a),
            &vec![e.clone(); a.cols()],
        );
        for matrix in [z, y, mu] {
            self.send(&matrix);
        }
        self.send_number(e);
        self.send_number(t);
        self.send(&Integers::new(2, 1, cofactors.into()));
    }
}
