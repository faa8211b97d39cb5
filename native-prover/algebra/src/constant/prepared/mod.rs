//! A constant matrix, prepared for many products.

pub(crate) mod small_entries;
pub(crate) mod words;
