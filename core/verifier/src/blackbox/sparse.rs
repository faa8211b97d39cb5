//! A sparse matrix times a vector, and triangular systems.

use super::evaluation::Evaluation;
use crate::field::{Coefficient, Field, Wide, invert_all};
use crate::matrix::{SparseMatrix, Triangle};

impl<K: Field> Evaluation<'_, K> {
    /// `w * matrix`.
    pub fn left_of_sparse(&self, matrix: &SparseMatrix<K::Elem>, w: &[Wide]) -> Vec<Wide> {
        let mut image = vec![Wide::ZERO; matrix.cols()];
        for (i, weight) in w.iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
            if !self.has_time_for(matrix.places(i).len()) {
                break;
            }
            for place in matrix.places(i) {
                self.add_multiple(&mut image[matrix.column(place)], matrix, place, weight);
            }
        }
        image
    }

    /// `matrix * v`.
    pub fn right_of_sparse(&self, matrix: &SparseMatrix<K::Elem>, v: &[Wide]) -> Vec<Wide> {
        let mut image = vec![Wide::ZERO; matrix.rows()];
        for (i, sum) in image.iter_mut().enumerate() {
            if !self.has_time_for(matrix.places(i).len()) {
                break;
            }
            for place in matrix.places(i) {
                self.add_multiple(sum, matrix, place, &v[matrix.column(place)]);
            }
        }
        image
    }

    /// Replaces `w` by `w * triangle^-1`.
    pub(super) fn divide_left(&self, triangle: &Triangle<K::Elem>, w: &mut [Wide]) {
        let matrix = triangle.matrix();
        let reciprocals = self.reciprocals(triangle);
        for i in triangle.order().rev() {
            if !self.has_time_for(matrix.places(i).len()) {
                break;
            }
            w[i] = self.field.times(reciprocals(i), &w[i]);
            let negated = self.field.neg(w[i]);
            for place in matrix.places(i).filter(|&place| matrix.column(place) != i) {
                self.add_multiple(&mut w[matrix.column(place)], matrix, place, &negated);
            }
        }
    }

    /// Replaces `v` by `triangle^-1 * v`.
    pub(super) fn divide_right(&self, triangle: &Triangle<K::Elem>, v: &mut [Wide]) {
        let matrix = triangle.matrix();
        let reciprocals = self.reciprocals(triangle);
        for i in triangle.order() {
            if !self.has_time_for(matrix.places(i).len()) {
                break;
            }
            let mut known = Wide::ZERO;
            for place in matrix.places(i).filter(|&place| matrix.column(place) != i) {
                self.add_multiple(&mut known, matrix, place, &v[matrix.column(place)]);
            }
            v[i] = self
                .field
                .times(reciprocals(i), &self.field.sub(v[i], known));
        }
    }

    /// Of each entry of the diagonal. A sign is its own.
    fn reciprocals<'t>(
        &self,
        triangle: &'t Triangle<K::Elem>,
    ) -> impl Fn(usize) -> K::Elem + use<'t, K> {
        let signs = [K::Elem::ONE, self.field.minus_one()];
        let diagonal = || (0..triangle.size()).map(|i| triangle.diagonal(i));
        let inverses = match diagonal().all(|entry| signs.contains(&entry)) {
            true => None,
            false => invert_all(self.field.base(), diagonal().collect()),
        };
        move |i| {
            inverses
                .as_ref()
                .map_or_else(|| triangle.diagonal(i), |inverses| inverses[i])
        }
    }

    /// Adds `x` times the entry at a place to `sum`.
    #[inline]
    fn add_multiple(&self, sum: &mut Wide, matrix: &SparseMatrix<K::Elem>, place: usize, x: &Wide) {
        if x.is_zero() {
            return;
        }
        let field = self.field;
        *sum = match matrix.is_constant().then(|| matrix.constant(place)) {
            Some(one) if one == K::Elem::ONE => field.add(*sum, *x),
            Some(minus_one) if minus_one == field.minus_one() => field.sub(*sum, *x),
            Some(factor) => field.add(*sum, field.times(factor, x)),
            None => field.add(*sum, field.mul(self.of(&matrix.value(place)), *x)),
        };
    }
}
