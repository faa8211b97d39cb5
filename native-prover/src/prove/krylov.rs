//! The Krylov sequence of B = A(alpha) * G on the last unit vector. A determinant's proof spends its time here.
//!
//! Over a word-size field, A(alpha) is a sum of matrices over K with weights in L, and a vector is held as its
//! coordinates, one row for each. Every step is then a few products over K.

use polycert_algebra::tuning::suits_carryless_steps;
use polycert_algebra::{RightFactor, Scalars};
use polycert_core::blackbox::scatter;
use polycert_core::field::{ChallengeField, Coefficient, Element, Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::protocol::determinant::precondition;
use rayon::prelude::*;

use super::Session;
use super::extension::generator;

/// So many vectors are unpacked at a time.
const BATCH: usize = 32;

pub struct Krylov {
    pub vectors: Vectors,
    /// The last entries of the first 2n such vectors.
    pub sequence: Vec<Wide>,
}

/// B^k times the last unit vector, for k below n. Each element or coordinate takes only the bytes that it fills.
pub struct Vectors {
    pub n: usize,
    holds_coordinates: bool,
    width: usize,
    bytes: Vec<u8>,
}

impl Vectors {
    fn push<E: Element>(&mut self, entries: &[E]) {
        match self.width {
            1 => self.bytes.extend(entries.iter().map(|entry| entry.words()[0] as u8)),
            width => entries.iter().for_each(|entry| {
                self.bytes.extend(entry.words().iter().flat_map(|word| word.to_le_bytes()).take(width));
            }),
        }
    }

    /// These vectors, as rows.
    fn rows<E: Element>(&self, first: usize, count: usize) -> Matrix<E> {
        let len = self.bytes.len() / self.n;
        let unpack = |bytes: &[u8]| {
            let mut entry = E::ZERO;
            for (word, bytes) in entry.words_mut().iter_mut().zip(bytes.chunks(8)) {
                *word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
            }
            entry
        };
        let bytes = &self.bytes[first * len..][..count * len];
        Matrix::new(count, len / self.width, bytes.chunks(self.width).map(unpack).collect())
    }

    /// The sum of the first vectors with these weights.
    pub fn combine<K: Scalars>(&self, weights: &[Wide], session: &Session<'_, '_, K>) -> Vec<Wide> {
        let batches = weights.par_chunks(BATCH).enumerate();
        if !self.holds_coordinates {
            let algebra = &*session.extended;
            let part = |(index, weights): (usize, &[Wide])| {
                algebra.constant_product(
                    &Matrix::row_vector(weights.to_vec()),
                    &self.rows(index * BATCH, weights.len()),
                )
            };
            let sum = batches.map(part).reduce_with(|a, b| add(&algebra.field, a, &b));
            return sum.map_or_else(|| vec![Wide::ZERO; self.n], Matrix::into_entries);
        }
        // Row s of a part holds coordinate s of the weights times every coordinate of the vectors.
        let (base, field, degree) = (session.base, &session.field, session.field.degree());
        let part = |(index, weights): (usize, &[Wide])| {
            let coordinates = Matrix::from_fn(degree, weights.len(), |s, k| field.coordinate(&weights[k], s));
            base.constant_product(&coordinates, &self.rows(index * BATCH, weights.len()))
        };
        let sum = batches.map(part).reduce_with(|a, b| add(&base.field, a, &b));
        let (times_generator, mut total) =
            (multiplication(field, generator(field)), Matrix::zero(degree, self.n));
        for products in sum.iter().flat_map(|sum| sum.entries().chunks(degree * self.n).rev()) {
            let shifted = base.constant_product(&times_generator, &total);
            total = add(&base.field, shifted, &Matrix::new(degree, self.n, products.to_vec()));
        }
        (0..self.n).map(|i| field.pack(total.column(i).copied())).collect()
    }
}

fn add<F: Field>(field: &F, mut a: Matrix<F::Elem>, b: &Matrix<F::Elem>) -> Matrix<F::Elem> {
    a.entries_mut().iter_mut().zip(b.entries()).for_each(|(x, &y)| *x = field.add(*x, y));
    a
}

/// A(alpha), ready to be applied.
pub enum Operator<'a, E> {
    Whole(Matrix<Wide>),
    Sum {
        /// The transposed matrices over K.
        terms: Vec<RightFactor<'a, E>>,
        /// Multiplication by the weight of each term but the first, whose weight is 1, side by side.
        weights: Matrix<E>,
    },
}

