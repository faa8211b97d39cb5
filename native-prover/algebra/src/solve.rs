//! Writes rows as polynomial combinations of the rows of a matrix.

use polycert_core::blackbox::gather;
use polycert_core::matrix::{Matrix, PolyMatrix};

use crate::division::Divisor;
use crate::elimination::Wanted;
use crate::entries::{all, column_degrees, columns, owned, row_degrees, whole};
use crate::product::ALL;
use crate::{Algebra, Scalars};

/// The outcome of dividing the rows of V by those of A.
pub struct RowSolution<E> {
    /// Q with Q * A = V, if the solution is exact. Otherwise it matches a part of V.
    pub quotient: PolyMatrix<E>,
    /// Whether all rows of V lie in the row space of A.
    pub is_exact: bool,
    /// A basis of the left kernel of A.
    pub kernel: PolyMatrix<E>,
}

impl<K: Scalars> Algebra<K> {
    /// Solves Q * a = v over the polynomials, for any shape and rank.
    pub fn solve_rows(&self, v: &PolyMatrix<K::Elem>, a: &PolyMatrix<K::Elem>) -> RowSolution<K::Elem> {
        let (m, lengths) = (a.rows(), a.column_lengths());
        if a.degree().is_none() {
            let (quotient, kernel) = (Matrix::zero(v.rows(), m), PolyMatrix::identity(m));
            return RowSolution { quotient, is_exact: v.degree().is_none(), kernel };
        }
        if let Some(quotient) = self.short_quotient(v, a) {
            return RowSolution {
                is_exact: self.product(&quotient, a) == *v,
                quotient,
                kernel: Matrix::zero(0, m),
            };
        }
        let mut order = all(a.cols());
        order.sort_by_key(|&j| (lengths[j] == 0, lengths[j]));
        let (left, right) = order.split_at(a.cols().min(m / 2));
        let step = self.eliminate(owned(&columns(a, left)), &row_degrees(a), Wanted::Everything);
        let first = self.solve_rows(&owned(&columns(v, left)), &step.basis);
        let (quotient, kernel) =
            (step.combine(self, first.quotient, &step.top), step.rows(self, &step.kernel));
        if right.is_empty() {
            return RowSolution { quotient, is_exact: first.is_exact, kernel };
        }
        drop(step);
        let rest = self.difference(
            owned(&columns(v, right)),
            0,
            &self.multiply(whole(&quotient), columns(a, right), ALL),
        );
        let second = self.solve_rows(&rest, &self.multiply(whole(&kernel), columns(a, right), ALL));
        RowSolution {
            quotient: self.sum(self.product(&second.quotient, &kernel), 0, &quotient),
            is_exact: first.is_exact && second.is_exact,
            kernel: self.product(&second.kernel, &kernel),
        }
    }

    /// Divides at once, if `a` is reduced by rows or by columns and the quotient is not much longer than it.
    fn short_quotient(
        &self,
        v: &PolyMatrix<K::Elem>,
        a: &PolyMatrix<K::Elem>,
    ) -> Option<PolyMatrix<K::Elem>> {
        let (m, n) = (a.rows(), a.cols());
        let by_columns = || (a.column_leading_matrix(), vec![0; m], column_degrees(a));
        let by_rows = || (a.leading_matrix(&vec![0; n]), row_degrees(a), vec![0; n]);
        let views: [&dyn Fn() -> _; 2] = [&by_rows, &by_columns];
        views.into_iter().filter(|_| m <= n).find_map(|view| {
            let (leading, row_degrees, column_degrees) = view();
            let cols: Vec<usize> = self.pivots(leading).iter().map(|pivot| pivot.column).collect();
            let divisor = Divisor {
                entries: columns(a, &cols),
                row_degrees,
                column_degrees: gather(&column_degrees, &cols),
            };
            let v = columns(v, &cols);
            let is_short =
                || m == 1 || divisor.mean_len() == 1 || divisor.excess(&v).1 <= 4 * divisor.mean_len();
            (cols.len() == m && is_short()).then(|| self.quotient(&v, &divisor))
        })
    }

    /// A unimodular U for which U * a is `basis` above zero rows, given a basis of the row space of `a`.
    pub fn transform(&self, a: &PolyMatrix<K::Elem>, basis: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let RowSolution { quotient, kernel, .. } = self.solve_rows(basis, a);
        let kernel = self.popov(kernel, &vec![0; a.rows()]);
        self.remainder_on(quotient, &kernel.matrix, &kernel.pivots).stack(kernel.matrix)
    }
}
