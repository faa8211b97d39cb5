//! Determinants, kernels, solutions and normal forms.

pub(crate) mod cramer;
pub(crate) mod determinant;
pub(crate) mod generators;
pub(crate) mod kernel;
pub(crate) mod popov;
pub(crate) mod relations;
pub(crate) mod smith;
pub(crate) mod solve;
pub(crate) mod solve_fractions;
