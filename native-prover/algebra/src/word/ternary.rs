//! c -= a * b over GF(3) for a fixed b, from tables of the combinations of its rows, at two bits an entry.

use std::array::from_fn;

use polycert_verifier::matrix::Matrix;

use crate::entries::clip;
use crate::simd::{Isa, Kernel, Lanes};

/// The rows of b that one table combines, and the number of their combinations.
const GROUP: usize = 3;
const COMBINATIONS: usize = 3usize.pow(GROUP as u32);
const WORDS: usize = 8;
/// The columns that are added at once.
const STRIP: usize = 64 * WORDS;
/// So many tables stay in the first-level cache while every row looks them up.
const CACHED_TABLES: usize = 12;

/// The index of minus each combination.
const OPPOSITES: [u8; COMBINATIONS] = {
    let (mut opposites, mut index) = ([0; COMBINATIONS], 1);
    while index < COMBINATIONS {
        opposites[index] = 3 * opposites[index / 3] + (2 * index % 3) as u8;
        index += 1;
    }
    opposites
};

/// Where each combination has ones. Its twos are the ones of its opposite.
#[repr(align(64))]
struct Table([[u64; WORDS]; COMBINATIONS]);

impl Table {
    #[inline(always)]
    fn combination(&self, weights: &[u64]) -> Trits {
        let index = weights.iter().rev().fold(0, |index, weight| 3 * index + weight) as usize;
        Trits { ones: self.0[index], twos: self.0[usize::from(OPPOSITES[index])] }
    }
}

/// Where a strip of a row has ones, and where it has twos.
#[derive(Clone, Copy, Default)]
struct Trits {
    ones: [u64; WORDS],
    twos: [u64; WORDS],
}

impl Trits {
    fn negation_of(entries: &[u64]) -> Self {
        let mut trits = Self::default();
        for (j, &entry) in entries.iter().enumerate() {
            trits.ones[j / 64] |= entry >> 1 << (j % 64);
            trits.twos[j / 64] |= (entry & 1) << (j % 64);
        }
        trits
    }

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        for k in 0..WORDS {
            let (ones, twos) = (self.ones[k], self.twos[k]);
            let differ = (ones | other.twos[k]) ^ (twos | other.ones[k]);
            self.ones[k] = differ ^ (twos | other.twos[k]);
            self.twos[k] = differ ^ (ones | other.ones[k]);
        }
    }

    #[inline(always)]
    fn add_to(&self, entries: &mut [u64]) {
        for (entries, (ones, twos)) in entries.chunks_mut(64).zip(self.ones.iter().zip(&self.twos)) {
            for (j, entry) in entries.iter_mut().enumerate() {
                let sum = *entry + (ones >> j & 1) + 2 * (twos >> j & 1);
                // The residues of 0 to 4, two bits each.
                *entry = 0b01_00_10_01_00 >> (2 * sum) & 3;
            }
        }
    }
}

/// For each strip and each group of rows, minus every combination. Its weights are the digits of its index.
pub struct TernaryMatrix {
    depth: usize,
    strips: Vec<Vec<Table>>,
}

impl TernaryMatrix {
    pub fn new(b: &Matrix<u64>) -> Self {
        let table = |column: usize, first: usize| {
            let entries = |k: usize| if k < b.rows() { clip(b.row(k), column..column + STRIP) } else { &[] };
            let rows: [_; GROUP] = from_fn(|k| Trits::negation_of(entries(first + k)));
            let mut table = [Trits::default(); COMBINATIONS];
            for index in 1..COMBINATIONS {
                let top = index.ilog(3);
                table[index] = table[index - 3usize.pow(top)];
                table[index].add(&rows[top as usize]);
            }
            Table(table.map(|combination| combination.ones))
        };
        let strip = |column| (0..b.rows()).step_by(GROUP).map(|first| table(column, first)).collect();
        Self { depth: b.rows(), strips: (0..b.cols()).step_by(STRIP).map(strip).collect() }
    }

    /// c -= a * self, for row-major matrices with `cols` columns in c.
    pub fn subtract_product(&self, isa: Isa, (c, cols): (&mut [u64], usize), a: &[u64]) {
        isa.run(Lookup { c, cols, a, b: self });
    }
}

struct Lookup<'a> {
    c: &'a mut [u64],
    cols: usize,
    a: &'a [u64],
    b: &'a TernaryMatrix,
}

impl Kernel for Lookup<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        for (column, tables) in (0..).step_by(STRIP).zip(&self.b.strips) {
            let mut sums = vec![Trits::default(); self.c.len() / self.cols];
            for (first, tables) in (0..).step_by(CACHED_TABLES * GROUP).zip(tables.chunks(CACHED_TABLES)) {
                for (total, a) in sums.iter_mut().zip(self.a.chunks(self.b.depth)) {
                    let ((groups, rest), mut sum) = (a[first..].as_chunks::<GROUP>(), *total);
                    for (table, weights) in tables.iter().zip(groups) {
                        sum.add(&table.combination(weights));
                    }
                    if let Some(table) = tables.get(groups.len()) {
                        sum.add(&table.combination(rest));
                    }
                    *total = sum;
                }
            }
            for (sum, c) in sums.iter().zip(self.c.chunks_mut(self.cols)) {
                sum.add_to(&mut c[column..]);
            }
        }
    }
}
