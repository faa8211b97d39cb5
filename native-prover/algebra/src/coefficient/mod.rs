//! How each kind of coefficient is stored and multiplied.

pub mod binary;
mod short;
pub mod ternary;
pub mod wide;
pub mod word;

use std::sync::Arc;

use polycert_verifier::field::Field;

use crate::runtime::Context;

/// What the choice of a method needs to know of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// GF(2).
    Bit,
    /// GF(p) for this odd prime below 2^64.
    Word(u64),
    /// GF(2^k) for this k.
    BinaryExtension(usize),
    /// Any other extension.
    Extension,
    /// GF(p) in several words.
    LargePrime,
}

impl Kind {
    /// Whether this is GF(p) for p below 2^64.
    pub fn is_word_prime(self) -> bool {
        matches!(self, Self::Bit | Self::Word(_))
    }
}

/// A field for which fast products have something to precompute.
pub trait FastField: Field {
    /// What is precomputed.
    type Backend: Send + Sync;

    /// Precomputes it.
    fn backend(&self, context: &Arc<Context>) -> Self::Backend;

    /// Its kind.
    fn kind(&self) -> Kind;
}

/// What every algorithm takes first: a field, what was precomputed for it, and the job.
pub struct Algebra<K: FastField> {
    /// The field.
    pub field: K,
    pub(crate) backend: K::Backend,
    /// What the job's computations share.
    pub context: Arc<Context>,
}

impl<K: FastField> Algebra<K> {
    /// Prepares a field for a job.
    pub fn new(field: &K, context: &Arc<Context>) -> Self {
        Self {
            field: field.clone(),
            backend: field.backend(context),
            context: context.clone(),
        }
    }

    /// Prepares another field for the same job.
    pub fn over<L: FastField>(&self, field: &L) -> Algebra<L> {
        Algebra::new(field, &self.context)
    }

    /// The lanes of a vector.
    pub(crate) fn lanes(&self) -> usize {
        self.context.isa.width()
    }
}
