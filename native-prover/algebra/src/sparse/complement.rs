//! S = A22 - A21 * A11^-1 * A12, applied to many vectors at a time.
//!
//! A vector is *completed* by the entries at the pivots with which A takes it to zero at the pivots.
//! The rest of that image is its image under S.

use std::sync::Arc;

use polycert_verifier::field::{Coefficient, PrimeField, Rational};
use polycert_verifier::matrix::{Matrix, Side, SparseMatrix, Triangle};
use polycert_verifier::rational::Reduction;

use super::{Exact, Ring};
use crate::coefficient::Algebra;
use crate::runtime::tuning::strip_width;
use crate::runtime::{Context, tabulate};

/// A triangular matrix, and the inverses of its diagonal.
type Invertible<E> = (Triangle<E>, Vec<E>);

/// What some pivots leave of a matrix, or its transpose.
pub struct Complement<'a, R: Ring> {
    ring: &'a R,
    context: &'a Context,
    matrix: Arc<SparseMatrix<R::Elem>>,
    sides: Arc<[Side; 2]>,
    /// They multiply to A11.
    triangles: Arc<Vec<Invertible<R::Elem>>>,
    is_transposed: bool,
}

impl<'a, R: Ring> Complement<'a, R> {
    /// The triangles multiply to the block of the pivots.
    pub fn new(
        ring: &'a R,
        context: &'a Context,
        matrix: Arc<SparseMatrix<R::Elem>>,
        sides: Arc<[Side; 2]>,
        triangles: &[Triangle<R::Elem>],
    ) -> Self {
        let with_reciprocals = |triangle: &Triangle<R::Elem>| {
            (
                triangle.clone(),
                (0..triangle.size())
                    .map(|i| ring.reciprocal(&triangle.diagonal(i)))
                    .collect(),
            )
        };
        Self {
            ring,
            context,
            matrix,
            sides,
            triangles: Arc::new(triangles.iter().map(with_reciprocals).collect()),
            is_transposed: false,
        }
    }

    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        Self {
            matrix: self.matrix.clone(),
            sides: self.sides.clone(),
            triangles: self.triangles.clone(),
            is_transposed: !self.is_transposed,
            ..*self
        }
    }

    fn row_side(&self) -> &Side {
        &self.sides[usize::from(self.is_transposed)]
    }

    fn column_side(&self) -> &Side {
        &self.sides[usize::from(!self.is_transposed)]
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.column_side().others.len()
    }

    /// That of the whole matrix.
    pub fn whole_cols(&self) -> usize {
        self.column_side().total()
    }

    /// What `keep` makes of each of these rows.
    pub fn map_rows<T: Send>(
        &self,
        rows: &[usize],
        keep: impl Fn(Vec<R::Elem>) -> T + Sync,
    ) -> Vec<T> {
        let unit = |i: usize, j: usize| {
            if i == rows[j] {
                R::Elem::ONE
            } else {
                R::Elem::ZERO
            }
        };
        self.transposed()
            .map_images(rows.len(), unit, |_, row| keep(row))
    }

    /// What `keep` makes of the image of each of so many columns, whose entries are `entry(i, j)`.
    pub fn map_images<T: Send>(
        &self,
        count: usize,
        entry: impl Fn(usize, usize) -> R::Elem + Sync,
        keep: impl Fn(usize, Vec<R::Elem>) -> T + Sync,
    ) -> Vec<T> {
        self.in_strips(
            count,
            &entry,
            &|whole| self.multiply(&whole, &self.row_side().others),
            &keep,
        )
    }

    /// The same for the completed columns.
    pub fn map_completed<T: Send>(
        &self,
        count: usize,
        entry: impl Fn(usize, usize) -> R::Elem + Sync,
        keep: impl Fn(usize, Vec<R::Elem>) -> T + Sync,
    ) -> Vec<T> {
        self.in_strips(count, &entry, &|whole| whole, &keep)
    }

    /// Completes a few columns at a time, so that they take little memory.
    fn in_strips<T: Send>(
        &self,
        count: usize,
        entry: &(dyn Fn(usize, usize) -> R::Elem + Sync),
        finish: &(dyn Fn(Matrix<R::Elem>) -> Matrix<R::Elem> + Sync),
        keep: &(dyn Fn(usize, Vec<R::Elem>) -> T + Sync),
    ) -> Vec<T> {
        let width = strip_width((self.matrix.rows() + self.matrix.cols()) * R::Elem::WORDS);
        let strip = |index: usize| {
            self.context.checkpoint();
            let columns = index * width..count.min((index + 1) * width);
            let mut whole = Matrix::zero(self.whole_cols(), columns.len());
            for (i, &line) in self.column_side().others.iter().enumerate() {
                for (slot, j) in whole.row_mut(line).iter_mut().zip(columns.clone()) {
                    *slot = entry(i, j);
                }
            }
            self.complete(&mut whole);
            let finished = finish(whole);
            Vec::from_iter(
                columns
                    .enumerate()
                    .map(|(place, j)| keep(j, finished.column(place).cloned().collect())),
            )
        };
        tabulate(
            count.div_ceil(width),
            count * self.matrix.count() * R::Elem::WORDS,
            strip,
        )
        .into_iter()
        .flatten()
        .collect()
    }

    fn complete(&self, whole: &mut Matrix<R::Elem>) {
        let mut excess = self.multiply(whole, &self.row_side().pivots);
        let mut triangles = Vec::from_iter(self.triangles.iter());
        if self.is_transposed {
            triangles.reverse();
        }
        for (triangle, reciprocals) in triangles {
            self.divide(&mut excess, triangle, reciprocals);
        }
        let minus_one = self.ring.negated(&R::Elem::ONE);
        for (i, &line) in self.column_side().pivots.iter().enumerate() {
            self.ring
                .add_multiple(whole.row_mut(line), &minus_one, excess.row(i));
        }
    }

    /// These rows of the whole matrix, times some columns.
    fn multiply(&self, columns: &Matrix<R::Elem>, rows: &[usize]) -> Matrix<R::Elem> {
        let matrix = &self.matrix;
        let mut image = Matrix::zero(rows.len(), columns.cols());
        if !self.is_transposed {
            for (i, &row) in rows.iter().enumerate() {
                for place in matrix.places(row) {
                    self.ring.add_multiple(
                        image.row_mut(i),
                        &matrix.constant(place),
                        columns.row(matrix.column(place)),
                    );
                }
            }
            return image;
        }
        let mut targets = vec![None; matrix.cols()];
        for (i, &row) in rows.iter().enumerate() {
            targets[row] = Some(i as u32);
        }
        for line in (0..matrix.rows()).filter(|&line| !is_zero(columns.row(line))) {
            for place in matrix.places(line) {
                if let Some(i) = targets[matrix.column(place)] {
                    self.ring.add_multiple(
                        image.row_mut(i as usize),
                        &matrix.constant(place),
                        columns.row(line),
                    );
                }
            }
        }
        image
    }

    /// Multiplies some columns by the inverse of a triangle, or of its transpose.
    fn divide(
        &self,
        columns: &mut Matrix<R::Elem>,
        triangle: &Triangle<R::Elem>,
        reciprocals: &[R::Elem],
    ) {
        let ring = self.ring;
        let matrix = triangle.matrix();
        let others = |i: usize| {
            matrix
                .places(i)
                .filter(move |&place| matrix.column(place) != i)
                .map(|place| (matrix.column(place), ring.negated(&matrix.constant(place))))
        };
        let mut line = vec![R::Elem::ZERO; columns.cols()];
        if self.is_transposed {
            for i in triangle.order().rev() {
                if is_zero(columns.row(i)) {
                    continue;
                }
                line.fill(R::Elem::ZERO);
                ring.add_multiple(&mut line, &reciprocals[i], columns.row(i));
                for (j, factor) in others(i) {
                    ring.add_multiple(columns.row_mut(j), &factor, &line);
                }
                columns.row_mut(i).swap_with_slice(&mut line);
            }
            return;
        }
        for i in triangle.order() {
            line.fill(R::Elem::ZERO);
            columns.row_mut(i).swap_with_slice(&mut line);
            for (j, factor) in others(i) {
                ring.add_multiple(&mut line, &factor, columns.row(j));
            }
            ring.add_multiple(columns.row_mut(i), &reciprocals[i], &line);
        }
    }
}

impl Complement<'_, Exact> {
    /// Its image modulo a prime.
    pub fn image<'b>(
        &self,
        algebra: &'b Algebra<PrimeField>,
        reduction: &mut Reduction<'_, PrimeField>,
    ) -> Complement<'b, Algebra<PrimeField>> {
        let triangles: Vec<Triangle<Rational>> = self
            .triangles
            .iter()
            .map(|(triangle, _)| triangle.clone())
            .collect();
        let matrix = reduction
            .sparse(&self.matrix)
            .expect("there is no denominator");
        let triangles = reduction
            .triangles(&triangles)
            .expect("the pivots are signs");
        Complement {
            is_transposed: self.is_transposed,
            ..Complement::new(
                algebra,
                &algebra.context,
                matrix.into(),
                self.sides.clone(),
                &triangles,
            )
        }
    }
}

fn is_zero<E: Coefficient>(entries: &[E]) -> bool {
    entries.iter().all(E::is_zero)
}
