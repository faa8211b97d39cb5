//! Writing results for other systems. The reader takes every one of these forms back.

mod cells;
mod file;
mod format;
mod json;
mod latex;
mod magma;
mod maple;
mod mathematica;
mod names;
mod pari;
pub(super) mod print;
mod sage;
mod sparse;
mod system;
mod text;

pub(crate) use file::{Output, Role, is_too_large_for_zeros, write_answers};
pub use format::Format;
pub(crate) use json::serialize_answer;
