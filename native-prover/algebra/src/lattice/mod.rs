//! Hermite and Smith forms over ZZ, and the kernels and transforms that go with them.
//!
//! Nothing is eliminated over ZZ, so no entry swells. A lattice of full rank is found from two sides.
//! Solving a system by p-adic lifting gives *characters*, which cut out its large cyclic parts
//! (`characters.rs`). What the determinant shows to be missing is most often killed by a small
//! number, and comes from elimination modulo that (`modular_hermite.rs`). `hermite.rs` puts the two
//! together, and all else starts from there.

mod characters;
mod compressions;
mod form;
mod hermite;
mod integers;
mod kernel;
mod modular_hermite;
mod modular_smith;
mod residues;
mod smith;
mod solutions;
mod sparse;
mod systems;
mod transforms;

use std::sync::Arc;

pub use characters::integral_rows;
pub use compressions::{Compression, Compressor, Minors, adjugate_minors, minors};
pub use dashu_int::IBig;
use fastrand::Rng;
pub use form::Hermite;
pub use hermite::hermite;
pub use integers::{
    Integers, divided_columns, from_rational, from_stored, identity, product, to_rational,
    to_stored,
};
pub use kernel::{completion, kernel, saturation};
pub use modular_hermite::hermite_modulo;
pub use smith::{Torsion, torsion, torsion_of_form};
pub use solutions::{LeastSolution, Obstruction, combination, least_solution, separating_column};
pub use sparse::SparseTorsion;
pub use systems::{determinant, rank, unimodular_inverse, with_sign_of_determinant};
pub use transforms::{hermite_transform, smith_transforms};

use crate::runtime::Context;

/// What the computations on one lattice share.
pub struct Job<'a> {
    /// The job's.
    pub context: &'a Arc<Context>,
    /// For primes and combinations.
    pub rng: &'a mut Rng,
    /// Hears, now and then, the bits of the numbers at hand. It may unwind to stop the work.
    pub on_progress: &'a mut dyn FnMut(usize),
}

impl Job<'_> {
    /// With entries of at most this size.
    fn random(&mut self, rows: usize, cols: usize, size: i64) -> Integers {
        Integers::from_fn(rows, cols, |_, _| self.rng.i64(-size..=size).into())
    }
}
