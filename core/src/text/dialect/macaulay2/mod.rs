//! Macaulay2.

mod display;
mod wrapping;

use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Scope, Thing, fields, lexical, rings};
use crate::text::source::Piece;
use crate::text::words::spelling::{after_pattern, is_digits};

pub(super) const MACAULAY2: Dialect = Dialect {
    name: "macaulay2",
    title: "Macaulay2",
    prompts: &["i# :"],
    labels: &["o# ="],
    inert: &[
        "restart",
        "loadPackage",
        "needsPackage",
        "o# : PolynomialRing",
        "o# : FractionField",
    ],
    lists: "{",
    displays: &[display::matrix],
    commands: &[type_line],
    forms: &[
        matrix_without_parentheses,
        fractions_without_parentheses,
        ring,
    ],
    functions: &[
        ("GF", rings::finite_field),
        ("frac", rings::fraction_field),
        ("matrix", matrix),
        ("print", matrices::show),
        ("toString", matrices::show),
    ],
    ..Dialect::BARE
};

/// `o3 : R` after a polynomial or a ring, or the two lines with the type of a matrix that was typed
/// in.
fn type_line<'s>(scope: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    let kind = after_pattern(statement.text, "o# :").map(|kind| statement.part(kind));
    let is_plain =
        kind.is_some_and(|kind| kind.as_name().is_some() && lexical::other_ring(&kind).is_none());
    let next_line = statement.source.text()[statement.span().end..].trim_start();
    let is_shape = statement.split_whitespace().all(is_digits)
        && after_pattern(next_line, "o# : Matrix ").is_some();
    let is_matrix =
        kind.is_some_and(|kind| kind.starts_with("Matrix ") && !kind.contains(['(', '[', '/']));
    Ok((is_plain || scope.matrix.is_some() && (is_shape || is_matrix)).then_some(()))
}

fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    match call.positional[..] {
        [rows] | [_, rows] if rows.starts_with('{') => {
            matrices::construct(scope, call, Sizing::Rows)
        }
        _ => Err(Miss::foreign(call.whole.start(), "expected rows in braces")),
    }
}

fn matrix_without_parentheses<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let Some(rows) = piece.after("matrix").filter(|rows| rows.starts_with('{')) else {
        return Ok(None);
    };
    matrix(scope, &Call::new(piece, rows)?).map(Some)
}

/// `frac R`.
fn fractions_without_parentheses<'s>(
    scope: &mut Scope<'s>,
    piece: Piece<'s>,
) -> Attempt<Thing<'s>> {
    let ring = piece
        .after("frac ")
        .map(|ring| rings::ring_of(scope, ring))
        .transpose()?;
    Ok(ring.map(|ring| Thing::Ring(ring.fraction_field())))
}

/// `ZZ/7` or `GF 9`, perhaps with variables in brackets.
fn ring<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let residues = piece.after("ZZ").and_then(|rest| rest.after("/"));
    let Some(rest) = residues.or(piece.after("GF ")) else {
        return Ok(None);
    };
    let (order, rest) = rest.text.split_at(rest.find('[').unwrap_or(rest.len()));
    let (order, rest) = (piece.part(order), piece.part(rest));
    let Some(number) = scope.integer(order) else {
        return Ok(None);
    };
    let field = if residues.is_some() {
        Declared::residues(number)
    } else {
        fields::of_order(order, number)?
    };
    match rest.group("[")? {
        None => Ok(Some(Thing::Ring(field))),
        Some((variables, after)) if after.is_empty() => Ok(Some(Thing::Ring(fields::adjoin(
            &field,
            &Call::new(rest, variables)?,
        )?))),
        Some(_) => Ok(None),
    }
}
