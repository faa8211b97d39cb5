//! Conway polynomials of small fields, computed from their definition.

use num_bigint::BigUint;

use super::{Coefficient, Field, PrimeField, Wide};

/// The largest field whose modulus is found without asking the user.
pub(super) const MAX_ORDER: u64 = 1 << 16;

/// The Conway polynomial of GF(p^degree): the first primitive polynomial, in Parker's order, whose
/// root has as its norm in each subfield a root of that subfield's Conway polynomial.
pub(super) fn conway_polynomial(base: &PrimeField, degree: usize) -> Option<Vec<u64>> {
    let p = base.modulus();
    let order = p
        .checked_pow(degree as u32)
        .filter(|&order| order <= MAX_ORDER)?;
    let units = order - 1;
    let prime_factors: Vec<u64> = (2..=units)
        .filter(|&q| units.is_multiple_of(q) && PrimeField::new(q).is_some())
        .collect();
    let subfields: Vec<(u64, Vec<u64>)> = (1..degree)
        .filter(|&sub| degree.is_multiple_of(sub))
        .map(|sub| {
            Some((
                units / (p.pow(sub as u32) - 1),
                conway_polynomial(base, sub)?,
            ))
        })
        .collect::<Option<_>>()?;

    let candidate = |index: u64| -> Vec<u64> {
        let digit = |i: usize| index / p.pow(i as u32) % p;
        let signed = |i: usize| {
            if (degree - i) % 2 == 1 {
                base.neg(digit(i))
            } else {
                digit(i)
            }
        };
        (0..degree).map(signed).chain([1]).collect()
    };
    (1..order).map(candidate).find(|modulus| {
        let ring = base.quotient(modulus);
        let root = Wide::from_digits(
            if degree == 1 {
                [base.neg(modulus[0]), 0]
            } else {
                [0, 1]
            },
            base.bits(),
        );
        let power = |exponent: u64| ring.pow(root, &BigUint::from(exponent));
        let is_root = |f: &[u64], a: Wide| {
            f.iter()
                .rev()
                .fold(Wide::ZERO, |value, &c| {
                    ring.add(ring.mul(value, a), ring.integer(c))
                })
                .is_zero()
        };
        subfields
            .iter()
            .all(|(exponent, conway)| is_root(conway, power(*exponent)))
            && power(units) == Wide::ONE
            && prime_factors.iter().all(|q| power(units / q) != Wide::ONE)
    })
}
