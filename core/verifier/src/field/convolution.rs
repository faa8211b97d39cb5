//! Long products of polynomials over a wide field, in quasi-linear time.
//!
//! Only the Toeplitz method needs it. Kronecker's substitution turns a product over an extension
//! into a longer one over its base, and that into one of small integers, which a Fourier transform
//! multiplies exactly.

use std::iter::successors;
use std::ops::Range;

use super::{Coefficient, Element, Field, PrimeField, Quotient, Representation, Wide, WideField};
use crate::deadline::Deadline;

/// It has roots of unity of order 2^32, and exceeds any sum of 2^31 products of two limbs.
const TRANSFORM_PRIME: u64 = u64::MAX - (1 << 32) + 2;
const PRIMITIVE_ROOT: u64 = 7;
const LIMB_BITS: usize = 16;

/// The coefficients of a * b at the `wanted` powers. They mean nothing once the deadline has
/// passed.
pub(crate) fn product(
    field: &WideField,
    [a, b]: [&[Wide]; 2],
    wanted: Range<usize>,
    deadline: &Deadline<'_>,
) -> Vec<Wide> {
    match field.representation() {
        Representation::Prime(_) => over_prime_field(field, [a, b], wanted, deadline),
        Representation::Binary(ring, _) | Representation::OverWord(ring) => {
            over_extension(ring, [a, b], wanted, |factors, wanted| {
                over_prime_field(ring.base(), factors, wanted, deadline)
            })
        }
        Representation::OverWide(ring) => {
            over_extension(ring, [a, b], wanted, |factors, wanted| {
                product(ring.base(), factors, wanted, deadline)
            })
        }
    }
}

fn over_extension<K: Field>(
    ring: &Quotient<K>,
    factors: [&[Wide]; 2],
    wanted: Range<usize>,
    over_base: impl FnOnce([&[K::Elem]; 2], Range<usize>) -> Vec<K::Elem>,
) -> Vec<Wide> {
    let stride = 2 * ring.degree() - 1;
    let [a, b] = factors.map(|factor| spread(factor, stride, |element| ring.digits(element)));
    let mut sums = over_base([&a, &b], wanted.start * stride..wanted.end * stride);
    sums.chunks_mut(stride)
        .map(|digits| ring.residue(digits))
        .collect()
}

fn over_prime_field<K: Field>(
    field: &K,
    factors: [&[K::Elem]; 2],
    wanted: Range<usize>,
    deadline: &Deadline<'_>,
) -> Vec<K::Elem> {
    let limb_count = field.bits().div_ceil(LIMB_BITS);
    let stride = 2 * limb_count - 1;
    let [a, b] =
        factors.map(|factor| spread(factor, stride, |element| limbs(element).take(limb_count)));
    let sums = over_integers(a, b, wanted.start * stride..wanted.end * stride, deadline);

    let radix = field.integer(1 << LIMB_BITS);
    let horner_step = |high, &sum: &u64| field.add(field.mul(high, radix), field.integer(sum));
    sums.chunks(stride)
        .map(|limbs| limbs.iter().rev().fold(K::Elem::ZERO, horner_step))
        .collect()
}

fn limbs<E: Element>(element: &E) -> impl Iterator<Item = u64> {
    let of_word = |&word: &u64| {
        (0..64)
            .step_by(LIMB_BITS)
            .map(move |shift| u64::from((word >> shift) as u16))
    };
    element.words().iter().flat_map(of_word)
}

/// The parts of each coefficient, in slots wide enough for those of a product.
fn spread<'a, T, P: Coefficient, Parts: Iterator<Item = P>>(
    coefficients: &'a [T],
    stride: usize,
    parts_of: impl Fn(&'a T) -> Parts,
) -> Vec<P> {
    let mut slots = Vec::with_capacity(coefficients.len() * stride);
    for coefficient in coefficients {
        let end = slots.len() + stride;
        slots.extend(parts_of(coefficient));
        slots.resize(end, P::ZERO);
    }
    slots
}

fn over_integers(
    mut a: Vec<u64>,
    mut b: Vec<u64>,
    wanted: Range<usize>,
    deadline: &Deadline<'_>,
) -> Vec<u64> {
    // The product is cyclic, and its top may wrap around onto the powers below the wanted ones.
    let unwrapped = (a.len() + b.len()).saturating_sub(wanted.start);
    let len = unwrapped
        .max(wanted.end)
        .max(a.len())
        .max(b.len())
        .next_power_of_two();
    let field = PrimeField::new(TRANSFORM_PRIME).expect("it is prime");
    let root = field.pow(PRIMITIVE_ROOT, &((TRANSFORM_PRIME - 1) / len as u64).into());

    let roots = powers_in_reversed_order(&field, root, len / 2);
    for factor in [&mut a, &mut b] {
        factor.resize(len, 0);
        evaluate(&field, factor, &roots, deadline);
    }
    for (x, y) in a.iter_mut().zip(b) {
        *x = field.mul(*x, y);
    }
    let inverse_roots = powers_in_reversed_order(&field, field.invert(root), len / 2);
    interpolate(&field, &mut a, &inverse_roots, deadline);
    let scale = field.invert(len as u64);
    a[wanted].iter().map(|&sum| field.mul(sum, scale)).collect()
}

/// The first `count` powers, each at the position that is its exponent with the bits reversed.
fn powers_in_reversed_order(field: &PrimeField, root: u64, count: usize) -> Vec<u64> {
    let squares = successors(Some(root), |&power| Some(field.mul(power, power)));
    let squares: Vec<u64> = squares.take(count.max(1).ilog2() as usize).collect();
    let mut powers = vec![1];
    for &square in squares.iter().rev() {
        for index in 0..powers.len() {
            powers.push(field.mul(powers[index], square));
        }
    }
    powers
}

/// Each pass splits a remainder modulo x^2h - r^2 into those modulo x^h - r and x^h + r.
fn evaluate(field: &PrimeField, values: &mut [u64], roots: &[u64], deadline: &Deadline<'_>) {
    for level in (0..values.len().ilog2()).rev() {
        pass(values, 1 << level, roots, deadline, |low, high, root| {
            let turned = field.mul(high, root);
            (field.add(low, turned), field.sub(low, turned))
        });
    }
}

/// Undoes [`evaluate`], except that the result is too large by a factor of its length.
fn interpolate(
    field: &PrimeField,
    values: &mut [u64],
    inverse_roots: &[u64],
    deadline: &Deadline<'_>,
) {
    for level in 0..values.len().ilog2() {
        pass(
            values,
            1 << level,
            inverse_roots,
            deadline,
            |low, high, inverse_root| {
                (
                    field.add(low, high),
                    field.mul(field.sub(low, high), inverse_root),
                )
            },
        );
    }
}

fn pass(
    values: &mut [u64],
    half: usize,
    roots: &[u64],
    deadline: &Deadline<'_>,
    butterfly: impl Fn(u64, u64, u64) -> (u64, u64),
) {
    if !deadline.allows(values.len()) {
        return;
    }
    for (block, &root) in values.chunks_exact_mut(2 * half).zip(roots) {
        let (lows, highs) = block.split_at_mut(half);
        for (low, high) in lows.iter_mut().zip(highs) {
            (*low, *high) = butterfly(*low, *high, root);
        }
    }
}
