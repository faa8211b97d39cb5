//! Reading the cells of a grid as polynomials over a field.

mod arithmetic;
mod calls;
mod codes;
mod coefficients;
mod decimals;
mod fractions;
mod growing;
mod integers;
mod matrix;
mod names;
mod neighbours;
mod numbers;
mod operations;
mod parser;
mod sums;
mod tokens;
mod words;

pub use arithmetic::Arithmetic;
pub(super) use fractions::NUMBER_FUNCTIONS;
pub use integers::{matrix_of_integers, of_code, of_integer};
pub(super) use matrix::{read_grid, read_modulus};
pub(super) use parser::{Findings, Vocabulary};
