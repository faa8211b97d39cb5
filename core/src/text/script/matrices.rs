//! The calls that make a matrix, which many systems spell alike.

use super::evaluate::evaluate;
use super::rings::ring_of;
use super::scope::{Call, Found, Scope, Thing};
use super::shapes::{Sizing, index, shaped};
use crate::text::layout::grid::{Edit, Grid};
use crate::text::layout::{self, lists, printed};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::source::Piece;

/// `matrix(R, m, n, entries)`, where the ring and the sizes may be missing.
pub(in crate::text) fn construct<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
    sizing: Sizing,
) -> Result<Thing<'s>, Miss> {
    let mut arguments = &call.positional[..];
    let mut ring = None;
    if let [first, _, ..] = *arguments
        && scope.size(first).is_none()
        && !first.starts_with(['[', '{'])
    {
        ring = Some(ring_of(scope, first)?).filter(|ring| *ring != Declared::default());
        arguments = &arguments[1..];
    }
    let sizes: Vec<u64> = arguments
        .iter()
        .map_while(|&size| scope.size(size))
        .collect();
    let named = |argument: &Piece<'s>| match scope.lookup(argument) {
        Some(Thing::Dictionary(entries)) => entries,
        _ => *argument,
    };
    let rest: Vec<Piece<'s>> = arguments[sizes.len()..].iter().map(named).collect();
    let found = match (&sizes[..], &rest[..]) {
        (&[rows, cols], []) => Found::new(call.whole, layout::zeros(call.whole, rows, cols)?),
        (&[rows, cols], &[entries]) if is_sparse(entries) => {
            sparse(scope, entries, layout::zeros(call.whole, rows, cols)?)?
        }
        (_, &[entries]) if is_sparse(entries) => {
            return Err(entries.fault("a sparse matrix needs both dimensions"));
        }
        ([] | [_] | [_, _], &[entries]) => {
            let Thing::Matrix(list) = evaluate(scope, entries)? else {
                return Err(entries.fault("expected the entries, in brackets"));
            };
            if sizes.is_empty()
                && list.grid.is_flat
                && ring.is_none()
                && call.positional.len() > 1
                && call.positional[0].starts_with(char::is_lowercase)
            {
                return Err(call.positional[0]
                    .fault("this name could be a ring or a size; give both dimensions"));
            }
            Found {
                grid: shaped(&list.grid, &sizes, sizing, call.whole)?,
                ..list
            }
        }
        _ => return Err(call.misfit()),
    };
    Ok(Thing::Matrix(Found {
        ring: ring.or(found.ring.clone()),
        ..found
    }))
}

fn is_sparse(entries: Piece<'_>) -> bool {
    entries
        .inside("{")
        .is_some_and(|pairs| pairs.is_empty() || pairs.starts_with('('))
}

/// Python's `{(0, 0): x}`, to be given a name.
pub(in crate::text) fn dictionary<'s>(_: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let has_keys = || piece.after("{")?.group("(").ok()??.1.after(":");
    Ok((is_sparse(piece) && has_keys().is_some()).then_some(Thing::Dictionary(piece)))
}

/// `diag(a, b)` or `diag([a, b])`.
pub(in crate::text) fn diagonal<'s>(_: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    let entries = match call.positional[..] {
        [list] if list.starts_with('[') => {
            list.inside("[").ok_or_else(|| call.misfit())?.list(b',')?
        }
        _ => call.positional.clone(),
    };
    if let Some(block) = entries
        .iter()
        .find(|entry| entry.starts_with(['[', '{']) || entry.contains(';'))
    {
        return Err(block.fault("expected one entry of the diagonal; paste the whole matrix"));
    }
    let mut grid = layout::zeros(call.whole, entries.len() as u64, entries.len() as u64)?;
    for (index, entry) in entries.iter().enumerate() {
        grid.edit(index, index, Edit::Set(entry.span()));
    }
    Ok(Thing::Matrix(Found::new(call.whole, grid)))
}

