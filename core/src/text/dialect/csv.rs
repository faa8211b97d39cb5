//! Tables from spreadsheets, with commas, semicolons, tabs or gaps between the cells.

use crate::text::script::{Dialect, matrices, rings};

pub(super) const CSV: Dialect = Dialect {
    name: "csv",
    title: "CSV",
    terminators: "",
    assignments: &["=", ":="],
    generator_lists: &[".<", "<"],
    inert: &["sep="],
    has_double_slash: true,
    displays: &[matrices::table],
    functions: &[
        ("GF", rings::finite_field),
        ("PolynomialRing", rings::polynomial_ring),
    ],
    ..Dialect::BARE
};
