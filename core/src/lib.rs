//! The verifier of polycert: everything that a user must trust, and nothing else.
//!
//! It checks a prover's answers about polynomial matrices with the protocols of Lucas, Neiger, Pernet,
//! Roche and Rosenkilde, *Verification Protocols with Sub-Linear Communication for Polynomial Matrix
//! Operations*. Read a [`Problem`], then [`run`] it against a prover behind a [`Transport`], or check a
//! saved proof with [`verify_certificate`]. The crate `polycert` has a prover and ready-made transports.
//!
//! The items on this page are the stable interface. The hidden modules are shared with polycert's own
//! prover, and may change in any release.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod blackbox;
mod error;
#[doc(hidden)]
pub mod field;
mod host;
#[doc(hidden)]
pub mod instance;
mod judgement;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod matrix;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod poly;
#[doc(hidden)]
pub mod problem;
#[doc(hidden)]
pub mod protocol;
mod reason;
mod report;
mod run;
#[doc(hidden)]
pub mod text;
mod verifier;
#[doc(hidden)]
pub mod wire;

#[doc(hidden)]
pub use error::printable;
pub use error::{Error, Place};
pub use host::{Event, Host};
#[doc(inline)]
pub use instance::{AnswerKind, Task};
pub use judgement::Verdict;
#[doc(inline)]
pub use limits::Limits;
#[doc(inline)]
pub use problem::{Problem, Value};
pub use report::Report;
pub use run::{run, verify_certificate};
#[doc(inline)]
pub use text::Format;
pub use verifier::Settings;
#[doc(inline)]
pub use wire::{Pending, Transport};
