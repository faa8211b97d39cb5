//! The value of one expression: a name, a call or a list, and whatever is applied to it.

use super::scope::{Call, Found, Scope, Thing};
use super::{fields, lexical, shapes};
use crate::text::layout::lists::{Spacing, list};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::source::Piece;

/// Calls within calls. A polynomial's own parentheses may go deeper, since they are not followed
/// here.
const MAX_DEPTH: usize = 12;
const MODULES: [&str; 7] = ["np.", "numpy.", "sp.", "sym.", "sy.", "sympy.", "galois."];

pub(in crate::text) fn evaluate<'s>(
    scope: &mut Scope<'s>,
    piece: Piece<'s>,
) -> Result<Thing<'s>, Miss> {
    scope.depth += 1;
    let outcome = if scope.depth <= MAX_DEPTH {
        structure(scope, piece)
    } else {
        Ok(None)
    };
    scope.depth -= 1;
    match outcome? {
        Some(thing) => Ok(thing),
        None if lexical::is_polynomial(scope, piece) => Ok(Thing::Polynomial(piece)),
        None => Err(lexical::not_understood(piece)),
    }
}

/// Anything but a polynomial.
fn structure<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    for form in scope.dialect.forms {
        if let Some(thing) = form(scope, piece)? {
            return Ok(Some(thing));
        }
    }
    let Some((mut thing, mut rest)) = primary(scope, piece)? else {
        return Ok(None);
    };
    while !rest.is_empty() {
        let Some((applied, after)) = apply(scope, &thing, rest)? else {
            let is_matrix = matches!(thing, Thing::Matrix(_));
            let message = "unexpected text after the matrix; operations are not evaluated, so paste their result";
            return if is_matrix {
                Err(rest.fault(message))
            } else {
                Ok(None)
            };
        };
        (thing, rest) = (applied, after);
    }
    Ok(Some(thing).filter(|thing| !matches!(thing, Thing::Polynomial(_))))
}

/// What an expression starts with, and the rest.
fn primary<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<(Thing<'s>, Piece<'s>)> {
    if let Some((inside, rest)) = piece.group("([{")? {
        let group = piece.part(&piece.text[..piece.len() - rest.len()]);
        let spacing = if scope.depth == 1 {
            Spacing::Significant
        } else {
            Spacing::Ignored
        };
        let is_list = group.starts_with(|c| scope.dialect.lists.contains(c));
        if let Some(grid) = if is_list { list(group, spacing)? } else { None } {
            if grid.has_semicolons && !scope.dialect.lists.contains(';') {
                return Err(Miss::foreign(
                    piece.start(),
                    "semicolons do not end rows in this system",
                ));
            }
            return Ok(Some((Thing::Matrix(Found::new(group, grid)), rest)));
        }
        let thing = if group.starts_with('(') {
            evaluate(scope, inside)
        } else {
            return Ok(None);
        };
        return match thing {
            Err(miss) if miss.is_foreign() => Ok(None),
            thing => Ok(Some((thing?, rest))),
        };
    }
    let unqualified = MODULES.iter().find_map(|module| piece.after(module));
    let Some((name, rest)) = unqualified.unwrap_or(piece).name() else {
        return Ok(None);
    };
    let bound = if unqualified.is_some() {
        None
    } else {
        scope.lookup(name)
    };
    let function = scope
        .dialect
        .functions
        .iter()
        .find(|(known, _)| *known == name);
    if let Some((_, function)) =
        function.filter(|_| !matches!(bound, Some(Thing::Ring(_) | Thing::Space { .. })))
        && let Some((arguments, rest)) = rest.group("(")?
    {
        return Ok(Some((
            function(scope, &Call::new(piece, arguments)?)?,
            rest,
        )));
    }
    let rationals = match name {
        "QQ" => Some(Thing::Ring(Declared::rationals())),
        "ZZ" => Some(Thing::Ring(Declared::integers())),
        _ => None,
    };
    Ok(bound.or(rationals).map(|thing| (thing, rest)))
}

/// Applies what `rest` starts with: variables in brackets, a method, or a list to make a matrix of.
fn apply<'s>(
    scope: &mut Scope<'s>,
    thing: &Thing<'s>,
    rest: Piece<'s>,
) -> Attempt<(Thing<'s>, Piece<'s>)> {
    match thing {
        Thing::Ring(ring) => {
            if let Some((variables, after)) = rest.group("[")? {
                return Ok(Some((
                    Thing::Ring(fields::adjoin(ring, &Call::new(rest, variables)?)?),
                    after,
                )));
            }
            let Some(method) = rest.after(".") else {
                return Ok(None);
            };
            if let Some(after) = ["0", "1", "gen()", "gen(0)"]
                .iter()
                .find_map(|call| method.after(call))
            {
                return Ok(Some((Thing::Generator(ring.clone()), after)));
            }
            if let Some(after) = method.after("fraction_field()") {
                return Ok(Some((Thing::Ring(ring.clone().fraction_field()), after)));
            }
            let Some((arguments, after)) = method
                .after("extension")
                .map_or(Ok(None), |call| call.group("("))?
            else {
                return Ok(None);
            };
            Ok(Some((
                fields::extension(scope, ring, &Call::new(method, arguments)?)?,
                after,
            )))
        }
        Thing::Space { .. } => {
            let Some((argument, after)) = rest.group("(")? else {
                return Ok(None);
            };
            let list = evaluate(scope, argument)?;
            Ok(Some((shapes::coerce(thing, list, argument)?, after)))
        }
        _ => Ok(None),
    }
}
