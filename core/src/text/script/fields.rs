//! How the parts of a call describe a field or a ring. None of them is evaluated here.

use num_bigint::BigUint;

use super::lexical::{is_polynomial, refuse_ring};
use super::scope::{Call, Scope, Thing};
use crate::text::message::miss::Miss;
use crate::text::ring::declared::{Declared, Modulus};
use crate::text::source::Piece;
use crate::text::words::integer::bounded_power;
use crate::text::words::spelling::{head, names};

const NAME_KEYS: [&str; 4] = ["name", "names", "Variable", "var"];
const MODULUS_KEYS: [&str; 2] = ["modulus", "irreducible_poly"];
/// Options that choose an implementation or an order of terms.
const HARMLESS_KEYS: [&str; 12] = [
    "impl",
    "implementation",
    "proof",
    "check",
    "check_irreducible",
    "cached",
    "sparse",
    "order",
    "MonomialOrder",
    "verify",
    "compile",
    "primitive_element",
];
/// No modulus of a field that polycert takes is longer.
const MAX_MODULUS_LEN: usize = 1 << 16;

pub(super) fn power(place: Piece<'_>, p: BigUint, k: BigUint) -> Result<BigUint, Miss> {
    let order = bounded_power(&p.into(), &k.into()).and_then(|order| order.to_biguint());
    order.ok_or_else(|| place.fault("this field is too large"))
}

/// The field of this order, with the modulus that most systems take.
pub(in crate::text) fn of_order(place: Piece<'_>, order: BigUint) -> Result<Declared, Miss> {
    let not_a_field =
        || place.fault("this is not a prime or a prime power of a size that polycert takes");
    let (prime, degree) = place.source.prime_power(&order).ok_or_else(not_a_field)?;
    let modulus = if degree == 1 {
        Modulus::Unstated
    } else {
        Modulus::Conway
    };
    Ok(Declared {
        order: Some(order),
        modulus,
        ..Declared::of_characteristic(prime)
    })
}

/// A field with the name and the modulus that the rest of a call gives it.
pub(super) fn described<'s>(
    scope: &Scope<'s>,
    mut field: Declared,
    others: &[Piece<'s>],
    call: &Call<'s>,
) -> Result<Declared, Miss> {
    call.allow_only(&[&NAME_KEYS[..], &MODULUS_KEYS, &HARMLESS_KEYS].concat())?;
    let (name, modulus) = match (
        others,
        call.keyword(&NAME_KEYS),
        call.keyword(&MODULUS_KEYS),
    ) {
        ([], name, modulus) => (name, modulus),
        (&[name], None, modulus) => (Some(name), modulus),
        (&[name, modulus], None, None) => (Some(name), Some(modulus)),
        _ => return Err(call.misfit()),
    };
    if let Some(name) = name.filter(|name| name.text != "None") {
        let [name] = names_in(name)?[..] else {
            return Err(call.misfit());
        };
        field.generator = Some(name.into());
    }
    if let Some(modulus) = modulus.filter(|modulus| modulus.text != "None") {
        field.modulus = modulus_of(scope, modulus);
    }
    // galois lists the highest coefficient first.
    if let Some(list) = call
        .keyword(&["irreducible_poly"])
        .and_then(|list| list.inside("[("))
    {
        let reversed: Vec<&str> = list
            .list(b',')?
            .iter()
            .rev()
            .map(|number| number.text)
            .collect();
        field.modulus = Modulus::Written(format!("[{}]", reversed.join(", ")));
    }
    Ok(field)
}

/// An extension of a prime field, by a modulus or of a degree, and perhaps with a name.
pub(in crate::text) fn extension<'s>(
    scope: &Scope<'s>,
    base: &Declared,
    call: &Call<'s>,
) -> Result<Thing<'s>, Miss> {
    let (&first, others) = call.positional.split_first().ok_or_else(|| call.misfit())?;
    let Some(p) = base
        .characteristic
        .clone()
        .filter(|_| !base.is_extension() && !base.is_polynomial)
    else {
        return Err(call.whole.fault(
            "only a prime field can be extended; write the field over GF(p), with one modulus",
        ));
    };
    let field = match scope.integer(first) {
        Some(degree) => of_order(first, power(first, p, degree)?)?,
        None => Declared {
            modulus: modulus_of(scope, first),
            ..Declared::of_characteristic(p)
        },
    };
    Ok(Thing::Ring(described(scope, field, others, call)?))
}

