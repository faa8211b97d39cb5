//! Polynomial matrices.

pub(crate) mod basis;
pub(crate) mod entries;
pub(crate) mod form;
pub(crate) mod product;
