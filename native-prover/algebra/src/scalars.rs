//! The few operations that each field type implements in its own way.

use std::ops::Range;
use std::sync::Arc;

use polycert_verifier::field::{Coefficient, Field};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::runtime::parallel::in_pieces;
use crate::{Algebra, Context, Pivot};

/// A matrix of borrowed coefficient lists, which may end in zeros.
pub type Slices<'a, E> = Matrix<&'a [E]>;

/// Multiplication of columns by a fixed matrix.
pub type LinearMap<'a, E> = Box<dyn Fn(&[E]) -> Vec<E> + 'a>;

/// c -= a * b for a fixed b, given c and an a with a fixed number of rows.
pub type RightFactor<'a, E> = Box<dyn Fn(&mut Matrix<E>, &Matrix<E>) + Sync + 'a>;

/// A field with fast matrix products.
pub trait Scalars: Field {
    /// What is precomputed for the field.
    type Backend: Send + Sync;

    /// Precomputes it.
    fn backend(&self, context: &Arc<Context>) -> Self::Backend;

    /// c -= a * b, where `a` is row-major and the rows of `b` and `c` all have one length.
    fn subtract_product(
        algebra: &Algebra<Self>,
        c: &mut [&mut [Self::Elem]],
        a: &[Self::Elem],
        b: &[&[Self::Elem]],
    );

    /// Brings rows to reduced echelon form, if they are few enough, as one always is. It
    /// then adds their pivots, with the rows counted from zero, and multiplies `minor` by the
    /// pivots' values.
    fn eliminate_few_rows(
        algebra: &Algebra<Self>,
        rows: &mut [&mut [Self::Elem]],
        pivots: &mut Vec<Pivot>,
        minor: &mut Self::Elem,
    ) -> bool {
        let ([row], field) = (rows, &algebra.field) else {
            return false;
        };
        if let Some(column) = row.iter().position(|entry| !entry.is_zero()) {
            let inverse = field.invert(row[column]);
            *minor = field.mul(*minor, row[column]);
            row[column..]
                .iter_mut()
                .filter(|entry| !entry.is_zero())
                .for_each(|entry| *entry = field.mul(*entry, inverse));
            pivots.push(Pivot { row: 0, column });
        }
        true
    }

    /// These coefficients of a * b, at a cost set by the longest entries. Neither factor is zero,
    /// and the range lies within the product.
    fn dense_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, Self::Elem>,
        b: &Slices<'_, Self::Elem>,
        range: Range<usize>,
    ) -> Matrix<Vec<Self::Elem>>;

    /// The same, if the field has a method of its own for these shapes and lengths.
    fn special_product(
        algebra: &Algebra<Self>,
        a: &Slices<'_, Self::Elem>,
        b: &Slices<'_, Self::Elem>,
        range: Range<usize>,
    ) -> Option<Matrix<Vec<Self::Elem>>>;

    /// An approximant basis of a nonzero matrix, if the field has a method of its own for it.
    fn special_approximants(
        _algebra: &Algebra<Self>,
        _a: &Slices<'_, Self::Elem>,
        _order: usize,
        _shift: &mut [i64],
    ) -> Option<PolyMatrix<Self::Elem>> {
        None
    }

    /// det A for a square A, or that and then the entries of adj(A) * b for [A | b], if A is
    /// nonsingular and the field has a quicker way than elimination.
    fn cramer(
        _algebra: &Algebra<Self>,
        _a: &PolyMatrix<Self::Elem>,
    ) -> Option<Vec<Poly<Self::Elem>>> {
        None
    }

    /// Prepares a matrix for many products, on the right of matrices with this many rows.
    fn right_factor(
        algebra: &Algebra<Self>,
        b: Matrix<Self::Elem>,
        _rows: usize,
    ) -> RightFactor<'_, Self::Elem> {
        Box::new(move |c, a| algebra.subtract_constant_product(c, a, &b))
    }

    /// Prepares a matrix for many products with columns.
    fn linear_map<'a>(
        algebra: &'a Algebra<Self>,
        matrix: &'a Matrix<Self::Elem>,
    ) -> LinearMap<'a, Self::Elem> {
        Box::new(|v| {
            (0..matrix.rows())
                .map(|i| algebra.field.dot(matrix.row(i), v))
                .collect()
        })
    }
}

/// [`Scalars::subtract_product`] by one dot product for each entry, which takes `cycles` a term.
pub(crate) fn subtract_dots<K: Scalars>(
    algebra: &Algebra<K>,
    c: &mut [&mut [K::Elem]],
    a: &[K::Elem],
    b: &[&[K::Elem]],
    cycles: usize,
    dot: impl Fn(&[K::Elem], &[K::Elem]) -> K::Elem + Sync,
) {
    let columns = Matrix::from_fn(b[0].len(), b.len(), |j, k| b[k][j]);
    in_pieces(c, 1, a.len() * columns.rows() * cycles, |first, rows| {
        for (row, factors) in rows.iter_mut().zip(a.chunks(b.len()).skip(first)) {
            algebra.context.checkpoint();
            for (j, entry) in row.iter_mut().enumerate() {
                *entry = algebra.field.sub(*entry, dot(factors, columns.row(j)));
            }
        }
    });
}

/// The length of the longest entry.
pub(crate) fn longest<E>(matrix: &Slices<'_, E>) -> usize {
    matrix
        .entries()
        .iter()
        .map(|entry| entry.len())
        .max()
        .unwrap_or(0)
}
