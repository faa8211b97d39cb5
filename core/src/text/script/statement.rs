//! Where a statement ends, and what an assignment does.

use super::evaluate::evaluate;
use super::fields::names_in;
use super::lexical::not_understood;
use super::scope::{Dialect, Found, Scope, Thing};
use super::shapes::index;
use crate::text::layout::grid::Edit;
use crate::text::message::miss::Miss;
use crate::text::ring::declared::Declared;
use crate::text::source::Piece;
use crate::text::words::spelling::{is_operator, mentions};

const MAX_TARGET_LEN: usize = 200;
/// The words before a name that leave its value as it is. Singular's `module` does not.
const DECLARATIONS: [&str; 10] = [
    "const", "let", "Let", "var", "local", "global", "my", "matrix", "Matrix", "mat",
];

/// The first statement, and the rest.
pub(super) fn cut<'s>(dialect: &Dialect, text: Piece<'s>) -> (Piece<'s>, Piece<'s>) {
    cut_unless(dialect, text, |line, next| goes_on(dialect, line, next))
}

/// What follows a command that is skipped unread. It never takes the next line with it.
pub(super) fn after_command<'s>(dialect: &Dialect, text: Piece<'s>) -> Piece<'s> {
    cut_unless(dialect, text, |_, _| false).1
}

fn cut_unless<'s>(
    dialect: &Dialect,
    text: Piece<'s>,
    goes_on: impl Fn(&str, &str) -> bool,
) -> (Piece<'s>, Piece<'s>) {
    let mut resumes_at = 0;
    let mut is_end = |&at: &usize| match text.as_bytes()[at] {
        b'\n' if at < resumes_at => false,
        b'\n' => {
            let after = text[at..].trim_start();
            resumes_at = text.len() - after.len();
            !goes_on(text[..at].trim_end(), after)
        }
        mark => dialect.terminators.contains(char::from(mark)) && !text[at..].starts_with(":="),
    };
    let end = text.marks().find(&mut is_end).unwrap_or(text.len());
    let statement = text.part(&text.text[..end]);
    // A sentence may end after a matrix.
    let statement = statement
        .before(".")
        .filter(|start| start.ends_with([']', '}', ')']))
        .unwrap_or(statement);
    (
        statement,
        text.part(text.text.get(end + 1..).unwrap_or(&text.text[end..])),
    )
}

fn goes_on(dialect: &Dialect, line: &str, next: &str) -> bool {
    let is_open =
        line.ends_with(|c| is_operator(c) && !line.ends_with("import *") || ",=!".contains(c));
    // Maxima wraps before a sign, and ends what it has wrapped.
    let is_wrapped =
        next.starts_with('-') && dialect.terminators.contains('$') && next.ends_with('$');
    is_open || is_wrapped || next.starts_with(['+', '*', ',']) || next.starts_with("- ")
}

pub(super) struct Assignment<'s> {
    pub target: Piece<'s>,
    pub adds: bool,
    pub value: Piece<'s>,
}

/// The two sides, if the text starts with an assignment.
pub(super) fn split_assignment<'s>(dialect: &Dialect, text: Piece<'s>) -> Option<Assignment<'s>> {
    let at = text.marks().next().filter(|&at| at <= MAX_TARGET_LEN)?;
    let (target, rest) = text.text.split_at(at);
    let value = dialect
        .assignments
        .iter()
        .find_map(|sign| rest.strip_prefix(sign))?;
    let adds = target.ends_with('+');
    let target = text.part(target.strip_suffix('+').unwrap_or(target));
    let starts_with_name = target.after("(").unwrap_or(target).name().is_some();
    (starts_with_name && !value.starts_with(['=', '>'])).then(|| Assignment {
        target,
        adds,
        value: text.part(value),
    })
}

