//! Linear systems, from a factorisation of their matrix A.
//!
//! Each solution uses only the pivots' rows and columns. It solves the whole system if anything
//! does.

use polycert_verifier::field::Element;
use polycert_verifier::matrix::Table;

use super::Factorisation;
use super::product::{subtract_on_rows, subtract_product};
use super::slots::{place_columns, place_rows, rows_mut, select_columns, select_rows, tails, zero};
use crate::coefficient::Algebra;
use crate::constant::ConstantKernels;

impl<E: Element> Factorisation<E> {
    /// Columns x with A * x = b.
    pub fn solve_columns<K: ConstantKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        b: &Table,
    ) -> Table {
        let field = &algebra.field;
        let mut images = zero(field, self.rank(), b.cols());
        for panel in &self.panels {
            let mut part = select_rows(b, panel.rows.clone());
            subtract_product(algebra, &mut part, &panel.weights, &images);
            let mut image = zero(field, panel.places.len(), b.cols());
            subtract_product(algebra, &mut image, &panel.minus_inverse, &part);
            place_rows(&mut images, panel.places.clone(), &image);
        }
        self.substitute_back(algebra, images)
    }

    /// The columns that the echelon rows take to these images.
    pub(super) fn substitute_back<K: ConstantKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        mut images: Table,
    ) -> Table {
        for panel in self.panels.iter().rev() {
            let factors = select_columns(&panel.echelon, &self.columns()[panel.places.end..]);
            let mut rows = rows_mut(&mut images);
            if let Some((earlier, later)) = rows.split_at_mut_checked(panel.places.end) {
                let later = Vec::from_iter(later.iter().map(|row| &**row));
                subtract_on_rows(
                    algebra,
                    &mut earlier[panel.places.start..],
                    &factors,
                    &later,
                );
            }
        }
        let mut x = zero(&algebra.field, self.cols(), images.cols());
        place_rows(&mut x, self.columns().iter().copied(), &images);
        x
    }

    /// For a nonsingular A: columns x that agree with `parts` in the rows of the last block where
    /// that is not zero, vanish in later blocks, and that the panels before it take to zero. Each
    /// column of `parts` lies within one block.
    pub fn complete_columns<K: ConstantKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        parts: &Table,
    ) -> Table {
        self.substitute_back(algebra, select_rows(parts, self.columns().iter().copied()))
    }

    /// Rows x with x * A = v, and whether they solve the whole system.
    pub fn solve_rows<K: ConstantKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        mut v: Table,
    ) -> (Table, bool) {
        let field = &algebra.field;
        let mut weights = self.reduce(algebra, &mut v);
        let mut x = zero(field, v.rows(), self.rows());
        for panel in self.panels.iter().rev() {
            let own = select_columns(&weights, &Vec::from_iter(panel.places.clone()));
            let mut part = zero(field, v.rows(), panel.rows.len());
            subtract_product(algebra, &mut part, &own, &panel.minus_inverse);
            place_columns(&mut x, &Vec::from_iter(panel.rows.clone()), &part);
            let rows = rows_mut(&mut weights).into_iter();
            let mut earlier = Vec::from_iter(rows.map(|row| &mut row[..panel.weights.row_len()]));
            subtract_on_rows(algebra, &mut earlier, &part, &tails(&panel.weights, 0));
        }
        (x, v.is_zero())
    }
}
