//! Matrices described in terms of stored ones, without being formed.

use std::ops::Range;
use std::sync::Arc;

use super::{Evaluation, Shape, scale, scatter, subtract};
use crate::field::{Coefficient, Element, Field, Wide};
use crate::matrix::{Side, SparseMatrix, StoredMatrix, Triangle};
use crate::poly::Poly;

/// A matrix that a statement is about. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Operand<E>(Arc<(Shape, View<E>)>);

/// How an [`Operand`] is made.
#[derive(Debug)]
pub enum View<E> {
    /// A stored matrix.
    Stored(StoredMatrix<E>),
    /// These entries down the diagonal, and zero elsewhere.
    Diagonal(Vec<Poly<E>>),
    /// A transpose.
    Transposed(Operand<E>),
    /// This polynomial times the identity.
    Scalar(Poly<E>),
    /// Some successive rows.
    Rows(Operand<E>, Range<usize>),
    /// These matrices down the diagonal.
    Blocks(Vec<Operand<E>>),
    /// A product.
    Product(Operand<E>, Operand<E>),
    /// A difference.
    Difference(Operand<E>, Operand<E>),
    /// One matrix above another.
    Stacked(Operand<E>, Operand<E>),
    /// A22 - A21 * A11^-1 * A12, where pivots in these rows and columns cut a constant matrix, and A11 is
    /// the product of the triangles.
    Complement(Arc<SparseMatrix<E>>, Arc<[Side; 2]>, Vec<Triangle<E>>),
}

impl<E: Coefficient> Operand<E> {
    pub(crate) fn new(shape: Shape, view: View<E>) -> Self {
        Self(Arc::new((shape, view)))
    }

    /// A stored matrix.
    pub fn stored(matrix: impl Into<StoredMatrix<E>>) -> Self {
        let matrix = matrix.into();
        Self::new(Shape::of(&matrix), View::Stored(matrix))
    }

    /// A matrix of this shape with `entries` at the start of its diagonal.
    pub fn diagonal(rows: usize, cols: usize, entries: Vec<Poly<E>>) -> Self {
        debug_assert!(entries.len() <= rows.min(cols));
        let degrees = entries
            .iter()
            .map(|entry| entry.degree().unwrap_or(0) as u64);
        let shape = Shape::new(rows, cols, degrees.clone().max().unwrap_or(0));
        Self::new(
            Shape {
                minor_cap: degrees.sum(),
                ..shape
            },
            View::Diagonal(entries),
        )
    }

    /// `entry` times the identity.
    pub fn scalar(size: usize, entry: Poly<E>) -> Self {
        Self::new(
            Shape::new(size, size, entry.degree().unwrap_or(0) as u64),
            View::Scalar(entry),
        )
    }

    /// The block diagonal matrix.
    pub fn blocks(blocks: Vec<Self>) -> Self {
        let add = |sum: Shape, shape: Shape| Shape {
            rows: sum.rows + shape.rows,
            cols: sum.cols + shape.cols,
            degree: sum.degree.max(shape.degree),
            minor_cap: sum.minor_cap.saturating_add(shape.max_minor_degree()),
        };
        Self::new(
            blocks
                .iter()
                .map(Self::sizes)
                .fold(Shape::constant(0, 0), add),
            View::Blocks(blocks),
        )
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
            Shape {
                rows: self.cols(),
                cols: self.rows(),
                ..self.sizes()
            },
            View::Transposed(self.clone()),
        )
    }

    /// These rows.
    #[must_use]
    pub fn slice(&self, rows: Range<usize>) -> Self {
        Self::new(
            Shape {
                rows: rows.len(),
                ..self.sizes()
            },
            View::Rows(self.clone(), rows),
        )
    }

    /// These rows, in this order.
    #[must_use]
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        Self::stored(SparseMatrix::selection(rows, self.rows())).times(self)
    }

    /// xI minus this square matrix.
    #[must_use]
    pub fn pencil(&self) -> Self {
        Self::scalar(self.rows(), Poly::monomial(E::ONE, 1)).minus(self)
    }

    /// The product of some polynomials, as a 1x1 matrix. Halving keeps the nesting shallow.
    pub fn product_of(factors: &[Poly<E>]) -> Self {
        match factors {
            [] => Self::identity(1),
            [factor] => Self::scalar(1, factor.clone()),
            _ => {
                let (first, second) = factors.split_at(factors.len() / 2);
                Self::product_of(first).times(&Self::product_of(second))
            }
        }
    }

    /// self * other.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        debug_assert_eq!(self.cols(), other.rows());
        let shape = Shape::new(
            self.rows(),
            other.cols(),
            self.sizes().degree + other.sizes().degree,
        );
        // By the Cauchy-Binet formula.
        let minor_cap = self
            .sizes()
            .minor_cap
            .saturating_add(other.sizes().minor_cap);
        Self::new(
            Shape { minor_cap, ..shape },
            View::Product(self.clone(), other.clone()),
        )
    }

    /// self * factor.
    #[must_use]
    pub fn scaled(&self, factor: &Poly<E>) -> Self {
        self.times(&Self::scalar(self.cols(), factor.clone()))
    }

    /// self - other.
    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        debug_assert_eq!((self.rows(), self.cols()), (other.rows(), other.cols()));
        let shape = Shape::new(
            self.rows(),
            self.cols(),
            self.sizes().degree.max(other.sizes().degree),
        );
        Self::new(shape, View::Difference(self.clone(), other.clone()))
    }

    /// This matrix above `below`.
    #[must_use]
    pub fn above(&self, below: &Self) -> Self {
        debug_assert_eq!(self.cols(), below.cols());
        let shape = Shape::new(
            self.rows() + below.rows(),
            self.cols(),
            self.sizes().degree.max(below.sizes().degree),
        );
        // By Laplace's expansion along the two blocks.
        let minor_cap = self
            .sizes()
            .max_minor_degree()
            .saturating_add(below.sizes().max_minor_degree());
        Self::new(
            Shape { minor_cap, ..shape },
            View::Stacked(self.clone(), below.clone()),
        )
    }

    /// What is left of a matrix after some pivots. The triangles multiply to their block.
    pub fn complement(
        matrix: Arc<SparseMatrix<E>>,
        sides: Arc<[Side; 2]>,
        triangles: Vec<Triangle<E>>,
    ) -> Self {
        let shape = Shape::constant(sides[0].others.len(), sides[1].others.len());
        Self::new(shape, View::Complement(matrix, sides, triangles))
    }

    /// A number that it shares with its clones alone.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.sizes().rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.sizes().cols
    }

    /// Its sizes.
    pub fn sizes(&self) -> Shape {
        self.0.0
    }

    /// How it is made.
    pub fn view(&self) -> &View<E> {
        &self.0.1
    }
}

