//! Problems about the lattice of the rows of an integer matrix. `docs/protocols.md` has the
//! arguments.
//!
//! Modulo a prime, every nonsingular matrix is unimodular. So all helpers and all evidence are
//! integer matrices in the [`Commitment`], and the whole plan is fixed before the prime is drawn. It
//! holds only identities, ranks and determinants, whose truth a random prime keeps.
//!
//! `minors.rs` has the one statement that the rest is built on.

mod commitment;
mod forms;
mod minors;
mod planner;
mod proof;
mod refutation;
mod shape;
mod smith;

pub use commitment::{Commitment, Stance};
pub use minors::MAX_COMPRESSIONS;
pub use planner::LatticePlan;
pub use refutation::requirements;
pub use shape::inspect_claim;

use crate::field::Rational;
use crate::matrix::StoredMatrix;

/// A constant matrix that has been checked to hold no fraction.
type Integers = StoredMatrix<Rational>;
type Operand = crate::blackbox::Operand<Rational>;