/// What a piece says as the modulus of a field. Code that computes one hides it.
pub(in crate::text) fn modulus_of<'s>(scope: &Scope<'s>, piece: Piece<'s>) -> Modulus {
    let piece = unquoted(scope.definition(piece));
    let uses_definition = |(name, _)| matches!(scope.lookup(name), Some(Thing::Polynomial(_)));
    if piece.len() > MAX_MODULUS_LEN {
        Modulus::Hidden
    } else if head(&piece, 6).eq_ignore_ascii_case("conway") {
        Modulus::Conway
    } else if let Some(packed) = scope.integer(piece) {
        Modulus::Packed(packed)
    } else if names(&piece).any(uses_definition) {
        Modulus::Hidden
    } else if let Some(list) = coefficient_list(scope, piece) {
        Modulus::Written(format!("[{}]", list.text))
    } else if let Some(coerced) = coerced(scope, piece) {
        Modulus::Written(unquoted(coerced).text.into())
    } else if is_polynomial(scope, piece) && piece.as_name().is_none() {
        Modulus::Written(piece.text.into())
    } else {
        Modulus::Hidden
    }
}

/// The inside of `[1, 1, 1]`, `(1, 1, 1)`, `R([1, 1, 1])` or `Polynomial(GF(2), [1, 1, 1])`.
fn coefficient_list<'s>(scope: &Scope<'s>, piece: Piece<'s>) -> Option<Piece<'s>> {
    let last_argument = || {
        piece
            .after("Polynomial")?
            .inside("(")?
            .list(b',')
            .ok()?
            .pop()
    };
    let list = coerced(scope, piece)
        .or_else(last_argument)
        .unwrap_or(piece)
        .inside("[(")?;
    list.contains(',')
        .then_some(list)
        .filter(|list| !list.contains(char::is_alphabetic))
}

/// The `f` of `R(f)` or `R!f`, for a polynomial ring R.
fn coerced<'s>(scope: &Scope<'s>, piece: Piece<'s>) -> Option<Piece<'s>> {
    let (name, rest) = piece.name()?;
    let is_ring = matches!(scope.lookup(name), Some(Thing::Ring(ring)) if ring.is_polynomial);
    rest.inside("(").or(rest.after("!")).filter(|_| is_ring)
}

pub(in crate::text) fn unquoted(piece: Piece<'_>) -> Piece<'_> {
    ["'", "\""]
        .iter()
        .find_map(|quote| piece.after(quote)?.before(quote))
        .unwrap_or(piece)
}

/// The names in `x`, `'x'`, `:x`, `'x,y'` or `["x"]`.
pub(in crate::text) fn names_in<'s>(piece: Piece<'s>) -> Result<Vec<&'s str>, Miss> {
    let list = piece.inside("[(").unwrap_or(piece);
    let words = list
        .text
        .split([',', ' ', '\'', '"', ':'])
        .filter(|word| !word.is_empty());
    words
        .map(|word| {
            piece
                .part(word)
                .as_name()
                .ok_or_else(|| piece.fault("expected the name of a variable"))
        })
        .collect()
}

/// `K[x]`.
pub(in crate::text) fn adjoin(base: &Declared, call: &Call<'_>) -> Result<Declared, Miss> {
    if call.whole.starts_with("[[") {
        return Err(refuse_ring(call.whole, "a ring of series"));
    }
    if base.is_rational
        && call
            .positional
            .iter()
            .any(|name| ["I", "i"].contains(&name.text))
    {
        return Err(refuse_ring(call.whole, "a ring of complex numbers"));
    }
    call.allow_only(&[&NAME_KEYS[..], &HARMLESS_KEYS, &["Inverses"]].concat())?;
    let arguments = call
        .positional
        .iter()
        .copied()
        .chain(call.keyword(&NAME_KEYS));
    let variables = arguments
        .map(names_in)
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    let ring = base.adjoin(&variables);
    match call.keyword(&["Inverses"]).map(|value| value.text) {
        None | Some("false") => Ok(ring),
        Some("true") => Ok(ring.with_negative_powers()),
        Some(_) => Err(call.misfit()),
    }
}
