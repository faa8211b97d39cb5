//! The determinant of a matrix of degree 1, which is nearly a characteristic polynomial.
//!
//! Take a few random rows V. If the rows of V, V * M, V * M^2 and so on span everything, the first
//! dependent row of each chain gives a relation, and the determinant of those few relations is the
//! characteristic polynomial of M.

use polycert_verifier::blackbox::scatter;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::echelon::is_odd;
use crate::entries::all;
use crate::{Algebra, Scalars};

/// Over a tiny field a chain may run this much longer than the mean.
const SLACK: usize = 2;

impl<K: Scalars> Algebra<K> {
    /// The determinant of A1 * x + A0, unless A1 is singular or there are too many invariant factors.
    pub(crate) fn pencil_determinant(&self, a: &PolyMatrix<K::Elem>) -> Option<Poly<K::Elem>> {
        let (n, leading) = (a.rows(), a.coefficient(1));
        let is_scalar = leading.entries().iter().enumerate().all(|(index, &entry)| {
            entry == if index % (n + 1) == 0 { leading[(0, 0)] } else { K::Elem::ZERO }
        });
        let (scale, m) = if is_scalar {
            let factor = self.field.neg(self.field.invert(leading[(0, 0)]));
            (
                self.field.pow(leading[(0, 0)], &n.into()),
                a.map(|entry| self.field.mul(entry.coefficient(0), factor)),
            )
        } else {
            let mut system = leading.beside(a.map(|entry| self.field.neg(entry.coefficient(0))));
            let (pivots, minor) = self.echelon_and_minor(&mut system);
            let columns: Vec<usize> =
                pivots.iter().map(|pivot| pivot.column).filter(|&column| column < n).collect();
            (columns.len() == n).then_some(())?;
            let rows = scatter(&all(n), &columns, n);
            let m = Matrix::from_fn(n, n, |i, j| system[(rows[i], n + j)]);
            (if is_odd(columns) { self.field.neg(minor) } else { minor }, m)
        };
        Some(self.determinant(&self.krylov_relations(m)?).scale(&self.field, scale))
    }

    /// A small matrix in Popov form, with the invariant factors of x - M that are not 1.
    fn krylov_relations(&self, m: Matrix<K::Elem>) -> Option<PolyMatrix<K::Elem>> {
        let n = m.rows();
        let chains = (n / 32).clamp(1, 4) * 6;
        // Any start gives the right result, or none.
        let (times_m, mut rng) = (self.right_factor(m, chains), fastrand::Rng::with_seed(1));
        let mut block = Matrix::from_fn(chains, n, |_, _| self.field.random(&mut || rng.u64(..)));
        let len = n.div_ceil(chains) + SLACK;
        let mut krylov = Matrix::zero(n, len * chains);
        for power in 0..len {
            for i in 0..n {
                let slots = krylov.row_mut(i)[power * chains..].iter_mut();
                slots.zip(block.column(i)).for_each(|(slot, &entry)| *slot = entry);
            }
            block = times_m(&block);
        }
        let pivots = self.echelon(&mut krylov);
        let mut row_of = vec![None; krylov.cols()];
        pivots.iter().for_each(|pivot| row_of[pivot.column] = Some(pivot.row));
        let independent = |chain: usize| row_of[chain..].iter().step_by(chains).map_while(|&row| row);
        let degrees: Vec<usize> = (0..chains).map(|chain| independent(chain).count()).collect();
        (pivots.len() == n && degrees.iter().all(|&degree| degree < len)).then_some(())?;
        Some(Matrix::from_fn(chains, chains, |i, j| {
            let lower = independent(j).map(|row| self.field.neg(krylov[(row, degrees[i] * chains + i)]));
            lower.chain((i == j).then_some(K::Elem::ONE)).collect()
        }))
    }
}
