//! Problems over QQ, settled modulo one random prime. `docs/protocols.md` has the argument.
//!
//! The prover first commits to all that the report will show. Only then is the prime drawn, and the
//! protocols for finite fields run on the images.

mod commitment;
mod integer_rows;
mod prime;
mod reduction;
mod statements;
#[cfg(test)]
mod tests;

pub use commitment::Commitment;
pub(crate) use integer_rows::inspect_scaling;
pub(crate) use prime::Sampling;
pub use reduction::Reduction;
