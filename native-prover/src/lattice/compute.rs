//! Each task's result over ZZ.

use polycert_algebra::lattice::{self, Hermite, Integers, from_stored, to_stored};
use polycert_core::Task;
use polycert_core::field::Rational;
use polycert_core::instance::Answer;
use polycert_core::matrix::StoredMatrix;

use super::Committer;
use super::committer::constant;
use super::forms::{mirrored, reversed};

impl Committer<'_> {
    /// The result, unless there is none. The requirements hold.
    pub(super) fn compute(&mut self) -> Option<Answer<Rational>> {
        let instance = self.instance;
        if instance.task == Task::Smith {
            return Some(Answer::Factors(self.factors()));
        }
        let [a, b] = self.inputs();
        let matrix = match instance.task {
            Task::Solve => {
                let solution =
                    self.solution
                        .insert(lattice::least_solution(&mut self.job, &a, &b)?);
                return Some(Answer::Solution(
                    to_stored(&solution.numerators),
                    constant(&solution.denominator),
                ));
            }
            Task::Inverse => to_stored(&lattice::unimodular_inverse(&mut self.job, &a)?),
            Task::Completion => to_stored(&lattice::completion(&mut self.job, &a)),
            Task::Saturation => lattice::saturation(&mut self.job, &a).to_stored(),
            Task::Kernel => self.kernel(&a),
            _ if instance.options.lower => {
                to_stored(&reversed(&self.form(&mirrored(&a)).to_matrix()))
            }
            _ => self.form(&a).to_stored(),
        };
        Some(Answer::Matrix(matrix))
    }

    /// The upper Hermite form of A as the proof takes it. It keeps the transform, if that is asked for.
    pub(super) fn form(&mut self, a: &Integers) -> Hermite {
        if self.instance.options.transform {
            let (form, transform) = lattice::hermite_transform(&mut self.job, a);
            self.transform = Some(transform);
            return form;
        }
        self.form_of_lattice(a)
    }

    /// That of a matrix whose row space counts. Modulo N, it has N * I below it.
    pub(super) fn form_of_lattice(&mut self, generators: &Integers) -> Hermite {
        match self.quotient() {
            Some(modulus) => {
                let own = Vec::from_iter(0..generators.rows() - generators.cols());
                lattice::hermite_modulo(&mut self.job, &generators.select_rows(&own), &modulus)
            }
            None => lattice::hermite(&mut self.job, generators),
        }
    }

    fn kernel(&mut self, a: &Integers) -> StoredMatrix<Rational> {
        let is_right = self.instance.options.right;
        let basis = match self.quotient() {
            // That operand is on its side already.
            Some(modulus) => lattice::integral_rows(&mut self.job, a, &modulus).0,
            None if is_right => {
                lattice::kernel(&mut self.job, &from_stored(&self.instance.a.transpose()))
            }
            None => lattice::kernel(&mut self.job, a),
        };
        if is_right {
            basis.to_stored().transpose()
        } else {
            basis.to_stored()
        }
    }
}
