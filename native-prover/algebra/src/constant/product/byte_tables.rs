//! c -= a * b over GF(2^k) for k up to 8, with a byte for each entry.
//!
//! For each row of b it tabulates the multiples by either half of a byte, as in Albrecht's
//! Newton-John tables. A term then costs two additions of bytes, which run on vectors.

use polycert_verifier::field::{Element, Field, Wide, WideField};

use crate::coefficient::Algebra;
use crate::runtime::parallel::in_pieces;

/// The columns that are taken at once.
const STRIP: usize = 128;

type Bytes = [u8; STRIP];

pub fn subtract<E: Element>(algebra: &Algebra<WideField>, c: &mut [&mut [E]], a: &[E], b: &[&[E]]) {
    let depth = b.len();
    let cols = b[0].len();
    let factors: Vec<u8> = a.iter().map(byte_of).collect();
    let rows_per_thread = c.len().div_ceil(rayon::current_num_threads());
    in_pieces(c, rows_per_thread, a.len() * cols / 4, |first, c| {
        let mut multiples = Multiples::new(&algebra.field);
        let mut sums = vec![[0; STRIP]; c.len()];
        for start in (0..cols).step_by(STRIP) {
            algebra.context.checkpoint();
            for (k, row) in b.iter().enumerate() {
                multiples.tabulate(&row[start..]);
                for (i, sum) in (first..).zip(&mut sums) {
                    *sum = add(sum, &multiples.times(factors[i * depth + k]));
                }
            }
            for (row, sum) in c.iter_mut().zip(&mut sums) {
                for (entry, &byte) in row[start..].iter_mut().zip(&*sum) {
                    entry.words_mut()[0] ^= u64::from(byte);
                }
                sum.fill(0);
            }
        }
    });
}

/// The multiples of a strip of one row.
struct Multiples {
    /// The highest power of the generator that fits an element.
    top: usize,
    /// The next power.
    wrapped: u8,
    /// By each low half of a byte, and by each high half.
    tables: [[Bytes; 16]; 2],
}

impl Multiples {
    fn new(field: &WideField) -> Self {
        let top = field.bits() - 1;
        let element = |byte: u8| Wide::from_digits([u64::from(byte)], 8);
        let wrapped = match top {
            0 => 0,
            _ => byte_of(&field.mul(element(1 << top), element(2))),
        };
        Self {
            top,
            wrapped,
            tables: [[[0; STRIP]; 16]; 2],
        }
    }

    fn tabulate<E: Element>(&mut self, row: &[E]) {
        let Self { top, wrapped, .. } = *self;
        let times_generator = |byte: u8| {
            let overflows = (byte >> top).wrapping_neg();
            (byte & !(1 << top)) << 1 ^ (wrapped & overflows)
        };
        let mut multiple = [0; STRIP];
        for (byte, entry) in multiple.iter_mut().zip(row) {
            *byte = byte_of(entry);
        }
        for bit in 0..=top {
            let table = &mut self.tables[bit / 4];
            let known = 1 << (bit % 4);
            for lower in 0..known {
                table[known + lower] = add(&table[lower], &multiple);
            }
            multiple = multiple.map(times_generator);
        }
    }

    #[inline(always)]
    fn times(&self, factor: u8) -> Bytes {
        let factor = usize::from(factor);
        add(&self.tables[0][factor % 16], &self.tables[1][factor / 16])
    }
}

fn byte_of(element: &impl Element) -> u8 {
    element.words()[0] as u8
}

#[inline(always)]
fn add(a: &Bytes, b: &Bytes) -> Bytes {
    std::array::from_fn(|i| a[i] ^ b[i])
}
