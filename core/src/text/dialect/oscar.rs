//! Julia's Oscar, Nemo and AbstractAlgebra.

use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Scope, Thing, evaluate, lexical, rings, shapes};
use crate::text::source::Piece;
use crate::text::words::spelling::{head, is_digits};

pub(super) const OSCAR: Dialect = Dialect {
    name: "oscar",
    title: "Oscar",
    prompts: &["julia>"],
    labels: &["#×# Matrix{@#}:"],
    inert: &["using ", "import "],
    lists: "[;",
    first_index: Some(1),
    has_double_slash: true,
    displays: &[matrices::bracketed_rows],
    forms: &[matrices::spaced_list, list_in_ring],
    functions: &[
        ("GF", rings::finite_field),
        ("finite_field", rings::finite_field),
        ("FiniteField", rings::finite_field),
        ("residue_ring", residue_ring),
        ("ResidueRing", residue_ring),
        ("polynomial_ring", rings::polynomial_ring),
        ("PolynomialRing", rings::polynomial_ring),
        ("laurent_polynomial_ring", rings::laurent_ring),
        ("LaurentPolynomialRing", rings::laurent_ring),
        ("rational_function_field", rings::function_field),
        ("RationalFunctionField", rings::function_field),
        ("fraction_field", rings::fraction_field),
        ("FractionField", rings::fraction_field),
        ("gen", rings::generator),
        ("matrix", matrix),
        ("Matrix", dense),
        ("matrix_space", matrices::space),
        ("MatrixSpace", matrices::space),
        ("println", matrices::show),
    ],
    ..Dialect::BARE
};

/// The ring comes first, and then both sizes or none.
fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    match call.positional[..] {
        [ring, _] | [ring, _, _, _] if scope.size(ring).is_none() => {
            matrices::construct(scope, call, Sizing::Rows)
        }
        _ => Err(Miss::foreign(
            call.whole.start(),
            "expected a ring, perhaps both dimensions, and the entries",
        )),
    }
}

/// Julia's own `Matrix([a b; c d])`.
fn dense<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    match call.positional[..] {
        [list] if list.contains(';') => matrices::show(scope, call),
        _ => Err(Miss::foreign(
            call.whole.start(),
            "expected rows between semicolons",
        )),
    }
}

fn residue_ring<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    match call.positional[..] {
        [base, n] if base.text == "ZZ" => Ok(Thing::Ring(Declared::residues(
            scope.integer(n).ok_or_else(|| call.misfit())?,
        ))),
        _ => Err(lexical::refuse_ring(call.whole, "a quotient ring")),
    }
}

/// `R[a b; c d]` for a ring R, or `S([a b; c d])` for a space S. The text need not declare either.
fn list_in_ring<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let Some((name, rest)) = piece
        .name()
        .filter(|(name, _)| piece[name.len()..].starts_with(['[', '(']))
    else {
        return Ok(None);
    };
    let is_undeclared =
        scope.lookup(name).is_none() && name.len() <= 3 && name.starts_with(char::is_uppercase);
    if let Some(inside) = rest.inside("[") {
        // `F[:x]` and `F[x]` are rings, and `A[1, 2]` an entry.
        let is_index = head(&inside, 64)
            .split(',')
            .all(|index| is_digits(index.trim()));
        let is_ring =
            is_undeclared && !is_index || matches!(scope.lookup(name), Some(Thing::Ring(_)));
        if !is_ring
            || inside.starts_with(['"', ':'])
            || inside.as_name().is_some() && !is_undeclared
        {
            return Ok(None);
        }
        let ring = Some(rings::ring_of(scope, piece.part(name))?)
            .filter(|ring| *ring != Declared::default());
        let list = evaluate(scope, rest)?;
        return shapes::coerce(
            &Thing::Space {
                ring,
                shape: None,
                entries: None,
            },
            list,
            rest,
        )
        .map(Some);
    }
    let is_julia_matrix = |list: &Piece<'s>| {
        list.starts_with('[') && list.contains([';', '\n']) && !list.contains(',')
    };
    let Some(list) = rest
        .inside("(")
        .filter(|list| is_undeclared && name != "Mat" && is_julia_matrix(list))
    else {
        return Ok(None);
    };
    scope
        .notes
        .push(piece.note(format!("took `{name}` for a space of matrices")));
    evaluate(scope, list).map(Some)
}