impl<E: Element> Operand<E> {
    pub(super) fn left<K: Field<Elem = E>>(
        &self,
        alpha: &Evaluation<'_, K>,
        w: &[Wide],
    ) -> Vec<Wide> {
        if !alpha.has_time_for(w.len()) {
            return vec![Wide::ZERO; self.cols()];
        }
        let field = &**alpha.field;
        match self.view() {
            View::Stored(StoredMatrix::Polynomial(matrix)) => alpha.left(matrix, w),
            View::Stored(StoredMatrix::Constant(matrix)) => alpha.left_of_constant(matrix, w),
            View::Stored(StoredMatrix::Sparse(matrix)) => alpha.left_of_sparse(matrix, w),
            View::Complement(a, sides, triangles) => {
                alpha.left_of_complement(a, sides, triangles, w)
            }
            View::Diagonal(entries) => along_diagonal(alpha, entries, w, self.cols()),
            View::Transposed(a) => a.right(alpha, w),
            View::Scalar(entry) => scale(field, w, alpha.of(entry)),
            View::Rows(a, rows) => {
                a.left(alpha, &scatter(w, &Vec::from_iter(rows.clone()), a.rows()))
            }
            View::Blocks(blocks) => by_blocks(blocks, w, Self::rows, &|block, part| {
                block.left(alpha, part)
            }),
            View::Product(a, b) => b.left(alpha, &a.left(alpha, w)),
            View::Difference(a, b) => subtract(field, a.left(alpha, w), &b.left(alpha, w)),
            View::Stacked(a, b) => {
                let top = a.left(alpha, &w[..a.rows()]);
                let bottom = b.left(alpha, &w[a.rows()..]);
                top.into_iter()
                    .zip(bottom)
                    .map(|(x, y)| field.add(x, y))
                    .collect()
            }
        }
    }

    pub(super) fn right<K: Field<Elem = E>>(
        &self,
        alpha: &Evaluation<'_, K>,
        v: &[Wide],
    ) -> Vec<Wide> {
        if !alpha.has_time_for(v.len()) {
            return vec![Wide::ZERO; self.rows()];
        }
        match self.view() {
            View::Stored(StoredMatrix::Polynomial(matrix)) => alpha.right(matrix, v),
            View::Stored(StoredMatrix::Constant(matrix)) => alpha.right_of_constant(matrix, v),
            View::Stored(StoredMatrix::Sparse(matrix)) => {
                alpha.right_of_sparse(matrix, 0..matrix.rows(), v)
            }
            View::Complement(a, sides, triangles) => {
                alpha.right_of_complement(a, sides, triangles, v)
            }
            View::Diagonal(entries) => along_diagonal(alpha, entries, v, self.rows()),
            View::Transposed(a) => a.left(alpha, v),
            View::Scalar(_) => self.left(alpha, v),
            View::Rows(a, rows) => a.right(alpha, v)[rows.clone()].to_vec(),
            View::Blocks(blocks) => by_blocks(blocks, v, Self::cols, &|block, part| {
                block.right(alpha, part)
            }),
            View::Product(a, b) => a.right(alpha, &b.right(alpha, v)),
            View::Difference(a, b) => {
                subtract(&**alpha.field, a.right(alpha, v), &b.right(alpha, v))
            }
            View::Stacked(a, b) => [a.right(alpha, v), b.right(alpha, v)].concat(),
        }
    }
}

/// Each block's image of its own part of the vector, which has `len` entries.
fn by_blocks<T>(
    blocks: &[T],
    mut vector: &[Wide],
    len: fn(&T) -> usize,
    image: Image<'_, T>,
) -> Vec<Wide> {
    blocks
        .iter()
        .flat_map(|block| image(block, vector.split_off(..len(block)).unwrap_or_default()))
        .collect()
}

type Image<'a, T> = &'a dyn Fn(&T, &[Wide]) -> Vec<Wide>;

fn along_diagonal<K: Field>(
    alpha: &Evaluation<'_, K>,
    entries: &[Poly<K::Elem>],
    vector: &[Wide],
    len: usize,
) -> Vec<Wide> {
    let products = entries
        .iter()
        .zip(vector)
        .map(|(entry, &x)| alpha.field.mul(alpha.of(entry), x));
    products
        .chain(std::iter::repeat(Wide::ZERO))
        .take(len)
        .collect()
}
