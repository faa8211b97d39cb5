//! The verifier of polycert, with the readers and writers of its problems and results.
//!
//! It checks a prover's answers about polynomial matrices with the protocols of Lucas, Neiger,
//! Pernet, Roche and Rosenkilde, *Verification Protocols with Sub-Linear Communication for
//! Polynomial Matrix Operations*. Read a [`Problem`], then [`run`] it against a prover behind a
//! [`Transport`], or check a saved proof with [`verify_certificate`]. The checks themselves are in
//! the crate `polycert-verifier`. The crate `polycert` has a prover and ready-made transports.
//!
//! The items on this page are the stable interface. The hidden modules are shared with polycert's
//! own prover, and may change in any release.

#![forbid(unsafe_code)]

mod names;
#[doc(hidden)]
pub mod problem;
mod report;
mod run;
#[doc(hidden)]
pub mod text;

#[doc(inline)]
pub use polycert_verifier::{
    AnswerKind, Error, Event, Host, Limits, Pending, Place, Settings, Task, Transport, Verdict,
};
#[doc(hidden)]
pub use polycert_verifier::{
    DEFAULT_TIMEOUT_MS, blackbox, deadline, field, instance, lattice, limits, matrix, plan, poly,
    printable, protocol, rational, wire, with_answer, with_instance,
};
#[doc(inline)]
pub use problem::{Problem, Value};
pub use report::Report;
pub use run::{run, verify_certificate, verify_certificate_for};
#[doc(inline)]
pub use text::Format;