/// Python's `{(0, 0): x}`, or Maple's `{(1, 1) = x}`.
fn sparse<'s>(scope: &Scope<'s>, entries: Piece<'s>, mut grid: Grid) -> Result<Found, Miss> {
    let mut places = std::collections::BTreeSet::new();
    for pair in entries.inside("{").unwrap_or(entries).list(b',')? {
        let unclear = || pair.fault("expected a position and its entry");
        let (position, rest) = pair.group("(")?.ok_or_else(unclear)?;
        let (first_index, value) = rest
            .after(":")
            .map(|value| (0, value))
            .or(rest.after("=").map(|value| (1, value)))
            .ok_or_else(unclear)?;
        let [row, col] = position.list(b',')?[..] else {
            return Err(unclear());
        };
        let place = (
            index(scope, row, first_index, grid.rows)?,
            index(scope, col, first_index, grid.cols)?,
        );
        if !places.insert(place) {
            return Err(pair.fault("this position is given twice"));
        }
        grid.edit(place.0, place.1, Edit::Set(value.span()));
    }
    Ok(Found::new(entries, grid))
}

/// `vector(R, entries)`, as one row.
pub(in crate::text) fn vector<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    let is_size = |argument: &Piece<'s>| scope.size(*argument).is_some();
    let positional = call
        .positional
        .iter()
        .copied()
        .filter(|argument| !is_size(argument))
        .collect();
    let length = call
        .positional
        .iter()
        .find_map(|&argument| scope.size(argument));
    match construct(
        scope,
        &Call {
            whole: call.whole,
            positional,
            keywords: Vec::new(),
        },
        Sizing::Rows,
    )? {
        Thing::Matrix(found)
            if found.grid.rows <= 1 && length.is_none_or(|len| len == found.grid.cols as u64) =>
        {
            Ok(Thing::Matrix(found))
        }
        _ => Err(call.misfit()),
    }
}

/// `MatrixSpace(R, m, n)`. One size makes it square.
pub(in crate::text) fn space<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    call.allow_only(&["sparse"])?;
    let ([ring, rows @ cols] | [ring, rows, cols]) = call.positional[..] else {
        return Err(call.misfit());
    };
    let shape = scope
        .size(rows)
        .zip(scope.size(cols))
        .ok_or_else(|| call.misfit())?;
    let ring = Some(ring_of(scope, ring)?).filter(|ring| *ring != Declared::default());
    Ok(Thing::Space {
        ring,
        shape: Some(shape),
        entries: None,
    })
}

/// `print(A)` and the like, which change nothing.
pub(in crate::text) fn show<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    let ([shown], []) = (&call.positional[..], &call.keywords[..]) else {
        return Err(call.misfit());
    };
    evaluate(scope, *shown)
}

/// The display of one row in brackets on each line.
pub(in crate::text) fn bracketed_rows<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    Ok(printed::bracketed_rows(block)?.map(|grid| Found::new(block, grid)))
}

/// The display of a matrix in a frame.
pub(in crate::text) fn framed<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    Ok(layout::framed::framed(block)?.map(|grid| Found::new(block, grid)))
}

/// The display of a matrix in a drawn box.
pub(in crate::text) fn boxed<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    Ok(layout::framed::boxed(block)?.map(|grid| Found::new(block, grid)))
}

/// The display of a table without brackets.
pub(in crate::text) fn table<'s>(_: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    Ok(layout::table::table(block)?.map(|grid| Found {
        is_loose: true,
        ..Found::new(block, grid)
    }))
}

/// A list whose gaps part its entries, even within a call.
pub(in crate::text) fn spaced_list<'s>(_: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let grid = if piece.starts_with('[') {
        lists::list(piece, lists::Spacing::Significant)?
    } else {
        None
    };
    Ok(grid.map(|grid| Thing::Matrix(Found::new(piece, grid))))
}
