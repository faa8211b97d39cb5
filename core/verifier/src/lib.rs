//! All that a verdict of polycert rests on, and nothing else: fields, matrices, protocols, plans
//! and the wire. It reads and prints no matrix, does no I/O and starts no thread. Its only fast
//! algorithms are a product of polynomials and Lehmer's gcd of integers.
//!
//! The protocols are those of Lucas, Neiger, Pernet, Roche and Rosenkilde, *Verification Protocols
//! with Sub-Linear Communication for Polynomial Matrix Operations*.
//!
//! # From a request to a verdict
//!
//! The argument is in these parts. Read them in this order.
//!
//! 1. [`instance`]: what a problem is.
//! 2. `entry.rs`: [`run`] and [`verify_certificate`] choose the coins and open a channel.
//! 3. `argument.rs`: it hears the prover's opening, chooses the challenge field, and runs the
//!    proofs.
//! 4. [`plan`]: the statements that follow from an opening. `proof.rs` has those that make an
//!    answer true, and `requirements.rs` and `refutation.rs` those that make a claim false.
//! 5. [`protocol`]: one file for each protocol. `rank_upper_bound.rs` is a short one, and `run.rs`
//!    has the messages, challenges and checks that all of them are written in.
//! 6. [`rational`]: over QQ, the commitment and the prime that come before the challenge field.
//! 7. [`lattice`]: over ZZ, the plan that is fixed before the prime.
//! 8. `conclusion.rs`: the verdict, and what it cost.
//!
//! The rest is what they stand on: arithmetic in [`field`], [`poly`] and [`matrix`]; matrices that
//! are only applied to vectors in [`blackbox`]; bytes and coins in [`wire`]; and the bounds on a
//! hostile prover in [`limits`] and [`deadline`].
//!
//! Programs should use the crate `polycert-core`. Only the items that it exports are stable.

#![forbid(unsafe_code)]

mod argument;
pub mod blackbox;
mod conclusion;
pub mod deadline;
mod entry;
mod error;
pub mod field;
mod host;
pub mod instance;
pub mod lattice;
pub mod limits;
pub mod matrix;
pub mod plan;
pub mod poly;
pub mod protocol;
pub mod rational;
pub mod reason;
mod settings;
pub mod wire;

pub use crate::conclusion::{Conclusion, Cost, Verdict};
pub use crate::entry::{run, verify_certificate};
pub use error::{Error, Place, printable};
pub use host::{Event, Host};
pub use instance::{AnswerKind, Task};
pub use limits::Limits;
pub use settings::{DEFAULT_TIMEOUT_MS, Settings};
pub use wire::{Pending, Transport};
