//! Integer matrices as a few matrices of digits, whose products fit a word.
//!
//! Digits lie on either side of zero, and are at most half the base in size.

use num_bigint::{BigInt, BigUint, Sign};
use polycert_verifier::field::Rational;
use polycert_verifier::matrix::Matrix;

use crate::runtime::Context;
use crate::runtime::parallel::in_pieces;
use crate::runtime::tuning::CACHED_WORDS;
use crate::simd::{Kernel, Lanes, MAX_WIDTH, Residues, rows_of};

/// The rows of a tile, on each side of a product.
const TILE: [usize; 2] = [2, 4];

/// The bits of the largest base for which so many products of digits, and one more, fit a word.
pub fn base_bits(terms: usize) -> u32 {
    (63 - (terms + 1).ilog2()) / 2
}

/// The digit that a number ends in, and the number that is left.
#[inline]
pub fn split_digit(number: i64, base: i64) -> (i64, i64) {
    let rest = number / base;
    match number % base {
        digit if digit > base / 2 => (digit - base, rest + 1),
        digit if digit < -base / 2 => (digit + base, rest - 1),
        digit => (digit, rest),
    }
}

/// Gives `take` each digit of an integer, lowest first, with its place.
pub fn for_each_digit(integer: &Rational, base: i64, mut take: impl FnMut(usize, i64)) {
    let mut place = 0;
    let mut left = integer.to_small().unwrap_or(0);
    if integer.to_small().is_none() {
        let whole = integer.numerator();
        let sign = if whole.sign() == Sign::Minus { -1 } else { 1 };
        let mut halves = whole.magnitude().to_u32_digits();
        while !halves.is_empty() {
            let (digit, carry) = split_digit(sign * divide(&mut halves, base) + left, base);
            take(place, digit);
            place += 1;
            left = carry;
        }
    }
    while left != 0 {
        let digit;
        (digit, left) = split_digit(left, base);
        take(place, digit);
        place += 1;
    }
}

/// Divides a natural number in halves of words by a base, and gives the remainder.
fn divide(halves: &mut Vec<u32>, base: i64) -> i64 {
    let mut remainder = 0;
    for half in halves.iter_mut().rev() {
        let both = remainder << 32 | i64::from(*half);
        *half = (both / base) as u32;
        remainder = both % base;
    }
    halves.pop_if(|top| *top == 0);
    remainder
}

/// The integer with these digits, lowest first. They may be any words.
pub fn of_digits(digits: &[i64], base: i64) -> Rational {
    let horner = |high: i64, &digit: &i64| high.checked_mul(base)?.checked_add(digit);
    if let Some(small) = digits.iter().try_rfold(0, horner) {
        return small.into();
    }
    // In two's complement, with the sign in the top word.
    let mut words: Vec<u64> = Vec::with_capacity(digits.len() / 2 + 2);
    let mut top = 0i128;
    for pair in digits.chunks(2).rev() {
        let base = i128::from(base);
        let mut carry = pair
            .iter()
            .rfold(0, |high, &digit| high * base + i128::from(digit));
        for word in &mut words {
            carry += i128::from(*word) * base * base;
            *word = carry as u64;
            carry >>= 64;
        }
        top = top * base * base + carry;
        if i32::try_from(top).is_err() {
            words.push(top as u64);
            top >>= 64;
        }
    }
    words.push(top as u64);
    if top < 0 {
        negate(&mut words);
    }
    let halves = words
        .iter()
        .flat_map(|&word| [word as u32, (word >> 32) as u32]);
    let sign = if top < 0 { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, BigUint::new(halves.collect())).into()
}

fn negate(words: &mut [u64]) {
    let mut carry = true;
    for word in words {
        (*word, carry) = (!*word).overflowing_add(carry.into());
    }
}

/// Rows of digits, two to a word, and padded with zeros to whole tiles and vectors.
#[derive(Clone)]
pub struct DigitRows {
    rows: usize,
    words: Matrix<u64>,
}

impl DigitRows {
    pub fn zero(rows: usize, cols: usize) -> Self {
        let row_len = cols.div_ceil(2).next_multiple_of(MAX_WIDTH);
        Self {
            rows,
            words: Matrix::zero(rows.next_multiple_of(TILE[1]), row_len),
        }
    }

