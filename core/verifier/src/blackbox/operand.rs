//! Matrices described in terms of stored ones, without being formed.

use std::sync::Arc;

use super::{Evaluation, Shape, scatter, subtract};
use crate::field::{Coefficient, Element, Field, Wide};
use crate::matrix::PolyMatrix;
use crate::poly::Poly;

/// A matrix that a statement is about. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Operand<E> {
    shape: Shape,
    view: Arc<View<E>>,
}

/// How an [`Operand`] is made.
#[derive(Debug)]
pub enum View<E> {
    /// A stored matrix.
    Stored(Arc<PolyMatrix<E>>),
    /// These entries down the diagonal, and zero elsewhere.
    Diagonal(Vec<Poly<E>>),
    /// A transpose.
    Transposed(Operand<E>),
    /// One row.
    Row(Operand<E>, usize),
    /// A product.
    Product(Operand<E>, Operand<E>),
    /// A difference.
    Difference(Operand<E>, Operand<E>),
    /// One matrix above another.
    Stacked(Operand<E>, Operand<E>),
}

impl<E: Element> Operand<E> {
    fn new(shape: Shape, view: View<E>) -> Self {
        Self { shape, view: Arc::new(view) }
    }

    /// A stored matrix.
    pub fn stored(matrix: impl Into<Arc<PolyMatrix<E>>>) -> Self {
        let matrix = matrix.into();
        Self::new(Shape::of(&matrix), View::Stored(matrix))
    }

    /// A matrix of this shape with `entries` at the start of its diagonal.
    pub fn diagonal(rows: usize, cols: usize, entries: Vec<Poly<E>>) -> Self {
        debug_assert!(entries.len() <= rows.min(cols));
        let degrees = entries.iter().map(|entry| entry.degree().unwrap_or(0) as u64);
        let shape = Shape::new(rows, cols, degrees.clone().max().unwrap_or(0));
        Self::new(Shape { minor_cap: degrees.sum(), ..shape }, View::Diagonal(entries))
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        Self::diagonal(size, size, vec![Poly::one(); size])
    }

    /// The zero matrix.
    pub fn zero(rows: usize, cols: usize) -> Self {
        Self::diagonal(rows, cols, Vec::new())
    }

    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        Self::new(
            Shape { rows: self.cols(), cols: self.rows(), ..self.shape },
            View::Transposed(self.clone()),
        )
    }

    /// Row `index`.
    #[must_use]
    pub fn row(&self, index: usize) -> Self {
        Self::new(Shape { rows: 1, ..self.shape }, View::Row(self.clone(), index))
    }

    /// self * other.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        debug_assert_eq!(self.cols(), other.rows());
        let shape = Shape::new(self.rows(), other.cols(), self.shape.degree + other.shape.degree);
        // By the Cauchy-Binet formula.
        let minor_cap = self.shape.minor_cap.saturating_add(other.shape.minor_cap);
        Self::new(Shape { minor_cap, ..shape }, View::Product(self.clone(), other.clone()))
    }

    /// self - other.
    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        debug_assert_eq!((self.rows(), self.cols()), (other.rows(), other.cols()));
        let shape = Shape::new(self.rows(), self.cols(), self.shape.degree.max(other.shape.degree));
        Self::new(shape, View::Difference(self.clone(), other.clone()))
    }

    /// This matrix above `below`.
    #[must_use]
    pub fn above(&self, below: &Self) -> Self {
        debug_assert_eq!(self.cols(), below.cols());
        let shape =
            Shape::new(self.rows() + below.rows(), self.cols(), self.shape.degree.max(below.shape.degree));
        // By Laplace's expansion along the two blocks.
        let minor_cap = self.shape.max_minor_degree().saturating_add(below.shape.max_minor_degree());
        Self::new(Shape { minor_cap, ..shape }, View::Stacked(self.clone(), below.clone()))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.shape.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.shape.cols
    }

    /// Its sizes.
    pub fn sizes(&self) -> Shape {
        self.shape
    }

    /// How it is made.
    pub fn view(&self) -> &View<E> {
        &self.view
    }

    pub(super) fn left<K: Field<Elem = E>>(&self, alpha: &Evaluation<'_, K>, w: &[Wide]) -> Vec<Wide> {
        let field = &**alpha.field;
        match self.view() {
            View::Stored(matrix) => alpha.left(matrix, w),
            View::Diagonal(entries) => along_diagonal(alpha, entries, w, self.cols()),
            View::Transposed(a) => a.right(alpha, w),
            View::Row(a, index) => a.left(alpha, &scatter(w, &[*index], a.rows())),
            View::Product(a, b) => b.left(alpha, &a.left(alpha, w)),
            View::Difference(a, b) => subtract(field, &a.left(alpha, w), &b.left(alpha, w)),
            View::Stacked(a, b) => {
                let (top, bottom) = (a.left(alpha, &w[..a.rows()]), b.left(alpha, &w[a.rows()..]));
                top.into_iter().zip(bottom).map(|(x, y)| field.add(x, y)).collect()
            }
        }
    }

    pub(super) fn right<K: Field<Elem = E>>(&self, alpha: &Evaluation<'_, K>, v: &[Wide]) -> Vec<Wide> {
        match self.view() {
            View::Stored(matrix) => alpha.right(matrix, v),
            View::Diagonal(entries) => along_diagonal(alpha, entries, v, self.rows()),
            View::Transposed(a) => a.left(alpha, v),
            View::Row(a, index) => vec![a.right(alpha, v)[*index]],
            View::Product(a, b) => a.right(alpha, &b.right(alpha, v)),
            View::Difference(a, b) => subtract(&**alpha.field, &a.right(alpha, v), &b.right(alpha, v)),
            View::Stacked(a, b) => [a.right(alpha, v), b.right(alpha, v)].concat(),
        }
    }
}

fn along_diagonal<K: Field>(
    alpha: &Evaluation<'_, K>,
    entries: &[Poly<K::Elem>],
    vector: &[Wide],
    len: usize,
) -> Vec<Wide> {
    let products = entries.iter().zip(vector).map(|(entry, &x)| alpha.field.mul(alpha.of(entry), x));
    products.chain(std::iter::repeat(Wide::ZERO)).take(len).collect()
}
