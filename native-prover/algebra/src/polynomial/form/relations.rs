//! What follows from one kernel: relations, completions, and systems with several right-hand sides.

use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use crate::polynomial::entries::{all, diagonal, place, transposed};
use crate::{Algebra, Scalars};

/// Numerators, and their common denominator.
type Fractions<E> = (PolyMatrix<E>, Poly<E>);

impl<K: Scalars> Algebra<K> {
    /// The Popov basis of the rows p with p * a in the row space of `b`, which is square and
    /// column-reduced.
    pub fn relations(
        &self,
        a: PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
        shift: &[i64],
    ) -> PolyMatrix<K::Elem> {
        let own = all(a.rows());
        self.popov(
            self.kernel(&self.remainder(a, b).stack(b.clone()))
                .select_cols(&own),
            shift,
        )
        .matrix
    }

    /// The least rows that make `a` unimodular, if any do: they invert a basis of its right kernel.
    pub fn completion(&self, a: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let zero = vec![0; a.cols()];
        let kernel = self
            .popov(self.kernel(&a.transpose()), &zero)
            .matrix
            .transpose();
        let (inverse, rest) = self
            .solve_rows(&PolyMatrix::identity(kernel.cols()), &kernel)
            .expand(self);
        let rest = self.popov(rest, &zero);
        self.remainder_on(inverse, &rest.matrix, &rest.pivots)
    }

    /// v and a monic denominator, in lowest terms, with a * v = denominator * b, if there are any.
    pub fn solve_columns(
        &self,
        a: &PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
    ) -> Option<Fractions<K::Elem>> {
        let (a, b) = (transposed(a), b.transpose());
        if b.rows() == 1 {
            return self
                .solve(a, &b)
                .map(|(v, denominator)| (Matrix::new(v.len(), 1, v), denominator));
        }
        let free = self.popov(self.kernel(&a), &vec![0; a.rows()]).pivots;
        let (used, count) = (complement(&free, a.rows()), b.rows());
        let kernel = self.kernel(&a.select_rows(&used).stack(self.difference(
            Matrix::zero(count, b.cols()),
            0,
            &b,
        )));
        (kernel.rows() == count).then_some(())?;
        // The kernel is [N | D], and the solution D^-1 * N has the last invariant factor of D for
        // its denominator.
        let cols = all(kernel.cols());
        let [numerators, divisor] =
            [&cols[..used.len()], &cols[used.len()..]].map(|cols| kernel.select_cols(cols));
        let denominator = self.factor(&divisor).factors.pop()?;
        let multiples = diagonal(count, count, &vec![denominator.clone(); count]);
        let mut v = Matrix::zero(count, a.rows());
        place(
            &mut v,
            &all(count),
            &used,
            self.product(
                &self.solve_rows(&multiples, &divisor).expand(self).0,
                &numerators,
            ),
        );
        Some((v.transpose(), denominator))
    }
}
