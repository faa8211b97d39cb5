//! Reading the cells of a grid as polynomials over a field.

mod arithmetic;
mod calls;
mod codes;
mod coefficients;
mod decimals;
mod matrix;
mod names;
mod numbers;
mod operations;
mod parser;
mod sums;
mod tokens;

pub use arithmetic::Arithmetic;
pub(super) use matrix::{read_grid, read_modulus};
pub(super) use parser::{Findings, Vocabulary};
