//! From the end of a script to its reading: the one matrix, its ring, and the names in its entries.

use super::scope::{Found, Scope, Thing};
use crate::text::layout::grid::Grid;
use crate::text::message::miss::Miss;
use crate::text::reading::{Definition, Meaning, Reading};
use crate::text::ring::declared::Declared;
use crate::text::source::Piece;
use crate::text::words::prose::shape_in;
use crate::text::words::spelling::mentions;

pub(super) fn conclude<'s>(
    mut scope: Scope<'s>,
    echo: Option<Grid>,
    whole: Piece<'s>,
) -> Result<Reading, Miss> {
    let is_lone_polynomial = scope.matrix.is_none();
    let found = match scope.matrix.take() {
        Some(found) => found,
        None => match scope.bindings.pop() {
            Some((_, Thing::Polynomial(polynomial))) => Found::polynomial(polynomial),
            _ => {
                return Err(Miss::foreign(
                    whole.start(),
                    "there is no matrix in this text",
                ));
            }
        },
    };
    let ring = found
        .ring
        .clone()
        .map_or_else(|| implied_ring(&scope.rings, whole), Ok)?;
    check_stated_shapes(&scope.titles, &found.grid)?;
    // A line such as `f2 = x + 1` also passes for a table with a name.
    let is_lone_polynomial = is_lone_polynomial || found.is_loose && found.grid.rows == 1;
    let mut reading = Reading {
        echo,
        header: scope.titles.last().map(|title| title.span()),
        entries: found.entries,
        is_loose: found.is_loose,
        is_signed: found.is_signed,
        ..Reading::of(scope.dialect.name, found.grid)
    };
    for (name, thing) in &scope.bindings {
        if matches!(thing, Thing::Polynomial(value) if mentions(value, name)) {
            return Err(whole
                .part(name)
                .fault("this is defined in terms of itself; paste the final matrix alone"));
        }
        if let Thing::Polynomial(value) = thing
            && !mentions(&whole.source.text()[value.span().end..], name)
        {
            let name = whole.part(name);
            let several = "there are several polynomials here, and no matrix; keep one, or put them in brackets as one row";
            match value.indent() {
                _ if !is_lone_polynomial => {}
                // Lines below a name are more likely a table, whose own complaint says more.
                Some(_) => return Err(Miss::foreign(name.start(), several)),
                None => return Err(name.fault(several)),
            }
            scope.notes.push(name.note(format!(
                "skipped the definition of {}, which nothing uses",
                name.quoted()
            )));
        }
        reading.definitions.retain(|(earlier, _)| earlier != name);
        reading.definitions.extend(definitions(name, thing, &ring));
    }
    reading.rings = [ring].into_iter().chain(scope.constraints).collect();
    reading.notes.append(&mut scope.notes);
    Ok(reading)
}

fn check_stated_shapes(titles: &[Piece<'_>], grid: &Grid) -> Result<(), Miss> {
    let Grid { rows, cols, .. } = *grid;
    for title in titles {
        if let Some((_, words)) =
            shape_in(title).filter(|(shape, _)| *shape != (rows as u64, cols as u64))
        {
            return Err(title.fault(format!(
                "this line says {words}, but the matrix is {rows}x{cols}"
            )));
        }
    }
    Ok(())
}

/// The ring of a matrix that names none: the last one, if the others only led up to it.
fn implied_ring(rings: &[Declared], whole: Piece<'_>) -> Result<Declared, Miss> {
    let last = rings.last().cloned().unwrap_or_default();
    if rings.iter().all(|ring| ring.lies_in(&last)) {
        Ok(last)
    } else {
        Err(whole.fault(
            "this text declares several fields, and the matrix does not name its own; keep one",
        ))
    }
}

/// What a binding means to the entries of a matrix over `ring`.
fn definitions(name: &str, thing: &Thing<'_>, ring: &Declared) -> Vec<Definition> {
    let generator_of = |of: &Declared, fallback: &str| {
        let variable = || Meaning::Variable(of.variable.clone().unwrap_or_else(|| fallback.into()));
        if of.is_polynomial {
            variable()
        } else {
            Meaning::Generator
        }
    };
    match thing {
        Thing::Polynomial(value) => vec![(name.into(), Meaning::Polynomial(value.span()))],
        Thing::Generator(of) if of.is_polynomial && of.variable.as_deref() == Some(name) => {
            Vec::new()
        }
        Thing::Generator(of) => vec![(name.into(), generator_of(of, name))],
        Thing::Ring(other)
            if other.lies_in(ring) && (!other.is_polynomial || other.variable == ring.variable) =>
        {
            let meaning = if other.is_polynomial {
                Meaning::Ring
            } else {
                Meaning::Field
            };
            // Magma calls a generator `R.1`.
            vec![
                (name.into(), meaning),
                (format!("{name}.1"), generator_of(other, "x")),
            ]
        }
        _ => Vec::new(),
    }
}
