//! Constant systems: what is left beside the singletons is eliminated.

use polycert_verifier::blackbox::scale;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::Matrix;

use super::ordering::echelon;
use super::singletons::Singletons;
use crate::coefficient::Algebra;
use crate::constant::{self, ConstantKernels, Pivot};

/// An x with a * x = b, if there is one.
pub fn solve<K: ConstantKernels>(
    algebra: &Algebra<K>,
    a: Matrix<K::Elem>,
    b: Matrix<K::Elem>,
) -> Option<Matrix<K::Elem>> {
    let Singletons {
        pivots,
        are_alone_in_rows,
        other_rows,
        other_columns,
    } = Singletons::of(&a);
    let x = Matrix::zero(a.cols(), b.cols());
    let mut system = System { algebra, a, b, x };
    if are_alone_in_rows {
        system.divide(&pivots, &[]);
        system.eliminate(&other_rows, &other_columns, &Pivot::columns(&pivots))?;
    } else {
        // An unknown that is in one equation alone can be found after all others.
        system.eliminate(&other_rows, &other_columns, &[])?;
        system.divide(&pivots, &other_columns);
    }
    Some(system.x)
}

/// The inverse of a square matrix, if there is one.
pub fn inverse<K: ConstantKernels>(
    algebra: &Algebra<K>,
    a: Matrix<K::Elem>,
) -> Option<Matrix<K::Elem>> {
    let mut identity = Matrix::zero(a.rows(), a.rows());
    for i in 0..a.rows() {
        identity[(i, i)] = K::Elem::ONE;
    }
    if a == identity {
        Some(a)
    } else {
        solve(algebra, a, identity)
    }
}

/// a * x = b, with x as far as it is known.
struct System<'a, K: ConstantKernels> {
    algebra: &'a Algebra<K>,
    a: Matrix<K::Elem>,
    b: Matrix<K::Elem>,
    x: Matrix<K::Elem>,
}

impl<K: ConstantKernels> System<'_, K> {
    /// These rows of b, less what the known unknowns give.
    fn sides(&self, rows: &[usize], known: &[usize]) -> Matrix<K::Elem> {
        let mut sides = self.b.select_rows(rows);
        let coefficients = self.a.select(rows, known);
        constant::subtract_product(
            self.algebra,
            &mut sides,
            &coefficients,
            &self.x.select_rows(known),
        );
        sides
    }

    /// Solves equations in which all unknowns but the pivot's are known.
    fn divide(&mut self, pivots: &[Pivot], known: &[usize]) {
        let field = &self.algebra.field;
        let sides = self.sides(&Pivot::rows(pivots), known);
        for (i, &Pivot { row, column }) in pivots.iter().enumerate() {
            let quotients = scale(field, sides.row(i), field.invert(self.a[(row, column)]));
            self.x.row_mut(column).copy_from_slice(&quotients);
        }
    }

    /// Solves these equations for these unknowns, unless they contradict each other.
    fn eliminate(&mut self, rows: &[usize], unknowns: &[usize], known: &[usize]) -> Option<()> {
        let sides = self.sides(rows, known);
        let entry = |i: usize, j: usize| match unknowns.get(j) {
            Some(&unknown) => self.a[(rows[i], unknown)],
            None => sides[(i, j - unknowns.len())],
        };
        let widths = [unknowns.len(), unknowns.len() + sides.cols()];
        let form = echelon(self.algebra, rows.len(), widths, entry);
        for pivot in form.pivots {
            let &unknown = unknowns.get(form.columns[pivot.column])?;
            let values = &form.matrix.row(pivot.row)[unknowns.len()..];
            self.x.row_mut(unknown).copy_from_slice(values);
        }
        Some(())
    }
}
