//! What every computation runs on: its job's context, the threads, and the thresholds.

pub(crate) mod context;
pub(crate) mod parallel;
pub(crate) mod threads;
pub mod tuning;
