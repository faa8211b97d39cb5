//! Looks for a requirement of a claim about a lattice that fails, and adds the evidence.

use polycert_algebra::lattice::{self, IBig, Integers, divided_columns};
use polycert_core::Task;
use polycert_core::field::Rational;
use polycert_core::instance::row_of;
use polycert_core::lattice::requirements;
use polycert_core::plan::Condition;

use super::Committer;
use super::committer::exact;

impl Committer<'_> {
    /// The index of the first that fails.
    pub(super) fn objection(&mut self) -> Option<usize> {
        if self.instance.task == Task::Saturated {
            return self.has_torsion().then_some(0);
        }
        requirements(self.instance)
            .iter()
            .position(|requirement| self.disproves(&requirement.condition))
    }

    fn has_torsion(&mut self) -> bool {
        let factors = self.factors();
        if factors.last().is_none_or(|last| last.is_one()) {
            return false;
        }
        self.helpers.push(row_of(&factors).transpose());
        self.smith_form(&factors, false);
        true
    }

    fn disproves(&mut self, condition: &Condition<Rational>) -> bool {
        match condition {
            Condition::Rank(_, matrix, allowed) => {
                let rank = lattice::rank(&mut self.job, &exact(matrix));
                if allowed.contains(&rank) {
                    return false;
                }
                self.send_number(rank);
            }
            Condition::Unimodular(matrix) => {
                let matrix = exact(matrix);
                let determinant = lattice::determinant(&mut self.job, &matrix);
                if determinant == IBig::ONE || determinant == IBig::NEG_ONE {
                    return false;
                }
                self.send_determinant(&matrix, determinant);
            }
            Condition::RationalSubset(rows, module) => {
                let [alone, together] = [module, &module.above(rows)]
                    .map(|matrix| lattice::rank(&mut self.job, &exact(matrix)));
                if together == alone {
                    return false;
                }
                self.send_number(alone);
            }
            other => {
                return other.as_subset().is_some_and(|(rows, generators)| {
                    self.has_row_outside(&exact(&rows), &exact(&generators))
                });
            }
        }
        true
    }

    fn has_row_outside(&mut self, rows: &Integers, generators: &Integers) -> bool {
        let context = self.job.context;
        // The rows of an identity matrix are many, and seldom easy.
        if *rows != lattice::identity(rows.cols())
            && lattice::combination(&mut self.job, rows, generators).is_some()
        {
            return false;
        }
        let form = self.form_of_lattice(generators);
        let [_, remainders] = form.divide(context, rows);
        let Some(index) = (0..rows.rows()).find(|&i| !remainders.row(i).iter().all(IBig::is_zero))
        else {
            return false;
        };
        let (z, e) = lattice::separating_column(&form, remainders.row(index));
        let value = lattice::product(context, &rows.select_rows(&[index]), &z)[(0, 0)].clone();
        let remainder = (&value % &e + &e) % &e;
        self.send_number(index);
        self.send(&z);
        self.send(&divided_columns(
            &lattice::product(context, generators, &z),
            std::slice::from_ref(&e),
        ));
        self.send_number(e.clone());
        self.send_number((value - &remainder) / e);
        self.send_number(remainder);
        true
    }
}
