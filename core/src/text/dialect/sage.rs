//! SageMath.

use crate::text::layout::framed::inside_frame;
use crate::text::layout::{at_gaps, from_rows};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Found, Scope, Thing, rings};
use crate::text::source::Piece;
use crate::text::words::spelling::after_pattern;

pub(super) const SAGE: Dialect = Dialect {
    name: "sage",
    title: "SageMath",
    prompts: &["sage:", ">>>", "In [#]:"],
    labels: &["Out[#]:"],
    generator_lists: &[".<"],
    inert: &["import ", "from "],
    lists: "[(",
    first_index: Some(0),
    displays: &[matrices::bracketed_rows, unicode_art],
    commands: &[summary],
    forms: &[matrices::dictionary],
    functions: &[
        ("GF", rings::finite_field),
        ("FiniteField", rings::finite_field),
        ("Rationals", rings::rationals),
        ("RationalField", rings::rationals),
        ("IntegerRing", rings::residues),
        ("Zmod", rings::residues),
        ("Integers", rings::residues),
        ("IntegerModRing", rings::residues),
        ("PolynomialRing", rings::polynomial_ring),
        ("LaurentPolynomialRing", rings::laurent_ring),
        ("FunctionField", rings::function_field),
        ("FractionField", rings::fraction_field),
        ("Frac", rings::fraction_field),
        ("polygen", polygen),
        ("var", rings::symbols),
        ("matrix", matrix),
        ("Matrix", matrix),
        ("diagonal_matrix", matrices::diagonal),
        ("vector", matrices::vector),
        ("MatrixSpace", matrices::space),
        ("Mat", matrices::space),
        ("print", matrices::show),
        ("show", matrices::show),
    ],
    ..Dialect::BARE
};

fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&["sparse", "immutable"])?;
    matrices::construct(scope, call, Sizing::Rows)
}

fn polygen<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    match rings::polynomial_ring(scope, call)? {
        Thing::Ring(ring) => Ok(Thing::Generator(ring)),
        _ => Err(call.misfit()),
    }
}

/// The printed rows, in tall parentheses.
fn unicode_art<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    let Some(rows) = inside_frame(block, "⎛⎜⎝", "⎞⎟⎠") else {
        return Ok(None);
    };
    Ok(Some(Found::new(block, from_rows(&rows, at_gaps)?)))
}

/// What SageMath prints in place of a large matrix.
fn summary<'s>(_: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    match after_pattern(&statement, "# x # @ matrix over ") {
        Some(_) => Err(statement
            .fault("SageMath has left out the entries; paste what `print(A.str())` gives")
            .vetoing()),
        None => Ok(None),
    }
}
