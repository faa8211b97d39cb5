//! The echelon form and the kernels of a matrix A, from its factorisation.

use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Table, complement};

use super::Factorisation;
use super::product::negated;
use super::slots::{place_columns, place_rows, select_columns, select_rows, zero};
use crate::coefficient::Algebra;
use crate::constant::{ConstantKernels, Pivot};

impl<E: Element> Factorisation<E> {
    /// The rows that have a pivot, rising.
    pub fn pivot_rows(&self) -> Vec<usize> {
        Pivot::rows(self.pivots())
    }

    /// The columns that have a pivot, rising.
    pub fn pivot_columns(&self) -> Vec<usize> {
        let mut columns = self.columns().to_vec();
        columns.sort_unstable();
        columns
    }

    /// The reduced row echelon form, without its zero rows.
    pub fn echelon_form<K: ConstantKernels<Elem = E>>(&self, algebra: &Algebra<K>) -> Table {
        let pivots = self.pivot_columns();
        let free = complement(&pivots, self.cols());
        let combinations = self.combinations(algebra, &free);
        let mut form = zero(&algebra.field, self.rank(), self.cols());
        place_columns(
            &mut form,
            &free,
            &select_rows(&combinations, pivots.clone()),
        );
        for (i, j) in pivots.into_iter().enumerate() {
            form.set(i, j, &E::ONE);
        }
        form
    }

    /// A basis of the right kernel, in columns. Each ends in a 1, in a row where the others are 0.
    pub fn right_kernel<K: ConstantKernels<Elem = E>>(&self, algebra: &Algebra<K>) -> Table {
        let free = complement(self.columns(), self.cols());
        let mut basis = negated(algebra, &self.combinations(algebra, &free));
        for (j, i) in free.into_iter().enumerate() {
            basis.set(i, j, &E::ONE);
        }
        basis
    }

    /// The like for the left kernel, in rows.
    pub fn left_kernel<K: ConstantKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        a: &Table,
    ) -> Table {
        let dependent = complement(&self.pivot_rows(), self.rows());

        let targets = negated(algebra, &select_rows(a, dependent.clone()));
        let (mut basis, _) = self.solve_rows(algebra, targets);
        for (i, j) in dependent.into_iter().enumerate() {
            basis.set(i, j, &E::ONE);
        }
        basis
    }

    /// These columns of A, as combinations of those that have a pivot.
    fn combinations<K: ConstantKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        columns: &[usize],
    ) -> Table {
        let mut images = zero(&algebra.field, self.rank(), columns.len());
        for panel in &self.panels {
            let part = select_columns(&panel.echelon, columns);
            place_rows(&mut images, panel.places.clone(), &part);
        }
        self.substitute_back(algebra, images)
    }
}
