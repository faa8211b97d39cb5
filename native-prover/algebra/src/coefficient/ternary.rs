//! Constant matrices over GF(3), at two bits an entry. Products look up combinations of the right
//! factor's rows.
//!
//! The addition is Boothby and Bradshaw's, and the tables are those of the four Russians. An n by n
//! product takes n^3 / 1500 additions of strips.

use std::array::from_fn;

use polycert_verifier::field::Element;
use polycert_verifier::matrix::Matrix;

use crate::runtime::Context;
use crate::runtime::parallel::in_pieces;
use crate::simd::{Kernel, Lanes};

/// The rows that one table combines, and the number of their combinations.
const GROUP: usize = 3;
const COMBINATIONS: usize = 3usize.pow(GROUP as u32);
/// The entries in a word, which are whole groups.
const BITS: usize = 63;
const WORDS: usize = 8;
/// The columns that are added at once.
const STRIP: usize = BITS * WORDS;
/// What looking up and adding a strip takes.
const CYCLES: usize = 10;

/// The bits of each index, read as digits in base 3.
const IN_BASE_THREE: [usize; 1 << GROUP] = [0, 1, 3, 4, 9, 10, 12, 13];

/// Where a strip of a row has ones, and where it has twos.
#[derive(Clone, Copy, Default)]
struct Trits {
    ones: [u64; WORDS],
    twos: [u64; WORDS],
}

impl Trits {
    #[inline(always)]
    fn add(&mut self, other: &Self) {
        for k in 0..WORDS {
            let ones = self.ones[k];
            let twos = self.twos[k];
            let differ = (ones | other.twos[k]) ^ (twos | other.ones[k]);
            self.ones[k] = differ ^ (twos | other.twos[k]);
            self.twos[k] = differ ^ (ones | other.ones[k]);
        }
    }
}

/// A matrix with at least one column.
#[derive(Clone)]
pub struct Ternary {
    cols: usize,
    /// Row after row.
    strips: Vec<Trits>,
}

impl Ternary {
    /// The zero matrix.
    pub fn zero(rows: usize, cols: usize) -> Self {
        Self {
            cols,
            strips: vec![Trits::default(); rows * cols.div_ceil(STRIP)],
        }
    }

    /// Packs a matrix over GF(3).
    pub fn new<E: Element>(matrix: &Matrix<E>) -> Self {
        let mut packed = Self::zero(matrix.rows(), matrix.cols());
        for i in 0..matrix.rows() {
            for (j, &entry) in matrix.row(i).iter().enumerate() {
                packed.fill_in(i, j, entry);
            }
        }
        packed
    }

    /// The strips of a row.
    fn width(&self) -> usize {
        self.cols.div_ceil(STRIP)
    }

    /// Sets an entry that was zero.
    fn fill_in<E: Element>(&mut self, i: usize, j: usize, entry: E) {
        let index = i * self.width() + j / STRIP;
        let value = entry.words()[0];
        self.strips[index].ones[j % STRIP / BITS] |= (value & 1) << (j % BITS);
        self.strips[index].twos[j % STRIP / BITS] |= value >> 1 << (j % BITS);
    }

    /// The entries of a column.
    pub fn column<E: Element>(&self, j: usize) -> impl Iterator<Item = E> {
        self.strips.chunks(self.width()).map(move |row| {
            let Trits { ones, twos } = &row[j / STRIP];
            let mut entry = E::ZERO;
            let [one, two] = [ones, twos].map(|words| words[j % STRIP / BITS] >> (j % BITS) & 1);
            entry.words_mut()[0] = one + 2 * two;
            entry
        })
    }

    /// Appends a row of a matrix with as many columns.
    pub fn push_row(&mut self, source: &Self, i: usize) {
        self.strips
            .extend_from_slice(&source.strips[i * self.width()..][..self.width()]);
    }

    /// Negates every entry.
    pub fn negate(&mut self) {
        for Trits { ones, twos } in self.strips.iter_mut() {
            std::mem::swap(ones, twos);
        }
    }

    /// The matrix without its first column, and with this one after its last.
    pub fn shifted<E: Element>(&self, last: impl Iterator<Item = E>) -> Self {
        let mut shifted = self.clone();
        for row in shifted.strips.chunks_mut(self.width()) {
            let mut carries = [0; 2];
            for Trits { ones, twos } in row.iter_mut().rev() {
                for (words, carry) in [ones, twos].into_iter().zip(&mut carries) {
                    for word in words.iter_mut().rev() {
                        (*word, *carry) = (*word >> 1 | *carry << (BITS - 1), *word & 1);
                    }
                }
            }
        }
        for (i, entry) in last.enumerate() {
            shifted.fill_in(i, self.cols - 1, entry);
        }
        shifted
    }

    /// The matrix as a right factor.
    pub fn tables(&self) -> TernaryTables {
        let table = |rows: &[Trits], strip: usize| {
            let mut table = [Trits::default(); COMBINATIONS];
            let mut known = 1;
            for row in rows[strip..].iter().step_by(self.width()) {
                for index in known..3 * known {
                    table[index] = table[index - known];
                    table[index].add(row);
                }
                known *= 3;
            }
            Table(from_fn(|index| table[index].ones))
        };
        let groups = self.strips.chunks(GROUP * self.width());
        TernaryTables(
            (0..self.width())
                .map(|strip| groups.clone().map(|rows| table(rows, strip)).collect())
                .collect(),
        )
    }

    /// self += a * b. Columns of `a` that b has no row for must be zero.
    pub fn add_product(&mut self, context: &Context, a: &Self, b: &TernaryTables) {
        context.checkpoint();
        let width = self.width();
        let cycles = self.strips.len() * a.cols / GROUP * CYCLES;
        in_pieces(&mut self.strips, width, cycles, |first, c| {
            let a_width = a.width();
            let a = &a.strips[first / width * a.width()..];
            context.isa.run(Lookup { c, a, a_width, b });
        });
    }
}

/// Where each combination of a group of rows has ones. The weights are the digits of its index.
#[repr(align(64))]
struct Table([[u64; WORDS]; COMBINATIONS]);

/// A right factor: a table for each strip and each group of rows.
pub struct TernaryTables(Vec<Vec<Table>>);

struct Lookup<'a> {
    c: &'a mut [Trits],
    a: &'a [Trits],
    a_width: usize,
    b: &'a TernaryTables,
}

impl Kernel for Lookup<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        for (strip, tables) in self.b.0.iter().enumerate() {
            // The tables for one word of `a` stay in the cache while every row looks them up.
            for (word, tables) in tables.chunks(BITS / GROUP).enumerate() {
                for (c, a) in self
                    .c
                    .chunks_mut(self.b.0.len())
                    .zip(self.a.chunks(self.a_width))
                {
                    let weights = &a[word / WORDS];
                    let mut sum = c[strip];
                    let mut ones = weights.ones[word % WORDS];
                    let mut twos = weights.twos[word % WORDS];
                    for Table(table) in tables {
                        let [once, twice] =
                            [ones, twos].map(|bits| IN_BASE_THREE[bits as usize % (1 << GROUP)]);
                        // A combination has twos where its opposite has ones.
                        sum.add(&Trits {
                            ones: table[once + 2 * twice],
                            twos: table[2 * once + twice],
                        });
                        ones >>= GROUP;
                        twos >>= GROUP;
                    }
                    c[strip] = sum;
                }
            }
        }
    }
}
