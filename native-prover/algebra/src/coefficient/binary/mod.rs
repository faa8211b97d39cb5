//! Polynomials over GF(2) with 64 coefficients to a word. An element of GF(2^k) is one of them.

mod matrix;
mod product;

pub use matrix::BitMatrix;
pub use product::multiply;
