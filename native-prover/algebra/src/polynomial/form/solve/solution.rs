//! The outcome of dividing the rows of V by those of A.

use polycert_verifier::field::{Domain, Element};
use polycert_verifier::matrix::PolyMatrix;

use crate::coefficient::Algebra;
use crate::polynomial::entries::sum;
use crate::polynomial::product::{ProductKernels, product};

/// What a shortcut calls on the smaller system that it leaves.
pub type Solver<K> = fn(
    &Algebra<K>,
    &PolyMatrix<<K as Domain>::Elem>,
    &PolyMatrix<<K as Domain>::Elem>,
) -> RowSolution<<K as Domain>::Elem>;

/// A quotient Q0 + (Q1 + (Q2 + ...) * N1) * N0, and the kernel ... * N1 * N0 of A.
///
/// They can be far longer than their stages, so a caller that needs only a projection or a value
/// never forms them.
pub struct RowSolution<E> {
    /// Each Q and N. There is at least one stage.
    pub stages: Vec<(PolyMatrix<E>, PolyMatrix<E>)>,
    /// Whether all rows of V lie in the row space of A. If not, the quotient matches a part of V.
    pub is_exact: bool,
}

impl<E: Element> RowSolution<E> {
    /// One with a single stage.
    pub fn new(quotient: PolyMatrix<E>, kernel: PolyMatrix<E>, is_exact: bool) -> Self {
        Self {
            stages: vec![(quotient, kernel)],
            is_exact,
        }
    }

    /// Whether the rows of A are independent.
    pub fn is_unique(&self) -> bool {
        self.stages
            .last()
            .is_some_and(|(_, kernel)| kernel.rows() == 0)
    }

    /// Q with Q * A = V, and a basis of the left kernel of A.
    pub fn expand<K: ProductKernels<Elem = E>>(
        mut self,
        algebra: &Algebra<K>,
    ) -> (PolyMatrix<E>, PolyMatrix<E>) {
        let (mut quotient, mut kernel) = self.stages.pop().unwrap_or_default();
        for (outer_quotient, outer_kernel) in self.stages.into_iter().rev() {
            let lifted = product(algebra, &quotient, &outer_kernel);
            quotient = sum(algebra, lifted, 0, &outer_quotient);
            kernel = product(algebra, &kernel, &outer_kernel);
        }
        (quotient, kernel)
    }

    /// Q alone.
    pub fn quotient<K: ProductKernels<Elem = E>>(self, algebra: &Algebra<K>) -> PolyMatrix<E> {
        self.expand(algebra).0
    }
}
