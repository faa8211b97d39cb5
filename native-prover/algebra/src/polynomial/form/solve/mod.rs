//! Writes rows as polynomial combinations of the rows of a matrix.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::{Coefficient, Element};
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};

use crate::polynomial::basis::division::Divisor;
use crate::polynomial::basis::elimination::Wanted;
use crate::polynomial::entries::{
    all, column_degrees, columns, discard, owned, place, row_degrees, whole,
};
use crate::polynomial::product::ALL;
use crate::runtime::tuning::tall_block;
use crate::{Algebra, Scalars};

/// The outcome of dividing the rows of V by those of A.
///
/// The quotient is Q0 + (Q1 + (Q2 + ...) * N1) * N0, and the kernel of A is ... * N1 * N0. It can
/// be far longer than its stages, so a caller that needs only a projection or a value never forms
/// it.
pub struct RowSolution<E> {
    /// Each Q and N. There is at least one stage.
    pub stages: Vec<(PolyMatrix<E>, PolyMatrix<E>)>,
    /// Whether all rows of V lie in the row space of A. If not, the quotient matches a part of V.
    pub is_exact: bool,
}

impl<E: Element> RowSolution<E> {
    /// Whether the rows of A are independent.
    pub fn is_unique(&self) -> bool {
        self.stages
            .last()
            .is_some_and(|(_, kernel)| kernel.rows() == 0)
    }

    /// Q with Q * A = V, and a basis of the left kernel of A.
    pub fn expand<K: Scalars<Elem = E>>(
        self,
        algebra: &Algebra<K>,
    ) -> (PolyMatrix<E>, PolyMatrix<E>) {
        let merge = |(inner_quotient, inner_kernel): (PolyMatrix<E>, PolyMatrix<E>),
                     (quotient, kernel): (_, _)| {
            (
                algebra.sum(algebra.product(&inner_quotient, &kernel), 0, &quotient),
                algebra.product(&inner_kernel, &kernel),
            )
        };
        self.stages
            .into_iter()
            .rev()
            .reduce(merge)
            .unwrap_or_default()
    }
}

impl<K: Scalars> Algebra<K> {
    /// Solves Q * a = v over the polynomials, for any shape and rank.
    pub fn solve_rows(
        &self,
        v: &PolyMatrix<K::Elem>,
        a: &PolyMatrix<K::Elem>,
    ) -> RowSolution<K::Elem> {
        let (m, lengths) = (a.rows(), a.column_lengths());
        if a.degree().is_none() {
            let stages = vec![(Matrix::zero(v.rows(), m), PolyMatrix::identity(m))];
            return RowSolution {
                stages,
                is_exact: v.degree().is_none(),
            };
        }
        if let Some(solution) = self
            .solve_around_unit_rows(v, a)
            .or_else(|| self.solve_below_pencil(v, a))
        {
            return solution;
        }
        if let Some(quotient) = self
            .short_quotient(v, a)
            .or_else(|| self.quotient_after_reducing(v, a))
        {
            return RowSolution {
                is_exact: self.product(&quotient, a) == *v,
                stages: vec![(quotient, Matrix::zero(0, m))],
            };
        }
        let mut order = all(a.cols());
        order.sort_by_key(|&j| (lengths[j] == 0, lengths[j]));
        let (left, right) = order.split_at(a.cols().min(m / 2));
        let step = self.eliminate(
            owned(&columns(a, left)),
            &row_degrees(a),
            Wanted::Everything,
        );
        let first = self.solve_rows(&owned(&columns(v, left)), &step.basis);
        let is_exact = first.is_exact;
        let (quotient, kernel) = (
            step.combine(self, first.expand(self).0, &step.top),
            step.rows(self, &step.kernel),
        );
        if right.is_empty() {
            return RowSolution {
                stages: vec![(quotient, kernel)],
                is_exact,
            };
        }
        discard(step.into_basis());
        let rest = self.difference(
            owned(&columns(v, right)),
            0,
            &self.multiply(whole(&quotient), columns(a, right), ALL),
        );
        let mut solution = self.solve_rows(
            &rest,
            &self.multiply(whole(&kernel), columns(a, right), ALL),
        );
        solution.stages.insert(0, (quotient, kernel));
        solution.is_exact &= is_exact;
        solution
    }

