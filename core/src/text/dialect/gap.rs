//! GAP, whose matrices are lists of lists.

use crate::text::script::{Dialect, matrices};

pub(super) const GAP: Dialect = Dialect {
    name: "gap",
    title: "GAP",
    prompts: &["gap>"],
    assignments: &[":="],
    inert: &["LoadPackage(", "SizeScreen("],
    lists: "[",
    first_index: Some(1),
    functions: &[
        ("Display", matrices::show),
        ("Print", matrices::show),
        ("PrintArray", matrices::show),
    ],
    ..Dialect::BARE
};
