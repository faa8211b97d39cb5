//! The calls that make a field or a polynomial ring, which many systems spell alike.

use num_bigint::BigUint;

use super::evaluate::evaluate;
use super::fields::{adjoin, described, extension, of_order, power};
use super::lexical::{is_polynomial, refuse_ring};
use super::scope::{Call, Scope, Thing};
use crate::text::message::miss::{Attempt, Miss};
use crate::text::ring::declared::Declared;
use crate::text::source::Piece;
use crate::text::words::spelling::names;

/// `GF(q)`, `GF(p, k)` or `GF(modulus)`, with a name and a modulus by position or by keyword.
pub(in crate::text) fn finite_field<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    let (&first, others) = call.positional.split_first().ok_or_else(|| call.misfit())?;
    let Some(order) = order_of(scope, first)? else {
        // Oscar takes the modulus alone, over the ring of its variable.
        let base = scope
            .rings
            .last()
            .filter(|ring| ring.is_polynomial && is_polynomial(scope, first))
            .cloned();
        let base = base.filter(|ring| {
            names(&scope.definition(first)).any(|(name, _)| ring.variable.as_deref() == Some(name))
        });
        let base = base.ok_or_else(|| {
            first.fault("this field's order is not understood; write it as a number")
        })?;
        return extension(
            scope,
            &Declared {
                is_polynomial: false,
                ..base
            },
            call,
        );
    };
    let degree = others.first().and_then(|&degree| scope.integer(degree));
    let others = &others[usize::from(degree.is_some())..];
    let order = degree.map_or(Ok(order.clone()), |degree| power(first, order, degree))?;
    Ok(Thing::Ring(described(
        scope,
        of_order(first, order)?,
        others,
        call,
    )?))
}

/// `q`, `(p, k)` or `[p, k]`.
pub(in crate::text) fn order_of<'s>(scope: &Scope<'s>, piece: Piece<'s>) -> Attempt<BigUint> {
    let pair = piece
        .inside("([")
        .map(|pair| pair.list(b','))
        .transpose()?
        .unwrap_or_default();
    match pair[..] {
        [p, k] => scope
            .integer(p)
            .zip(scope.integer(k))
            .map(|(p, k)| power(piece, p, k))
            .transpose(),
        _ => Ok(scope.integer(piece)),
    }
}

/// `Zmod(n)`, and with no argument the integers.
pub(in crate::text) fn residues<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    call.allow_only(&["is_field"])?;
    match call.positional[..] {
        [] => Ok(Thing::Ring(Declared::integers())),
        [n] => Ok(Thing::Ring(Declared::residues(
            scope.integer(n).ok_or_else(|| call.misfit())?,
        ))),
        _ => Err(call.misfit()),
    }
}

/// `Rationals()`.
pub(in crate::text) fn rationals<'s>(
    _: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    call.allow_only(&[])?;
    if call.positional.is_empty() {
        Ok(Thing::Ring(Declared::rationals()))
    } else {
        Err(call.misfit())
    }
}

/// `PolynomialRing(K, 'x')`, perhaps with the number of variables.
pub(in crate::text) fn polynomial_ring<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    polynomials(scope, call).map(Thing::Ring)
}

/// `LaurentPolynomialRing(K, 't')`.
pub(in crate::text) fn laurent_ring<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    Ok(Thing::Ring(
        polynomials(scope, call)?.with_negative_powers(),
    ))
}

/// `FunctionField(K, 's')`.
pub(in crate::text) fn function_field<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    Ok(Thing::Ring(polynomials(scope, call)?.with_fractions()))
}

/// `Frac(R)`.
pub(in crate::text) fn fraction_field<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    let ([ring], []) = (&call.positional[..], &call.keywords[..]) else {
        return Err(call.misfit());
    };
    Ok(Thing::Ring(ring_of(scope, *ring)?.fraction_field()))
}

fn polynomials<'s>(scope: &mut Scope<'s>, call: &Call<'s>) -> Result<Declared, Miss> {
    let (&base, others) = call.positional.split_first().ok_or_else(|| call.misfit())?;
    let base = ring_of(scope, base)?;
    let count = others.iter().find_map(|&count| scope.size(count));
    let names = others
        .iter()
        .copied()
        .filter(|&name| scope.size(name).is_none())
        .collect();
    let mut ring = adjoin(
        &base,
        &Call {
            whole: call.whole,
            positional: names,
            keywords: call.keywords.clone(),
        },
    )?;
    ring.variable.take_if(|_| count.is_some());
    Ok(ring)
}

/// The ring that an argument stands for. A name that the text never binds leaves it to the user.
pub(in crate::text) fn ring_of<'s>(
    scope: &mut Scope<'s>,
    piece: Piece<'s>,
) -> Result<Declared, Miss> {
    let is_inexact = ["RR", "CC", "RDF", "CDF", "QQbar", "AA"].contains(&piece.text);
    match evaluate(scope, piece)? {
        Thing::Ring(ring) => Ok(ring),
        Thing::Polynomial(name)
            if name.as_name().is_some() && scope.lookup(&name).is_none() && !is_inexact =>
        {
            Ok(Declared::default())
        }
        _ => Err(piece.fault("expected ZZ, QQ or a finite field, or a polynomial ring over one")),
    }
}

/// `gen(R)`.
pub(in crate::text) fn generator<'s>(
    scope: &mut Scope<'s>,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    let ([ring], []) = (&call.positional[..], &call.keywords[..]) else {
        return Err(call.misfit());
    };
    Ok(Thing::Generator(ring_of(scope, *ring)?))
}

/// `symbols('x')`, which declares nothing about the ring.
pub(in crate::text) fn symbols<'s>(_: &mut Scope<'s>, call: &Call<'s>) -> Result<Thing<'s>, Miss> {
    match call.keyword(&["commutative"]) {
        Some(_) => Err(refuse_ring(call.whole, "a ring that does not commute")),
        None => Ok(Thing::Nothing),
    }
}

/// A value that is reduced modulo a prime by what follows its last `operator`.
pub(in crate::text) fn reduced<'s>(
    scope: &mut Scope<'s>,
    piece: Piece<'s>,
    operator: &str,
) -> Attempt<Thing<'s>> {
    let tail_start = piece.len().saturating_sub(256);
    let found = memchr::memmem::rfind(&piece.as_bytes()[tail_start..], operator.as_bytes());
    let Some((value, prime)) = found.map(|at| piece.text.split_at(tail_start + at)) else {
        return Ok(None);
    };
    let Some(p) = scope.integer(piece.part(&prime[operator.len()..])) else {
        return Ok(None);
    };
    modulo(scope, piece.part(value), p).map(Some)
}

/// A matrix or a polynomial, which is said to lie in characteristic p.
pub(in crate::text) fn modulo<'s>(
    scope: &mut Scope<'s>,
    value: Piece<'s>,
    p: BigUint,
) -> Result<Thing<'s>, Miss> {
    let constraint = Declared::of_characteristic(p);
    if !scope.constraints.contains(&constraint) {
        scope.constraints.push(constraint);
    }
    match evaluate(scope, value)? {
        thing @ (Thing::Matrix(_) | Thing::Polynomial(_)) => Ok(thing),
        _ => Err(value.fault("expected a matrix or a polynomial")),
    }
}
