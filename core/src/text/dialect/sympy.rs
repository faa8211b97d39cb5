//! SymPy.

use crate::text::message::miss::Miss;
use crate::text::ring::declared::Declared;
use crate::text::ring::field_name::declare_field;
use crate::text::script::matrices::{self};
use crate::text::script::shapes::Sizing;
use crate::text::script::{Call, Dialect, Found, Scope, Thing, fields, rings};

pub(super) const SYMPY: Dialect = Dialect {
    name: "sympy",
    title: "SymPy",
    prompts: &[">>>", "In [#]:"],
    labels: &["Out[#]:"],
    inert: &["import ", "from ", "init_printing(", "@.init_printing("],
    lists: "[(",
    first_index: Some(0),
    displays: &[matrices::framed],
    forms: &[matrices::dictionary],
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
        ("diag", matrices::diagonal),
        ("Poly", polynomial),
        ("PurePoly", polynomial),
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

/// `Poly(f, x, domain='QQ')` or `Poly(f, x, modulus=7)`.
fn polynomial<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&["domain", "modulus"])?;
    let ([value] | [value, _]) = call.positional[..] else {
        return Err(call.misfit());
    };
    if value.starts_with(['[', '{']) {
        return Err(value.fault("write the polynomial out, as `as_expr()` prints it"));
    }
    let field = match (call.keyword(&["modulus"]), call.keyword(&["domain"])) {
        (None, None) => Declared::default(),
        (Some(modulus), None) => {
            Declared::residues(scope.integer(modulus).ok_or_else(|| call.misfit())?)
        }
        (None, Some(domain)) => declare_field(&fields::unquoted(domain))
            .map_err(|_| domain.fault("expected ZZ, QQ or GF(p)"))?,
        _ => return Err(call.misfit()),
    };
    let variables = call
        .positional
        .get(1)
        .map(|name| fields::names_in(*name))
        .transpose()?;
    let ring = field.adjoin(&variables.unwrap_or_default());
    Ok(Thing::Matrix(Found {
        ring: Some(ring),
        is_loose: false,
        ..Found::polynomial(value)
    }))
}

/// It takes no ring.
fn matrix<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    match call.positional[..] {
        [_] => matrices::construct(scope, call, Sizing::ColumnByDefault),
        [rows, _, _] if scope.size(rows).is_some() => {
            matrices::construct(scope, call, Sizing::ColumnByDefault)
        }
        _ => Err(Miss::foreign(
            call.whole.start(),
            "expected the entries, or both dimensions and the entries",
        )),
    }
}
