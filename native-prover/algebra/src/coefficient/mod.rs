//! How each kind of coefficient is stored and multiplied.

pub(crate) mod binary;
pub(crate) mod ternary;
pub(crate) mod wide;
pub(crate) mod word;