    /// If most rows of `a` are distinct unit vectors, they take care of their columns.
    fn solve_around_unit_rows(
        &self,
        v: &PolyMatrix<K::Elem>,
        a: &PolyMatrix<K::Elem>,
    ) -> Option<RowSolution<K::Elem>> {
        let mut is_covered = vec![false; a.cols()];
        let unit = |i: usize| {
            let mut nonzero = a
                .row(i)
                .iter()
                .enumerate()
                .filter(|(_, entry)| !entry.is_zero());
            let (j, _) = nonzero
                .next()
                .filter(|(_, entry)| entry[..] == [K::Elem::ONE])?;
            (nonzero.next().is_none() && !std::mem::replace(&mut is_covered[j], true))
                .then_some((i, j))
        };
        let (units, covered): (Vec<usize>, Vec<usize>) = (0..a.rows()).filter_map(unit).unzip();
        (2 * units.len() > a.rows()).then_some(())?;
        let (others, open) = (complement(&units, a.rows()), complement(&covered, a.cols()));
        let inner = self.solve_rows(&v.select_cols(&open), &a.select(&others, &open));
        let (is_exact, (quotient, kernel), side) = (
            inner.is_exact,
            inner.expand(self),
            a.select(&others, &covered),
        );
        let complete = |part: PolyMatrix<K::Elem>, target: PolyMatrix<K::Elem>| {
            let (rows, mut whole) = (all(part.rows()), Matrix::zero(part.rows(), a.rows()));
            place(
                &mut whole,
                &rows,
                &units,
                self.difference(target, 0, &self.product(&part, &side)),
            );
            place(&mut whole, &rows, &others, part);
            whole
        };
        let zero = Matrix::zero(kernel.rows(), units.len());
        Some(RowSolution {
            stages: vec![(
                complete(quotient, v.select_cols(&covered)),
                complete(kernel, zero),
            )],
            is_exact,
        })
    }

    /// The one Q with Q * a * b = v, found a factor at a time, if there is one and each step shows
    /// that.
    pub fn solve_through_factors(
        &self,
        v: &PolyMatrix<K::Elem>,
        [a, b]: [&PolyMatrix<K::Elem>; 2],
    ) -> Option<RowSolution<K::Elem>> {
        let solve = |v: &PolyMatrix<K::Elem>, factor: &PolyMatrix<K::Elem>| {
            Some(self.solve_rows(v, factor))
                .filter(|solution| solution.is_exact && solution.is_unique())
        };
        (a.rows() <= a.cols()).then_some(())?;
        solve(&solve(v, b)?.expand(self).0, a)
    }

    /// [`Self::solve_rows`] with as few of the first rows of `a` as will do, and their number. A
    /// tall matrix seldom needs many, and its kernel is far larger than itself.
    pub fn solve_with_few_rows(
        &self,
        v: &PolyMatrix<K::Elem>,
        a: &PolyMatrix<K::Elem>,
    ) -> (usize, RowSolution<K::Elem>) {
        let counts = std::iter::successors(Some(tall_block(a.cols())), |count| Some(4 * count));
        let attempt = |count| (count, self.solve_rows(v, &a.select_rows(&all(count))));
        let exact = counts
            .take_while(|count| 2 * count <= a.rows())
            .map(attempt)
            .find(|(_, solution)| solution.is_exact);
        exact.unwrap_or_else(|| (a.rows(), self.solve_rows(v, a)))
    }

    /// Over a tiny field even a random matrix is seldom reduced, but it is only a few steps away.
    fn quotient_after_reducing(
        &self,
        v: &PolyMatrix<K::Elem>,
        a: &PolyMatrix<K::Elem>,
    ) -> Option<PolyMatrix<K::Elem>> {
        let is_short = v.degree()? * a.entries().len() <= 4 * a.size();
        let [reduced, u] = (is_short && a.rows() <= a.cols())
            .then(|| self.reduce_in_few_steps(a))
            .flatten()?;
        Some(self.product(&self.short_quotient(v, &reduced)?, &u))
    }

    /// Divides at once, if `a` is reduced by rows or by columns and the quotient is not much longer
    /// than it.
    pub(crate) fn short_quotient(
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
            let cols: Vec<usize> = self
                .pivots(leading)
                .iter()
                .map(|pivot| pivot.column)
                .collect();
            let divisor = Divisor {
                entries: columns(a, &cols),
                row_degrees,
                column_degrees: gather(&column_degrees, &cols),
            };
            let v = columns(v, &cols);
            let is_short = || {
                let len = divisor.excess(&v).1;
                m == 1
                    || divisor.mean_len() == 1
                    || len <= 4 * divisor.mean_len()
                    || divisor.suits_single_steps(v.rows(), len)
            };
            (cols.len() == m && is_short()).then(|| self.quotient(&v, &divisor))
        })
    }

    /// A unimodular U for which U * a is `basis` above zero rows, given a basis of the row space of
    /// `a`.
    pub fn transform(
        &self,
        a: &PolyMatrix<K::Elem>,
        basis: &PolyMatrix<K::Elem>,
    ) -> PolyMatrix<K::Elem> {
        let (quotient, kernel) = self.solve_rows(basis, a).expand(self);
        let kernel = self.popov(kernel, &vec![0; a.rows()]);
        self.remainder_on(quotient, &kernel.matrix, &kernel.pivots)
            .stack(kernel.matrix)
    }
}
