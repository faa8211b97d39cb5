//! NumPy's arrays, and those of the galois package, whose integers stand for elements of GF(p^k).

use crate::text::message::miss::Miss;
use crate::text::ring::declared::{Declared, Modulus};
use crate::text::ring::entries::Entries;
use crate::text::script::{Call, Dialect, Scope, Thing, evaluate, fields, matrices, rings, shapes};

pub(super) const NUMPY: Dialect = Dialect {
    name: "numpy",
    title: "NumPy",
    prompts: &[">>>", "In [#]:"],
    labels: &["Out[#]:"],
    inert: &["import ", "from "],
    lists: "[(",
    first_index: Some(0),
    forms: &[|scope, piece| rings::reduced(scope, piece, "%")],
    functions: &[
        ("array", array),
        ("asarray", array),
        ("matrix", array),
        ("GF", galois),
        ("GF2", galois),
        ("symbols", rings::symbols),
        ("Symbol", rings::symbols),
        ("print", matrices::show),
    ],
    ..Dialect::BARE
};

fn array<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&["dtype"])?;
    let [entries] = call.positional[..] else {
        return Err(Miss::foreign(
            call.whole.start(),
            "expected the entries, and at most a `dtype`",
        ));
    };
    if let Some(kind) = call
        .keyword(&["dtype"])
        .filter(|kind| kind.contains("bool"))
    {
        return Err(kind.fault("this turns every entry into 0 or 1; paste the array that it gives"));
    }
    let has_fractions = entries.contains('/') || entries.split('.').skip(1).any(has_tenths);
    if let Some(kind) = call
        .keyword(&["dtype"])
        .filter(|kind| kind.contains("int") && has_fractions)
    {
        return Err(
            kind.fault("this cuts off the entries' fractions; paste the array that it gives")
        );
    }
    let list = evaluate(scope, entries)?;
    shapes::coerce(
        &Thing::Space {
            ring: None,
            shape: None,
            entries: None,
        },
        list,
        entries,
    )
}

fn has_tenths(after_point: &str) -> bool {
    after_point
        .trim_start_matches('0')
        .starts_with(|c: char| c.is_ascii_digit())
}

/// `galois.GF(2**8)` makes a class, and `GF([[1, 5]], order=2^8)` is how an array of that class
/// prints.
fn galois<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    let class = |ring: Option<Declared>| Thing::Space {
        ring,
        shape: None,
        entries: Some(Entries::Integers),
    };
    let Some(&entries) = call
        .positional
        .first()
        .filter(|first| first.starts_with('['))
    else {
        let Thing::Ring(field) = rings::finite_field(scope, call)? else {
            return Err(call.misfit());
        };
        // Elsewhere `GF` makes a field, and the entries that follow are ordinary integers.
        let is_imported = call.whole.source.text()[..call.whole.span().end].contains("galois");
        return if is_imported {
            Ok(class(Some(field)))
        } else {
            Err(Miss::foreign(
                call.whole.start(),
                "this needs `import galois`",
            ))
        };
    };
    call.allow_only(&["order", "dtype"])?;
    let of_order =
        |order| fields::of_order(order, scope.integer(order).ok_or_else(|| call.misfit())?);
    let field = call.keyword(&["order"]).map(of_order).transpose()?;
    let list = evaluate(scope, entries)?;
    // The printed form does not show the modulus.
    shapes::coerce(
        &class(field.map(|field| Declared {
            modulus: Modulus::Unstated,
            ..field
        })),
        list,
        entries,
    )
}
