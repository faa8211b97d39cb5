//! Approximant bases, by the algorithms M-Basis and PM-Basis of Giorgi, Jeannerod and Villard.

use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use crate::entries::{all, build, clip, whole};
use crate::scalars::Slices;
use crate::{Algebra, Scalars, tuning};

impl<K: Scalars> Algebra<K> {
    /// A basis of the rows p with p * a = 0 modulo x^order. It is reduced for the shift, with monic
    /// pivots on the diagonal, so its determinant is a power of x.
    pub fn approximant_basis(
        &self,
        a: &PolyMatrix<K::Elem>,
        order: usize,
        shift: &[i64],
    ) -> PolyMatrix<K::Elem> {
        self.approximants(&whole(a), order, &mut shift.to_vec())
    }

    /// The same. The shift ends as the basis's shifted row degrees.
    pub(crate) fn approximants(
        &self,
        a: &Slices<'_, K::Elem>,
        order: usize,
        shift: &mut [i64],
    ) -> PolyMatrix<K::Elem> {
        if a.entries().iter().all(|entry| clip(entry, 0..order).iter().all(Element::is_zero)) {
            return PolyMatrix::identity(a.rows());
        }
        if let Some(basis) = K::packed_approximants(self, a, order, shift) {
            return basis;
        }
        if order <= tuning::iterative_order(a.rows(), self.field.bits(), K::Elem::WORDS) {
            return self.approximants_by_steps(a, order, shift);
        }
        // With an even first half, a generic basis has even degrees.
        let half = if order < 4 { order / 2 } else { order / 4 * 2 };
        let first = self.approximants(a, half, shift);
        let residual = self.multiply(whole(&first), a.clone(), half..order);
        let second = self.approximants(&whole(&residual), order - half, shift);
        drop(residual);
        self.product(&second, &first)
    }

    pub(crate) fn approximants_by_steps(
        &self,
        a: &Slices<'_, K::Elem>,
        order: usize,
        shift: &mut [i64],
    ) -> PolyMatrix<K::Elem> {
        let (m, n) = (a.rows(), a.cols());
        // A row holds its residual and then its part of the basis, each one power after another.
        let basis_start = order * n;
        let mut rows = build(m, 1, |i, _| {
            let mut row = Vec::with_capacity(basis_start + (order / 2 + 2) * m);
            row.resize(basis_start + m, K::Elem::ZERO);
            for (j, entry) in a.row(i).iter().enumerate() {
                row[j..].iter_mut().step_by(n).zip(clip(entry, 0..order)).for_each(|(slot, &c)| *slot = c);
            }
            row[basis_start + i] = K::Elem::ONE;
            row
        })
        .into_entries();

        let (mut sorted, mut constant) = (all(m), Matrix::zero(n, m));
        for step in 0..order {
            self.context.checkpoint();
            sorted.sort_by_key(|&i| (shift[i], i));
            for (position, &i) in sorted.iter().enumerate() {
                rows[i][step * n..][..n].iter().enumerate().for_each(|(j, &c)| constant[(j, position)] = c);
            }
            // Each dependent row is a combination of rows that come before it in this order.
            let pivots = self.echelon(&mut constant);
            let independent: Vec<usize> = pivots.iter().map(|pivot| pivot.column).collect();
            let dependent = complement(&independent, m);
            let factors = Matrix::from_fn(dependent.len(), pivots.len(), |i, k| {
                constant[(pivots[k].row, dependent[i])]
            });

            let mut sources: Vec<_> =
                independent.iter().map(|&k| std::mem::take(&mut rows[sorted[k]])).collect();
            let mut targets: Vec<_> =
                dependent.iter().map(|&k| std::mem::take(&mut rows[sorted[k]])).collect();
            let Some(end) = sources.iter().map(Vec::len).max() else {
                dependent.iter().zip(targets).for_each(|(&k, row)| rows[sorted[k]] = row);
                continue;
            };
            sources
                .iter_mut()
                .chain(&mut targets)
                .for_each(|row| row.resize(row.len().max(end), K::Elem::ZERO));
            let live = (step + 1) * n..end;
            self.subtract_product(
                &mut targets.iter_mut().map(|row| &mut row[live.clone()]).collect::<Vec<_>>(),
                factors.entries(),
                &sources.iter().map(|row| &row[live.clone()]).collect::<Vec<_>>(),
            );
            for (row, &k) in sources.iter_mut().zip(&independent) {
                multiply_by_x(row, step * n, basis_start, (m, n));
                shift[sorted[k]] += 1;
            }
            let moved = independent.iter().zip(sources).chain(dependent.iter().zip(targets));
            moved.for_each(|(&k, row)| rows[sorted[k]] = row);
        }
        build(m, m, |i, j| Poly::new(rows[i][basis_start + j..].iter().step_by(m).copied().collect()))
    }
}

/// Shifts a row's residual, which is zero before `start`, and its part of the basis.
fn multiply_by_x<E: Element>(row: &mut Vec<E>, start: usize, basis_start: usize, (m, n): (usize, usize)) {
    row.copy_within(start..basis_start - n, start + n);
    let used = row[basis_start..]
        .chunks(m)
        .rposition(|power| !power.iter().all(E::is_zero))
        .map_or(0, |top| top + 1);
    row.resize(basis_start + (used + 1) * m, E::ZERO);
    row.copy_within(basis_start..basis_start + used * m, basis_start + m);
    row[basis_start..basis_start + m].fill(E::ZERO);
}
