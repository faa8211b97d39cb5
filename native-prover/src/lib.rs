//! Computes determinants, normal forms and kernels of polynomial matrices, and proves them right.
//!
//! A [`Prover`] does the work, in this process or behind a WebSocket. Either way the verifier of
//! [`polycert_core`] challenges it, and a result is handed out only once it has been accepted.
//!
//! ```
//! use polycert::{Format, Problem, Prover, Settings, Verdict};
//!
//! let mut settings = Settings::default();
//! settings.certificate = true;
//! let json = br#"{"task": "determinant", "field": 7, "A": [["x^2 + 1", "x"], ["3", "x + 6"]]}"#;
//! let problem = Problem::from_json(json, &settings.limits)?;
//!
//! let report = Prover::local().run(&problem, &settings)?;
//! assert_eq!(report.result.unwrap().write(Format::Json), b"\"x^3 + 6*x^2 + 5*x + 6\"\n");
//!
//! // Anyone can check the certificate later, with no prover.
//! let (proved, offline) = polycert::verify_certificate(&report.certificate.unwrap(), &settings)?;
//! assert!(proved == problem && offline.verdict == Verdict::Accepted);
//! # Ok::<(), polycert::Error>(())
//! ```

#[doc(hidden)]
pub mod cli;
mod client;
mod findings;
mod job;
mod lattice;
mod memory;
mod opening;
mod prove;
mod rational;
mod server;
#[cfg(test)]
mod tests;
mod tuning;
mod worker;

pub use client::{Prover, verify_certificate, verify_certificate_for};
pub use polycert_core::{
    AnswerKind, Error, Event, Format, Limits, Place, Problem, Report, Settings, Task, Value,
    Verdict,
};
