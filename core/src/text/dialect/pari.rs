//! PARI/GP.

use crate::text::layout::lists::{Spacing, list};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::{Declared, Modulus};
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Found, Scope, Thing, evaluate, fields, rings};
use crate::text::source::Piece;

pub(super) const PARI: Dialect = Dialect {
    name: "pari",
    title: "PARI/GP",
    prompts: &["?", "gp >", "(#:#) gp >"],
    labels: &["%# ="],
    // polycert's own output may test the stack.
    inert: &[
        "default(",
        "allocatemem(",
        "time = #",
        "if(getstack()",
        "if(default(parisizemax)",
    ],
    lists: "[;",
    first_index: Some(1),
    displays: &[matrices::bracketed_rows],
    commands: &[empty_value],
    forms: &[column, times_one],
    functions: &[
        ("ffgen", ffgen),
        ("matrix", matrix),
        ("Mat", mat),
        ("Mod", modulo),
        ("lift", matrices::show),
        ("liftall", matrices::show),
        ("centerlift", matrices::show),
        ("print", matrices::show),
    ],
    ..Dialect::BARE
};

/// The `[];` that polycert puts after a row, so that GP does not keep the row on its stack.
fn empty_value<'s>(_: &mut Scope<'s>, statement: Piece<'s>) -> Attempt<()> {
    Ok((statement.text == "[]" && statement.indent().is_none()).then_some(()))
}

/// `[a, b]~`.
fn column<'s>(_: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let Some(vector) = piece.before("~").filter(|vector| vector.starts_with('[')) else {
        return Ok(None);
    };
    let grid = list(vector, Spacing::Ignored)?.filter(|grid| grid.is_flat || vector.contains(';'));
    Ok(grid.map(|grid| Thing::Matrix(Found::new(vector, grid.transposed()))))
}

/// `A*Mod(1, p)`, `Mod(1, p)*A` or `A*a^0`, which move a matrix into a field.
fn times_one<'s>(scope: &mut Scope<'s>, piece: Piece<'s>) -> Attempt<Thing<'s>> {
    let is_matrix = |value: &Piece<'s>| {
        value.starts_with('[')
            || ["Mat(", "matrix("]
                .iter()
                .any(|call| value.starts_with(call))
            || matches!(scope.lookup(value), Some(Thing::Matrix(_)))
    };
    let (left, right) = match piece
        .after("Mod")
        .map(|call| call.group("("))
        .transpose()?
        .flatten()
    {
        Some((_, rest)) if rest.starts_with('*') => (
            rest.part(&rest.text[1..]),
            piece.part(&piece.text[..piece.len() - rest.len()]),
        ),
        _ => {
            let Some(at) = memchr::memrchr(b'*', piece.as_bytes()) else {
                return Ok(None);
            };
            (
                piece.part(&piece.text[..at]),
                piece.part(&piece.text[at + 1..]),
            )
        }
    };
    if !is_matrix(&left) {
        return Ok(None);
    }
    if right
        .before("^0")
        .is_some_and(|name| matches!(scope.lookup(&name), Some(Thing::Generator(_))))
    {
        return evaluate(scope, left).map(Some);
    }
    let prime = right
        .after("Mod")
        .and_then(|call| call.inside("(")?.after("1")?.after(","));
    prime
        .and_then(|prime| scope.integer(prime))
        .map(|prime| rings::modulo(scope, left, prime))
        .transpose()
}

/// `Mod(A, p)`. Any other `Mod` is a polynomial.
fn modulo<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    let [value, modulus] = call.positional[..] else {
        return Err(call.misfit());
    };
    match (evaluate(scope, value)?, scope.integer(modulus)) {
        (Thing::Matrix(_), Some(prime)) => rings::modulo(scope, value, prime),
        (Thing::Matrix(_), None) => {
            Err(modulus.fault("a matrix modulo a polynomial lies in a quotient ring; lift it"))
        }
        _ => Ok(Thing::Polynomial(call.whole)),
    }
}

/// `Mat([a, b])` or `Mat(f)`.
fn mat<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    let [entries] = call.positional[..] else {
        return Err(call.misfit());
    };
    match evaluate(scope, entries)? {
        Thing::Polynomial(entry) => Ok(Thing::Matrix(Found {
            is_loose: false,
            ..Found::polynomial(entry)
        })),
        matrix @ Thing::Matrix(_) => Ok(matrix),
        _ => Err(call.misfit()),
    }
}

/// `matrix(m, n)`, which is zero. With more arguments it would be a loop.
fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    match call.positional[..] {
        [rows, cols] if scope.size(rows).and(scope.size(cols)).is_some() => {
            matrices::construct(scope, call, Sizing::Rows)
        }
        _ => Err(Miss::foreign(call.whole.start(), "expected two dimensions")),
    }
}

/// `ffgen(f, 'a)`. Given only an order, PARI picks a modulus of its own, which is not Conway's.
fn ffgen<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    let ([source] | [source, _]) = call.positional[..] else {
        return Err(call.misfit());
    };
    let name = call
        .positional
        .get(1)
        .map(|name| fields::names_in(*name))
        .transpose()?;
    let source = scope.definition(source);
    let order = rings::order_of(scope, source.after("ffinit").unwrap_or(source))?;
    let field = match order {
        Some(order) => Declared {
            modulus: Modulus::Hidden,
            ..fields::of_order(source, order)?
        },
        None => Declared {
            modulus: fields::modulus_of(scope, source),
            ..Declared::default()
        },
    };
    Ok(Thing::Generator(Declared {
        generator: name.and_then(|names| names.first().map(|&name| name.into())),
        ..field
    }))
}
