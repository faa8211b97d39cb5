//! The ways in which entries are laid out, each shared by several dialects.

mod cells;
pub(super) mod framed;
pub(super) mod lists;
pub(super) mod printed;
pub(super) mod raised;
pub(super) mod table;
pub(super) mod triples;

pub(super) use cells::{at_commas, at_gaps, from_rows, unwrapped_lines, zeros};
