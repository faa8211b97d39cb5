//! c -= a * b for constant matrices modulo a prime below 2^16, in 16-bit lanes.
//!
//! Entries are centred on zero. Above 2^12, an entry of a is also cut into two signed bytes, so that
//! [`DEPTH`] products always fit 31 bits.

use std::sync::atomic::{AtomicBool, Ordering};

use super::modulus::{DEPTH, Modulus};
use crate::simd::{Isa, Kernel, Lanes, MAX_WIDTH};

/// The rows of a, or of their bytes, in a tile.
const ROWS: usize = 6;
/// Each sum starts from this, so that it ends positive.
const BIAS: u32 = 1 << 31;

/// The vectors across a tile, which with its rows leave the compiler a few registers.
const fn vectors(width: usize) -> usize {
    if width == MAX_WIDTH { 3 } else { 2 }
}

/// The right factor, as the kernel reads it. A word holds two successive rows of two columns.
pub struct ShortMatrix {
    depth: usize,
    cols: usize,
    /// Strip after strip, from `start` on, which is aligned to a cache line.
    words: Vec<u64>,
    start: usize,
    /// Products sweep in turn from each end, and so start with what the last one left in the cache.
    sweeps_back: AtomicBool,
}

impl ShortMatrix {
    pub fn new(modulus: &Modulus, isa: Isa, b: &[&[u64]]) -> Self {
        let (depth, cols, strip) = (b.len(), b[0].len(), 2 * vectors(isa.width()) * isa.width());
        let len = depth.div_ceil(2) * cols.next_multiple_of(strip) / 2;
        let mut words = vec![0; len + MAX_WIDTH];
        let start = words.as_ptr().align_offset(64);
        isa.run(Pack { p: modulus.p, b, words: &mut words[start..start + len] });
        Self { depth, cols, words, start, sweeps_back: AtomicBool::new(false) }
    }

    /// c -= a * self, on the instruction set that packed it.
    pub fn subtract_product(&self, modulus: &Modulus, isa: Isa, c: &mut [&mut [u64]], a: &[u64]) {
        isa.run(Multiply { modulus, c, a, b: self });
    }
}

/// The residues nearest to zero, in 16 bits.
#[inline(always)]
fn centred<L: Lanes>(entries: &[u64], p: u64) -> L {
    let half = L::splat(p / 2);
    L::load(entries).add(half).reduce_once(L::splat(p)).sub(half).and(L::splat(0xffff))
}

struct Pack<'a> {
    p: u64,
    b: &'a [&'a [u64]],
    words: &'a mut [u64],
}

impl Kernel for Pack<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let (pairs, across) = (self.b.len().div_ceil(2), vectors(L::WIDTH));
        for (pair, rows) in self.b.chunks(2).enumerate() {
            let rows = [rows[0], rows.get(1).copied().unwrap_or(&[])];
            for (index, column) in (0..rows[0].len()).step_by(2 * L::WIDTH).enumerate() {
                let mut word = L::splat(0);
                for place in 0..4 {
                    let entries = rows[place % 2].get(column + place / 2 * L::WIDTH..).unwrap_or(&[]);
                    word = word.add(centred::<L>(entries, self.p).shift_left(16 * place as u32));
                }
                let position = (index / across * pairs + pair) * across + index % across;
                word.store(&mut self.words[position * L::WIDTH..][..L::WIDTH]);
            }
        }
    }
}

struct Multiply<'a, 'c> {
    modulus: &'a Modulus,
    c: &'a mut [&'c mut [u64]],
    a: &'a [u64],
    b: &'a ShortMatrix,
}

impl Kernel for Multiply<'_, '_> {
    #[inline(always)]
    fn run<L: Lanes>(mut self) {
        match (vectors(L::WIDTH), self.modulus.p >> 12) {
            (3, 0) => self.sweep::<L, 3, 1>(),
            (3, _) => self.sweep::<L, 3, 2>(),
            (_, 0) => self.sweep::<L, 2, 1>(),
            _ => self.sweep::<L, 2, 2>(),
        }
    }
}

