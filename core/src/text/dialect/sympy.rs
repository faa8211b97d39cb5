//! SymPy.

use crate::text::miss::Miss;
use crate::text::script::matrices::{self, Sizing};
use crate::text::script::{Call, Dialect, Scope, Thing, rings};

pub(super) const SYMPY: Dialect = Dialect {
    name: "sympy",
    prompts: &[">>>", "In [#]:"],
    labels: &["Out[#]:"],
    inert: &["import ", "from ", "init_printing(", "@.init_printing("],
    lists: "[(",
    first_index: Some(0),
    displays: &[matrices::framed],
    functions: &[
        ("GF", prime_field),
        ("FF", prime_field),
        ("symbols", rings::symbols),
        ("Symbol", rings::symbols),
        ("var", rings::symbols),
        ("Matrix", matrix),
        ("ImmutableMatrix", matrix),
        ("MutableDenseMatrix", matrix),
        ("ImmutableDenseMatrix", matrix),
        ("SparseMatrix", matrix),
        ("print", matrices::show),
        ("pprint", matrices::show),
    ],
    ..Dialect::BARE
};

/// SymPy has no extension fields, so such a text belongs to another dialect.
fn prime_field<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    match rings::finite_field(scope, call)? {
        Thing::Ring(field) if field.is_extension() => {
            Err(Miss::foreign(call.whole.start(), "expected a prime"))
        }
        field => Ok(field),
    }
}

/// It takes no ring.
fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    match call.positional[..] {
        [_] => matrices::construct(scope, call, Sizing::ColumnByDefault),
        [rows, _, _] if scope.size(rows).is_some() => {
            matrices::construct(scope, call, Sizing::ColumnByDefault)
        }
        _ => {
            Err(Miss::foreign(call.whole.start(), "expected the entries, or both dimensions and the entries"))
        }
    }
}
