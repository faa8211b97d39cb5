//! The Krylov sequence of B = A(alpha) * G on the last unit vector. A determinant's proof spends
//! its time here.
//!
//! Modulo a word-size prime, A(alpha) is a sum of matrices over K with weights in L, and a vector is
//! held as its coordinates, one row for each. Every step is then a few products over K.

use polycert_algebra::constant::{RightFactor, packed};
use polycert_algebra::{Algebra, Scalars, Ternary, constant, tabulate};
use polycert_core::blackbox::scatter;
use polycert_core::field::{ChallengeField, Coefficient, Element, Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix, Table};
use polycert_core::protocol::determinant::precondition;

use super::Session;
use super::extension::{generator, multiplication};
use super::ternary::{TernarySum, TernaryVectors};
use super::vectors::Vectors;
use crate::tuning::{TERNARY_DIMENSION, suits_carryless_steps};

pub struct Krylov {
    /// B^k times the last unit vector, for k below n.
    pub vectors: Stored,
    /// The last entries of the first 2n such vectors.
    pub sequence: Vec<Wide>,
}

pub enum Stored {
    Bytes(Vectors),
    Ternary(TernaryVectors),
    /// Packed rows over K.
    OverBase(Table),
    /// Packed rows over L.
    OverExtension(Table),
}

impl Stored {
    /// The sum of the first vectors with these weights.
    pub fn combine<K: Scalars>(&self, weights: &[Wide], session: &Session<'_, '_, K>) -> Vec<Wide> {
        match self {
            Self::Bytes(vectors) => vectors.combine(weights, session),
            Self::Ternary(vectors) => vectors.combine(weights, session),
            Self::OverBase(rows) => session.weigh_rows(weights, rows),
            Self::OverExtension(rows) => {
                let weights = packed::from_fn(&*session.field, 1, weights.len(), |_, k| weights[k]);
                let sum = packed::product(&session.extended, &weights, rows);
                (0..sum.cols()).map(|j| sum.get(0, j)).collect()
            }
        }
    }
}

/// A(alpha), ready to be applied.
pub enum Operator<'a, E> {
    Whole(Matrix<Wide>),
    Sum(Sum<'a, E>),
    Ternary(TernarySum),
}

/// A sum of matrices over K with weights in L.
pub struct Sum<'a, E> {
    /// The transposed matrices, of which the first has weight 1.
    terms: Vec<RightFactor<'a, E>>,
    /// Multiplication by minus the weight of each later term, side by side.
    weights: Matrix<E>,
    /// Multiplication by the weight of the identity, if that was the last term.
    identity_weight: Option<Matrix<E>>,
}

impl<'a, E: Element> Sum<'a, E> {
    fn new<K: Scalars<Elem = E>>(
        terms: impl ExactSizeIterator<Item = Matrix<E>>,
        ends_in_identity: bool,
        ratio: Wide,
        session: &Session<'a, '_, K>,
    ) -> Self {
        let base = session.base;
        let field = &session.field;
        let count = terms.len();
        let powers = session.powers(ratio, count + usize::from(ends_in_identity));
        let weights = powers[1..count]
            .iter()
            .map(|&weight| multiplication(field, field.neg(weight)));
        Self {
            terms: terms
                .map(|term| constant::right_factor(base, term.transpose(), field.degree()))
                .collect(),
            weights: weights.reduce(Matrix::beside).unwrap_or_default(),
            identity_weight: powers
                .get(count)
                .map(|&weight| multiplication(field, weight)),
        }
    }

    /// Minus the image of the vector with these coordinates.
    fn negated_image<K: Scalars<Elem = E>>(&self, base: &Algebra<K>, v: &Matrix<E>) -> Matrix<E> {
        let image = |index: usize| {
            let mut image = Matrix::zero(v.rows(), v.cols());
            self.terms[index](&mut image, v);
            image
        };
        let mut images = tabulate(
            self.terms.len(),
            self.terms.len() * v.entries().len() * v.cols() / 16,
            image,
        );
        let mut sum = images.remove(0);
        if let Some(later) = images.into_iter().reduce(Matrix::stack) {
            constant::subtract_product(base, &mut sum, &self.weights, &later);
        }
        if let Some(weight) = &self.identity_weight {
            constant::subtract_product(base, &mut sum, weight, v);
        }
        sum
    }
}

impl<'a, E: Element> Operator<'a, E> {
    pub fn new<K: Scalars<Elem = E>>(
        a: &PolyMatrix<E>,
        alpha: Wide,
        session: &Session<'a, '_, K>,
    ) -> Self {
        let field = &session.field;
        let n = a.rows();
        let len = a.degree().map_or(1, |degree| degree + 1);
        let is_binary = field.base().bits() == 1;
        if !field.base().is_word_prime()
            || is_binary && suits_carryless_steps(n, len, field.degree())
        {
            return Self::Whole(session.evaluate(a, alpha));
        }
        if len <= field.degree() {
            return Self::sum(len, |power| a.coefficient(power), alpha, session);
        }
        Self::of_value(session.evaluate(a, alpha), session)
    }

