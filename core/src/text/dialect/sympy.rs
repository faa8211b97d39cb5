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
    has_floor_division: true,
    displays: &[matrices::framed],
    functions: &[
        ("GF", rings::residues),
        ("FF", rings::residues),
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
