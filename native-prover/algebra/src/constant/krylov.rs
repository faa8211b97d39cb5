//! Matrices of degree 1, which are nearly x - M for a constant M.
//!
//! Take a few random rows V. If the rows of V, V * M, V * M^2 and so on span everything, the first
//! dependent row of each chain gives a relation. Those few relations present the same module as x -
//! M, so they have its determinant and its invariant factors, and systems modulo x - M become
//! small.

use polycert_verifier::blackbox::scatter;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::echelon::is_odd;
use crate::polynomial::entries::{all, take};
use crate::runtime::tuning::{PENCIL_DIMENSION, krylov_chains};
use crate::{Algebra, RowSolution, Scalars};

/// Over a tiny field a chain may run this much longer than the mean.
const SLACK: usize = 2;

/// K\[x\]^n modulo the rows of x - M, on few generators.
pub(crate) struct Presentation<E> {
    /// V.
    pub generators: Matrix<E>,
    /// A Popov form.
    pub relations: PolyMatrix<E>,
    /// Some given constant rows, in terms of the generators.
    images: PolyMatrix<E>,
}

impl<K: Scalars> Algebra<K> {
    /// det(x - M).
    pub fn characteristic_polynomial(&self, m: Matrix<K::Elem>) -> Poly<K::Elem> {
        match self.presentation(&m, &Matrix::zero(0, m.cols())) {
            Some(presentation) => self.determinant_by_blocks(&presentation.relations),
            None => self.determinant_by_blocks(&self.pencil(&m)),
        }
    }

    /// x - M.
    pub fn pencil(&self, m: &Matrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let leading = |i, j| if i == j { K::Elem::ONE } else { K::Elem::ZERO };
        Matrix::from_fn(m.rows(), m.cols(), |i, j| {
            Poly::new(vec![self.field.neg(m[(i, j)]), leading(i, j)])
        })
    }

    /// M, if the first rows of `a` are x - M and that is large.
    pub(crate) fn companion_of(&self, a: &PolyMatrix<K::Elem>) -> Option<Matrix<K::Elem>> {
        let n = a.cols();
        let fits = |(index, entry): (usize, &Poly<K::Elem>)| {
            if index % (n + 1) == 0 {
                entry.len() == 2 && entry.is_monic()
            } else {
                entry.len() <= 1
            }
        };
        let is_pencil =
            n >= PENCIL_DIMENSION && a.entries().get(..n * n)?.iter().enumerate().all(fits);
        is_pencil.then(|| Matrix::from_fn(n, n, |i, j| self.field.neg(a[(i, j)].coefficient(0))))
    }

    /// The determinant of A1 * x + A0, unless A1 is singular.
    pub(crate) fn pencil_determinant(&self, a: &PolyMatrix<K::Elem>) -> Option<Poly<K::Elem>> {
        if let Some(m) = self.companion_of(a) {
            return Some(self.characteristic_polynomial(m));
        }
        let n = a.rows();
        let mut system = a
            .coefficient(1)
            .beside(a.map(|entry| self.field.neg(entry.coefficient(0))));
        let (pivots, minor) = self.echelon_and_minor(&mut system);
        let columns: Vec<usize> = pivots
            .iter()
            .map(|pivot| pivot.column)
            .filter(|&column| column < n)
            .collect();
        (columns.len() == n).then_some(())?;
        let rows = scatter(&all(n), &columns, n);
        let m = Matrix::from_fn(n, n, |i, j| system[(rows[i], n + j)]);
        let scale = if is_odd(columns) {
            self.field.neg(minor)
        } else {
            minor
        };
        Some(self.characteristic_polynomial(m).scale(&self.field, scale))
    }

