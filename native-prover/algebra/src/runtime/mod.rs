//! What every computation runs on: its job's context, the threads, and the thresholds.

mod columns;
mod context;
pub mod parallel;
pub mod threads;
pub mod tuning;

pub use columns::Columns;
pub use context::{Cancelled, Context, TooMuchFill};
pub use parallel::tabulate;
pub use threads::with_helpers_awake;