pub(super) fn execute<'s>(scope: &mut Scope<'s>, assignment: &Assignment<'s>) -> Result<(), Miss> {
    let Assignment {
        target,
        adds,
        value,
    } = *assignment;
    let thing = evaluate(scope, value)?;
    if let (Some(name), Thing::Matrix(_), false) = (labelled_name(target), &thing, adds) {
        return bind(scope, name, thing);
    }
    match target.name() {
        Some((name, rest)) if adds || rest.starts_with('[') => {
            edit(scope, target, name, rest, adds, thing)
        }
        _ => assign(scope, target, thing),
    }
}

/// The `G` of `G`, `G(D)` or `const G`, any of which may name a matrix.
pub(super) fn labelled_name(target: Piece<'_>) -> Option<Piece<'_>> {
    let (first, rest) = target.name()?;
    let (name, rest) = rest
        .name()
        .filter(|_| DECLARATIONS.contains(&first))
        .unwrap_or((first, rest));
    let is_plain = rest.is_empty() || rest.inside("(").and_then(Piece::as_name).is_some();
    is_plain.then(|| target.part(name))
}

/// Binds `R`, `R.<x>`, `R<x>` or `R, x`.
pub(in crate::text) fn assign<'s>(
    scope: &mut Scope<'s>,
    target: Piece<'s>,
    thing: Thing<'s>,
) -> Result<(), Miss> {
    let target = target.inside("(").unwrap_or(target);
    let (name, rest) = target.name().ok_or_else(|| not_understood(target))?;
    let in_angles = scope
        .dialect
        .generator_lists
        .iter()
        .find_map(|open| rest.after(open)?.before(">"));
    let generators = match in_angles.or(rest.after(",")) {
        Some(names) => names_in(names)?,
        None if rest.is_empty() => Vec::new(),
        None => return Err(not_understood(target)),
    };
    match thing {
        Thing::Ring(mut ring) => {
            let has_own_name = in_angles.is_none() && ring.variable.is_some();
            match generators[..] {
                [only] if !has_own_name => ring.name_generator(only),
                [_, _, ..] => ring.variable = None,
                _ => {}
            }
            declare(scope, target, &ring)?;
            for &generator in &generators {
                let thing = if generators.len() == 1 {
                    Thing::Generator(ring.clone())
                } else {
                    Thing::Nothing
                };
                bind(scope, target.part(generator), thing)?;
            }
            bind(scope, target.part(name), Thing::Ring(ring))
        }
        Thing::Nothing => [name]
            .iter()
            .chain(&generators)
            .try_for_each(|name| bind(scope, target.part(name), Thing::Nothing)),
        _ if !generators.is_empty() => Err(not_understood(target)),
        Thing::Generator(mut ring) => {
            if !scope.rings.contains(&ring) {
                if ring.variable.is_none() && (ring.is_polynomial || ring.generator.is_none()) {
                    ring.name_generator(name);
                }
                declare(scope, target, &ring)?;
            }
            bind(scope, target, Thing::Generator(ring))
        }
        thing => bind(scope, target, thing),
    }
}

pub(super) fn declare(
    scope: &mut Scope<'_>,
    place: Piece<'_>,
    ring: &Declared,
) -> Result<(), Miss> {
    if scope.matrix.is_some() {
        return Err(place.fault("this declares a ring after the matrix; delete it, or move it up"));
    }
    if scope
        .rings
        .iter()
        .any(|earlier| earlier.is_extension() && ring.is_extension() && !earlier.lies_in(ring))
    {
        return Err(place
            .fault("this is a second extension field; keep only the matrix's own")
            .vetoing());
    }
    scope.rings.push(ring.clone());
    Ok(())
}

