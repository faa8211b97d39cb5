//! The one encoding of a rational: lowest terms, a positive denominator and no zero byte on top.

use num_bigint::{BigInt, BigUint, Sign};

use super::codec::exact_poly;
use super::{Encoding, Reader, Writer};
use crate::field::{Coefficient, Rational, Rationals};
use crate::limits::Allowance;
use crate::matrix::ConstantMatrix;
use crate::poly::Poly;
use crate::{Error, Limits};

impl Encoding for Rationals {
    fn zero_bits(&self) -> usize {
        8
    }

    fn write(&self, polys: &[Poly<Rational>], out: &mut Writer) {
        for number in polys.iter().flat_map(|poly| poly.iter()) {
            out.rational(number);
        }
    }

    fn write_constants(&self, matrix: &ConstantMatrix<Self::Elem>, out: &mut Writer) {
        for i in 0..matrix.rows() {
            let mut next = 0;
            for j in matrix.support(i) {
                // Zero is a zero byte.
                out.0.resize(out.0.len() + j - next, 0);
                out.rational(&matrix.get(i, j));
                next = j + 1;
            }
            out.0.resize(out.0.len() + matrix.cols() - next, 0);
        }
    }

    fn read_constants(
        &self,
        [rows, cols]: [usize; 2],
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<ConstantMatrix<Self::Elem>, Error> {
        // Each takes a byte, at least.
        Reader(reader.0).take(rows * cols)?;
        let mut matrix = ConstantMatrix::zero(rows, cols);
        for i in 0..rows {
            for j in 0..cols {
                let number = reader.rational(allowance)?;
                if !number.is_zero() {
                    allowance.constants::<Rational>(1)?;
                    matrix.set(i, j, number);
                }
            }
        }
        Ok(matrix)
    }

    fn read(
        &self,
        lengths: &[usize],
        reader: &mut Reader<'_>,
        allowance: &mut Allowance<'_>,
    ) -> Result<Vec<Poly<Rational>>, Error> {
        let mut poly = |len: usize| {
            exact_poly(
                (0..len)
                    .map(|_| reader.rational(allowance))
                    .collect::<Result<_, _>>()?,
            )
        };
        lengths.iter().map(|&len| poly(len)).collect()
    }

    fn most_bytes(&self, limits: &Limits) -> u64 {
        limits.height as u64 / 4 + 22
    }

    fn too_many_bytes(&self, limits: &Limits) -> Error {
        let what = "the bit length of a coefficient of the result".into();
        Error::Limit {
            what,
            name: "height",
            limit: limits.height,
        }
    }
}

impl Writer {
    fn rational(&mut self, number: &Rational) {
        if let Some(small) = number.to_small() {
            let size = small.unsigned_abs();
            let len = size.packed_bits().unwrap_or(0).div_ceil(8);
            self.size(4 * len + 2 * usize::from(small < 0));
            return self.0.extend_from_slice(&size.to_le_bytes()[..len]);
        }
        let numerator = number.numerator();
        let is_negative = numerator.sign() == Sign::Minus;
        let len = numerator.bits().div_ceil(8) as usize;
        let has_denominator = number.denominator().is_some();
        self.size(4 * len + 2 * usize::from(is_negative) + usize::from(has_denominator));
        self.digits(numerator.magnitude());
        if let Some(denominator) = number.denominator() {
            self.size(denominator.bits().div_ceil(8) as usize);
            self.digits(denominator);
        }
    }

    /// The bytes of a number, lowest first.
    fn digits(&mut self, number: &BigUint) {
        let end = self.0.len() + number.bits().div_ceil(8) as usize;
        self.0
            .extend(number.iter_u64_digits().flat_map(u64::to_le_bytes));
        self.0.truncate(end);
    }
}

/// A rational's sign, and the bytes of its numerator and of its denominator, if it has one.
type Parts<'a> = (Sign, &'a [u8], Option<&'a [u8]>);

impl<'a> Reader<'a> {
    /// A rational, unchecked.
    pub fn rational_parts(&mut self) -> Result<Parts<'a>, Error> {
        let head = self.integer()?;
        let numerator = self.take(usize::try_from(head / 4).unwrap_or(usize::MAX))?;
        let denominator = (head & 1 == 1).then(|| self.blob()).transpose()?;
        Ok((
            if head & 2 == 2 {
                Sign::Minus
            } else {
                Sign::Plus
            },
            numerator,
            denominator,
        ))
    }

    fn rational(&mut self, allowance: &mut Allowance<'_>) -> Result<Rational, Error> {
        let flawed =
            || Error::input("a fraction is not in lowest terms, or not in its shortest form");
        let (sign, numerator, denominator) = self.rational_parts()?;
        let is_shortest = numerator.last().map_or(sign == Sign::Plus, |&top| top != 0)
            && denominator
                .is_none_or(|digits| digits.last().is_some_and(|&top| top != 0) && digits != [1]);
        if !is_shortest {
            return Err(flawed());
        }
        let bits = [numerator, denominator.unwrap_or_default()].map(bit_length);
        allowance.fraction_work(bits)?;
        if denominator.is_none() && bits[0] < 64 {
            let size = numerator
                .iter()
                .rfold(0, |high, &byte| high << 8 | i64::from(byte));
            return Ok(if sign == Sign::Minus { -size } else { size }.into());
        }
        let denominator = denominator.map(BigUint::from_bytes_le);
        let number = Rational::new(
            BigInt::from_bytes_le(sign, numerator),
            denominator.clone().unwrap_or(1u8.into()),
        );
        if number.denominator() != denominator.as_ref() {
            return Err(flawed());
        }
        if number.to_small().is_none() {
            allowance.fraction(number.heap_bits())?;
        }
        Ok(number)
    }
}

fn bit_length(digits: &[u8]) -> u64 {
    8 * digits.len() as u64 - digits.last().map_or(0, |top| top.leading_zeros().into())
}
