//! Euclid's algorithm on long integers, with Lehmer's method: the leading words decide many
//! quotients at once.

use num_bigint::{BigInt, BigUint};

/// The leading bits that are looked at. Cofactors and sums of them then fit a signed word.
const HEAD_BITS: u64 = 62;

/// The greatest common divisor.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let mut remainders = [a.max(b), a.min(b)].map(|n| BigInt::from(n.clone()));
    while remainders[1].bits() > 0 {
        advance(&mut remainders, None);
    }
    remainders[0].magnitude().clone()
}

/// Takes one or more steps on a larger and a smaller positive remainder, and the same on their
/// cofactors. A quotient of a word or more is always a step by itself.
pub fn advance(remainders: &mut [BigInt; 2], cofactors: Option<&mut [BigInt; 2]>) {
    let [a, b, c, d] = match leading_steps(remainders) {
        Some(steps) => steps.map(BigInt::from),
        None => [
            BigInt::ZERO,
            1.into(),
            1.into(),
            -(&remainders[0] / &remainders[1]),
        ],
    };
    for pair in [remainders].into_iter().chain(cofactors) {
        let [x, y] = &*pair;
        *pair = [x * &a + y * &b, x * &c + y * &d];
    }
}

/// The matrix of the steps that are sure from the leading bits alone, unless none is.
fn leading_steps(remainders: &[BigInt; 2]) -> Option<[i64; 4]> {
    let dropped = remainders[0].bits().saturating_sub(HEAD_BITS);
    let [mut x, mut y] = remainders
        .each_ref()
        .map(|n| i64::try_from(n >> dropped).unwrap_or(0));
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    // The true quotient lies between these two.
    while y + c > 0 && y + d > 0 && (x + a) / (y + c) == (x + b) / (y + d) {
        let quotient = (x + a) / (y + c);
        (x, y) = (y, x - quotient * y);
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
    }
    (b != 0).then_some([a, b, c, d])
}