    /// A matrix over L.
    pub fn of_value<K: Scalars<Elem = E>>(
        value: Matrix<Wide>,
        session: &Session<'a, '_, K>,
    ) -> Self {
        let field = &session.field;
        if !field.base().is_word_prime() {
            return Self::Whole(value);
        }
        let coordinate = |index| value.map(|entry| field.coordinate(entry, index));
        Self::sum(field.degree(), coordinate, generator(field), session)
    }

    /// Term k has weight ratio^k.
    fn sum<K: Scalars<Elem = E>>(
        count: usize,
        term: impl Fn(usize) -> Matrix<E>,
        ratio: Wide,
        session: &Session<'a, '_, K>,
    ) -> Self {
        let last = term(count - 1);
        let is_unit = |(index, entry): (usize, &E)| {
            *entry
                == if index % (last.cols() + 1) == 0 {
                    E::ONE
                } else {
                    E::ZERO
                }
        };
        let ends_in_identity = count > 1 && last.entries().iter().enumerate().all(is_unit);
        let terms = (0..count - usize::from(ends_in_identity)).map(term);
        if session.base.field.order() == 3u8.into() && last.rows() >= TERNARY_DIMENSION {
            return Self::Ternary(TernarySum::new(
                terms,
                ends_in_identity,
                ratio,
                &session.field,
            ));
        }
        Self::Sum(Sum::new(terms, ends_in_identity, ratio, session))
    }

    /// G has t on its diagonal and s in its corner.
    pub fn krylov<K: Scalars<Elem = E>>(
        &self,
        n: usize,
        t: Wide,
        s: Wide,
        session: &Session<'_, '_, K>,
    ) -> Krylov {
        let field = &session.field;
        let start = scatter(&[Wide::ONE], &[n - 1], n);
        match self {
            Self::Whole(value) => {
                let apply = constant::linear_map(&session.extended, value);
                let step = |v: &Matrix<Wide>| {
                    Matrix::row_vector(apply(&precondition(&**field, t, s, v.entries())))
                };
                iterate_in_bytes(field.bits(), Matrix::row_vector(start), step, |v| {
                    v[(0, n - 1)]
                })
            }
            Self::Sum(sum) => {
                let base = session.base;
                let times_t = multiplication(field, t);
                let step = |v: &Matrix<E>| {
                    let mut negated = shifted(field, v, s);
                    if !t.is_zero() {
                        constant::subtract_product(base, &mut negated, &times_t, v);
                    }
                    sum.negated_image(base, &negated)
                };
                let last_entry = |v: &Matrix<E>| field.pack(v.column(n - 1).copied());
                iterate_in_bytes(
                    base.field.bits(),
                    session.coordinates(&start),
                    step,
                    last_entry,
                )
            }
            Self::Ternary(sum) => {
                let start = Ternary::new(&session.coordinates(&start));
                let mut vectors = TernaryVectors::new(n, field.degree());
                let step = sum.step(n, [t, s], session);
                let sequence = iterate(
                    n,
                    start,
                    step,
                    |v| vectors.push(v),
                    |v| field.pack(v.column(n - 1)),
                );
                Krylov {
                    vectors: Stored::Ternary(vectors),
                    sequence,
                }
            }
        }
    }
}

/// The coordinates of -G * v where G has no diagonal: v moves up, and its first entry wraps around.
fn shifted<K: Field>(field: &ChallengeField<K>, v: &Matrix<K::Elem>, s: Wide) -> Matrix<K::Elem> {
    let first_entry = field.pack(v.column(0).copied());
    let corner = field.neg(field.mul(s, first_entry));
    let mut coordinates = Vec::with_capacity(v.entries().len());
    for index in 0..v.rows() {
        coordinates.extend_from_slice(&v.row(index)[1..]);
        coordinates.push(field.coordinate(&corner, index));
    }
    Matrix::new(v.rows(), v.cols(), coordinates)
}

/// A vector is one row of elements, or a row for each coordinate. Its entries have this many bits.
fn iterate_in_bytes<E: Element>(
    bits: usize,
    start: Matrix<E>,
    step: impl Fn(&Matrix<E>) -> Matrix<E>,
    last_entry: impl Fn(&Matrix<E>) -> Wide,
) -> Krylov {
    let mut vectors = Vectors::like(&start, bits);
    let sequence = iterate(
        start.cols(),
        start,
        step,
        |v| vectors.push(v.entries()),
        last_entry,
    );
    Krylov {
        vectors: Stored::Bytes(vectors),
        sequence,
    }
}

/// Keeps the first n vectors, and gives the last entries of 2n.
fn iterate<V>(
    n: usize,
    mut vector: V,
    step: impl Fn(&V) -> V,
    mut keep: impl FnMut(&V),
    last_entry: impl Fn(&V) -> Wide,
) -> Vec<Wide> {
    let mut sequence = vec![Wide::ONE];
    for power in 0..2 * n - 1 {
        if power < n {
            keep(&vector);
        }
        vector = step(&vector);
        sequence.push(last_entry(&vector));
    }
    sequence
}
