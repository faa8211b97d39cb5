//! Approximant bases, elimination and division.

pub(crate) mod division;
pub(crate) mod elimination;
pub(crate) mod gcd;
pub(crate) mod m_basis;
pub(crate) mod packed;
pub(crate) mod pair;
pub(crate) mod pm_basis;
