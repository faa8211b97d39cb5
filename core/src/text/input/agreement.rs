//! The one ring on which the user and all the texts agree.

use num_bigint::BigUint;

use crate::field::{AnyField, Element, FieldSpec, MAX_FIELD_BITS, PrimeField, WordField};
use crate::instance::{Ring, is_name};
use crate::poly::Poly;
use crate::text::expression::read_modulus;
use crate::text::ring::declared::{Declared, Modulus};
use crate::text::words::integer::{digits, prime_power};
use crate::{Error, printable};

/// A ring, with what is doubtful about it.
#[derive(Clone, Debug)]
pub struct Agreed {
    /// Its variable has yet to be named.
    pub ring: Ring,
    /// Nothing says which modulus the field has, so it is Conway's.
    pub assumes_modulus: bool,
    /// The letter that the modulus is written in, unless a text names the generator.
    pub modulus_letter: Option<String>,
}

impl Agreed {
    /// The ring with this variable, or else with one that is not the generator.
    pub fn named(self, variable: Option<String>) -> Result<Ring, Error> {
        let mut ring = self.ring;
        let is_taken = ring.field.degree() > 1 && ring.generator == "x";
        ring.name_variable(variable.or(is_taken.then(|| "y".into())))?;
        Ok(ring)
    }
}

pub(in crate::text) fn agree(user: &Declared, texts: &[&Declared]) -> Result<Agreed, Error> {
    let all = || [user].into_iter().chain(texts.iter().copied());
    let names_a_prime = |said: &Declared| said.order.is_some() || said.characteristic.is_some();
    if user.is_rational || !all().any(names_a_prime) && all().any(|said| said.is_rational) {
        return agree_on_rationals(user, texts);
    }
    let (prime, degree) = agree_on_order(all())?;
    if texts.iter().any(|text| text.modulus == Modulus::Hidden) && !user.is_extension() {
        return Err(Error::input(
            "the text leaves the field's modulus to its own system, whose choice may not be Conway's; print it there, and give it with --modulus",
        ));
    }
    let (field, letter) = match prime.field() {
        _ if degree.unwrap_or(1) == 1 && !all().any(Declared::is_extension) => (prime, None),
        AnyField::Word(WordField::Extension(_)) | AnyField::Wide(_) | AnyField::Rational => {
            return Err(Error::input("GF(p^k) needs a prime p below 2^64"));
        }
        AnyField::Word(_) if degree == Some(1) && user.is_extension() => {
            return Err(Error::input(format!(
                "GF({prime}) is a prime field, and takes no modulus"
            )));
        }
        AnyField::Word(_) if degree == Some(1) => {
            return Err(Error::input(format!(
                "the field is GF({prime}), but the text works modulo a polynomial, in an extension or a quotient ring; for the latter, paste the entries alone"
            )));
        }
        AnyField::Word(WordField::Prime(base)) => {
            agree_on_modulus(base, &prime, degree, all().map(|said| &said.modulus))?
        }
    };
    let declared = texts.iter().find_map(|text| text.generator.clone());
    let modulus_letter = letter.filter(|_| declared.is_none());
    // A modulus written in x leaves that name to the variable.
    let generator = declared
        .or(modulus_letter.clone().filter(|name| name != "x"))
        .filter(|name| is_name(name));
    Ok(Agreed {
        assumes_modulus: field.degree() > 1 && !all().any(Declared::is_extension),
        modulus_letter,
        ring: Ring {
            field,
            variable: "x".into(),
            generator: generator.unwrap_or_else(|| "a".into()),
        },
    })
}

fn agree_on_rationals(user: &Declared, texts: &[&Declared]) -> Result<Agreed, Error> {
    let all = || [user].into_iter().chain(texts.iter().copied());
    let is_integral = match user.is_rational {
        true => user.is_integral,
        false => all().all(|said| said.is_integral || !said.is_rational),
    };
    let field = if is_integral {
        FieldSpec::INTEGERS
    } else {
        FieldSpec::RATIONALS
    };
    if let Some(n) = all()
        .filter_map(|said| said.characteristic.as_ref())
        .find(|n| FieldSpec::prime(n).is_err())
    {
        return Err(not_a_field(n));
    }
    if let Some(finite) =
        all().find_map(|said| said.order.as_ref().or(said.characteristic.as_ref()))
    {
        return Err(Error::input(format!(
            "the field is given as {field}, but a text names the field {}",
            shown(finite)
        )));
    }
    if all().any(Declared::is_extension) {
        return Err(Error::input(format!(
            "{field} takes no modulus: number fields are not supported"
        )));
    }
    let ring = Ring {
        field,
        variable: "x".into(),
        generator: "a".into(),
    };
    Ok(Agreed {
        ring,
        assumes_modulus: false,
        modulus_letter: None,
    })
}

