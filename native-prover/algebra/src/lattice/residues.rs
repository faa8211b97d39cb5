//! Rows of integers modulo any positive number.

use dashu_int::IBig;

use super::integers::modulo;
use crate::runtime::tuning::INTEGER_CYCLES;

/// The integers modulo a number, each as its least remainder.
pub(super) trait Residues: Sync {
    /// The default is zero.
    type Elem: Clone + Default + PartialEq + Send + Sync;
    /// About what a product takes.
    const CYCLES: usize;

    fn modulus(&self) -> IBig;
    fn reduce(&self, integer: &IBig) -> Self::Elem;
    fn lift(&self, residue: &Self::Elem) -> IBig;
    /// target += factor * source.
    fn add_multiple(&self, target: &mut [Self::Elem], factor: &IBig, source: &[Self::Elem]);

    /// Multiplies two rows by a 2x2 matrix.
    fn combine(&self, matrix: &[[IBig; 2]; 2], rows: [&mut [Self::Elem]; 2]) {
        let sources = rows.each_ref().map(|row| row.to_vec());
        for (row, factors) in rows.into_iter().zip(matrix) {
            row.fill(Self::Elem::default());
            self.add_multiple(row, &factors[0], &sources[0]);
            self.add_multiple(row, &factors[1], &sources[1]);
        }
    }
}

/// A modulus below 2^63.
pub(super) struct Word(u64);

impl Word {
    pub fn new(modulus: &IBig) -> Option<Self> {
        i64::try_from(modulus).ok().map(|word| Self(word as u64))
    }
}

impl Residues for Word {
    type Elem = u64;
    const CYCLES: usize = 4;

    fn modulus(&self) -> IBig {
        self.0.into()
    }

    fn reduce(&self, integer: &IBig) -> u64 {
        let small = i64::try_from(integer).unwrap_or_else(|_| integer % self.0 as i64);
        small.rem_euclid(self.0 as i64) as u64
    }

    fn lift(&self, residue: &u64) -> IBig {
        (*residue).into()
    }

    /// By Shoup's method: one quotient serves the whole row.
    fn add_multiple(&self, target: &mut [u64], factor: &IBig, source: &[u64]) {
        let modulus = self.0;
        let factor = self.reduce(factor);
        let ratio = ((u128::from(factor) << 64) / u128::from(modulus)) as u64;
        let reduced = |below_twice: u64| below_twice.min(below_twice.wrapping_sub(modulus));
        for (sum, &entry) in target.iter_mut().zip(source) {
            let quotient = ((u128::from(ratio) * u128::from(entry)) >> 64) as u64;
            let product = factor
                .wrapping_mul(entry)
                .wrapping_sub(quotient.wrapping_mul(modulus));
            *sum = reduced(*sum + reduced(product));
        }
    }
}

/// Any modulus.
pub(super) struct Long(pub IBig);

impl Residues for Long {
    type Elem = IBig;
    const CYCLES: usize = 4 * INTEGER_CYCLES;

    fn modulus(&self) -> IBig {
        self.0.clone()
    }

    fn reduce(&self, integer: &IBig) -> IBig {
        modulo(integer, &self.0)
    }

    fn lift(&self, residue: &IBig) -> IBig {
        residue.clone()
    }

    fn add_multiple(&self, target: &mut [IBig], factor: &IBig, source: &[IBig]) {
        for (sum, entry) in target
            .iter_mut()
            .zip(source)
            .filter(|(_, entry)| !entry.is_zero())
        {
            *sum = self.reduce(&(factor * entry + &*sum));
        }
    }
}
