//! K[y] modulo a monic polynomial, on packed elements.

use num_bigint::BigUint;
use smallvec::{SmallVec, smallvec};

use super::{Coefficient, Element, Field, Packing, Wide};
use crate::poly::Poly;

type Digits<E> = SmallVec<[E; 16]>;

const NARROW_BITS: usize = 24;
/// Longer dot products are quicker a power at a time.
const FEW_TERMS: usize = 4;

/// K\[y\] modulo a monic polynomial.
#[derive(Clone, Debug)]
pub struct Quotient<K: Field> {
    base: K,
    packing: Packing,
    modulus: Poly<K::Elem>,
    /// y^degree in terms of lower powers, highest first, without leading zeros.
    fold: Vec<K::Elem>,
}

impl<K: Field> Quotient<K> {
    pub(super) fn new(base: K, modulus: &[K::Elem]) -> Self {
        let degree = modulus.len() - 1;
        debug_assert!(modulus[degree] == K::Elem::ONE);
        let packing = base
            .packing(degree)
            .expect("callers choose a degree that fits");
        let fold = modulus[..degree]
            .iter()
            .rev()
            .skip_while(|c| c.is_zero())
            .map(|&c| base.neg(c))
            .collect();
        Self {
            base,
            packing,
            modulus: Poly::new(modulus.to_vec()),
            fold,
        }
    }

    /// The field of coefficients.
    pub fn base(&self) -> &K {
        &self.base
    }

    /// The modulus.
    pub fn modulus(&self) -> &Poly<K::Elem> {
        &self.modulus
    }

