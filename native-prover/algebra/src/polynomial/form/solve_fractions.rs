//! Linear systems over the rational functions.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::polynomial::entries::{all, columns, owned, row_degrees, whole};
use crate::polynomial::product::ALL;
use crate::runtime::parallel::tabulate;
use crate::runtime::tuning::EVALUATION_DIMENSION;
use crate::{Algebra, Scalars};

/// Numerators, and their common denominator.
type Fractions<E> = (Vec<Poly<E>>, Poly<E>);

impl<K: Scalars> Algebra<K> {
    /// A row u and a monic denominator, in lowest terms, with u * a = denominator * v, if there are
    /// any.
    pub fn solve(
        &self,
        a: PolyMatrix<K::Elem>,
        v: &PolyMatrix<K::Elem>,
    ) -> Option<Fractions<K::Elem>> {
        let unknowns = a.rows();
        let system = a.stack(self.difference(Matrix::zero(1, v.cols()), 0, v));
        if let Some(fractions) = self.solve_nonsingular(&system) {
            return Some(fractions);
        }
        let shift = row_degrees(&system);
        // Any row of a kernel basis is in lowest terms.
        let kernel = self.shifted_kernel(system, &shift);
        // Its Popov form makes the choice canonical.
        let kernel = if kernel.rows() > 1 {
            self.popov(kernel, &shift).matrix
        } else {
            kernel
        };
        let solutions = (0..kernel.rows())
            .map(|i| kernel.row(i))
            .filter(|row| !row[unknowns].is_zero());
        let row = solutions.min_by_key(|row| row[unknowns].len())?;
        Some(self.with_monic_denominator(row))
    }

    /// The numerators, and the denominator that follows them.
    fn with_monic_denominator(&self, row: &[Poly<K::Elem>]) -> Fractions<K::Elem> {
        let (denominator, numerators) = row.split_last().expect("there is a denominator");
        let factor = self.field.invert(denominator.leading());
        let scaled = tabulate(
            numerators.len(),
            8 * numerators.len() * denominator.len(),
            |j| numerators[j].scale(&self.field, factor),
        );
        (scaled, denominator.scale(&self.field, factor))
    }

    /// [`Self::solve`] for a nonsingular matrix above -v, in a field with room for Cramer's rule
    /// through values.
    fn solve_nonsingular(&self, system: &PolyMatrix<K::Elem>) -> Option<Fractions<K::Elem>> {
        let (n, len) = (system.cols(), system.degree()? + 1);
        let has_room = K::Elem::WORDS == 1 && self.field.order() > (n * len).into();
        (system.rows() == n + 1 && n >= 3 && has_room).then_some(())?;
        let sample = self
            .evaluate(system, self.field.integer(0x9e37_79b9_7f4a_7c15))
            .select_rows(&all(n));
        (self.pivots(sample).len() == n).then_some(())?;
        let (numerators, denominator) =
            self.with_monic_denominator(self.kernel_row(system).entries());
        // This is the order in which a proof asks for cofactors.
        let mut polys = [vec![denominator], numerators].concat();
        polys = self.divide_all(&polys, &self.gcd(&polys))?;
        let denominator = polys.remove(0);
        Some((polys, denominator))
    }

    /// A nonzero row in the kernel of a matrix with one more row than its rank and its columns.
    fn kernel_row(&self, a: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let (cols, shift) = (all(a.cols()), row_degrees(a));
        if a.cols() > EVALUATION_DIMENSION {
            let (left, right) = cols.split_at(a.cols() / 2);
            let kernel = self.shifted_kernel(owned(&columns(a, left)), &shift);
            let inner = self.kernel_row(&self.multiply(whole(&kernel), columns(a, right), ALL));
            return self.product(&inner, &kernel);
        }
        let Some(mut minors) = K::cramer(self, &a.transpose()) else {
            return self.shifted_kernel(a.clone(), &shift);
        };
        let determinant = minors.remove(0);
        minors.push(determinant.scale(&self.field, self.field.neg(K::Elem::ONE)));
        Matrix::row_vector(minors)
    }
}
