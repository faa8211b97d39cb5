//! Reading the cells of a grid as polynomials over a field, or as their quotients.

mod arithmetic;
mod calculator;
mod calls;
mod clearing;
mod codes;
mod coefficients;
mod decimals;
mod division;
mod fractions;
mod growing;
mod heuristic_gcd;
mod integers;
mod matrix;
mod names;
mod neighbours;
mod numbers;

mod parser;
mod quotients;
mod sums;
mod tokens;
mod words;

pub use arithmetic::Arithmetic;
pub(crate) use clearing::{Clearing, Fractions, for_each_entry};
pub(super) use fractions::NUMBER_FUNCTIONS;
pub use integers::{matrix_of_integers, of_code, of_integer};
pub(super) use matrix::{read_grid, read_modulus};
pub(super) use parser::{Findings, Vocabulary};
