//! MATLAB and Octave.

mod display;

use crate::text::layout::lists::{has_commas, starts_with_row};
use crate::text::layout::{at_commas, at_gaps, from_rows, unwrapped_lines};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::script::{Call, Dialect, Found, Scope, Thing, matrices, rings};
use crate::text::source::Piece;

pub(super) const MATLAB: Dialect = Dialect {
    name: "matlab",
    title: "MATLAB",
    prompts: &[">>", "octave:#>"],
    inert: &["clear", "clc", "close all", "format ", "pkg load "],
    telltales: &["syms "],
    lists: "[;",
    displays: &[
        display::saved,
        display::strips,
        matrices::bracketed_rows,
        printed_table,
    ],
    forms: &[rows_on_lines, matrices::spaced_list],
    functions: &[
        ("sym", matrices::show),
        ("disp", matrices::show),
        ("mod", modulo),
        ("tf", variable_of_transfer_functions),
    ],
    ..Dialect::BARE
};

/// Without a prompt, a table belongs to `csv`.
fn printed_table<'s>(scope: &mut Scope<'s>, block: Piece<'s>) -> Attempt<Found> {
    if scope.is_announced {
        matrices::table(scope, block)
    } else {
        Ok(None)
    }
}

/// Within brackets, the end of a line ends a row, as a semicolon does, and a gap ends an entry even
/// beside commas.
fn rows_on_lines<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    // Elsewhere `[x -1, 2]` has two entries, but nobody writes `1 -1` for zero.
    let splits_gaps = |inside: &Piece<'s>| {
        scope.is_announced || inside.contains(" -") && !inside.contains(char::is_alphabetic)
    };
    let is_special = |inside: &Piece<'s>| {
        !starts_with_row(*inside) && (splits_gaps(inside) || inside.contains('\n'))
    };
    let Some(inside) = piece.inside("[").filter(is_special) else {
        return Ok(None);
    };
    // In every other system a comma at the end of a line carries the row on.
    let goes_on: fn(&str) -> bool = if scope.is_announced {
        |_| false
    } else {
        |line| line.ends_with(',')
    };
    let mut rows = Vec::new();
    for part in inside.list(b';')? {
        rows.append(&mut unwrapped_lines(part, goes_on)?);
    }
    let grid = if has_commas(&rows)? {
        from_rows(
            &rows,
            if splits_gaps(&inside) {
                at_commas_and_gaps
            } else {
                at_commas
            },
        )
    } else {
        from_rows(&rows, at_gaps)
    };
    Ok(Some(Thing::Matrix(Found::new(piece, grid?))))
}

fn at_commas_and_gaps(row: Piece<'_>) -> Result<Vec<Piece<'_>>, Miss> {
    let split = |cell| at_gaps(cell).map(|parts| if parts.is_empty() { vec![cell] } else { parts });
    Ok(at_commas(row)?
        .into_iter()
        .map(split)
        .collect::<Result<Vec<_>, _>>()?
        .concat())
}

/// `tf('s')`, or `tf('z', Ts)`.
fn variable_of_transfer_functions<'s>(
    _: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    match call.positional.first().map(|name| name.text) {
        Some("'s'" | "'z'") => Ok(Thing::Nothing),
        _ => Err(call
            .whole
            .fault("`tf` is read only as `s = tf('s')`; write each entry as a fraction in s")),
    }
}

fn modulo<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    let [value, prime] = call.positional[..] else {
        return Err(call.misfit());
    };
    let prime = scope.integer(prime).ok_or_else(|| call.misfit())?;
    rings::modulo(scope, value, prime)
}
