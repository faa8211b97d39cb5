//! Evaluating polynomials over K at a point of L.

use std::iter::successors;

use crate::field::{ChallengeField, Coefficient, Field, Weights, Wide};
use crate::poly::Poly;

/// How many powers of the point are tabulated. Longer polynomials are taken a block at a time.
const BLOCK: usize = 256;

/// A point of L, with a table of its powers.
pub struct Point<'a, K: Field> {
    /// L.
    pub field: &'a ChallengeField<K>,
    /// The point.
    pub value: Wide,
    powers: Weights<K>,
    block: usize,
    /// value^block.
    stride: Wide,
}

impl<'a, K: Field> Point<'a, K> {
    /// The point `value`, tuned for polynomials of about this degree. It works for any.
    pub fn new(field: &'a ChallengeField<K>, value: Wide, degree: u64) -> Self {
        let block = degree.min(BLOCK as u64 - 1) as usize + 1;
        let powers: Vec<Wide> = geometric(field, Wide::ONE, value).take(block + 1).collect();
        Self {
            field,
            value,
            powers: field.weights(&powers[..block]),
            block,
            stride: powers[block],
        }
    }

    /// The value of a polynomial over K.
    pub fn of(&self, f: &Poly<K::Elem>) -> Wide {
        self.of_while(f, |_| true)
    }

    /// The same, unless `may_go_on` refuses a block of that many coefficients.
    #[inline]
    pub(super) fn of_while(&self, f: &Poly<K::Elem>, may_go_on: impl Fn(usize) -> bool) -> Wide {
        let blocks = f
            .chunks(self.block)
            .rev()
            .take_while(|block| may_go_on(block.len()));
        let blocks = blocks.map(|block| self.field.weigh(&self.powers, &[(block, 0)]));
        blocks
            .reduce(|high, low| self.field.add(self.field.mul(high, self.stride), low))
            .unwrap_or(Wide::ZERO)
    }
}

pub(super) fn geometric<K: Field>(
    field: &ChallengeField<K>,
    first: Wide,
    ratio: Wide,
) -> impl Iterator<Item = Wide> {
    successors(Some(first), move |&term| Some(field.mul(term, ratio)))
}
