//! From residues modulo the transform primes to an element of the field.
//!
//! This is the explicit Chinese remainder theorem. For primes q with product M, an integer is the
//! sum of its digits times M / q, less a few times M. Each q is nearly 2^50, so the digits' sum
//! tells how few.

use polycert_verifier::field::{Field, PrimeField};

use super::halves::{DIGIT, DIGIT_BITS};
use super::modulus::Modulus;
use super::primes::{PRIME_BITS, TransformPrime, transform_primes};
use super::sums::{Accumulator, WideSum};
use crate::coefficient::Algebra;
use crate::runtime::tuning::allows_words;
use crate::simd::{Lanes, MAX_WIDTH, Residues, Twiddle};

/// No product over a word-size field needs more primes.
pub const MOST_PRIMES: usize = 4;
/// Half of the bits of a digit.
const PIECE_BITS: u32 = 25;

/// Primes whose product is well above any sum of this many products, or the field's own prime.
pub fn choose_primes(
    algebra: &Algebra<PrimeField>,
    points: usize,
    terms: usize,
) -> &[TransformPrime] {
    let field = &algebra.field;
    let primes = transform_primes();
    let shared = primes.iter().find(|prime| prime.field == *field);
    let own = algebra
        .backend
        .own
        .as_ref()
        .filter(|own| allows_words(algebra.context.isa.width()) || !own.modulus.is_wide());
    if let Some(own) = shared.or(own).filter(|own| points <= own.most_points()) {
        return std::slice::from_ref(own);
    }
    let bits = 2.0 * ((field.modulus() - 1) as f64).log2() + (terms as f64).log2();
    // The integer must stay below 3M / 4.
    &primes[..if bits < PRIME_BITS {
        1
    } else {
        ((bits + 0.5) / PRIME_BITS) as usize + 1
    }]
}

pub struct Remainders<'a> {
    modulus: &'a Modulus,
    pub primes: &'a [TransformPrime],
    /// For each prime, what turns the result of the transforms into its digit.
    scales: Vec<Twiddle>,
    weights: &'a [u64],
}

/// What depends on the primes alone.
pub struct Cofactors {
    /// For each prime q, the scale of a sum over M / q, modulo q.
    inverses: Vec<u64>,
    /// Each M / q and then -M, in the field, and in Montgomery's form. For halves, the same times
    /// 2^25 follow.
    weights: Vec<u64>,
}

impl Cofactors {
    fn new(algebra: &Algebra<PrimeField>, primes: &[TransformPrime]) -> Self {
        let field = &algebra.field;
        let modulus = &algebra.backend.modulus;
        let isa = algebra.context.isa;
        let product_without = |skipped: usize, field: &PrimeField| {
            let others = primes
                .iter()
                .enumerate()
                .filter(|&(index, _)| index != skipped);
            others.fold(1, |product, (_, prime)| {
                field.mul(product, field.integer(prime.field.modulus()))
            })
        };
        let inverse = |(index, TransformPrime { field, .. }): (usize, &TransformPrime)| {
            field.mul(
                isa.form(field.modulus()).sum_scale(field),
                field.invert(product_without(index, field)),
            )
        };
        let cofactors = (0..primes.len()).map(|index| product_without(index, field));
        let plain = cofactors.chain([field.neg(product_without(primes.len(), field))]);
        let shifted = |bits: u32| {
            plain
                .clone()
                .map(move |weight| field.mul(weight, field.integer(1 << bits)))
        };
        let weights = match isa.width() {
            MAX_WIDTH => plain.map(|weight| modulus.to_montgomery(weight)).collect(),
            lanes if weighs_in_halves(modulus, lanes) => shifted(DIGIT_BITS)
                .chain(shifted(DIGIT_BITS + PIECE_BITS))
                .collect(),
            _ => plain
                .map(|weight| modulus.to_word_montgomery(weight))
                .collect(),
        };
        Self {
            inverses: primes.iter().enumerate().map(inverse).collect(),
            weights,
        }
    }
}

#[inline(always)]
fn weighs_in_halves(modulus: &Modulus, lanes: usize) -> bool {
    lanes > 1 && modulus.p >> 60 == 0
}

