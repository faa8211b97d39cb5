//! How large the prime must be, and how it is drawn.

use num_bigint::BigUint;

use crate::field::{Coefficient, Rational, Rationals, WideField, passes_miller_rabin};
use crate::instance::{Answer, Instance};
use crate::matrix::StoredMatrix;
use crate::protocol::Stop;
use crate::wire::Channel;

/// The prime is never a word, so one type of field serves.
const LEAST_BITS: u64 = 65;
/// A candidate with an odd divisor below this is passed over at once.
const SIEVE: u32 = 128;

/// The distribution of the prime.
#[derive(Debug)]
pub(crate) struct Sampling {
    /// Three times the bits of a nonzero integer that all bad primes divide.
    weight: BigUint,
    /// The prime's length.
    pub bits: u64,
    /// The rounds of Miller and Rabin's test.
    pub rounds: u64,
}

impl Sampling {
    /// The least for which a bad prime and a composite each have a probability of at most
    /// 2^-security.
    pub fn new(
        instance: &Instance<Rationals>,
        committed: &[StoredMatrix<Rational>],
        security: u32,
    ) -> Self {
        let weight = bad_prime_bits(instance, committed) * 3u8;
        let bits = LEAST_BITS.max(weight.bits() + u64::from(security));
        Self {
            weight,
            bits,
            rounds: (u64::from(security + bits.ilog2()) + 1).div_ceil(2),
        }
    }

    /// A bound on the probability that the number drawn is a bad prime, or no prime.
    pub fn error(&self) -> f64 {
        let power = |exponent: u64| 0.5f64.powi(exponent as i32);
        let dropped = self.weight.bits().saturating_sub(52);
        let weight = u64::try_from(&self.weight >> dropped).unwrap_or(u64::MAX) as f64;
        (weight + 1.0) * power(self.bits.saturating_sub(dropped))
            + self.bits as f64 * power(2 * self.rounds)
    }

    /// A uniform prime of exactly that length, as every candidate is drawn afresh.
    pub fn draw(&self, channel: &mut Channel<'_>) -> Result<BigUint, Stop> {
        loop {
            let mut candidate = channel.draw_integer(self.bits)?;
            candidate.set_bit(0, true);
            candidate.set_bit(self.bits - 1, true);
            let is_sieved = (3..SIEVE)
                .step_by(2)
                .any(|divisor| (&candidate % divisor).bits() == 0);
            if !is_sieved && self.passes_every_round(&candidate, channel)? {
                return Ok(candidate);
            }
        }
    }

    fn passes_every_round(
        &self,
        candidate: &BigUint,
        channel: &mut Channel<'_>,
    ) -> Result<bool, Stop> {
        let ring = WideField::integers_modulo(candidate);
        let mut passed = 0;
        while passed < self.rounds {
            let base = channel.draw(&ring, 1)?[0];
            if !base.is_zero() && !passes_miller_rabin(&ring, base) {
                return Ok(false);
            }
            passed += u64::from(!base.is_zero());
        }
        Ok(true)
    }
}

/// B = 64 s^3 e (h + e + 128) + 3S, over the problem and all matrices of the commitment.
pub(super) fn bad_prime_bits(
    instance: &Instance<Rationals>,
    committed: &[StoredMatrix<Rational>],
) -> BigUint {
    let matrices: Vec<_> = [&instance.a, &instance.b]
        .into_iter()
        .chain(committed)
        .cloned()
        .chain(instance.claim.as_ref().and_then(Answer::as_matrix))
        .collect();
    let sides = matrices
        .iter()
        .map(|matrix| matrix.rows().max(matrix.cols()));
    // The rows of f * I count too.
    let stacked = instance
        .quotient
        .as_ref()
        .map(|_| instance.a.rows().max(instance.b.rows()) + instance.a.cols());
    let side = sides.chain(stacked).max().unwrap_or(0) as u64 + 1;

    let mut len = instance.options.start + instance.options.terms() as u64 + 1;
    let mut sizes = Sizes::default();
    let mut count = |coefficients: &[Rational]| {
        len = len.max(coefficients.len() as u64);
        for number in coefficients {
            sizes.add(number);
        }
    };
    for matrix in &matrices {
        matrix.for_each_nonzero(|_, _, coefficients| count(coefficients));
    }
    let denominators = instance.denominators.iter().filter(|d| d.len() > 1);
    for poly in denominators.chain(&instance.quotient) {
        count(poly);
    }
    let height = sizes.longest_numerator + sizes.denominators;
    BigUint::from(side).pow(3) * 64u8 * len * (height + len + 128)
        + 3 * (sizes.numerators + sizes.denominators)
}

/// In bits. A denominator of 1 has none.
#[derive(Default)]
struct Sizes {
    longest_numerator: u64,
    numerators: u64,
    denominators: u64,
}

impl Sizes {
    fn add(&mut self, number: &Rational) {
        let small_bits = |small: i64| u64::from(u64::BITS - small.unsigned_abs().leading_zeros());
        let numerator = number.to_small().map_or(number.heap_bits()[0], small_bits);
        self.longest_numerator = self.longest_numerator.max(numerator);
        self.numerators += numerator;
        self.denominators += number.denominator().map_or(0, BigUint::bits);
    }
}
