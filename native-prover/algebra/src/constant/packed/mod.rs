//! Constant matrices as the verifier stores them: a `Table` with a slot of the field's width for
//! each entry.
//!
//! `product` multiplies tables, with a method for each kind of field. All else is written once, in
//! terms of that: one [`Factorisation`], what follows from it in `solve.rs` and `forms.rs`, and the
//! Krylov [`Chains`].

mod chains;
mod factorisation;
mod forms;
mod panel;
pub(super) mod product;
mod slots;
mod solve;

pub use chains::{Chains, krylov_rows};
pub use factorisation::{Block, Factorisation};
pub use product::{Prepared, identity, negated, prepare, product, scaled, subtract_product};
pub use slots::{
    from_fn, place_columns, place_rows, select_columns, select_rows, table_of, transposed, zero,
};
