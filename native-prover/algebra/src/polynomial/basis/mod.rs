//! Approximant bases, and the elimination and division that all forms run on.

mod division;
pub mod elimination;
mod gcd;
mod m_basis;
mod packed;
mod pair;
mod pm_basis;
mod series;

#[cfg(test)]
pub(crate) use division::remainder_by_pieces_of;
pub use division::{Divisor, quotient, remainder, remainder_by_pieces, remainder_on};
pub use gcd::{Euclid, bezout, gcd, gcd_with_first_step};
pub use pm_basis::{BasisKernels, approximant_basis};
pub use series::series_inverse;
#[cfg(test)]
pub use {m_basis::m_basis, pm_basis::pm_basis};
