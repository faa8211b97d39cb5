//! A sparse matrix times a vector, triangular systems, and the complement that is made of both.

use super::evaluation::Evaluation;
use super::{gather, scatter};
use crate::field::{Coefficient, Field, Wide, invert_all};
use crate::matrix::{Side, SparseMatrix, Triangle};

impl<K: Field> Evaluation<'_, K> {
    /// `w * matrix`.
    pub fn left_of_sparse(&self, matrix: &SparseMatrix<K::Elem>, w: &[Wide]) -> Vec<Wide> {
        let entries = Entries::new(self, matrix);
        let mut image = vec![Wide::ZERO; matrix.cols()];
        for (i, weight) in w.iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
            if !self.has_time_for(matrix.places(i).len()) {
                break;
            }
            for place in matrix.places(i) {
                entries.add_multiple(&mut image[matrix.column(place)], place, weight);
            }
        }
        image
    }

    /// These rows of `matrix * v`.
    pub fn right_of_sparse(
        &self,
        matrix: &SparseMatrix<K::Elem>,
        rows: impl Iterator<Item = usize>,
        v: &[Wide],
    ) -> Vec<Wide> {
        let entries = Entries::new(self, matrix);
        let dot = |i| {
            let mut sum = Wide::ZERO;
            if self.has_time_for(matrix.places(i).len()) {
                for place in matrix.places(i) {
                    entries.add_multiple(&mut sum, place, &v[matrix.column(place)]);
                }
            }
            sum
        };
        rows.map(dot).collect()
    }

    /// `w * S`. That is part of the whole matrix's image, once w has the entries at the pivots that leave
    /// the image none there.
    pub(super) fn left_of_complement(
        &self,
        matrix: &SparseMatrix<K::Elem>,
        [rows, columns]: &[Side; 2],
        triangles: &[Triangle<K::Elem>],
        w: &[Wide],
    ) -> Vec<Wide> {
        let mut whole = scatter(w, &rows.others, rows.total());
        let mut excess = gather(&self.left_of_sparse(matrix, &whole), &columns.pivots);
        for triangle in triangles.iter().rev() {
            self.divide_left(triangle, &mut excess);
        }
        self.cancel(&mut whole, rows, excess);
        gather(&self.left_of_sparse(matrix, &whole), &columns.others)
    }

    /// `S * v`, in the same way.
    pub(super) fn right_of_complement(
        &self,
        matrix: &SparseMatrix<K::Elem>,
        [rows, columns]: &[Side; 2],
        triangles: &[Triangle<K::Elem>],
        v: &[Wide],
    ) -> Vec<Wide> {
        let mut whole = scatter(v, &columns.others, columns.total());
        let mut excess = self.right_of_sparse(matrix, rows.pivots.iter().copied(), &whole);
        for triangle in triangles {
            self.divide_right(triangle, &mut excess);
        }
        self.cancel(&mut whole, columns, excess);
        self.right_of_sparse(matrix, rows.others.iter().copied(), &whole)
    }

    fn cancel(&self, whole: &mut [Wide], side: &Side, excess: Vec<Wide>) {
        for (&line, entry) in side
            .pivots
            .iter()
            .zip(excess)
            .filter(|(_, entry)| !entry.is_zero())
        {
            whole[line] = self.field.neg(entry);
        }
    }

    /// Replaces `w` by `w * triangle^-1`.
    fn divide_left(&self, triangle: &Triangle<K::Elem>, w: &mut [Wide]) {
        let matrix = triangle.matrix();
        let entries = Entries::new(self, matrix);
        let reciprocals = self.reciprocals(triangle);
        for i in triangle.order().rev() {
            if w[i].is_zero() || !self.has_time_for(matrix.places(i).len()) {
                continue;
            }
            w[i] = self.field.times(reciprocals(i), &w[i]);
            let negated = self.field.neg(w[i]);
            for place in matrix.places(i).filter(|&place| matrix.column(place) != i) {
                entries.add_multiple(&mut w[matrix.column(place)], place, &negated);
            }
        }
    }

    /// Replaces `v` by `triangle^-1 * v`.
    fn divide_right(&self, triangle: &Triangle<K::Elem>, v: &mut [Wide]) {
        let matrix = triangle.matrix();
        let entries = Entries::new(self, matrix);
        let reciprocals = self.reciprocals(triangle);
        for i in triangle.order() {
            if !self.has_time_for(matrix.places(i).len()) {
                break;
            }
            let mut known = Wide::ZERO;
            for place in matrix.places(i).filter(|&place| matrix.column(place) != i) {
                entries.add_multiple(&mut known, place, &v[matrix.column(place)]);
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
}

/// The entries of a sparse matrix at a point. Most often they are signs, which take no product.
struct Entries<'a, K: Field> {
    at: &'a Evaluation<'a, K>,
    matrix: &'a SparseMatrix<K::Elem>,
    /// Which of a few values is at each place, if there are only a few.
    choices: &'a [u8],
    one: Option<usize>,
    minus_one: Option<usize>,
}

impl<'a, K: Field> Entries<'a, K> {
    fn new(at: &'a Evaluation<'a, K>, matrix: &'a SparseMatrix<K::Elem>) -> Self {
        let (distinct, choices) = matrix.few_values().unwrap_or_default();
        let choice_of = |value| distinct.iter().position(|&known| known == value);
        Self {
            at,
            matrix,
            choices,
            one: choice_of(K::Elem::ONE),
            minus_one: choice_of(at.field.minus_one()),
        }
    }

    /// Adds `x` times the entry at a place to `sum`.
    #[inline]
    fn add_multiple(&self, sum: &mut Wide, place: usize, x: &Wide) {
        if x.is_zero() {
            return;
        }
        let field = self.at.field;
        *sum = match self.choices.get(place).map(|&choice| usize::from(choice)) {
            choice @ Some(_) if choice == self.one => field.add(*sum, *x),
            choice @ Some(_) if choice == self.minus_one => field.sub(*sum, *x),
            _ if self.matrix.is_constant() => {
                field.add(*sum, field.times(self.matrix.constant(place), x))
            }
            _ => field.add(*sum, field.mul(self.at.of(&self.matrix.value(place)), *x)),
        };
    }
}
