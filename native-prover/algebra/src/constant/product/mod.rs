//! Products of constant matrices.

pub(crate) mod byte_tables;
pub(crate) mod half_matrix;
pub(crate) mod short_lanes;
pub(crate) mod tiles;
pub(crate) mod words;
