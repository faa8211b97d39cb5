//! Maxima.

use crate::text::layout::lists::starts_with_row;
use crate::text::layout::{at_commas, from_rows};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::script::{Call, Dialect, Found, Scope, Thing, matrices};
use crate::text::source::Piece;

pub(super) const MAXIMA: Dialect = Dialect {
    name: "maxima",
    title: "Maxima",
    prompts: &["(%i#)"],
    labels: &["(%o#)/R/", "(%o#)"],
    terminators: ";$",
    assignments: &[":"],
    inert: &["display2d", "linel", "load(", "kill(all)"],
    lists: "[",
    first_index: Some(1),
    displays: &[matrices::framed],
    commands: &[modulus],
    functions: &[
        ("matrix", matrix),
        ("grind", matrices::show),
        ("print", matrices::show),
    ],
    ..Dialect::BARE
};

/// Each row is an argument of its own.
fn matrix<'s>(_: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    let row = |argument: &Piece<'s>| argument.inside("[").filter(|row| !starts_with_row(*row));
    let rows: Option<Vec<Piece<'s>>> = call.positional.iter().map(row).collect();
    let rows =
        rows.ok_or_else(|| Miss::foreign(call.whole.start(), "expected rows in brackets"))?;
    Ok(Thing::Matrix(Found::new(
        call.whole,
        from_rows(&rows, at_commas)?,
    )))
}

/// `modulus: 7`.
fn modulus<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let Some(prime) = statement.after("modulus").and_then(|rest| rest.after(":")) else {
        return Ok(None);
    };
    let prime = scope
        .integer(prime)
        .ok_or_else(|| prime.fault("expected a prime"))?;
    scope.constraints.push(Declared::of_characteristic(prime));
    Ok(Some(()))
}
