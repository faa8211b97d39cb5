//! Primality tests. A composite modulus would void every error bound.

use num_bigint::BigUint;

use super::{Coefficient, Element, Field, PrimeField, Wide, WideField};

/// As Miller-Rabin bases, these decide every number below 2^64 (Sorenson and Webster).
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

pub(super) fn is_word_prime(ring: &PrimeField) -> bool {
    match SMALL_PRIMES
        .iter()
        .find(|&&prime| ring.modulus().is_multiple_of(prime))
    {
        Some(&prime) => prime == ring.modulus(),
        None => SMALL_PRIMES
            .iter()
            .all(|&base| passes_miller_rabin(ring, ring.integer(base))),
    }
}

/// The Baillie-PSW test, for a modulus above 2^64. No composite is known to pass it.
pub(super) fn is_wide_prime(ring: &WideField) -> bool {
    let n = ring.order();
    SMALL_PRIMES
        .iter()
        .all(|&prime| &n % prime != BigUint::ZERO)
        && passes_miller_rabin(ring, ring.integer(2))
        && passes_lucas(ring)
}

/// A prime passes for every base but zero, and an odd composite for at most a quarter of them.
pub(crate) fn passes_miller_rabin<K: Field>(ring: &K, base: K::Elem) -> bool {
    let even = ring.order() - 1u32;
    let twos = even.trailing_zeros().unwrap_or(0);
    let start = ring.pow(base, &(even >> twos));
    let squares = std::iter::successors(Some(start), |&x| Some(ring.mul(x, x)));
    start == K::Elem::ONE
        || squares
            .take(twos as usize)
            .any(|x| x == ring.neg(K::Elem::ONE))
}

/// The extra strong Lucas test, with Q = 1 and the least P whose discriminant is not a square.
pub(super) fn passes_lucas(ring: &WideField) -> bool {
    let n = ring.order();
    // Only a square has no such P. For a prime, each P has an even chance.
    let Some(p) = (3..10_000).find(|p| jacobi(p * p - 4, &n) == -1) else {
        return false;
    };
    let p = ring.integer(p);
    let two = ring.integer(2);
    let even = n + 1u32;
    let twos = even.trailing_zeros().unwrap_or(0);
    let double = |v: Wide| ring.sub(ring.mul(v, v), two);
    let (v, next) = (twos..even.bits()).rev().fold((two, p), |(v, next), bit| {
        let middle = ring.sub(ring.mul(v, next), p);
        if even.bit(bit) {
            (middle, double(next))
        } else {
            (double(v), middle)
        }
    });
    let u_vanishes = ring.mul(p, v) == ring.add(next, next);
    let mut doublings =
        std::iter::successors(Some(v), |&v| Some(double(v))).take(twos as usize - 1);
    (u_vanishes && (v == two || v == ring.neg(two))) || doublings.any(|v| v.is_zero())
}

/// The Jacobi symbol of a positive `a` over an odd `n`.
fn jacobi(a: u64, n: &BigUint) -> i32 {
    // The symbol has period 4a in n, which brings n down to a word.
    let (mut a, mut n, mut sign) = (a, u64::from_integer(&(n % (4 * a))), 1);
    a %= n;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}
