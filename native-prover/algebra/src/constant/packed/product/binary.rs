//! c -= a * b over GF(2^k) for k up to 64, on packed bits.
//!
//! Each bit of a row of a selects a row of b times a power of the generator y, so this is a product
//! over GF(2). It uses tables of sums, as in the method of the four Russians.

use polycert_verifier::field::low_mask;
use polycert_verifier::matrix::Table;

use super::Multiplier;
use crate::runtime::Context;
use crate::runtime::parallel::in_pieces;
use crate::runtime::tuning::{BINARY_BLOCK_ROWS, BINARY_TABLE_ROWS};
use crate::simd::{Kernel, Residues};

/// The words of a row that are taken at once.
const STRIP: usize = 8;
/// The bits of a that one table serves. With four, those of a word fit the first-level cache.
const DIGIT: usize = 4;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Strip([u64; STRIP]);

/// For each digit of a word of a, the sum that each of its values selects.
type Sums = [[Strip; 1 << DIGIT]; 64 / DIGIT];

/// GF(2^k), as GF(2)\[y\] modulo y^k plus a tail.
#[derive(Clone, Copy)]
pub struct Binary<'a> {
    context: &'a Context,
    degree: usize,
    tail: u64,
    /// The width of a slot.
    bits: usize,
    /// The lowest bit of every slot.
    ones: u64,
}

impl<'a> Binary<'a> {
    /// From the coefficients of the modulus.
    pub fn new(context: &'a Context, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let bits = Table::slot_bits(degree);
        let lower_terms = modulus[..degree].iter().rev();
        Self {
            context,
            degree,
            tail: lower_terms.fold(0, |tail, bit| tail << 1 | bit),
            bits,
            ones: u64::MAX / low_mask(bits),
        }
    }

    /// Every slot of a word times y.
    #[inline(always)]
    fn times_generator(&self, word: u64) -> u64 {
        let overflows = word >> (self.degree - 1) & self.ones;
        let lower = word ^ overflows << (self.degree - 1);
        lower << 1 ^ (overflows * self.tail)
    }
}

impl<'a> Multiplier<'a> for Binary<'a> {
    fn subtract(&self, c: &mut [&mut [u64]], a: &Table, b: &[&[u64]]) {
        let cycles = 4 * a.words().len() * b[0].len();
        in_pieces(c, BINARY_BLOCK_ROWS / 4, cycles, |first, c| {
            for (index, c) in c.chunks_mut(BINARY_BLOCK_ROWS).enumerate() {
                self.context.checkpoint();
                let a = &a.words()[(first + index * BINARY_BLOCK_ROWS) * a.row_len()..];
                self.context.isa.run(Rows {
                    field: *self,
                    a_len: (b.len() * self.bits).div_ceil(64),
                    c,
                    a,
                    b,
                });
            }
        });
    }
}

/// Some rows of the product.
struct Rows<'a, 'c> {
    field: Binary<'a>,
    c: &'a mut [&'c mut [u64]],
    a: &'a [u64],
    /// The words of a row of a.
    a_len: usize,
    b: &'a [&'a [u64]],
}

impl Kernel for Rows<'_, '_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        if self.c.len() < BINARY_TABLE_ROWS {
            self.one_by_one();
        } else {
            self.by_tables();
        }
    }
}

impl Rows<'_, '_> {
    /// Adds up the rows of b that go with each power of y, and then applies Horner's rule.
    #[inline(always)]
    fn one_by_one(self) {
        let Self { field, b, .. } = self;
        let len = b[0].len();
        let mut sums = vec![0; field.degree * len];
        for (row, factors) in self.c.iter_mut().zip(self.a.chunks(self.a_len)) {
            for (index, &word) in factors.iter().enumerate() {
                let mut left = word;
                while left != 0 {
                    let bit = 64 * index + left.trailing_zeros() as usize;
                    let power = bit & (field.bits - 1);
                    add(&mut sums[power * len..], b[bit >> field.bits.ilog2()]);
                    left &= left - 1;
                }
            }
            for power in (1..field.degree).rev() {
                let (lower, higher) = sums[(power - 1) * len..].split_at_mut(len);
                for (word, &high) in lower.iter_mut().zip(&*higher) {
                    *word ^= field.times_generator(high);
                }
            }
            add(row, &sums);
            sums.fill(0);
        }
    }

    #[inline(always)]
    fn by_tables(self) {
        let mut sums: Sums = Default::default();
        let mut totals = vec![Strip::default(); self.c.len()];
        for start in (0..self.b[0].len()).step_by(STRIP) {
            for (index, rows) in self.b.chunks(64 / self.field.bits).enumerate() {
                tabulate(&mut sums, &self.field, rows, start);
                for (i, total) in totals.iter_mut().enumerate() {
                    *total = look_up(&sums, self.a[i * self.a_len + index], *total);
                }
            }
            for (row, total) in self.c.iter_mut().zip(&mut totals) {
                add(&mut row[start..], &std::mem::take(total).0);
            }
        }
    }
}

/// Fills the tables from the strips at `start` of the rows that one word of a stands for.
#[inline(always)]
fn tabulate(sums: &mut Sums, field: &Binary<'_>, rows: &[&[u64]], start: usize) {
    for (slot, row) in rows.iter().enumerate() {
        let mut multiple = Strip::default();
        match row[start..].first_chunk() {
            Some(words) => multiple.0 = *words,
            None => add(&mut multiple.0, &row[start..]),
        }
        for power in 0..field.degree {
            if power > 0 {
                for word in &mut multiple.0 {
                    *word = field.times_generator(*word);
                }
            }
            let bit = slot * field.bits + power;
            let table = &mut sums[bit / DIGIT];
            let known = 1 << (bit % DIGIT);
            for lower in 0..known {
                table[known + lower] = plus(table[lower], &multiple);
            }
        }
    }
}

#[inline(always)]
fn look_up(sums: &Sums, word: u64, mut total: Strip) -> Strip {
    for (place, table) in sums.iter().enumerate() {
        let digit = (word >> (place * DIGIT)) as usize % table.len();
        total = plus(total, &table[digit]);
    }
    total
}

#[inline(always)]
fn plus(mut total: Strip, term: &Strip) -> Strip {
    add(&mut total.0, &term.0);
    total
}

/// Over the shorter length.
#[inline(always)]
fn add(target: &mut [u64], source: &[u64]) {
    for (word, term) in target.iter_mut().zip(source) {
        *word ^= term;
    }
}
