//! The primes that transforms run over, and their roots of unity.

use std::sync::{Arc, LazyLock, Mutex};

use polycert_verifier::field::{Field, PrimeField};

use super::modulus::Modulus;
use crate::simd::{Isa, Twiddle, suits_words};

/// Each prime has a root of unity of order 2^26, which bounds the length of a product.
const TWO_ADICITY: u32 = 26;
/// Each prime exceeds 2 to this power.
pub const PRIME_BITS: f64 = 49.999;
/// Enough for products of 521-bit elements.
const COUNT: usize = 24;

/// A prime between 2^50 - 2^36 and 2^50, or a field's own.
pub struct TransformPrime {
    pub field: PrimeField,
    pub(crate) modulus: Modulus,
    /// For vectors of 1, 2, 4 and 8 lanes, each of which has one form of residue.
    roots: [Mutex<Arc<Roots>>; 4],
}

/// Node j of a transform splits x^2h - w^2 into x^h - w and x^h + w, which are nodes 2j and 2j + 1.
/// These are its w and 1 / w. They do not depend on the length, so one table serves all.
#[derive(Default)]
pub struct Roots {
    pub forward: Vec<Twiddle>,
    pub backward: Vec<Twiddle>,
    pub half: Twiddle,
    /// For W lanes, row l has the first W powers of the w of node l * W / 2. Their inverses come
    /// second. Both are empty below W^2 points.
    pub twists: [Vec<Twiddle>; 2],
}

pub fn transform_primes() -> &'static [TransformPrime] {
    static PRIMES: LazyLock<Vec<TransformPrime>> = LazyLock::new(|| {
        let candidates = (1..1 << 10).map(|k: u64| (1 << 50) - (k << TWO_ADICITY) + 1);
        candidates
            .filter_map(PrimeField::new)
            .take(COUNT)
            .map(TransformPrime::new)
            .collect()
    });
    &PRIMES
}

impl TransformPrime {
    fn new(field: PrimeField) -> Self {
        Self {
            field,
            modulus: Modulus::new(&field),
            roots: Default::default(),
        }
    }

    /// The field's own prime, if the kernels take it and it has enough roots of unity to be of use.
    pub(crate) fn own(field: &PrimeField) -> Option<Self> {
        let prime = Self::new(*field);
        let p = field.modulus();
        (((1 << 20..1 << 50).contains(&p) || suits_words(p)) && prime.most_points() >= 16)
            .then_some(prime)
    }

    pub(crate) fn most_points(&self) -> usize {
        1 << (self.field.modulus() - 1).trailing_zeros().min(TWO_ADICITY)
    }

    /// The roots for transforms of up to `size` points, a power of two.
    pub(crate) fn roots(&self, isa: Isa, size: usize) -> Arc<Roots> {
        assert!(
            size <= 1 << TWO_ADICITY,
            "a product has a degree above 2^{TWO_ADICITY}"
        );
        let form = isa.form(self.field.modulus());
        let lanes = isa.width();
        let mut roots = self.roots[lanes.ilog2() as usize]
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner());
        if roots.forward.len() < size.div_ceil(2) {
            let field = &self.field;
            let p = self.field.modulus();
            let power = |base: u64, exponent: u64| field.pow(base, &exponent.into());
            let non_square = (2..).find(|&g| power(g, p / 2) != 1).unwrap_or(0);
            let table = |generator: u64| {
                let mut table = vec![1];
                while table.len() < size / 2 {
                    let root = power(generator, (p - 1) / (4 * table.len() as u64));
                    table.extend(table.clone().into_iter().map(|w| field.mul(w, root)));
                }
                table
            };
            let twiddle = |w: u64| Twiddle::new(form, w, p);
            let twist = |table: &[u64]| {
                let entry =
                    |k: usize| twiddle(power(table[k / lanes * lanes / 2], (k % lanes) as u64));
                (0..lanes * lanes)
                    .filter(|_| size >= lanes * lanes)
                    .map(entry)
                    .collect()
            };
            let tables = [non_square, field.invert(non_square)].map(table);
            let twists = tables.each_ref().map(|table| twist(table));
            let [forward, backward] = tables.map(|table| table.into_iter().map(twiddle).collect());
            *roots = Arc::new(Roots {
                forward,
                backward,
                twists,
                half: Twiddle::new(form, p.div_ceil(2), p),
            });
        }
        roots.clone()
    }
}
