//! Fast matrix algebra over finite fields, and lifting to the rationals. It knows nothing of
//! proofs.
//!
//! This crate serves the prover in `polycert`, which pins its exact version. It has no stable
//! interface.
//!
//! # The layers
//!
//! Each folder uses only those above it.
//!
//! | Folder | Job |
//! | --- | --- |
//! | `simd` | Vectors of words, for each instruction set. |
//! | `runtime` | Cancellation, scratch memory, threads, and in `tuning.rs` every measured threshold. |
//! | `coefficient` | How each kind is stored and multiplied: `word`, `binary`, `ternary`, `short`, `wide`. |
//! | [`constant`] | Dense constant matrices: products, one factorisation, Krylov chains. |
//! | [`sparse`] | Pivots and solutions, in an order that keeps a sparse matrix sparse. |
//! | `polynomial/product` | Products of polynomial matrices. |
//! | `polynomial/basis` | Approximant bases, and the elimination and division that run on them. |
//! | `polynomial/form` | Determinants, kernels, solutions and normal forms. |
//! | [`rational`] | From images modulo primes, or p-adic digits, to fractions. |
//! | [`lattice`] | Hermite and Smith forms over ZZ, their transforms, and kernels. |
//!
//! An algorithm is a function whose first argument is an [`Algebra`]: the field, what was
//! precomputed for it, and the job's [`Context`]. It runs on the current rayon pool.
//!
//! # Where a method is chosen
//!
//! Each of these is one `match`, to be read as a table. The methods are the files beside it.
//!
//! | For | The choice is in |
//! | --- | --- |
//! | a product of polynomial matrices | `polynomial/product/choice.rs` |
//! | a product of packed constant matrices | `multiplier` in `constant/kernels.rs` |
//! | a product of other constant matrices | `constant/product/choice.rs` |
//! | a determinant | `polynomial/form/determinant/mod.rs` |
//!
//! Over GF(2), for example, `polynomial/product/packed.rs` packs polynomial matrices into bits and
//! `coefficient/binary/product.rs` multiplies them, since one carry-less instruction multiplies 64
//! coefficients by 64. A problem's constant matrices are packed from the start, and
//! `constant/packed/product/binary.rs` multiplies those. Only the coefficients of a polynomial
//! matrix take a word each, and go to `constant/product/short_lanes.rs` like any small prime's.
//!
//! `ternary` is in no table: the prover asks for it by name, for the Krylov vectors of a proof over
//! GF(3).
//!
//! # A new field
//!
//! Its arithmetic goes in `core/verifier/src/field`. A `PrimeField` then works here as it is, and
//! so does a `WideField` once `coefficient/wide` says what it is lowered to. For kernels of its
//! own, give it a folder in `coefficient` and a `Kind`, and a row in the tables above:
//! `docs/development.md` has the steps. A new type of element also implements one trait in each
//! layer that has kernels: [`FastField`], [`constant::ConstantKernels`],
//! [`polynomial::ProductKernels`], [`polynomial::BasisKernels`] and [`Scalars`]. Each of them
//! includes those before it.

mod coefficient;
pub mod constant;
pub mod lattice;
pub mod polynomial;
pub mod rational;
mod runtime;
mod simd;
pub mod sparse;
#[cfg(test)]
mod tests;

pub use coefficient::ternary::{Ternary, TernaryTables};
pub use coefficient::{Algebra, FastField};
pub use polynomial::Scalars;
pub use runtime::{Cancelled, Context, TooMuchFill, tabulate, with_helpers_awake};
pub use simd::Isa;
