//! Pivots that cut a matrix into four blocks, and the triangular factors of the first.

use std::sync::Arc;

use super::{SparseMatrix, complement};
use crate::field::Coefficient;

/// Some rows, or some columns.
#[derive(Debug)]
pub struct Side {
    /// Those of the pivots, in their order.
    pub pivots: Vec<usize>,
    /// The others, rising.
    pub others: Vec<usize>,
}

impl Side {
    /// Unless the pivots, which are below `len`, repeat a line.
    pub fn new(pivots: Vec<usize>, len: usize) -> Option<Self> {
        let others = complement(&pivots, len);
        (pivots.len() + others.len() == len).then_some(Self { pivots, others })
    }

    /// The number of lines.
    pub fn total(&self) -> usize {
        self.pivots.len() + self.others.len()
    }
}

/// A constant triangular matrix with no zero on its diagonal.
#[derive(Clone, Debug)]
pub struct Triangle<E> {
    matrix: Arc<SparseMatrix<E>>,
    is_lower: bool,
}

impl<E: Coefficient> Triangle<E> {
    /// The square matrix as a lower or an upper one, if it is that.
    pub fn new(matrix: Arc<SparseMatrix<E>>, is_lower: bool) -> Option<Self> {
        let ends_on_diagonal = |i| {
            let mut places = matrix.places(i);
            let end = if is_lower {
                places.next_back()
            } else {
                places.next()
            };
            end.is_some_and(|place| matrix.column(place) == i)
        };
        let is_triangular = matrix.is_constant() && (0..matrix.rows()).all(ends_on_diagonal);
        is_triangular.then_some(Self { matrix, is_lower })
    }

    /// Its entries.
    pub fn matrix(&self) -> &SparseMatrix<E> {
        &self.matrix
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.matrix.rows()
    }

    /// Entry (i, i).
    pub fn diagonal(&self, i: usize) -> E {
        let places = self.matrix.places(i);
        self.matrix.constant(if self.is_lower {
            places.end - 1
        } else {
            places.start
        })
    }

    /// The rows, so that each has entries only in the columns of those up to it.
    pub fn order(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.size()).map(|i| {
            if self.is_lower {
                i
            } else {
                self.size() - 1 - i
            }
        })
    }

    /// Whether it is a lower one.
    pub(crate) fn is_lower(&self) -> bool {
        self.is_lower
    }
}
