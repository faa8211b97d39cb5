//! Reading the cells of a grid as polynomials over a field.

mod calls;
mod codes;
mod coefficients;
mod matrix;
mod names;
mod numbers;
mod parser;
mod sums;
mod tokens;

pub(super) use matrix::{read_grid, read_modulus};
pub(super) use parser::{Findings, Vocabulary};
