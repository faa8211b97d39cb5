//! One fraction from its residues: Chinese remaindering, then Monagan's maximal quotient
//! reconstruction.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use polycert_verifier::field::{Field, PrimeField, euclid};

use super::Fraction;

/// A fraction is believed if it is this many bits shorter than the modulus. The verifier has the
/// last word.
const MARGIN: u64 = 64;

/// Some primes q, with their product M.
pub struct Basis<'a> {
    fields: &'a [PrimeField],
    modulus: BigUint,
    /// The words of each M / q.
    cofactors: Vec<Vec<u64>>,
    /// The inverse of each M / q modulo q.
    inverses: Vec<u64>,
}

/// A likely denominator.
pub struct Guess {
    denominator: Arc<BigUint>,
    /// The basis's inverses times it.
    weights: Vec<u64>,
}

fn residue(n: &BigUint, field: &PrimeField) -> u64 {
    n.iter_u64_digits()
        .rev()
        .fold(0, |high, word| field.reduce_pair(high, word))
}

impl<'a> Basis<'a> {
    pub fn new(fields: &'a [PrimeField]) -> Self {
        let modulus: BigUint = fields.iter().map(PrimeField::modulus).product();
        let cofactors: Vec<BigUint> = fields
            .iter()
            .map(|field| &modulus / field.modulus())
            .collect();
        let inverses = fields
            .iter()
            .zip(&cofactors)
            .map(|(field, cofactor)| field.invert(residue(cofactor, field)));
        Self {
            fields,
            modulus,
            inverses: inverses.collect(),
            cofactors: cofactors.iter().map(BigUint::to_u64_digits).collect(),
        }
    }

    pub fn guess(&self, denominator: BigUint) -> Guess {
        let weights = self
            .fields
            .iter()
            .zip(&self.inverses)
            .map(|(field, &inverse)| field.mul(inverse, residue(&denominator, field)));
        Guess {
            weights: weights.collect(),
            denominator: Arc::new(denominator),
        }
    }

    /// The fraction with these residues, if they are enough. Its denominator becomes the guess.
    pub fn recognise(&self, residues: &[u64], guess: &mut Guess) -> Option<Fraction> {
        if let Some(&small) = residues
            .first()
            .filter(|&&first| residues.iter().all(|&other| other == first))
        {
            return Some(Fraction {
                numerator: small.into(),
                denominator: Arc::new(1u8.into()),
            });
        }
        let scaled = self.combine(residues, &guess.weights);
        let (numerator, denominator) = match reconstruct(&self.modulus, scaled) {
            Some((numerator, extra)) if extra.bits() == 1 => {
                return Some(Fraction {
                    numerator,
                    denominator: guess.denominator.clone(),
                });
            }
            Some((numerator, extra)) if extra.bits() < guess.denominator.bits() / 2 => {
                (numerator, extra * &*guess.denominator)
            }
            Some(found) if guess.denominator.bits() == 1 => found,
            None if guess.denominator.bits() == 1 => return None,
            // The guess was no help.
            helped => reconstruct(&self.modulus, self.combine(residues, &self.inverses)).or_else(
                || helped.map(|(numerator, extra)| (numerator, extra * &*guess.denominator)),
            )?,
        };
        *guess = self.guess(denominator);
        Some(Fraction {
            numerator,
            denominator: guess.denominator.clone(),
        })
    }

    /// The sum of residue * weight * M / q, modulo M.
    fn combine(&self, residues: &[u64], weights: &[u64]) -> BigUint {
        // A column takes terms below 2^114, and passes its carry on after every 2^13 of them.
        let mut columns = vec![0u128; self.modulus.iter_u64_digits().len() + 1];
        let mut total = BigUint::ZERO;
        for first in (0..residues.len()).step_by(1 << 13) {
            for i in first..residues.len().min(first + (1 << 13)) {
                let digit = u128::from(self.fields[i].mul(residues[i], weights[i]));
                for (sum, &word) in columns.iter_mut().zip(&self.cofactors[i]) {
                    *sum += digit * u128::from(word);
                }
            }
            let mut carry = 0;
            let mut halves = Vec::with_capacity(2 * columns.len());
            for column in &mut columns {
                let sum = std::mem::take(column) + carry;
                halves.extend([sum as u32, (sum >> 32) as u32]);
                carry = sum >> 64;
            }
            total += BigUint::new(halves);
        }
        total % &self.modulus
    }
}

/// The fraction before the first huge quotient in Euclid's algorithm. If some residues are
/// wrong, it has their primes as a common factor.
pub fn reconstruct(modulus: &BigUint, value: BigUint) -> Option<(BigInt, BigUint)> {
    let mut remainders = [modulus.clone(), value].map(BigInt::from);
    let mut cofactors = [BigInt::ZERO, 1.into()];
    while remainders[1].bits() > 0 && remainders[0].bits() < remainders[1].bits() + MARGIN {
        euclid::advance(&mut remainders, Some(&mut cofactors));
    }
    // The algorithm always ends in zero. That is the value only if most of the primes say so.
    if remainders[1].bits() == 0 && remainders[0].bits() < cofactors[1].bits() + MARGIN {
        return None;
    }
    let [_, numerator] = remainders;
    let [_, denominator] = cofactors;
    let (sign, denominator) = denominator.into_parts();
    Some((
        if sign == Sign::Minus {
            -numerator
        } else {
            numerator
        },
        denominator,
    ))
}
