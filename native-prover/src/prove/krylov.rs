//! The Krylov sequence of B = A(alpha) * G on the last unit vector. A determinant's proof spends its time here.
//!
//! Over a word-size field, A(alpha) is a sum of matrices over K with weights in L, and a vector is held as its
//! coordinates, one row for each. Every step is then a few products over K.

use polycert_algebra::{RightFactor, Scalars};
use polycert_core::blackbox::scatter;
use polycert_core::field::{ChallengeField, Element, Field, Wide};
use polycert_core::matrix::{Matrix, PolyMatrix};
use polycert_core::protocol::determinant::precondition;

use super::Session;

/// A carry-less product over L costs about as much as this many products of coordinates.
const BINARY_PRODUCT: usize = 256;

pub struct Krylov {
    pub vectors: Vectors,
    /// The last entries of the first 2n such vectors.
    pub sequence: Vec<Wide>,
}

/// B^k times the last unit vector, for k below n. Each element takes only the words that it fills.
pub struct Vectors {
    pub n: usize,
    width: usize,
    words: Vec<u64>,
}

impl Vectors {
    /// Entry i of vector k.
    pub fn entry(&self, i: usize, k: usize) -> Wide {
        let mut entry = Wide::ZERO;
        let words = &self.words[(k * self.n + i) * self.width..][..self.width];
        entry.0.iter_mut().zip(words).for_each(|(slot, &word)| *slot = word);
        entry
    }
}

/// A(alpha), ready to be applied.
pub enum Operator<'a, E> {
    Whole(Matrix<Wide>),
    Sum {
        /// The transposed matrices over K.
        terms: Vec<RightFactor<'a, E>>,
        /// Multiplication by each term's weight, side by side.
        weights: Matrix<E>,
    },
}

impl<'a, E: Element> Operator<'a, E> {
    pub fn new<K: Scalars<Elem = E>>(a: &PolyMatrix<E>, alpha: Wide, session: &Session<'a, '_, K>) -> Self {
        let (field, n, len) = (&session.field, a.rows(), a.degree().map_or(1, |degree| degree + 1));
        let is_binary = field.base().bits() == 1;
        if E::WORDS > 1
            || is_binary
                && len.min(field.degree()) * field.degree() * (n + field.degree()) > BINARY_PRODUCT * n
        {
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
        let powers = std::iter::successors(Some(Wide::ONE), |&power| Some(field.mul(power, ratio)));
        let weights =
            powers.take(terms.len()).map(|weight| multiplication(field, weight)).reduce(Matrix::beside);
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
                iterate(n, field.bits(), start, |v| apply(&precondition(&**field, t, s, v)), |v, i| v[i])
            }
            Self::Sum { terms, weights } => {
                let (base, times_t) = (session.base, multiplication(field, t));
                let entry = |v: &Matrix<E>, i| field.pack(v.column(i).copied());
                let step = |v: &Matrix<E>| {
                    let (mut w, corner) = (base.constant_product(&times_t, v), field.mul(s, entry(v, 0)));
                    for index in 0..field.degree() {
                        let pairs = w.row_mut(index).iter_mut().zip(&v.row(index)[1..]);
                        pairs.for_each(|(entry, &next)| *entry = base.field.sub(*entry, next));
                        w[(index, n - 1)] =
                            base.field.add(w[(index, n - 1)], field.coordinate(&corner, index));
                    }
                    let images = terms.iter().map(|term| term(&w)).reduce(Matrix::stack);
                    base.constant_product(weights, &images.unwrap_or_default())
                };
                iterate(n, field.bits(), session.coordinates(&start), step, entry)
            }
        }
    }
}

fn iterate<V>(
    n: usize,
    bits: usize,
    mut vector: V,
    step: impl Fn(&V) -> V,
    entry: impl Fn(&V, usize) -> Wide,
) -> Krylov {
    let width = bits.div_ceil(64);
    let (mut words, mut sequence) = (Vec::with_capacity(n * n * width), vec![Wide::ONE]);
    for power in 0..2 * n - 1 {
        if power < n {
            (0..n).for_each(|i| words.extend(entry(&vector, i).0.into_iter().take(width)));
        }
        vector = step(&vector);
        sequence.push(entry(&vector, n - 1));
    }
    Krylov { vectors: Vectors { n, width, words }, sequence }
}

/// The element whose powers the coordinates refer to.
fn generator<K: Field>(field: &ChallengeField<K>) -> Wide {
    field.pack([K::Elem::ZERO, K::Elem::ONE].into_iter().take(field.degree()))
}

/// The matrix that multiplies a column of coordinates by `factor`.
fn multiplication<K: Field>(field: &ChallengeField<K>, factor: Wide) -> Matrix<K::Elem> {
    let images = std::iter::successors(Some(factor), |&image| Some(field.mul(image, generator(field))));
    let images: Vec<Wide> = images.take(field.degree()).collect();
    Matrix::from_fn(field.degree(), field.degree(), |i, j| field.coordinate(&images[j], i))
}
