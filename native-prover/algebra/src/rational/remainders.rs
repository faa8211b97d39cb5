//! One fraction from its residues: Chinese remaindering, then Monagan's maximal quotient
//! reconstruction.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use polycert_verifier::field::{Field, PrimeField, euclid};

use super::Fraction;

/// A fraction is believed if it is this many bits shorter than the modulus. The verifier has the
/// last word.
const MARGIN: u64 = 64;

/// A table for more primes would grow with their square, and leave the cache.
const MOST_IN_A_TABLE: usize = 256;

/// Some primes q, with their product M. More may be added.
#[derive(Default)]
pub struct Primes {
    fields: Vec<PrimeField>,
    /// Each M / q modulo q.
    cofactors: Vec<u64>,
}

impl Primes {
    pub fn len(&self) -> usize {
        self.fields.len()
    }

    pub fn push(&mut self, new: PrimeField) {
        let mut product = 1;
        for (field, cofactor) in self.fields.iter().zip(&mut self.cofactors) {
            *cofactor = field.mul(*cofactor, field.integer(new.modulus()));
            product = new.mul(product, new.integer(field.modulus()));
        }
        self.fields.push(new);
        self.cofactors.push(product);
    }
}

/// The same, ready to combine residues.
pub struct Basis<'a> {
    fields: &'a [PrimeField],
    tree: Tree,
    /// The inverse of each M / q modulo q.
    inverses: Vec<u64>,
    /// Whether to look for a new denominator, which takes quadratic time.
    may_search: bool,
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
    pub fn new(Primes { fields, cofactors }: &'a Primes, may_search: bool) -> Self {
        let inverses = fields
            .iter()
            .zip(cofactors)
            .map(|(field, &cofactor)| field.invert(cofactor));
        Self {
            fields,
            tree: Tree::new(fields),
            inverses: inverses.collect(),
            may_search,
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
        let size = (&scaled).min(&(&self.tree.modulus - &scaled)).bits();
        if !self.may_search && size + MARGIN > self.tree.modulus.bits() {
            return None;
        }
        let (numerator, denominator) = match reconstruct(&self.tree.modulus, scaled) {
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
            helped => reconstruct(&self.tree.modulus, self.combine(residues, &self.inverses))
                .or_else(|| {
                    helped.map(|(numerator, extra)| (numerator, extra * &*guess.denominator))
                })?,
        };
        *guess = self.guess(denominator);
        Some(Fraction {
            numerator,
            denominator: guess.denominator.clone(),
        })
    }

    /// The sum of residue * weight * M / q, modulo M.
    fn combine(&self, residues: &[u64], weights: &[u64]) -> BigUint {
        let digit = |i: usize| self.fields[i].mul(residues[i], weights[i]);
        let digits = Vec::from_iter((0..residues.len()).map(digit));
        self.tree.sum(&digits) % &self.tree.modulus
    }
}

/// The product M of some primes, by halves.
struct Tree {
    modulus: BigUint,
    below: Below,
}

enum Below {
    /// The words of each M / q.
    Table(Vec<Vec<u64>>),
    Halves(Box<[Tree; 2]>),
}

impl Tree {
    fn new(fields: &[PrimeField]) -> Self {
        if fields.len() > MOST_IN_A_TABLE {
            let (low, high) = fields.split_at(fields.len() / 2);
            let halves = [low, high].map(Self::new);
            return Self {
                modulus: &halves[0].modulus * &halves[1].modulus,
                below: Below::Halves(halves.into()),
            };
        }
        let modulus: BigUint = fields.iter().map(PrimeField::modulus).product();
        let cofactors = fields
            .iter()
            .map(|field| (&modulus / field.modulus()).to_u64_digits());
        Self {
            below: Below::Table(cofactors.collect()),
            modulus,
        }
    }

    /// The sum of digit * M / q.
    fn sum(&self, digits: &[u64]) -> BigUint {
        match &self.below {
            Below::Table(cofactors) => weigh(digits, cofactors),
            Below::Halves(halves) => {
                let [low, high] = &**halves;
                let (first, second) = digits.split_at(digits.len() / 2);
                low.sum(first) * &high.modulus + high.sum(second) * &low.modulus
            }
        }
    }
}

/// A dot product of words with long numbers. A column takes terms below 2^114, so 2^13 of them fit.
fn weigh(digits: &[u64], numbers: &[Vec<u64>]) -> BigUint {
    let mut columns = vec![0u128; numbers.iter().map(Vec::len).max().unwrap_or(0) + 1];
    for (&digit, words) in digits.iter().zip(numbers) {
        for (sum, &word) in columns.iter_mut().zip(words) {
            *sum += u128::from(digit) * u128::from(word);
        }
    }
    let mut carry = 0;
    let mut halves = Vec::with_capacity(2 * columns.len());
    for column in columns {
        let sum = column + carry;
        halves.extend([sum as u32, (sum >> 32) as u32]);
        carry = sum >> 64;
    }
    BigUint::new(halves)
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
