//! From residues modulo the transform primes to an element of the field.
//!
//! This is the explicit Chinese remainder theorem. For primes q with product M, an integer is the sum of
//! its digits times M / q, less a few times M. Each q is nearly 2^50, so the digits' sum tells how few.

use polycert_verifier::field::{Field, PrimeField};

use super::modulus::{Accumulator, Modulus, WideSum};
use super::primes::{PRIME_BITS, TransformPrime, transform_primes};
use crate::Algebra;
use crate::simd::{MAX_WIDTH, Residues, Twiddle};

/// Primes whose product is well above any sum of this many products, or the field's own prime.
pub fn choose_primes(algebra: &Algebra<PrimeField>, points: usize, terms: usize) -> &[TransformPrime] {
    let (field, primes) = (&algebra.field, transform_primes());
    let shared = primes.iter().find(|prime| prime.field == *field);
    if let Some(own) = shared.or(algebra.backend.own.as_ref()).filter(|own| points <= own.most_points()) {
        return std::slice::from_ref(own);
    }
    let bits = 2.0 * ((field.modulus() - 1) as f64).log2() + (terms as f64).log2();
    // The integer must stay below 3M / 4.
    &primes[..if bits < PRIME_BITS { 1 } else { ((bits + 0.5) / PRIME_BITS) as usize + 1 }]
}

pub struct Remainders<'a> {
    modulus: &'a Modulus,
    pub primes: &'a [TransformPrime],
    /// For each prime, what turns the result of the transforms into its digit.
    scales: Vec<Twiddle>,
    /// Each M / q and then -M, in the field, and in Montgomery's form.
    weights: Vec<u64>,
}

impl<'a> Remainders<'a> {
    /// For transforms of this size.
    pub fn new(algebra: &'a Algebra<PrimeField>, primes: &'a [TransformPrime], size: usize) -> Self {
        let (field, modulus, isa) = (&algebra.field, &algebra.backend.modulus, algebra.context.isa);
        let product_without = |skipped: usize, field: &PrimeField| {
            let others = primes.iter().enumerate().filter(|&(index, _)| index != skipped);
            others.fold(1, |product, (_, prime)| field.mul(product, field.integer(prime.field.modulus())))
        };
        let scale = |(index, TransformPrime { field, .. }): (usize, &TransformPrime)| {
            let divisor = field.mul(product_without(index, field), field.integer(size as u64));
            Twiddle::new(
                isa.form(),
                field.mul(isa.form().sum_scale(field), field.invert(divisor)),
                field.modulus(),
            )
        };
        let cofactors = (0..primes.len()).map(|index| product_without(index, field));
        let weights = cofactors.chain([field.neg(product_without(primes.len(), field))]);
        let in_form = |weight| match isa.width() {
            MAX_WIDTH => modulus.to_montgomery(weight),
            _ => modulus.to_word_montgomery(weight),
        };
        Self {
            modulus,
            primes,
            scales: primes.iter().enumerate().map(scale).collect(),
            weights: weights.map(in_form).collect(),
        }
    }

    /// Overwrites the first `len` residues with the elements. Those for the next prime are `stride` further on.
    #[inline(always)]
    pub fn combine<L: Residues>(&self, residues: &mut [L], len: usize, stride: usize) {
        match self.primes {
            [prime] => {
                let (scale, is_own, prime) =
                    (self.scales[0], prime.modulus.p == self.modulus.p, prime.modulus.prime);
                for residue in &mut residues[..len] {
                    let integer = residue.times(scale, &prime).to_word(&prime);
                    *residue = if is_own { integer } else { self.modulus.reduce_limb(integer) };
                }
            }
            [_, _] => self.combine_several::<L, 2>(residues, len, stride),
            [_, _, _] => self.combine_several::<L, 3>(residues, len, stride),
            _ => self.combine_several::<L, 4>(residues, len, stride),
        }
    }

    #[inline(always)]
    fn combine_several<L: Residues, const COUNT: usize>(
        &self,
        residues: &mut [L],
        len: usize,
        stride: usize,
    ) {
        let (weights, wrap_weight) = (&self.weights[..COUNT], self.weights[COUNT]);
        for position in 0..len {
            let (mut digits, mut total) = ([L::splat(0); COUNT], L::splat(1 << 48));
            for (i, digit) in digits.iter_mut().enumerate() {
                let prime = &self.primes[i].modulus.prime;
                *digit = residues[i * stride + position].times(self.scales[i], prime).to_word(prime);
                total = total.add(*digit);
            }
            residues[position] = self.weigh(digits, weights, (total.shift_right(50), wrap_weight));
        }
    }

    #[inline(always)]
    fn weigh<L: Residues, const COUNT: usize>(
        &self,
        digits: [L; COUNT],
        weights: &[u64],
        wraps: (L, u64),
    ) -> L {
        if L::WIDTH == MAX_WIDTH {
            let mut sum = WideSum::start(COUNT + 1).add_limb(wraps.0, L::splat(wraps.1));
            for (digit, &weight) in digits.into_iter().zip(weights) {
                sum = sum.add_limb(digit, L::splat(weight));
            }
            return sum.finish(self.modulus);
        }
        // Without IFMA, the scalar multiplier is the faster one for whole words.
        let (mut words, mut elements) = ([[0; MAX_WIDTH]; COUNT], [0; MAX_WIDTH]);
        wraps.0.store(&mut elements);
        for (digit, words) in digits.into_iter().zip(&mut words) {
            digit.store(words);
        }
        for (lane, element) in elements[..L::WIDTH].iter_mut().enumerate() {
            let terms = words
                .iter()
                .zip(weights)
                .map(|(words, &weight)| u128::from(words[lane]) * u128::from(weight));
            *element = self
                .modulus
                .word_montgomery(terms.sum::<u128>() + u128::from(*element) * u128::from(wraps.1));
        }
        L::load(&elements)
    }
}
