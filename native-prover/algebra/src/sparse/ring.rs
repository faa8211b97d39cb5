//! What sparse elimination needs of its entries. A finite field has it, and so has ZZ.

use polycert_verifier::field::{Coefficient, Rational};

use crate::coefficient::{Algebra, FastField};

/// A commutative ring.
pub trait Ring: Sync {
    /// An element.
    type Elem: Coefficient;

    /// Whether it may be a pivot.
    fn is_unit(&self, a: &Self::Elem) -> bool;
    /// The inverse of a unit.
    fn reciprocal(&self, unit: &Self::Elem) -> Self::Elem;
    /// -a.
    fn negated(&self, a: &Self::Elem) -> Self::Elem;
    /// a * b.
    fn times(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// target += factor * source.
    fn add_multiple(&self, target: &mut [Self::Elem], factor: &Self::Elem, source: &[Self::Elem]);
}

impl<K: FastField> Ring for Algebra<K> {
    type Elem = K::Elem;

    fn is_unit(&self, a: &K::Elem) -> bool {
        !a.is_zero()
    }

    fn reciprocal(&self, unit: &K::Elem) -> K::Elem {
        if self.times(unit, unit) == K::Elem::ONE {
            *unit
        } else {
            self.field.invert(*unit)
        }
    }

    fn negated(&self, a: &K::Elem) -> K::Elem {
        self.field.neg(*a)
    }

    fn times(&self, a: &K::Elem, b: &K::Elem) -> K::Elem {
        self.field.mul(*a, *b)
    }

    /// Most entries of a boundary matrix or a graph's are signs.
    #[inline]
    fn add_multiple(&self, target: &mut [K::Elem], factor: &K::Elem, source: &[K::Elem]) {
        let field = &self.field;
        let pairs = target.iter_mut().zip(source);
        if *factor == K::Elem::ONE {
            for (sum, &entry) in pairs {
                *sum = field.add(*sum, entry);
            }
        } else if field.neg(*factor) == K::Elem::ONE {
            for (sum, &entry) in pairs {
                *sum = field.sub(*sum, entry);
            }
        } else {
            for (sum, &entry) in pairs {
                *sum = field.add(*sum, field.mul(*factor, entry));
            }
        }
    }
}

/// The rationals, with only 1 and -1 for pivots. So integers stay integers.
pub struct Exact;

impl Ring for Exact {
    type Elem = Rational;

    fn is_unit(&self, a: &Rational) -> bool {
        matches!(a.to_small(), Some(1 | -1))
    }

    fn reciprocal(&self, unit: &Rational) -> Rational {
        unit.clone()
    }

    fn negated(&self, a: &Rational) -> Rational {
        a.negated()
    }

    fn times(&self, a: &Rational, b: &Rational) -> Rational {
        a.times(b)
    }

    #[inline]
    fn add_multiple(&self, target: &mut [Rational], factor: &Rational, source: &[Rational]) {
        for (sum, entry) in target
            .iter_mut()
            .zip(source)
            .filter(|(_, entry)| !entry.is_zero())
        {
            *sum = sum.plus(&factor.times(entry));
        }
    }
}
