//! Magma.

use crate::text::layout::lists::{Rows, Spacing, list};
use crate::text::layout::{at_gaps, from_rows, unwrapped_lines};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Found, Scope, Thing, evaluate, fields, rings, shapes};
use crate::text::source::Piece;

/// Magma wraps its output at 80 columns, and indents what follows by this much.
const WRAP_INDENT: usize = 4;
const LINE_LEN: usize = 78;

pub(super) const MAGMA: Dialect = Dialect {
    name: "magma",
    title: "Magma",
    prompts: &[">"],
    assignments: &[":="],
    generator_lists: &["<"],
    inert: &["SetColumns(", "SetAutoColumns(", "clear;"],
    lists: "[",
    first_index: Some(1),
    displays: &[matrices::bracketed_rows, vectors, wrapped_row],
    forms: &[extension, coercion, typed_sequence, printing],
    functions: &[
        ("GF", rings::finite_field),
        ("FiniteField", rings::finite_field),
        ("GaloisField", rings::finite_field),
        ("Integers", rings::residues),
        ("IntegerRing", rings::residues),
        ("ResidueClassRing", rings::residues),
        ("Rationals", rings::rationals),
        ("RationalField", rings::rationals),
        ("PolynomialRing", rings::polynomial_ring),
        ("FunctionField", rings::function_field),
        ("RationalFunctionField", rings::function_field),
        ("FieldOfFractions", rings::fraction_field),
        ("PolynomialAlgebra", rings::polynomial_ring),
        ("Matrix", matrix),
        ("ZeroMatrix", matrix),
        ("Vector", matrices::vector),
        ("MatrixAlgebra", matrices::space),
        ("MatrixRing", matrices::space),
        ("RMatrixSpace", matrices::space),
        ("KMatrixSpace", matrices::space),
    ],
    ..Dialect::BARE
};

fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    matrices::construct(scope, call, Sizing::Columns)
}

/// `ext<GF(2) | f>`.
fn extension<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let parts = piece
        .after("ext")
        .and_then(|rest| rest.after("<")?.before(">")?.around("|"));
    let Some((base, modulus)) = parts else {
        return Ok(None);
    };
    let base = rings::ring_of(scope, base)?;
    fields::extension(scope, &base, &Call::new(piece, modulus)?).map(Some)
}

/// `MatrixAlgebra(R, 2) ! [a, b, c, d]`.
fn coercion<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let Some((_, rest)) = piece.name() else {
        return Ok(None);
    };
    let rest = rest.group("(")?.map_or(rest, |(_, after)| after);
    let Some(entries) = rest.after("!") else {
        return Ok(None);
    };
    let space = evaluate(scope, piece.part(&piece.text[..piece.len() - rest.len()]))?;
    if !matches!(space, Thing::Space { .. }) {
        return Ok(None);
    }
    let list = evaluate(scope, entries)?;
    shapes::coerce(&space, list, entries).map(Some)
}

/// `[R | a, b]`.
fn typed_sequence<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let parts = piece
        .inside("[")
        .and_then(|inside| inside.name())
        .and_then(|(ring, rest)| Some((ring, rest.after("|")?)));
    let Some((ring, entries)) = parts.filter(|_| scope.depth > 1) else {
        return Ok(None);
    };
    let ring = rings::ring_of(scope, piece.part(ring))?;
    let mut found = Found::new(piece, from_rows(&[entries], |row| row.list(b','))?);
    found.grid.is_flat = true;
    found.ring = Some(ring);
    Ok(Some(Thing::Matrix(found)))
}

fn printing<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    piece
        .after("print ")
        .map(|shown| evaluate(scope, shown))
        .transpose()
}

/// The vectors of a basis, each in parentheses on a line.
fn vectors<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let is_vector = |line: Piece<'s>| {
        line.inside("(").is_some()
            && list(line, Spacing::Ignored).is_ok_and(|tuple| tuple.is_none())
    };
    if !block.starts_with('(')
        || !unwrapped_lines(block, |_| false)?
            .into_iter()
            .all(is_vector)
    {
        return Ok(None);
    }
    Ok(Some(Found::new(
        block,
        from_rows(&Rows::read(block, "(")?.rows, at_gaps)?,
    )))
}

/// One row that was too long for a line. Typed like this, it would be a column.
fn wrapped_row<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let Some(inside) = block.inside("[").filter(|inside| !inside.starts_with('[')) else {
        return Ok(None);
    };
    let lines: Vec<Piece<'s>> = inside.lines().collect();
    let had_to_wrap = |pair: &[Piece<'s>]| {
        let next_entry = at_gaps(pair[1])
            .ok()
            .and_then(|cells| cells.first().map(|cell| cell.len()));
        pair[1].indent() == Some(WRAP_INDENT)
            && WRAP_INDENT + pair[0].len() + next_entry.unwrap_or(0) >= LINE_LEN
    };
    if lines.len() < 2 || !lines.windows(2).all(had_to_wrap) || inside.contains([',', ';']) {
        return Ok(None);
    }
    Ok(Some(Found::new(block, from_rows(&[inside], at_gaps)?)))
}
