//! From the bytes of each input to its one matrix, over the ring that all agree on.

pub(super) mod agreement;
pub(super) mod choice;
pub(super) mod document;
pub(super) mod evaluator;
mod integers;
pub(super) mod reader;
pub(super) mod remarks;
pub(super) mod suspicion;
