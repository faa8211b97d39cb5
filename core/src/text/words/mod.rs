//! Characters, words and numbers, before anything is known of their meaning.

pub(super) mod encoding;
pub(super) mod integer;
pub(super) mod json;
pub(super) mod prose;
pub(super) mod spelling;
