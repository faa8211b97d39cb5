//! Lists and rows in brackets, as people type them and as polycert prints them.

use crate::text::layout::repeated::repeated;
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Found, Scope, Thing, rings};
use crate::text::source::Piece;

pub(super) const TEXT: Dialect = Dialect {
    name: "text",
    title: "plain text",
    prompts: &[">>>", ">", "?"],
    assignments: &["=", ":="],
    generator_lists: &["<"],
    lists: "[{(;",
    has_double_slash: true,
    displays: &[
        matrices::bracketed_rows,
        matrices::boxed,
        with_multiplicities,
    ],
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

fn with_multiplicities<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    Ok(repeated(block)?.map(|grid| Found {
        is_signed: true,
        ..Found::new(block, grid)
    }))
}