impl Multiply<'_, '_> {
    /// For each tile and each pair of columns of a, the pairs of its rows, or of their low and high bytes.
    #[inline(always)]
    fn left_factor<const PARTS: usize>(&self) -> Vec<[u32; ROWS]> {
        let (p, depth, pairs) = (self.modulus.p as i32, self.b.depth, self.b.depth.div_ceil(2));
        let mut tiles = vec![[0; ROWS]; (self.c.len() * PARTS).div_ceil(ROWS) * pairs];
        let (mut centred, mut part) = (vec![0; 2 * pairs], vec![0; 2 * pairs]);
        for (index, row) in (0..).step_by(PARTS).zip(self.a.chunks(depth).take(self.c.len())) {
            for (value, &entry) in centred.iter_mut().zip(row) {
                *value = entry as i32 - if entry as i32 > p / 2 { p } else { 0 };
            }
            for place in index..index + PARTS {
                for (part, &value) in part.iter_mut().zip(&centred) {
                    *part = match (PARTS, place - index) {
                        (1, _) => value as u16,
                        (_, 0) => value as i8 as u16,
                        _ => ((value + 128) >> 8) as u16,
                    };
                }
                for (tile, &[low, high]) in tiles[place / ROWS * pairs..].iter_mut().zip(part.as_chunks().0) {
                    tile[place % ROWS] = u32::from(low) | u32::from(high) << 16;
                }
            }
        }
        tiles
    }

    #[inline(always)]
    fn sweep<L: Lanes, const V: usize, const PARTS: usize>(&mut self) {
        let (a, pairs) = (self.left_factor::<PARTS>(), self.b.depth.div_ceil(2));
        let words = &self.b.words[self.b.start..];
        let bias = u64::from(BIAS) * if PARTS == 1 { 1 } else { 257 };
        let unbias = L::splat(self.modulus.p - bias % self.modulus.p);
        let strips = self.b.cols.div_ceil(2 * V * L::WIDTH);
        let sweeps_back = self.b.sweeps_back.fetch_not(Ordering::Relaxed);
        for turn in 0..strips {
            let strip = if sweeps_back { strips - 1 - turn } else { turn };
            let column = strip * 2 * V * L::WIDTH;
            for first in (0..pairs).step_by(DEPTH / 2) {
                let count = (pairs - first).min(DEPTH / 2);
                let panel = &words[(strip * pairs + first) * V * L::WIDTH..][..count * V * L::WIDTH];
                for (tile, rows) in self.c.chunks_mut(ROWS / PARTS).enumerate() {
                    let sums = tile_sums::<L, V>(&a[tile * pairs + first..], panel);
                    for (row, sums) in rows.iter_mut().zip(sums.as_chunks::<PARTS>().0) {
                        subtract_row(self.modulus, &mut row[column..], sums, unbias);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn tile_sums<L: Lanes, const V: usize>(a: &[[u32; ROWS]], panel: &[u64]) -> [[L; V]; ROWS] {
    let mut sums = [[L::splat_pair(BIAS); V]; ROWS];
    for (pairs, words) in a.iter().zip(panel.chunks_exact(V * L::WIDTH)) {
        let mut b = [L::splat(0); V];
        for (v, vector) in b.iter_mut().enumerate() {
            *vector = L::load(&words[v * L::WIDTH..][..L::WIDTH]);
        }
        for r in 0..ROWS {
            let factor = L::splat_pair(pairs[r]);
            for v in 0..V {
                sums[r][v] = sums[r][v].add_short_pairs(factor, b[v]);
            }
        }
    }
    // Otherwise the sums would live in memory, where the caller indexes them.
    std::hint::black_box(sums)
}

#[inline(always)]
fn subtract_row<L: Lanes, const V: usize, const PARTS: usize>(
    modulus: &Modulus,
    row: &mut [u64],
    sums: &[[L; V]; PARTS],
    unbias: L,
) {
    for v in 0..V {
        for half in 0..2 {
            let mut sum = unbias;
            for (part, sums) in sums.iter().enumerate() {
                let value = sums[v].shift_right(32 * half as u32).and(L::splat(u32::MAX.into()));
                sum = sum.add(value.shift_left(8 * part as u32));
            }
            if let Some(target) = row.get_mut((2 * v + half) * L::WIDTH..).filter(|target| !target.is_empty())
            {
                L::load(target).sub_mod(modulus.reduce_limb(sum), L::splat(modulus.p)).store(target);
            }
        }
    }
}
