//! Fast polynomial matrix algebra over finite fields, and lifting to the rationals. It knows
//! nothing of proofs.
//!
//! This crate serves the prover in `polycert`, which pins its exact version. It has no stable
//! interface.
//!
//! Everything rests on three layers. Products of matrices run on vector kernels (`word`), or are
//! lowered to them (`wide`). Approximant bases run on products. One elimination routine runs on
//! approximant bases, and gives kernels, determinants, solutions and normal forms.

mod coefficient;
mod constant;
mod polynomial;
pub mod rational;
mod runtime;
mod scalars;
mod simd;
mod sparse;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use crate::coefficient::ternary::{Ternary, TernaryTables};
pub use crate::constant::echelon::Pivot;
pub use crate::polynomial::entries::{diagonal, discard, transposed};
pub use crate::polynomial::form::generators::Factored;
pub use crate::polynomial::form::popov::Form;
pub use crate::polynomial::form::smith::Smith;
pub use crate::polynomial::form::solve::RowSolution;
pub use crate::runtime::context::{Cancelled, Context};
pub use crate::runtime::parallel::tabulate;
pub use crate::runtime::threads::with_helpers_awake;
pub use crate::sparse::ordering::Echelon;
pub use runtime::tuning;
pub use scalars::{RightFactor, Scalars};
pub use simd::Isa;

/// The algorithms, over the field `K`. They run on the current rayon pool.
pub struct Algebra<K: Scalars> {
    /// The field.
    pub field: K,
    backend: K::Backend,
    /// What the job's computations share.
    pub context: Arc<Context>,
    last_pair: polynomial::basis::gcd::LastPair<K::Elem>,
}

impl<K: Scalars> Algebra<K> {
    /// The algorithms over `field`.
    pub fn new(field: &K, context: &Arc<Context>) -> Self {
        Self {
            field: field.clone(),
            backend: field.backend(context),
            context: context.clone(),
            last_pair: Default::default(),
        }
    }

    /// The same algorithms over another field.
    pub fn over<L: Scalars>(&self, field: &L) -> Algebra<L> {
        Algebra::new(field, &self.context)
    }
}