/// The prime field, and the degree over it if anything states the order.
fn agree_on_order<'a>(
    all: impl Iterator<Item = &'a Declared> + Clone,
) -> Result<(FieldSpec, Option<usize>), Error> {
    let mut orders = all.clone().filter_map(|said| said.order.as_ref());
    let mut characteristics = all.clone().filter_map(|said| said.characteristic.as_ref());
    let is_characteristic = |n: &BigUint| {
        all.clone()
            .any(|said| said.characteristic.as_ref() == Some(n))
    };
    let order = orders.next();
    let stated = order.or(characteristics.clone().next()).ok_or_else(|| {
        Error::input("the field is not given, and the text does not name it; add --field, or the key `field`")
    })?;
    let (prime, degree) = prime_power(stated).ok_or_else(|| match FieldSpec::prime(stated) {
        Err(too_wide) if stated.bits() > MAX_FIELD_BITS as u64 => too_wide,
        _ if is_characteristic(stated) => not_a_field(stated),
        _ => Error::input(format!("the field's order {0} is not prime, nor a power of a prime; for the integers modulo {0}, use `--field ZZ` and `--quotient {0}`",
            shown(stated)
        )),
    })?;
    match orders
        .find(|&other| other != stated)
        .or_else(|| characteristics.find(|&other| other != prime.characteristic()))
    {
        Some(other) if FieldSpec::prime(other).is_err() && is_characteristic(other) => {
            Err(not_a_field(other))
        }
        Some(other) => Err(Error::input(format!(
            "the field is given as {}, but a text names the field {}",
            shown(stated),
            shown(other)
        ))),
        None => Ok((prime, order.map(|_| degree))),
    }
}

fn not_a_field(n: &BigUint) -> Error {
    Error::input(format!(
        "Z/{0}, the integers modulo {0}, is not a field, as {0} is not prime; for its row spaces and normal forms, give the entries alone, with `--field ZZ` and `--quotient {0}`",
        shown(n)
    ))
}

fn shown(number: &BigUint) -> String {
    printable(&number.to_string(), 60)
}

/// The extension, and the letter of the first modulus that is written in one.
fn agree_on_modulus<'a>(
    base: &PrimeField,
    prime: &FieldSpec,
    degree: Option<usize>,
    moduli: impl Iterator<Item = &'a Modulus> + Clone,
) -> Result<(FieldSpec, Option<String>), Error> {
    let mut agreed: Option<Poly<u64>> = None;
    let mut letter = None;
    for modulus in moduli.clone() {
        let (polynomial, name) = match modulus {
            Modulus::Written(text) => read_modulus(text, base, prime)?,
            Modulus::Packed(number) => (
                digits(number.clone(), prime.characteristic())
                    .iter()
                    .map(u64::from_integer)
                    .collect(),
                None,
            ),
            _ => continue,
        };
        if *agreed.get_or_insert_with(|| polynomial.clone()) != polynomial {
            let written = if let Modulus::Written(text) = modulus {
                printable(text, 60)
            } else {
                format!("{:?}", &polynomial[..])
            };
            return Err(Error::input(format!(
                "a text names another modulus for the field: {written}"
            )));
        }
        letter = letter.or(name);
    }
    let degree = degree
        .or(agreed.as_ref().and_then(Poly::degree))
        .unwrap_or(0);
    let is_given = agreed.is_some();
    let field = FieldSpec::extension(*base, degree, agreed)?;
    let implies_conway = is_given && { moduli }.any(|modulus| *modulus == Modulus::Conway);
    if implies_conway
        && FieldSpec::extension(*base, degree, None).is_ok_and(|conway| conway != field)
    {
        return Err(Error::input(
            "a text builds the field with its system's default modulus, the Conway polynomial, but another is given; drop one of the two",
        ));
    }
    Ok((field, letter))
}
