//! Elimination of constant matrices where the order is free, so that a sparse one fills in little.

mod ordering;
mod singletons;
mod solve;

pub use ordering::{Echelon, any_pivots, echelon};
pub use solve::{inverse, solve};
