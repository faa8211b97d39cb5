//! Fast polynomial matrix algebra over finite fields, and lifting to the rationals. It knows
//! nothing of proofs.
//!
//! This crate serves the prover in `polycert`, which pins its exact version. It has no stable
//! interface.
//!
//! Everything rests on three layers. Products of matrices run on vector kernels (`word`), or are
//! lowered to them (`wide`). Approximant bases run on products. One elimination routine runs on
//! approximant bases, and gives kernels, determinants, solutions and normal forms.

mod approximant;
mod binary;
mod context;
mod determinant;
mod division;
mod echelon;
mod elimination;
mod entries;
mod gcd;
mod generators;
mod kernel;
pub mod lift;
mod parallel;
mod pencil;
mod popov;
mod product;
mod relations;
mod scalars;
mod simd;
mod small_entries;
mod smith;
mod solve;
mod sparse;
mod steps;
mod system;
mod ternary;
#[cfg(test)]
mod tests;
mod threads;
pub mod tuning;
mod wide;
mod word;

use std::sync::Arc;

pub use context::{Cancelled, Context};
pub use echelon::Pivot;
pub use entries::{diagonal, discard, transposed};
pub use generators::Factored;
pub use parallel::tabulate;
pub use popov::Form;
pub use scalars::{RightFactor, Scalars};
pub use simd::Isa;
pub use smith::Smith;
pub use solve::RowSolution;
pub use sparse::Echelon;
pub use ternary::{Ternary, TernaryTables};
pub use threads::with_helpers_awake;

/// The algorithms, over the field `K`. They run on the current rayon pool.
pub struct Algebra<K: Scalars> {
    /// The field.
    pub field: K,
    backend: K::Backend,
    /// What the job's computations share.
    pub context: Arc<Context>,
    last_pair: gcd::LastPair<K::Elem>,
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
