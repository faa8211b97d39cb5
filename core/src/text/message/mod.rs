//! Errors and notes, with their places in a text.

pub(super) mod miss;
pub(super) mod order;
pub(super) mod place;
