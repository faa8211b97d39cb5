//! The extension L of the input's field K that challenges are drawn from.

use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;

use super::quotient::is_irreducible;
use super::{Coefficient, Element, Field, Packing, Representation, Wide, WideField};
use crate::poly::Poly;

/// The challenge field L, with its base field K. It dereferences to L's arithmetic.
#[derive(Clone, Debug)]
pub struct ChallengeField<K: Field> {
    base: K,
    degree: usize,
    packing: Packing,
    field: WideField,
    minus_one: K::Elem,
}

impl<K: Field> Deref for ChallengeField<K> {
    type Target = WideField;

    fn deref(&self) -> &WideField {
        &self.field
    }
}

impl<K: Field> ChallengeField<K> {
    /// The extension of this degree, unless its elements would not fit a [`Wide`].
    pub fn new(base: &K, degree: usize) -> Option<Self> {
        base.packing(degree).map(|packing| Self {
            base: base.clone(),
            degree,
            packing,
            field: base.quotient(&recall_modulus(base, degree)),
            minus_one: base.neg(K::Elem::ONE),
        })
    }

    /// The smallest extension with at least `size` elements.
    pub fn with_size(base: &K, size: &BigUint) -> Option<Self> {
        let order = base.order();
        let mut orders = std::iter::successors(Some(order.clone()), |power| Some(power * &order));
        Self::new(base, orders.position(|power| power >= *size)? + 1)
    }

    /// K.
    pub fn base(&self) -> &K {
        &self.base
    }

    /// The degree of L over K.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// An element of K as an element of L.
    pub fn embed(&self, a: K::Elem) -> Wide {
        self.pack([a])
    }

    /// A polynomial over K as a polynomial over L.
    pub fn embed_poly(&self, f: &Poly<K::Elem>) -> Poly<Wide> {
        f.iter().map(|&c| self.embed(c)).collect()
    }

    /// One coordinate of `a` over K.
    #[inline]
    pub fn coordinate(&self, a: &Wide, index: usize) -> K::Elem {
        self.packing.coordinate(a, index)
    }

    /// The element with these coordinates over K.
    #[inline]
    pub fn pack(&self, coordinates: impl IntoIterator<Item = K::Elem>) -> Wide {
        self.packing.pack(coordinates)
    }

    /// -1 in K.
    #[inline]
    pub fn minus_one(&self) -> K::Elem {
        self.minus_one
    }

    /// An element of K times one of L.
    #[inline]
    pub fn times(&self, factor: K::Elem, a: &Wide) -> Wide {
        match factor {
            one if one == K::Elem::ONE => *a,
            minus_one if minus_one == self.minus_one => self.field.neg(*a),
            _ => self.pack(
                (0..self.degree).map(|index| self.base.mul(factor, self.coordinate(a, index))),
            ),
        }
    }

    /// Lays out elements of L for dot products with coefficients from K.
    pub fn weights(&self, elements: &[Wide]) -> Weights<K> {
        if let Representation::Binary(..) = self.field.representation() {
            let plane = |word: usize| elements.iter().map(|a| a.0[word]).collect();
            return Weights::Bits((0..self.degree.div_ceil(64)).map(plane).collect());
        }
        let plane = |index| elements.iter().map(|a| self.coordinate(a, index)).collect();
        Weights::Coordinates((0..self.degree).map(plane).collect())
    }

    /// The sum of the dot products of each term's coefficients with the weights from its offset on.
    pub fn weigh(&self, weights: &Weights<K>, terms: &[(&[K::Elem], usize)]) -> Wide {
        match weights {
            Weights::Bits(planes) => {
                let word = |plane: &Vec<u64>| {
                    terms.iter().fold(0, |sum, &(bits, offset)| {
                        let pairs = bits.iter().zip(&plane[offset..]);
                        pairs.fold(sum, |sum, (bit, weight)| {
                            sum ^ (bit.words()[0].wrapping_neg() & weight)
                        })
                    })
                };
                Wide::from_digits(planes.iter().map(word), 64)
            }
            Weights::Coordinates(planes) => self.pack(planes.iter().map(|plane| {
                let mut sum = K::Sum::default();
                for &(coefficients, offset) in terms {
                    self.base
                        .accumulate(&mut sum, coefficients, &plane[offset..]);
                }
                self.base.reduce(sum)
            })),
        }
    }
}

/// Elements of L, split into planes that are contiguous in memory.
#[derive(Debug)]
pub enum Weights<K: Field> {
    /// Over GF(2), one plane for every 64 coordinates.
    Bits(Vec<Vec<u64>>),
    /// One plane for each coordinate.
    Coordinates(Vec<Vec<K::Elem>>),
}

/// How many moduli are kept for later runs.
const REMEMBERED: usize = 16;

/// [`find_modulus`], which is most of a small run. A prime field is known by its order.
fn recall_modulus<K: Field>(base: &K, degree: usize) -> Vec<K::Elem> {
    static RECENT: Mutex<Vec<(BigUint, Vec<BigUint>)>> = Mutex::new(Vec::new());
    if !base.is_word_prime() {
        return find_modulus(base, degree);
    }
    let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    let order = base.order();
    if let Some((_, modulus)) = recent()
        .iter()
        .find(|(known, modulus)| *known == order && modulus.len() == degree + 1)
    {
        return modulus.iter().map(K::Elem::from_integer).collect();
    }
    let modulus = find_modulus(base, degree);
    let mut recent = recent();
    recent.truncate(REMEMBERED - 1);
    recent.insert(
        0,
        (order, modulus.iter().map(K::Elem::to_integer).collect()),
    );
    modulus
}

/// The first irreducible polynomial in a fixed pseudo-random sequence of monic ones with short
/// tails.
///
/// Counting through the tails in order would be simpler, but over some fields the first millions of
/// them are all reducible.
fn find_modulus<K: Field>(base: &K, degree: usize) -> Vec<K::Elem> {
    let mut stream =
        blake3::Hasher::new_derive_key("polycert 1 challenge field modulus").finalize_xof();
    let mut block = [0; 64];
    let mut used = 8;
    let mut next_word = || {
        if used == 8 {
            stream.fill(&mut block);
            used = 0;
        }
        used += 1;
        u64::from_le_bytes(block.as_chunks().0[used - 1])
    };
    let mut attempt = 0;
    loop {
        let tail = degree.min(4 + 12 / base.bits() + attempt / (4 * degree));
        let mut modulus = vec![K::Elem::ZERO; degree + 1];
        modulus[..tail].fill_with(|| base.random(&mut next_word));
        modulus[degree] = K::Elem::ONE;
        if !modulus[0].is_zero() && is_irreducible(base, &modulus) {
            return modulus;
        }
        attempt += 1;
    }
}
