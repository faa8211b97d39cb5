//! Matrices as the verifier sees them: something that multiplies a vector at a point.

mod bits;
mod constant;
mod evaluation;
mod operand;
mod point;
mod sparse;

pub(crate) use evaluation::Evaluation;
pub use operand::{Operand, View};
pub use point::Point;

use crate::deadline::Deadline;
use crate::field::{ChallengeField, Coefficient, Field, Wide};
use crate::matrix::StoredMatrix;

/// The sizes that error bounds are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub cols: usize,
    /// d: at least 1, and at least the degree of every entry.
    pub degree: u64,
    /// At least the degree of every minor.
    pub minor_cap: u64,
}

impl Shape {
    /// The shape of a matrix about which only the degree is known.
    pub fn new(rows: usize, cols: usize, degree: u64) -> Self {
        Self {
            rows,
            cols,
            degree: degree.max(1),
            minor_cap: u64::MAX,
        }
    }

    /// The shape of a stored matrix.
    pub fn of<E: Coefficient>(matrix: &StoredMatrix<E>) -> Self {
        match matrix {
            StoredMatrix::Polynomial(matrix) => {
                Self::with_lengths(&matrix.row_lengths(), &matrix.column_lengths())
            }
            StoredMatrix::Constant(matrix) => Self::constant(matrix.rows(), matrix.cols()),
            StoredMatrix::Sparse(matrix) if matrix.is_constant() => {
                Self::constant(matrix.rows(), matrix.cols())
            }
            StoredMatrix::Sparse(matrix) => {
                let mut by_row = vec![0; matrix.rows()];
                let mut by_column = vec![0; matrix.cols()];
                for (i, j, place) in matrix.positions() {
                    by_row[i] = matrix.value_len(place).max(by_row[i]);
                    by_column[j] = matrix.value_len(place).max(by_column[j]);
                }
                Self::with_lengths(&by_row, &by_column)
            }
        }
    }

    /// The shape of a constant matrix.
    pub fn constant(rows: usize, cols: usize) -> Self {
        Self {
            minor_cap: 0,
            ..Self::new(rows, cols, 0)
        }
    }

    /// The shape of a matrix whose longest entries have these lengths, in each row and each column.
    pub fn with_lengths(by_row: &[usize], by_column: &[usize]) -> Self {
        let degree = |len: &usize| len.saturating_sub(1) as u64;
        let total = |lengths: &[usize]| lengths.iter().map(degree).sum::<u64>();
        let shape = Self::new(
            by_row.len(),
            by_column.len(),
            by_row.iter().map(degree).max().unwrap_or(0),
        );
        Self {
            minor_cap: total(by_row).min(total(by_column)),
            ..shape
        }
    }

    /// The largest rank that the shape allows.
    pub fn max_rank(&self) -> usize {
        self.rows.min(self.cols)
    }

    /// A bound on the degree of a minor of this order. It is the paper's `order * d`, or less when
    /// the degrees are uneven, as in a Hermite form.
    pub fn minor_degree(&self, order: usize) -> u64 {
        (order as u64)
            .saturating_mul(self.degree)
            .min(self.minor_cap)
    }

    /// A bound on the degree of every minor.
    pub fn max_minor_degree(&self) -> u64 {
        self.minor_degree(self.max_rank())
    }
}

/// A polynomial matrix M that need not be stored. Points and vectors lie in the challenge field.
pub trait BlackBox {
    /// Its sizes.
    fn shape(&self) -> Shape;
    /// The row `w * M(alpha)`.
    fn left(&self, alpha: Wide, w: &[Wide]) -> Vec<Wide>;
    /// The column `M(alpha) * v`.
    fn right(&self, alpha: Wide, v: &[Wide]) -> Vec<Wide>;
}

/// An operand over K, as a black box over L. No protocol needs to know more of K.
pub struct Lifted<'a, K: Field> {
    /// The matrix.
    pub operand: &'a Operand<K::Elem>,
    /// L.
    pub field: &'a ChallengeField<K>,
    /// When to stop computing.
    pub deadline: &'a Deadline<'a>,
}

impl<K: Field> Lifted<'_, K> {
    fn at(&self, alpha: Wide) -> Evaluation<'_, K> {
        Evaluation::new(self.field, alpha, self.shape().degree, self.deadline)
    }
}

impl<K: Field> BlackBox for Lifted<'_, K> {
    fn shape(&self) -> Shape {
        self.operand.sizes()
    }

    fn left(&self, alpha: Wide, w: &[Wide]) -> Vec<Wide> {
        self.operand.left(&self.at(alpha), w)
    }

    fn right(&self, alpha: Wide, v: &[Wide]) -> Vec<Wide> {
        self.operand.right(&self.at(alpha), v)
    }
}

/// A polynomial row vector that need not be stored.
pub struct RowVector<'a> {
    /// At least the degree of every entry.
    pub degree: u64,
    /// Its value at a point.
    pub at: &'a dyn Fn(Wide) -> Vec<Wide>,
}

/// Some polynomials, over K or over L.
pub struct Polynomials<'a> {
    /// The exact degree of each.
    pub degrees: Vec<Option<usize>>,
    /// Their values at a point.
    pub at: &'a dyn Fn(Wide) -> Vec<Wide>,
}

/// Some rows and columns of a black box.
pub struct Submatrix<'a> {
    /// The whole matrix.
    pub of: &'a dyn BlackBox,
    /// The rows kept.
    pub rows: &'a [usize],
    /// The columns kept.
    pub cols: &'a [usize],
}

impl BlackBox for Submatrix<'_> {
    fn shape(&self) -> Shape {
        Shape {
            rows: self.rows.len(),
            cols: self.cols.len(),
            ..self.of.shape()
        }
    }

    fn left(&self, alpha: Wide, w: &[Wide]) -> Vec<Wide> {
        gather(
            &self
                .of
                .left(alpha, &scatter(w, self.rows, self.of.shape().rows)),
            self.cols,
        )
    }

    fn right(&self, alpha: Wide, v: &[Wide]) -> Vec<Wide> {
        gather(
            &self
                .of
                .right(alpha, &scatter(v, self.cols, self.of.shape().cols)),
            self.rows,
        )
    }
}

/// The vector of length `len` with `values` at `positions` and zero elsewhere.
pub fn scatter<T: Clone + Default>(values: &[T], positions: &[usize], len: usize) -> Vec<T> {
    let mut vector = vec![T::default(); len];
    for (&i, value) in positions.iter().zip(values) {
        vector[i] = value.clone();
    }
    vector
}

/// The entries of `vector` at `positions`.
pub fn gather<T: Clone>(vector: &[T], positions: &[usize]) -> Vec<T> {
    positions.iter().map(|&i| vector[i].clone()).collect()
}

/// a - b, entry by entry.
pub fn subtract<L: Field>(field: &L, mut a: Vec<L::Elem>, b: &[L::Elem]) -> Vec<L::Elem> {
    for (x, &y) in a.iter_mut().zip(b).filter(|(_, y)| !y.is_zero()) {
        *x = field.sub(*x, y);
    }
    a
}

/// a * factor, entry by entry.
pub fn scale<L: Field>(field: &L, a: &[L::Elem], factor: L::Elem) -> Vec<L::Elem> {
    a.iter().map(|&x| field.mul(x, factor)).collect()
}
