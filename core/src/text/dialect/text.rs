//! Lists and rows in brackets, as people type them and as polycert prints them.

use crate::text::message::miss::Miss;
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Scope, Thing, rings};

pub(super) const TEXT: Dialect = Dialect {
    name: "text",
    title: "plain text",
    prompts: &[">>>", ">", "?"],
    assignments: &["=", ":="],
    generator_lists: &["<"],
    lists: "[{(;",
    has_double_slash: true,
    displays: &[matrices::bracketed_rows, matrices::boxed],
    forms: &[|scope, piece| rings::reduced(scope, piece, " mod ")],
    functions: &[
        ("GF", rings::finite_field),
        ("PolynomialRing", rings::polynomial_ring),
        ("matrix", matrix),
        ("diag", matrices::diagonal),
    ],
    ..Dialect::BARE
};

fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    matrices::construct(scope, call, Sizing::Rows)
}
