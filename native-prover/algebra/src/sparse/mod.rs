//! Elimination of constant matrices where the order is free, so that a sparse one fills in little.
//!
//! A large sparse matrix is never stored with its zeros. [`Pivots`] are found that need no arithmetic
//! (`triangular.rs`), or little (`markowitz.rs`). What they leave is a [`Complement`], which is only
//! applied to vectors, and its [`Core`] is small enough for the dense code.
//!
//! `ordering.rs`, `singletons.rs` and `solve.rs` serve the values of polynomial matrices, which are
//! stored whole.

mod complement;
mod components;
mod core;
mod markowitz;
mod ordering;
mod pivots;
mod product;
mod ring;
mod singletons;
mod solve;
mod triangular;

pub use self::core::Core;
pub use complement::Complement;
pub use components::strong_components;
pub use ordering::{Echelon, any_pivots, echelon};
pub use pivots::Pivots;
pub use product::product;
pub use ring::{Exact, Ring};
pub use solve::{inverse, solve};