    /// A presentation with the images of `rows`, unless M is small or has too many invariant
    /// factors.
    pub(crate) fn presentation(
        &self,
        m: &Matrix<K::Elem>,
        rows: &Matrix<K::Elem>,
    ) -> Option<Presentation<K::Elem>> {
        let (n, chains) = (
            Some(m.rows()).filter(|&n| n >= PENCIL_DIMENSION)?,
            krylov_chains(m.rows()),
        );
        // Any start gives the right result, or none.
        let add_times_m = self.right_factor(m.map(|&entry| self.field.neg(entry)), chains);
        let mut rng = fastrand::Rng::with_seed(1);
        let generators = Matrix::from_fn(chains, n, |_, _| self.field.random(&mut || rng.u64(..)));
        let len = n.div_ceil(chains) + SLACK;
        let (mut krylov, mut block) = (
            Matrix::zero(n, len * chains + rows.rows()),
            generators.clone(),
        );
        let mut put = |first: usize, block: &Matrix<K::Elem>| {
            for i in 0..n {
                krylov.row_mut(i)[first..]
                    .iter_mut()
                    .zip(block.column(i))
                    .for_each(|(slot, &entry)| *slot = entry);
            }
        };
        for power in 0..len {
            put(power * chains, &block);
            let last = std::mem::replace(&mut block, Matrix::zero(chains, n));
            add_times_m(&mut block, &last);
        }
        put(len * chains, rows);
        let pivots = self.echelon(&mut krylov);
        let mut row_of = vec![None; krylov.cols()];
        pivots
            .iter()
            .for_each(|pivot| row_of[pivot.column] = Some(pivot.row));
        let independent = |chain: usize| {
            row_of[chain..len * chains]
                .iter()
                .step_by(chains)
                .map_while(|&row| row)
        };
        let degrees: Vec<usize> = (0..chains)
            .map(|chain| independent(chain).count())
            .collect();
        (degrees.iter().sum::<usize>() == n && degrees.iter().all(|&degree| degree < len))
            .then_some(())?;
        let relations = Matrix::from_fn(chains, chains, |i, j| {
            let lower =
                independent(j).map(|row| self.field.neg(krylov[(row, degrees[i] * chains + i)]));
            lower.chain((i == j).then_some(K::Elem::ONE)).collect()
        });
        let images = Matrix::from_fn(rows.rows(), chains, |i, j| {
            independent(j)
                .map(|row| krylov[(row, len * chains + i)])
                .collect()
        });
        Some(Presentation {
            generators,
            relations,
            images,
        })
    }

    /// [`Self::solve_rows`], if `a` is x - M above a few rows B. The weights on B come from a small
    /// system, and the rest from one division.
    pub(crate) fn solve_below_pencil(
        &self,
        v: &PolyMatrix<K::Elem>,
        a: &PolyMatrix<K::Elem>,
    ) -> Option<RowSolution<K::Elem>> {
        let (n, rows) = (a.cols(), all(a.rows()));
        let count = a
            .rows()
            .checked_sub(n)
            .filter(|count| (1..=krylov_chains(n)).contains(count))?;
        let (m, b) = (self.companion_of(a)?, a.select_rows(&rows[n..]));
        let both = b.clone().stack(v.clone());
        let lengths = both.row_lengths();
        let terms: Vec<_> = lengths
            .iter()
            .enumerate()
            .flat_map(|(i, &len)| (0..len).map(move |power| (i, power)))
            .collect();
        let constants = Matrix::from_fn(terms.len(), n, |k, j| {
            both[(terms[k].0, j)].coefficient(terms[k].1)
        });
        let Presentation {
            relations, images, ..
        } = self.presentation(&m, &constants)?;
        let (mut small, cols) = (
            Matrix::<Poly<K::Elem>>::zero(both.rows(), relations.cols()),
            all(relations.cols()),
        );
        for (k, &(i, power)) in terms.iter().enumerate() {
            let sum = self.sum(
                take(&mut small, &[i], &cols),
                power,
                &images.select_rows(&[k]),
            );
            small.row_mut(i).swap_with_slice(&mut sum.into_entries());
        }
        let order = all(both.rows());
        let [small_b, small_v] =
            [&order[..count], &order[count..]].map(|rows| take(&mut small, rows, &cols));
        let solution = self.solve_rows(&small_v, &small_b.stack(relations));
        solution.is_exact.then_some(())?;
        let (weights, kernel) = solution.expand(self);
        let kernel = self.popov(kernel.select_cols(&all(count)), &vec![0; count]);
        let weights = self
            .remainder_on(
                weights.select_cols(&all(count)),
                &kernel.matrix,
                &kernel.pivots,
            )
            .stack(kernel.matrix);
        let rest = self.difference(
            v.clone().stack(Matrix::zero(count, n)),
            0,
            &self.product(&weights, &b),
        );
        let mut whole = self
            .short_quotient(&rest, &a.select_rows(&rows[..n]))?
            .beside(weights);
        let order = all(whole.rows());
        let [quotient, kernel] =
            [&order[..v.rows()], &order[v.rows()..]].map(|part| take(&mut whole, part, &rows));
        Some(RowSolution {
            stages: vec![(quotient, kernel)],
            is_exact: true,
        })
    }
}