    /// The degree of the modulus.
    #[inline]
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The coordinates of `a`, constant first.
    #[inline]
    pub fn digits<'a>(&self, a: &'a Wide) -> impl DoubleEndedIterator<Item = K::Elem> + use<'a, K> {
        let packing = self.packing;
        (0..self.degree()).map(move |i| packing.coordinate(a, i))
    }

    /// The residue of a polynomial of degree below twice the modulus's, which is overwritten.
    pub fn residue(&self, coefficients: &mut [K::Elem]) -> Wide {
        if self.is_narrow() {
            return self.narrow_residue(
                &mut coefficients
                    .iter()
                    .map(|c| c.words()[0])
                    .collect::<Digits<_>>(),
            );
        }
        // Long division from the top. Position k ends as a quotient coefficient if k >= degree.
        let degree = self.degree();
        let width = self.fold.len();
        for k in (0..coefficients.len()).rev() {
            let reach = k + degree + 1 - width;
            let first = reach.max(degree).max(k + 1);
            if first < coefficients.len() && first - reach < width {
                let carried = self
                    .base
                    .dot(&coefficients[first..], &self.fold[first - reach..]);
                coefficients[k] = self.base.add(coefficients[k], carried);
            }
        }
        self.pack(coefficients.iter().copied().take(degree))
    }

    /// Whether coordinates are integers so small that a word holds the sum of 2^16 products of
    /// them.
    #[inline]
    fn is_narrow(&self) -> bool {
        K::Elem::WORDS == 1 && self.base.bits() <= NARROW_BITS
    }

    /// [`Self::residue`] of sums that are not reduced yet. Each gains fewer products than the
    /// degree.
    fn narrow_residue(&self, sums: &mut [u64]) -> Wide {
        let degree = self.degree();
        for top in (degree..sums.len()).rev() {
            let quotient = self.base.integer(sums[top]).words()[0];
            for (sum, term) in sums[top - degree..].iter_mut().zip(self.fold.iter().rev()) {
                *sum += quotient * term.words()[0];
            }
        }
        self.pack(sums.iter().take(degree).map(|&sum| self.base.integer(sum)))
    }

    /// [`Self::dot`] for up to [`FEW_TERMS`] terms.
    fn narrow_dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        let mut sums: Digits<u64> = smallvec![0; 2 * self.degree() - 1];
        for (x, y) in a.iter().zip(b) {
            let right: Digits<u64> = self.digits(y).map(|digit| digit.words()[0]).collect();
            for (power, left) in self.digits(x).enumerate() {
                let left = u64::from(left.words()[0] as u32);
                for (sum, &right) in sums[power..].iter_mut().zip(&right) {
                    *sum += left * u64::from(right as u32);
                }
            }
        }
        self.narrow_residue(&mut sums)
    }

    /// The element with these coordinates.
    #[inline]
    pub fn pack(&self, digits: impl IntoIterator<Item = K::Elem>) -> Wide {
        self.packing.pack(digits)
    }

    pub(super) fn order(&self) -> BigUint {
        self.base.order().pow(self.degree() as u32)
    }

    pub(super) fn bits(&self) -> usize {
        self.degree() * self.packing.bits()
    }

    pub(super) fn contains(&self, a: &Wide) -> bool {
        self.digits(a).all(|digit| self.base.contains(&digit))
            && self.packing.is_canonical::<K::Elem>(a, self.degree())
    }

    pub(super) fn integer(&self, n: u64) -> Wide {
        self.pack([self.base.integer(n)])
    }

    pub(super) fn random(&self, next_word: &mut dyn FnMut() -> u64) -> Wide {
        self.pack((0..self.degree()).map(|_| self.base.random(next_word)))
    }

    pub(super) fn add(&self, a: Wide, b: Wide) -> Wide {
        self.pack(
            self.digits(&a)
                .zip(self.digits(&b))
                .map(|(x, y)| self.base.add(x, y)),
        )
    }

    pub(super) fn sub(&self, a: Wide, b: Wide) -> Wide {
        self.pack(
            self.digits(&a)
                .zip(self.digits(&b))
                .map(|(x, y)| self.base.sub(x, y)),
        )
    }

    pub(super) fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        let degree = self.degree();
        let terms = a.len().min(b.len());
        if self.is_narrow() && terms <= FEW_TERMS {
            return self.narrow_dot(a, b);
        }
        let mut sums: Digits<K::Sum> = smallvec![K::Sum::default(); 2 * degree - 1];
        // With the digits laid out by power, and b's reversed, each power of y is one dot product.
        for (a, b) in a[..terms].chunks(64).zip(b[..terms].chunks(64)) {
            let count = a.len();
            let packing = self.packing;
            let mut rising: Digits<K::Elem> = smallvec![K::Elem::ZERO; degree * count];
            let mut falling = rising.clone();
            let layers = rising
                .chunks_exact_mut(count)
                .zip(falling.chunks_exact_mut(count).rev());
            for (power, (left, right)) in layers.enumerate() {
                for (digit, x) in left.iter_mut().zip(a) {
                    *digit = packing.coordinate(x, power);
                }
                for (digit, y) in right.iter_mut().zip(b) {
                    *digit = packing.coordinate(y, power);
                }
            }
            for (k, sum) in sums.iter_mut().enumerate() {
                let left = (k + 1).saturating_sub(degree);
                let right = degree.saturating_sub(k + 1);
                self.base
                    .accumulate(sum, &rising[left * count..], &falling[right * count..]);
            }
        }
        self.residue(
            &mut sums
                .iter()
                .map(|&sum| self.base.reduce(sum))
                .collect::<Digits<_>>(),
        )
    }

    pub(super) fn invert(&self, a: Wide) -> Wide {
        let inverse = self.to_poly(&a).inverse_modulo(&self.base, &self.modulus);
        inverse.map_or(Wide::ZERO, |inverse| self.pack(inverse.iter().copied()))
    }

    /// `a` as a polynomial in the generator.
    pub fn to_poly(&self, a: &Wide) -> Poly<K::Elem> {
        self.digits(a).collect()
    }
}

/// Ben-Or's test: a reducible polynomial shares a factor with some y^(q^i) - y, for i up to half
/// its degree.
pub(super) fn is_irreducible<K: Field>(base: &K, modulus: &[K::Elem]) -> bool {
    let degree = modulus.len() - 1;
    if degree == 1 {
        return true;
    }
    let Some(packing) = base.packing(degree) else {
        return false;
    };
    let ring = base.quotient(modulus);
    let order = base.order();
    let y = packing.pack([K::Elem::ZERO, K::Elem::ONE]);
    let mut frobenius = y;
    let mut product = Wide::ONE;
    (1..=degree / 2).all(|i| {
        frobenius = ring.pow(frobenius, &order);
        product = ring.mul(product, ring.sub(frobenius, y));
        // Greatest common divisors cost more than products, so they are taken in batches.
        let due = i.is_power_of_two() || i == degree / 2;
        !due || Poly::new(modulus.to_vec()).is_coprime_to(
            base,
            (0..degree)
                .map(|k| packing.coordinate(&product, k))
                .collect(),
        )
    })
}
