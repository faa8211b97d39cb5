//! What the user and the texts say about the ring and the entries.

pub(super) mod declared;
pub(super) mod entries;
pub(super) mod field_name;
pub(super) mod hints;
