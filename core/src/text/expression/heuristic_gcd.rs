//! Cancelling two polynomials over QQ by one greatest common divisor of integers, after Char, Geddes
//! and Gonnet. Euclid's algorithm would make their coefficients swell.
//!
//! Both are evaluated at a power of two that is far above their coefficients. If the digits of the
//! two values' divisor give a polynomial that divides both, it is the greatest one.

use num_bigint::{BigInt, BigUint};

use crate::Error;
use crate::field::Rational;
use crate::field::euclid::gcd;
use crate::limits::Allowance;
use crate::poly::Poly;

/// Room in a digit for a chance factor of the two values.
const SPARE_BITS: u64 = 32;

/// Each polynomial over their monic greatest common divisor.
pub(super) fn cofactors(
    polys: [&Poly<Rational>; 2],
    allowance: &mut Allowance<'_>,
) -> Result<[Poly<Rational>; 2], Error> {
    let (f, below_f) = cleared(polys[0], allowance)?;
    let (g, below_g) = cleared(polys[1], allowance)?;
    let mut base = Base {
        words: (longest(&f).max(longest(&g)) + SPARE_BITS).div_ceil(32) as usize + 1,
    };
    loop {
        let [words_of_f, words_of_g] = [&f, &g].map(|poly| (poly.len() * base.words / 2) as u64);
        allowance.expansion(words_of_f.saturating_mul(words_of_g))?;
        let values = [base.evaluate(&f), base.evaluate(&g)];
        let divisor =
            primitive(base.digits(&gcd(values[0].magnitude(), values[1].magnitude()).into()));
        let divisor_value = base.evaluate(&divisor);
        let [of_f, of_g] = values.map(|value| base.digits(&(value / &divisor_value)));
        // Without a carry, the product of the values is that of the polynomials.
        let product_bits = longest(&divisor)
            + longest(&of_f).max(longest(&of_g))
            + u64::from(divisor.len().ilog2())
            + 1;
        if product_bits < base.bits() - 1 {
            let leading = &divisor[divisor.len() - 1];
            let scaled = |digits: Vec<BigInt>, below: &BigUint| {
                digits
                    .into_iter()
                    .map(|digit| Rational::new(digit * leading, below.clone()))
                    .collect()
            };
            return Ok([scaled(of_f, &below_f), scaled(of_g, &below_g)]);
        }
        base.words *= 2;
    }
}

/// Integer coefficients, and their one denominator.
fn cleared(
    poly: &Poly<Rational>,
    allowance: &mut Allowance<'_>,
) -> Result<(Vec<BigInt>, BigUint), Error> {
    let mut common = BigUint::from(1u8);
    for denominator in poly.iter().filter_map(Rational::denominator) {
        allowance.expansion((common.bits() / 64 + 1) * (denominator.bits() / 64 + 1))?;
        common *= denominator / gcd(&common, denominator);
    }
    allowance.expansion(poly.len() as u64 * (common.bits() / 64 + 1).pow(2))?;
    let integer = |number: &Rational| {
        let factor = number
            .denominator()
            .map_or_else(|| common.clone(), |own| &common / own);
        &*number.numerator() * BigInt::from(factor)
    };
    Ok((poly.iter().map(integer).collect(), common))
}

fn longest(integers: &[BigInt]) -> u64 {
    integers.iter().map(BigInt::bits).max().unwrap_or(0)
}

fn primitive(integers: Vec<BigInt>) -> Vec<BigInt> {
    let content = integers.iter().fold(BigUint::ZERO, |content, integer| {
        gcd(&content, integer.magnitude())
    });
    let content = BigInt::from(content);
    integers
        .into_iter()
        .map(|integer| integer / &content)
        .collect()
}

/// 2 to the bits of so many 32-bit words. Its digits are signed, and less than half of it in size.
struct Base {
    words: usize,
}

impl Base {
    fn bits(&self) -> u64 {
        32 * self.words as u64
    }

    fn half(&self) -> BigInt {
        BigInt::from(1) << (self.bits() - 1)
    }

    /// The number whose unsigned digits are these, each plus half the base.
    fn raised(&self, digits: &[BigInt]) -> BigInt {
        let mut words = Vec::new();
        for (place, digit) in digits.iter().enumerate() {
            words.extend((digit + self.half()).iter_u32_digits());
            words.resize((place + 1) * self.words, 0);
        }
        BigUint::new(words).into()
    }

    fn evaluate(&self, digits: &[BigInt]) -> BigInt {
        self.raised(digits) - self.raised(&vec![BigInt::ZERO; digits.len()])
    }

    fn digits(&self, number: &BigInt) -> Vec<BigInt> {
        let count = (number.bits() / self.bits()) as usize + 2;
        let raised = number + self.raised(&vec![BigInt::ZERO; count]);
        let words = raised.magnitude().to_u32_digits();
        let digit = |words: &[u32]| BigInt::from(BigUint::from_slice(words)) - self.half();
        let mut digits = Vec::from_iter(words.chunks(self.words).map(digit));
        while digits.pop_if(|digit| digit.bits() == 0).is_some() {}
        digits
    }
}
