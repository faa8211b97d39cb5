//! Maple, with the output of `lprint` and the angle brackets.

use crate::text::layout::{at_commas, from_rows};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Found, Scope, Thing, assign, fields, rings};
use crate::text::source::Piece;

pub(super) const MAPLE: Dialect = Dialect {
    name: "maple",
    title: "Maple",
    prompts: &[">"],
    terminators: ";:",
    assignments: &[":="],
    inert: &["with(", "with (", "restart", "interface("],
    lists: "[",
    first_index: Some(1),
    displays: &[matrices::framed],
    commands: &[alias],
    forms: &[
        |scope, piece| rings::reduced(scope, piece, " mod "),
        angle_brackets,
    ],
    functions: &[
        ("Matrix", matrix),
        ("matrix", matrix),
        ("Vector", vector),
        ("lprint", matrices::show),
        ("print", matrices::show),
    ],
    ..Dialect::BARE
};

fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&["datatype", "storage", "order", "shape"])?;
    if let Some(shape) = call.keyword(&["shape"]).filter(|shape| shape.text != "[]") {
        return Err(shape.fault(
            "a shape fills in entries that are not listed; paste `lprint(convert(A, listlist))`",
        ));
    }
    match call.positional[..] {
        [first, _, ..] if scope.size(first).is_none() => {
            Err(Miss::foreign(first.start(), "expected a dimension"))
        }
        _ => matrices::construct(scope, call, Sizing::Square),
    }
}

fn vector<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    match call.positional[..] {
        [_] => matrices::construct(scope, call, Sizing::ColumnByDefault),
        _ => Err(Miss::foreign(
            call.whole.start(),
            "expected a list of entries",
        )),
    }
}

/// `alias(a = RootOf(f))`, which makes `a` the generator of an extension.
fn alias<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let definition = statement
        .after("alias")
        .and_then(|call| call.inside("(")?.around("="));
    let Some((name, root)) = definition else {
        return Ok(None);
    };
    let (root, prime) = root
        .around(") mod ")
        .map_or((root.before(")"), None), |(root, prime)| {
            (Some(root), Some(prime))
        });
    let arguments = root.and_then(|root| root.after("RootOf")?.after("("));
    let unclear = || statement.fault("expected `alias(NAME = RootOf(POLYNOMIAL))`");
    let arguments = arguments.ok_or_else(unclear)?.list(b',')?;
    let ([modulus] | [modulus, _]) = arguments[..] else {
        return Err(unclear());
    };
    let field = Declared {
        characteristic: prime
            .map(|prime| scope.integer(prime).ok_or_else(unclear))
            .transpose()?,
        modulus: fields::modulus_of(scope, modulus),
        ..Declared::default()
    };
    assign(scope, name, Thing::Generator(field)).map(Some)
}

/// A comma stacks and a bar joins: `<<a | b>, <c | d>>`, `<<a, c> | <b, d>>` or `<a, b; c, d>`.
fn angle_brackets<'s>(_: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let Some(inside) = piece.inside("<") else {
        return Ok(None);
    };
    let rows = inside.list(b';')?;
    let columns = inside.parts(b'|')?;
    let grid = if rows.len() > 1 {
        from_rows(&rows, at_commas)?
    } else if columns.len() > 1 {
        from_rows(&columns, |column| {
            at_commas(column.inside("<").unwrap_or(column))
        })?
        .transposed()
    } else {
        from_rows(&at_commas(inside)?, |row| {
            row.inside("<").unwrap_or(row).parts(b'|')
        })?
    };
    Ok(Some(Thing::Matrix(Found::new(piece, grid))))
}
