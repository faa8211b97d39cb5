//! Lists and rows in brackets, as people type them and as polycert prints them.

use crate::text::script::{Dialect, matrices, rings};

pub(super) const TEXT: Dialect = Dialect {
    name: "text",
    prompts: &[">>>", ">", "?"],
    assignments: &["=", ":="],
    lists: "[{(",
    displays: &[matrices::bracketed_rows],
    forms: &[|scope, piece| rings::reduced(scope, piece, " mod ")],
    functions: &[("GF", rings::finite_field), ("PolynomialRing", rings::polynomial_ring)],
    ..Dialect::BARE
};