impl<'a> Remainders<'a> {
    /// For transforms of this size, a power of two.
    pub fn new(
        algebra: &'a Algebra<PrimeField>,
        primes: &'a [TransformPrime],
        size: usize,
    ) -> Self {
        let is_own = primes[0].field == algebra.field && primes.len() == 1;
        let known = &algebra.backend.cofactors[if is_own { 0 } else { primes.len() }];
        let Cofactors { inverses, weights } = known.get_or_init(|| Cofactors::new(algebra, primes));
        let scale = |(TransformPrime { field, .. }, &inverse): (&TransformPrime, &u64)| {
            // The size divides p - 1.
            let over_size = field.neg((field.modulus() - 1) >> size.ilog2());
            let form = algebra.context.isa.form(field.modulus());
            Twiddle::new(form, field.mul(inverse, over_size), field.modulus())
        };
        Self {
            modulus: &algebra.backend.modulus,
            primes,
            scales: primes.iter().zip(inverses).map(scale).collect(),
            weights,
        }
    }

    /// Overwrites the first `len` residues with the elements. Those for the next prime are `stride`
    /// further on.
    #[inline(always)]
    pub fn combine<L: Residues>(&self, residues: &mut [L], len: usize, stride: usize) {
        match self.primes {
            [prime] => {
                let scale = self.scales[0];
                let is_own = prime.modulus.p == self.modulus.p;
                let prime = prime.modulus.prime;
                for residue in &mut residues[..len] {
                    let integer = residue.times(scale, &prime).to_word(&prime);
                    *residue = if is_own {
                        integer
                    } else {
                        self.modulus.reduce_limb(integer)
                    };
                }
            }
            [_, _] => self.combine_several::<L, 2>(residues, len, stride),
            [_, _, _] => self.combine_several::<L, 3>(residues, len, stride),
            _ => self.combine_several::<L, MOST_PRIMES>(residues, len, stride),
        }
    }

    #[inline(always)]
    fn combine_several<L: Residues, const COUNT: usize>(
        &self,
        residues: &mut [L],
        len: usize,
        stride: usize,
    ) {
        for position in 0..len {
            let mut digits = [L::splat(0); COUNT];
            let mut total = L::splat(1 << 48);
            for (i, digit) in digits.iter_mut().enumerate() {
                let prime = &self.primes[i].modulus.prime;
                *digit = residues[i * stride + position]
                    .times(self.scales[i], prime)
                    .to_word(prime);
                total = total.add(*digit);
            }
            residues[position] = self.weigh(digits, total.shift_right(50));
        }
    }

    #[inline(always)]
    fn weigh<L: Residues, const COUNT: usize>(&self, digits: [L; COUNT], wraps: L) -> L {
        let weights = &self.weights[..COUNT];
        let wrap_weight = self.weights[COUNT];
        if L::WIDTH == MAX_WIDTH {
            let mut sum = WideSum::start(COUNT + 1).add_limb(wraps, L::splat(wrap_weight));
            for (digit, &weight) in digits.into_iter().zip(weights) {
                sum = sum.add_limb(digit, L::splat(weight));
            }
            return sum.finish(self.modulus);
        }
        if weighs_in_halves(self.modulus, L::WIDTH) {
            let mut sum = add_piece([L::splat(0); 2], wraps, wrap_weight);
            for (i, digit) in digits.into_iter().enumerate() {
                sum = add_piece(sum, digit.and(L::splat((1 << PIECE_BITS) - 1)), weights[i]);
                sum = add_piece(
                    sum,
                    digit.shift_right(PIECE_BITS),
                    self.weights[COUNT + 1 + i],
                );
            }
            return self
                .modulus
                .halves
                .montgomery_step(sum[0], sum[1])
                .reduce_once(L::splat(self.modulus.p));
        }
        let mut words = [[0; MAX_WIDTH]; COUNT];
        let mut elements = [0; MAX_WIDTH];
        wraps.store(&mut elements);
        for (digit, words) in digits.into_iter().zip(&mut words) {
            digit.store(words);
        }
        for (lane, element) in elements[..L::WIDTH].iter_mut().enumerate() {
            let terms = words
                .iter()
                .zip(weights)
                .map(|(words, &weight)| u128::from(words[lane]) * u128::from(weight));
            *element = self.modulus.word_montgomery(
                terms.sum::<u128>() + u128::from(*element) * u128::from(wrap_weight),
            );
        }
        L::load(&elements)
    }
}

#[inline(always)]
fn add_piece<L: Lanes>([low, high]: [L; 2], piece: L, weight: u64) -> [L; 2] {
    [
        low.add_signed(piece, L::splat(weight & DIGIT)),
        high.add_signed(piece, L::splat(weight >> DIGIT_BITS)),
    ]
}