/// Entries are read after the whole script, so a name that they could use must keep one meaning.
fn bind<'s>(scope: &mut Scope<'s>, name: Piece<'s>, thing: Thing<'s>) -> Result<(), Miss> {
    let is_used_before = || mentions(&name.source.text()[..name.start()], &name);
    let changes_meaning = match (scope.lookup(&name), &thing) {
        (Some(Thing::Polynomial(_)), _) => true,
        (_, Thing::Matrix(_)) => false,
        (_, Thing::Polynomial(_)) => is_used_before(),
        _ => scope.matrix.is_some() && is_used_before(),
    };
    if changes_meaning {
        return Err(name.fault(format!(
            "{} gets a new meaning here; paste the final matrix alone",
            name.quoted()
        )));
    }
    if let Thing::Matrix(found) = &thing {
        take(scope, name, found.clone())?;
    }
    scope.bindings.push((name.text, thing));
    Ok(())
}

/// Makes a matrix the script's one.
pub(super) fn take(scope: &mut Scope<'_>, place: Piece<'_>, found: Found) -> Result<(), Miss> {
    if let Some(earlier) = scope
        .matrix
        .as_ref()
        .filter(|earlier| earlier.origin != found.origin)
    {
        let message = "this is not part of the matrix before it; keep one matrix in each text";
        // Any line can pass for a polynomial, which says little about the dialect.
        return Err(if earlier.is_loose {
            Miss::foreign(place.start(), message)
        } else {
            place.fault(message)
        });
    }
    scope.matrix = Some(found);
    Ok(())
}

/// `A[i, j] = f`, `A[i, j] += f`, PARI's `A[i,] = row`, and `A += f` for a single polynomial.
fn edit<'s>(
    scope: &mut Scope<'s>,
    target: Piece<'s>,
    name: &'s str,
    indices: Piece<'s>,
    adds: bool,
    value: Thing<'s>,
) -> Result<(), Miss> {
    let first = scope
        .dialect
        .first_index
        .ok_or_else(|| not_understood(target))?;
    if let (Some((bound, Thing::Polynomial(start))), None, true) = (
        scope.bindings.last().cloned(),
        &scope.matrix,
        indices.is_empty(),
    ) && bound == name
    {
        let found = Found::polynomial(start);
        scope.bindings.pop();
        scope.bindings.push((name, Thing::Matrix(found.clone())));
        scope.matrix = Some(found);
    }
    // Whether a second name is a copy depends on the system.
    let names = || {
        scope
            .bindings
            .iter()
            .filter(|(_, thing)| matches!(thing, Thing::Matrix(_)))
    };
    let is_only_name = names().next().is_some() && names().all(|(bound, _)| *bound == name);
    let shape = scope
        .matrix
        .as_ref()
        .filter(|found| is_only_name && found.grid.rejoined.is_none())
        .map(|found| (found.grid.rows, found.grid.cols));
    let (rows, cols) = shape.ok_or_else(|| not_understood(target))?;
    let indices = indices
        .inside("[")
        .map(|inside| inside.parts(b','))
        .transpose()?
        .unwrap_or(vec![indices]);
    let change = if adds { Edit::Add } else { Edit::Set };
    let edits = match (&indices[..], value) {
        ([none], Thing::Polynomial(entry)) if none.is_empty() && (rows, cols) == (1, 1) => {
            vec![(0, 0, entry.span())]
        }
        (&[row, all], Thing::Matrix(new))
            if all.is_empty()
                && (new.grid.rows, new.grid.cells.len()) == (1, cols)
                && new.grid.edits.is_empty() =>
        {
            let row = index(scope, row, first, rows)?;
            new.grid
                .cells
                .iter()
                .enumerate()
                .map(|(col, cell)| (row, col, cell.clone()))
                .collect()
        }
        (&[row, col], Thing::Polynomial(entry)) => {
            vec![(
                index(scope, row, first, rows)?,
                index(scope, col, first, cols)?,
                entry.span(),
            )]
        }
        _ => return Err(not_understood(target)),
    };
    if let Some(found) = &mut scope.matrix {
        for (row, col, cell) in edits {
            found.grid.edit(row, col, change(cell));
        }
    }
    Ok(())
}
