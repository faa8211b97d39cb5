//! Fields whose elements take several words. Their products are lowered to smaller fields.

mod extension;
mod montgomery;
mod residues;

use std::sync::Arc;

pub use extension::Extension;
pub use montgomery::Montgomery;
use polycert_verifier::field::{Field, PrimeField, Representation, Wide, WideField};
use polycert_verifier::matrix::Matrix;
pub use residues::Residues;

use super::{Algebra, FastField, Kind};
use crate::runtime::{Context, tabulate};

/// About what one operation on wide elements takes.
pub const CYCLES: usize = 100;

/// The fields that a wide field's products run over.
pub enum Lowering {
    /// A large prime: products are taken over the integers, modulo many transform primes.
    Residues(Box<Residues>),
    /// An extension of a word-size prime field.
    OverWord(Box<Extension<PrimeField>>),
    /// An extension of a wide field.
    OverWide(Box<Extension<WideField>>),
}

impl FastField for WideField {
    type Backend = Lowering;

    fn backend(&self, context: &Arc<Context>) -> Lowering {
        match self.representation() {
            Representation::Prime(ring) => {
                Lowering::Residues(Box::new(Residues::new(&ring.modulus(), context)))
            }
            Representation::Binary(ring, _) | Representation::OverWord(ring) => {
                Lowering::OverWord(Box::new(Extension::new(ring, context)))
            }
            Representation::OverWide(ring) => {
                Lowering::OverWide(Box::new(Extension::new(ring, context)))
            }
        }
    }

    fn kind(&self) -> Kind {
        match self.representation() {
            Representation::Prime(_) => Kind::LargePrime,
            Representation::Binary(ring, _) => Kind::BinaryExtension(ring.degree()),
            Representation::OverWord(_) | Representation::OverWide(_) => Kind::Extension,
        }
    }
}

impl Algebra<WideField> {
    /// The dot product, with the processor's carry-less multiplication where that applies.
    pub fn dot(&self, a: &[Wide], b: &[Wide]) -> Wide {
        let carryless = match self.field.representation() {
            Representation::Binary(_, modulus) => self.context.isa.binary_dot(modulus, a, b),
            _ => None,
        };
        carryless.unwrap_or_else(|| self.field.dot(a, b))
    }
}

/// [`Matrix::map`] in parallel, where an image takes an operation on each of `len` wide elements.
pub fn map_entries<T: Sync, U: Send>(
    matrix: &Matrix<T>,
    len: usize,
    image: impl Fn(&T) -> U + Sync,
) -> Matrix<U> {
    let entries = matrix.entries();
    let cycles = entries.len() * len * CYCLES;
    let images = tabulate(entries.len(), cycles, |index| image(&entries[index]));
    Matrix::new(matrix.rows(), matrix.cols(), images)
}
