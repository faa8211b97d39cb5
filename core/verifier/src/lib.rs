//! All that a verdict of polycert rests on, and nothing else: fields, matrices, protocols, plans
//! and the wire. It reads and prints no matrix, does no I/O and starts no thread. Its one fast
//! algorithm is the product by a Toeplitz matrix.
//!
//! The protocols are those of Lucas, Neiger, Pernet, Roche and Rosenkilde, *Verification Protocols
//! with Sub-Linear Communication for Polynomial Matrix Operations*. Start reading at [`run`].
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
