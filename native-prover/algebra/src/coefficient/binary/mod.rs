//! Polynomials over GF(2) with 64 coefficients to a word. An element of GF(2^k) is one of them.

mod poly_matrix;
mod product;

pub use poly_matrix::BitMatrix;
pub use product::multiply;
