//! Dense constant matrices.

pub(crate) mod echelon;
pub(crate) mod few_rows;
pub(crate) mod krylov;
pub(crate) mod prepared;
pub(crate) mod product;
