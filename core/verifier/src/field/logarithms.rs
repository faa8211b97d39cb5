//! Products in a very small GF(p^k), by table. Its challenge fields have the most coordinates.

use super::{Coefficient, Field, PrimeField, Wide};
use crate::field::Element;

/// A field with wider elements gets no tables.
const MAX_BITS: usize = 12;
/// A sum holds each coordinate in a lane this wide. An odd characteristic has at most six of them.
const LANE: usize = 21;
/// A lane holds the sum of this many coordinates.
const RUN: usize = 1 << (LANE - MAX_BITS / 2);

/// The discrete logarithms of a field's elements.
#[derive(Debug)]
pub struct Logarithms {
    base: PrimeField,
    degree: usize,
    /// By packed element. That of zero is so large that any sum with it names a zero among the
    /// powers.
    logarithms: Vec<u16>,
    /// Each power of the generator, packed in characteristic two and in lanes otherwise.
    powers: Vec<u128>,
}

impl Logarithms {
    /// The tables of `field`, an extension of `base`, if it is small enough.
    pub fn new(base: PrimeField, field: &impl Field<Elem = Wide>) -> Option<Self> {
        let bits = field.bits();
        if bits > MAX_BITS {
            return None;
        }
        let degree = bits / base.bits();
        let units = usize::try_from(field.order()).ok()? - 1;
        let cycle = |generator: Wide| {
            let next =
                |&power: &Wide| Some(field.mul(power, generator)).filter(|&next| next != Wide::ONE);
            std::iter::successors(Some(Wide::ONE), next)
                .take(units + 1)
                .collect::<Vec<_>>()
        };
        let elements = (2..1u64 << bits).map(|packed| Wide::from_digits([packed], bits));
        let cycle = elements
            .filter(|a| field.contains(a))
            .map(cycle)
            .find(|cycle| cycle.len() == units)?;

        let mut logarithms = vec![2 * units as u16; 1 << bits];
        let mut powers = vec![0; 4 * units + 1];
        for (logarithm, power) in cycle.iter().enumerate() {
            let lane = |i| u128::from(power.digit::<u64>(i, base.bits())) << (i * LANE);
            let spread = if base.modulus() == 2 {
                power.0[0].into()
            } else {
                (0..degree).map(lane).sum()
            };
            logarithms[power.0[0] as usize] = logarithm as u16;
            (powers[logarithm], powers[logarithm + units]) = (spread, spread);
        }
        Some(Self {
            base,
            degree,
            logarithms,
            powers,
        })
    }

    /// The dot product, over the shorter length.
    pub fn dot<E: Element>(&self, a: &[E], b: &[E]) -> u64 {
        let logarithm = |x: &E| usize::from(self.logarithms[x.words()[0] as usize]);
        let product = |(x, y)| self.powers[logarithm(x) + logarithm(y)];
        if self.base.modulus() == 2 {
            return a
                .iter()
                .zip(b)
                .map(product)
                .fold(0, |sum, term| sum ^ term as u64);
        }
        let mut packed = 0;
        let bits = self.base.bits();
        for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
            let lanes: u128 = a.iter().zip(b).map(product).sum();
            let coordinate = |i| {
                let lane = (lanes >> (i * LANE)) as u64 % (1 << LANE);
                self.base
                    .integer(lane + (packed >> (i * bits)) % (1 << bits))
                    << (i * bits)
            };
            packed = (0..self.degree).map(coordinate).sum();
        }
        packed
    }
}