impl<'a, E: Element> Operator<'a, E> {
    pub fn new<K: Scalars<Elem = E>>(a: &PolyMatrix<E>, alpha: Wide, session: &Session<'a, '_, K>) -> Self {
        let (field, n, len) = (&session.field, a.rows(), a.degree().map_or(1, |degree| degree + 1));
        let is_binary = field.base().bits() == 1;
        if E::WORDS > 1 || is_binary && suits_carryless_steps(n, len, field.degree()) {
            return Self::Whole(session.evaluate(a, alpha));
        }
        let prepare = |term: Matrix<E>| session.base.right_factor(term.transpose(), field.degree());
        let (terms, ratio): (Vec<_>, _) = if len <= field.degree() {
            ((0..len).map(|power| prepare(a.coefficient(power))).collect(), alpha)
        } else {
            let value = session.evaluate(a, alpha);
            let coordinates =
                (0..field.degree()).map(|index| prepare(value.map(|entry| field.coordinate(entry, index))));
            (coordinates.collect(), generator(field))
        };
        let powers = std::iter::successors(Some(ratio), |&power| Some(field.mul(power, ratio)));
        let weights =
            powers.take(terms.len() - 1).map(|weight| multiplication(field, weight)).reduce(Matrix::beside);
        Self::Sum { terms, weights: weights.unwrap_or_default() }
    }

    /// G has t on its diagonal and s in its corner.
    pub fn krylov<K: Scalars<Elem = E>>(
        &self,
        n: usize,
        t: Wide,
        s: Wide,
        session: &Session<'_, '_, K>,
    ) -> Krylov {
        let (field, start) = (&session.field, scatter(&[Wide::ONE], &[n - 1], n));
        match self {
            Self::Whole(value) => {
                let apply = session.extended.linear_map(value);
                let step =
                    |v: &Matrix<Wide>| Matrix::row_vector(apply(&precondition(&**field, t, s, v.entries())));
                iterate(field.bits(), Matrix::row_vector(start), step, |v| v[(0, n - 1)])
            }
            Self::Sum { terms, weights } => {
                let (base, times_t) = (session.base, multiplication(field, t));
                let entry = |v: &Matrix<E>, i| field.pack(v.column(i).copied());
                let step = |v: &Matrix<E>| {
                    let mut w = if t.is_zero() {
                        Matrix::zero(v.rows(), n)
                    } else {
                        base.constant_product(&times_t, v)
                    };
                    let corner = field.mul(s, entry(v, 0));
                    for index in 0..field.degree() {
                        let pairs = w.row_mut(index).iter_mut().zip(&v.row(index)[1..]);
                        pairs.for_each(|(entry, &next)| *entry = base.field.sub(*entry, next));
                        w[(index, n - 1)] =
                            base.field.add(w[(index, n - 1)], field.coordinate(&corner, index));
                    }
                    let mut sum = terms[0](&w);
                    if let Some(images) = terms[1..].iter().map(|term| term(&w)).reduce(Matrix::stack) {
                        sum = add(&base.field, sum, &base.constant_product(weights, &images));
                    }
                    sum
                };
                iterate(base.field.bits(), session.coordinates(&start), step, |v| entry(v, n - 1))
            }
        }
    }
}

/// A vector is one row of elements, or a row for each coordinate. Its entries have this many bits.
fn iterate<E: Element>(
    bits: usize,
    mut vector: Matrix<E>,
    step: impl Fn(&Matrix<E>) -> Matrix<E>,
    last_entry: impl Fn(&Matrix<E>) -> Wide,
) -> Krylov {
    let (n, width) = (vector.cols(), bits.div_ceil(8));
    let bytes = Vec::with_capacity(n * vector.entries().len() * width);
    let mut vectors = Vectors { n, holds_coordinates: E::WORDS == 1, width, bytes };
    let mut sequence = vec![Wide::ONE];
    for power in 0..2 * n - 1 {
        if power < n {
            vectors.push(vector.entries());
        }
        vector = step(&vector);
        sequence.push(last_entry(&vector));
    }
    Krylov { vectors, sequence }
}

/// The matrix that multiplies a column of coordinates by `factor`.
fn multiplication<K: Field>(field: &ChallengeField<K>, factor: Wide) -> Matrix<K::Elem> {
    let images = std::iter::successors(Some(factor), |&image| Some(field.mul(image, generator(field))));
    let images: Vec<Wide> = images.take(field.degree()).collect();
    Matrix::from_fn(field.degree(), field.degree(), |i, j| field.coordinate(&images[j], i))
}
