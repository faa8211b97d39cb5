//! Elimination of sparse matrices.

pub(crate) mod ordering;