    /// For each place, those digits of the integers `entry(i, j)`. There is at least one place.
    pub fn by_place(
        [rows, cols]: [usize; 2],
        base: i64,
        entry: impl Fn(usize, usize) -> Rational,
    ) -> Vec<Self> {
        let mut places = vec![Self::zero(rows, cols)];
        for i in 0..rows {
            for j in 0..cols {
                for_each_digit(&entry(i, j), base, |place, digit| {
                    if place == places.len() {
                        places.push(Self::zero(rows, cols));
                    }
                    places[place].set(i, j, digit);
                });
            }
        }
        places
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn get(&self, i: usize, j: usize) -> i64 {
        i64::from((self.words[(i, j / 2)] >> (32 * (j % 2))) as i32)
    }

    /// Sets an entry that is zero.
    #[inline]
    pub fn set(&mut self, i: usize, j: usize, digit: i64) {
        self.words[(i, j / 2)] |= u64::from(digit as u32) << (32 * (j % 2));
    }

    /// The dot product of each of these rows with each of the others.
    pub fn dots(&self, context: &Context, others: &Self) -> Matrix<i64> {
        context.checkpoint();
        let mut dots = Matrix::zero(self.rows, others.rows);
        let cycles = self.rows * others.words.entries().len() / 2;
        if cycles > 0 {
            // A piece is whole tiles.
            let unit = if self.rows == 1 {
                TILE[1]
            } else {
                TILE[0] * others.rows
            };
            in_pieces(dots.entries_mut(), unit, cycles, |first, dots| {
                context.isa.run(Dots {
                    left: self,
                    right: others,
                    first,
                    dots,
                });
            });
        }
        dots
    }
}

/// The dot products from the one at index `first` on.
struct Dots<'a> {
    left: &'a DigitRows,
    right: &'a DigitRows,
    first: usize,
    dots: &'a mut [i64],
}

impl Kernel for Dots<'_> {
    #[inline(always)]
    fn run<L: Residues>(mut self) {
        let cols = self.right.rows;
        if self.left.rows == 1 {
            for j in (self.first..self.first + self.dots.len()).step_by(TILE[1]) {
                self.tile::<L, 1>(0, j);
            }
            return;
        }
        let rows = self.first / cols..(self.first + self.dots.len()) / cols;
        let band = CACHED_WORDS
            .div_ceil(self.right.words.cols())
            .next_multiple_of(TILE[1]);
        for start in (0..cols).step_by(band) {
            for i in rows.clone().step_by(TILE[0]) {
                for j in (start..cols.min(start + band)).step_by(TILE[1]) {
                    self.tile::<L, { TILE[0] }>(i, j);
                }
            }
        }
    }
}

impl Dots<'_> {
    #[inline(always)]
    fn tile<L: Lanes, const ROWS: usize>(&mut self, top: usize, left: usize) {
        let len = self.left.words.cols();
        let rows = rows_of::<ROWS>(&self.left.words.entries()[top * len..], len, len);
        let columns = rows_of::<{ TILE[1] }>(&self.right.words.entries()[left * len..], len, len);
        let mut sums = [[L::splat(0); TILE[1]]; ROWS];
        for start in (0..len / L::WIDTH).map(|index| index * L::WIDTH) {
            for shift in [0, 32] {
                for (sums, row) in sums.iter_mut().zip(rows) {
                    let factor = L::load(&row[start..][..L::WIDTH]).shift_right(shift);
                    for (sum, column) in sums.iter_mut().zip(columns) {
                        let other = L::load(&column[start..][..L::WIDTH]).shift_right(shift);
                        *sum = sum.add_signed(factor, other);
                    }
                }
            }
        }
        let cols = self.right.rows;
        for (i, sums) in (top..self.left.rows).zip(sums) {
            for (j, sum) in (left..cols).zip(sums) {
                let mut lanes = [0; MAX_WIDTH];
                sum.store(&mut lanes);
                let total = lanes.into_iter().fold(0, u64::wrapping_add);
                self.dots[i * cols + j - self.first] = total as i64;
            }
        }
    }
}
