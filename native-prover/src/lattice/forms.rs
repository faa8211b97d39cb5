//! The helpers for Hermite forms, and for the inclusions, transforms and kernels that rest on them.

use polycert_algebra::lattice::{self, Hermite, IBig, Integers, divided_columns};
use polycert_core::matrix::complement;

use super::Committer;

impl Committer<'_> {
    /// X with A = X * H, and what shows that it is primitive.
    pub(super) fn hermite_form(&mut self, a: &Integers, form: &Integers, is_lower: bool) {
        let upper = Hermite::of(&if is_lower {
            reversed(form)
        } else {
            form.clone()
        });
        let mut essential = upper.essential_rows();
        let x = if is_lower {
            essential = essential
                .iter()
                .rev()
                .map(|i| upper.rank() - 1 - i)
                .collect();
            let [x, _] = upper.divide(self.job.context, &mirrored(a));
            mirrored(&x)
        } else {
            let [x, _] = upper.divide(self.job.context, a);
            x
        };
        self.send(&x.select_cols(&essential).transpose());
        self.primitive(&x.select_cols(&[complement(&essential, x.cols()), essential].concat()));
    }

    /// The rows as combinations of the generators if that is easy, or else of their Hermite form.
    pub(super) fn inclusion(&mut self, rows: &Integers, generators: &Integers) {
        if let Some(weights) = lattice::combination(&mut self.job, rows, generators) {
            self.send_number(0);
            return self.send(&weights);
        }
        let form = self.form_of_lattice(generators);
        self.send_number(1);
        self.helpers.push(form.to_stored());
        self.hermite_form(generators, &form.to_matrix(), false);
        let [weights, _] = form.divide(self.job.context, rows);
        self.send(&weights);
    }

    /// U for any basis of the lattice, from that of the Hermite form.
    pub(super) fn transform_to(&mut self, a: &Integers, basis: &Integers) {
        let context = self.job.context;
        let [a, basis] = [a, basis].map(|matrix| {
            if self.instance.options.lower {
                mirrored(matrix)
            } else {
                matrix.clone()
            }
        });
        let mut u = self
            .transform
            .take()
            .unwrap_or_else(|| lattice::hermite_transform(&mut self.job, &a).1);
        let form = Hermite::of(&lattice::product(context, &u, &a));
        if basis.rows() == form.rank() {
            let own = Vec::from_iter(0..form.rank());
            let [weights, _] = form.divide(context, &basis);
            u = lattice::product(context, &weights, &u.select_rows(&own))
                .stack(u.select_rows(&complement(&own, u.rows())));
        }
        self.send(&u);
        self.unimodular(&u);
    }

    pub(super) fn kernel_modulo(&mut self, a: &Integers, basis: &Integers) {
        let modulus = self.quotient().expect("there is a quotient");
        let multiples = lattice::product(self.job.context, basis, a);
        self.send(&divided_columns(
            &multiples,
            &vec![modulus.clone(); a.cols()],
        ));
        let cofactor = modulus.pow(a.cols()) / Hermite::of(basis).index();
        self.send_number(cofactor.clone());
        let stack = a
            .clone()
            .stack(lattice::identity(a.cols()).map(|entry: &IBig| entry * &modulus));
        self.minors(&stack, &cofactor, None);
    }
}

/// With its columns in reverse.
pub(super) fn mirrored(matrix: &Integers) -> Integers {
    matrix.select_cols(&Vec::from_iter((0..matrix.cols()).rev()))
}

/// With its rows in reverse too.
pub(super) fn reversed(matrix: &Integers) -> Integers {
    mirrored(matrix).select_rows(&Vec::from_iter((0..matrix.rows()).rev()))
}
