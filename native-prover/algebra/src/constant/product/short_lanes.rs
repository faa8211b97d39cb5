//! c -= a * b for constant matrices modulo a prime below 2^16, in 16-bit lanes.
//!
//! Entries are centred on zero. How a row of a goes into lanes depends on the prime: see `Layout`.

use crate::coefficient::word::modulus::{DEPTH, Modulus};
use crate::simd::{Isa, Kernel, Lanes, MAX_WIDTH};

/// The rows of lanes in a tile. They stand for 3, 6 or 12 rows of a.
const ROWS: usize = 6;
/// Where two rows share a lane, the second starts at this bit.
const SECOND_ROW: u32 = 13;
/// Each sum starts from this, so that it ends positive, and so does its part below [`SECOND_ROW`].
const BIAS: u32 = 1 << 31 | 1 << (SECOND_ROW - 1);
/// A sum of [`DEPTH`] products has at most so many bits, and an entry takes this many sums before
/// it is reduced.
const SUM_BITS: u32 = 39;
const LAZY_SUMS: usize = 8;
const RECIPROCAL_BITS: u32 = 25;
/// The pairs of columns of a that are laid out at a time.
const PAIRS: usize = 16;

/// Those pairs in one row, centred.
type Run = [i16; 2 * PAIRS];
/// The same for each row of a tile.
type Factors = [[u32; PAIRS]; ROWS];

/// The vectors across a tile, which with its rows leave the compiler a few registers.
const fn vectors(width: usize) -> usize {
    if width == MAX_WIDTH { 3 } else { 2 }
}

/// How the rows of a go into a tile's rows of lanes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// Below 8, entries from two rows share a lane.
    Shared,
    /// Below 2^12, a row takes one row of lanes.
    Plain,
    /// Above that, [`DEPTH`] products overflow 31 bits. A row takes two, for its signed bytes.
    Bytes,
    /// Or one has its sum, which wraps around, and the next the sum of the terms' upper halves.
    Wrapping,
}

impl Layout {
    /// That of a tile for so many rows of a, on vectors of this width.
    const fn of(rows: usize, width: usize) -> Self {
        match rows {
            12 => Self::Shared,
            6 => Self::Plain,
            // Only AVX-512 multiplies and adds in one instruction. Elsewhere a shift is cheaper
            // than a second product.
            _ if width == MAX_WIDTH => Self::Bytes,
            _ => Self::Wrapping,
        }
    }

    /// From one row of lanes that has factors of its own to the next.
    const fn step(self) -> usize {
        match self {
            Self::Wrapping => 2,
            _ => 1,
        }
    }

    /// The factors for the row of lanes at `place`, from the first and last row that it stands for.
    #[inline(always)]
    fn factors(self, place: usize, first: &Run, last: &Run) -> [u32; PAIRS] {
        let mut lanes = *first;
        for (lane, &second) in lanes.iter_mut().zip(last) {
            *lane = match (self, place % 2) {
                (Self::Shared, _) => *lane + (second << SECOND_ROW),
                (Self::Plain | Self::Wrapping, _) => *lane,
                (Self::Bytes, 0) => (*lane as i8).into(),
                (Self::Bytes, _) => (*lane >> 8) + (*lane >> 7 & 1),
            };
        }
        let mut pairs = [0; PAIRS];
        for (pair, &[low, high]) in pairs.iter_mut().zip(lanes.as_chunks().0) {
            *pair = u32::from(low as u16) | u32::from(high as u16) << 16;
        }
        pairs
    }
}

/// The right factor, as the kernel reads it. A word holds two successive rows of two columns.
pub struct ShortMatrix {
    depth: usize,
    cols: usize,
    /// Strip after strip, from `start` on, which is aligned to a cache line.
    words: Vec<u64>,
    start: usize,
}

impl ShortMatrix {
    pub fn new(modulus: &Modulus, isa: Isa, b: &[&[u64]]) -> Self {
        let depth = b.len();
        let cols = b[0].len();
        let strip = 2 * vectors(isa.width()) * isa.width();
        let len = depth.div_ceil(2) * cols.next_multiple_of(strip) / 2;
        let mut words = vec![0; len + MAX_WIDTH];
        let start = words.as_ptr().align_offset(64);
        isa.run(Pack {
            p: modulus.p,
            b,
            words: &mut words[start..start + len],
        });
        Self {
            depth,
            cols,
            words,
            start,
        }
    }

    /// c -= a * self, on the instruction set that packed it.
    pub fn subtract_product(&self, modulus: &Modulus, isa: Isa, c: &mut [&mut [u64]], a: &[u64]) {
        isa.run(Multiply {
            modulus,
            c,
            a,
            b: self,
        });
    }
}

/// The residues nearest to zero, in 16 bits.
#[inline(always)]
fn centred<L: Lanes>(entries: &[u64], p: u64) -> L {
    let half = L::splat(p / 2);
    L::load(entries)
        .add(half)
        .reduce_once(L::splat(p))
        .sub(half)
        .and(L::splat(0xffff))
}

struct Pack<'a> {
    p: u64,
    b: &'a [&'a [u64]],
    words: &'a mut [u64],
}

impl Kernel for Pack<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let pairs = self.b.len().div_ceil(2);
        let across = vectors(L::WIDTH);
        for (pair, rows) in self.b.chunks(2).enumerate() {
            let rows = [rows[0], rows.get(1).copied().unwrap_or(&[])];
            for (index, column) in (0..rows[0].len()).step_by(2 * L::WIDTH).enumerate() {
                let mut word = L::splat(0);
                for place in 0..4 {
                    let entries = rows[place % 2]
                        .get(column + place / 2 * L::WIDTH..)
                        .unwrap_or(&[]);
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
        match (vectors(L::WIDTH), self.modulus.p) {
            (3, ..8) => self.sweep::<L, 3, 12>(),
            (3, ..4096) => self.sweep::<L, 3, 6>(),
            (3, _) => self.sweep::<L, 3, 3>(),
            (_, ..8) => self.sweep::<L, 2, 12>(),
            (_, ..4096) => self.sweep::<L, 2, 6>(),
            _ => self.sweep::<L, 2, 3>(),
        }
    }
}

impl Multiply<'_, '_> {
    /// The lanes of each tile of `R` rows of a.
    #[inline(always)]
    fn left_factor<const R: usize>(&self, layout: Layout) -> Vec<Factors> {
        let p = self.modulus.p as u16;
        let depth = self.b.depth;
        let runs = depth.div_ceil(2 * PAIRS);
        let a = &self.a[..self.c.len() * depth];
        let mut tiles = vec![[[0; PAIRS]; ROWS]; self.c.len().div_ceil(R) * runs];
        let mut centred: Vec<Run> = vec![[0; 2 * PAIRS]; R * runs];
        for (rows, tile) in a.chunks(R * depth).zip(tiles.chunks_mut(runs)) {
            for (row, values) in rows.chunks(depth).zip(centred.chunks_mut(runs)) {
                for (value, &entry) in values.as_flattened_mut().iter_mut().zip(row) {
                    let excess = if entry as u16 > p / 2 { p } else { 0 };
                    *value = (entry as u16).wrapping_sub(excess) as i16;
                }
            }
            for (run, factors) in tile.iter_mut().enumerate() {
                for place in (0..ROWS).step_by(layout.step()) {
                    let first = &centred[place * R / ROWS * runs + run];
                    let last = &centred[((place + 1) * R - 1) / ROWS * runs + run];
                    factors[place] = layout.factors(place, first, last);
                }
            }
        }
        tiles
    }

    #[inline(always)]
    fn sweep<L: Lanes, const V: usize, const R: usize>(&mut self) {
        let layout = Layout::of(R, L::WIDTH);
        let a = self.left_factor::<R>(layout);
        let pairs = self.b.depth.div_ceil(2);
        let words = &self.b.words[self.b.start..];
        // A copy stays in registers.
        let modulus = &{ *self.modulus };
        // What `sum_of_row` makes of sums that are still at their start, and a multiple of p above
        // any other.
        let start = |row| sum_of_row::<u64, 1, R>(&[[BIAS.into()]; ROWS], (row, 0), layout);
        let most_sum: u64 = match layout {
            Layout::Shared => 1 << (SECOND_ROW - 1),
            _ => 1 << SUM_BITS,
        };
        let unbias = [0, 1].map(|row| start(row) + most_sum.next_multiple_of(modulus.p));
        let reducer = Reducer {
            modulus,
            reciprocal: (1u64 << RECIPROCAL_BITS).div_ceil(modulus.p),
        };
        let strips = self.b.cols.div_ceil(2 * V * L::WIDTH);
        for strip in 0..strips {
            let column = strip * 2 * V * L::WIDTH;
            for (index, first) in (1..).zip((0..pairs).step_by(DEPTH / 2)) {
                let count = (pairs - first).min(DEPTH / 2);
                let reducer = (first + count == pairs || index % LAZY_SUMS == 0).then_some(reducer);
                let panel =
                    &words[(strip * pairs + first) * V * L::WIDTH..][..count * V * L::WIDTH];
                for (tile, rows) in self.c.chunks_mut(R).enumerate() {
                    let factors = &a[tile * pairs.div_ceil(PAIRS) + first / PAIRS..];
                    let sums = match (rows.len() * ROWS).div_ceil(R) {
                        ..=2 => tile_sums::<L, V, R, 2>(factors, panel),
                        3..=4 => tile_sums::<L, V, R, 4>(factors, panel),
                        _ => tile_sums::<L, V, R, ROWS>(factors, panel),
                    };
                    for (r, row) in rows.iter_mut().enumerate() {
                        subtract_row::<L, V, R>(
                            reducer,
                            &mut row[column..],
                            (&sums, r),
                            unbias[r % 2],
                        );
                    }
                }
            }
        }
    }
}

/// The sums for the first `USED` rows of lanes.
#[inline(always)]
fn tile_sums<L: Lanes, const V: usize, const R: usize, const USED: usize>(
    a: &[Factors],
    mut panel: &[u64],
) -> [[L; V]; ROWS] {
    let mut sums = [[L::splat_pair(BIAS); V]; ROWS];
    for factors in &a[..panel.len().div_ceil(PAIRS * V * L::WIDTH)] {
        let run;
        (run, panel) = panel.split_at(panel.len().min(PAIRS * V * L::WIDTH));
        for (k, words) in (0..PAIRS).zip(run.chunks_exact(V * L::WIDTH)) {
            let mut b = [L::splat(0); V];
            for (v, vector) in b.iter_mut().enumerate() {
                *vector = L::load(&words[v * L::WIDTH..][..L::WIDTH]);
            }
            for r in 0..USED {
                let is_upper = Layout::of(R, L::WIDTH) == Layout::Wrapping && r % 2 == 1;
                let factor = L::splat_pair(factors[if is_upper { r - 1 } else { r }][k]);
                for (sum, b) in sums[r].iter_mut().zip(b) {
                    *sum = if is_upper {
                        sum.add_upper_pairs(factor, b)
                    } else {
                        sum.add_short_pairs(factor, b)
                    };
                }
            }
        }
    }
    // Otherwise the sums would live in memory, where the caller indexes them.
    std::hint::black_box(sums)
}

/// The biased sums for one vector of columns, in one of the `R` rows of a that a tile stands for.
#[inline(always)]
fn sum_of_row<L: Lanes, const V: usize, const R: usize>(
    sums: &[[L; V]; ROWS],
    (row, vector): (usize, usize),
    layout: Layout,
) -> L {
    let place = row * ROWS / R;
    let sum = half_of(&sums[place], vector);
    match (layout, row % 2) {
        (Layout::Shared, 0) => sum.and(L::splat((1 << SECOND_ROW) - 1)),
        (Layout::Shared, _) => sum.shift_right(SECOND_ROW),
        (Layout::Plain, _) => sum,
        (Layout::Bytes, _) => half_of(&sums[place + 1], vector).shift_left(8).add(sum),
        (Layout::Wrapping, _) => {
            let upper = half_of(&sums[place + 1], vector).shift_left(16);
            upper.add(sum.sub(upper).and(L::splat(u32::MAX.into())))
        }
    }
}

/// Each word of a row of sums holds those for two vectors of columns.
#[inline(always)]
fn half_of<L: Lanes>(sums: &[L], vector: usize) -> L {
    let shift = 32 * (vector % 2) as u32;
    sums[vector / 2]
        .shift_right(shift)
        .and(L::splat(u32::MAX.into()))
}

#[derive(Clone, Copy)]
struct Reducer<'a> {
    modulus: &'a Modulus,
    /// 2^[`RECIPROCAL_BITS`] / p, rounded up. Below 8, it gives the exact quotient of a sum, which
    /// has 17 bits.
    reciprocal: u64,
}

impl Reducer<'_> {
    #[inline(always)]
    fn reduce<L: Lanes, const R: usize>(self, sum: L) -> L {
        if R < 12 {
            return self.modulus.reduce_limb(sum);
        }
        let quotient = L::splat(0)
            .add_narrow(sum, L::splat(self.reciprocal))
            .shift_right(RECIPROCAL_BITS);
        sum.sub(L::splat(0).add_narrow(quotient, L::splat(self.modulus.p)))
    }
}

/// Without a reducer, it leaves the entries unreduced.
#[inline(always)]
fn subtract_row<L: Lanes, const V: usize, const R: usize>(
    reducer: Option<Reducer<'_>>,
    row: &mut [u64],
    (sums, index): (&[[L; V]; ROWS], usize),
    unbias: u64,
) {
    let mut negated = [[L::splat(unbias); 2]; V];
    for (vector, slot) in negated.as_flattened_mut().iter_mut().enumerate() {
        *slot = slot.sub(sum_of_row::<L, V, R>(
            sums,
            (index, vector),
            Layout::of(R, L::WIDTH),
        ));
    }
    // A whole strip needs no test of its length.
    if let Some(strip) = row.get_mut(..2 * V * L::WIDTH) {
        return add_vectors::<L, R>(reducer, strip, negated.as_flattened());
    }
    add_vectors::<L, R>(reducer, row, negated.as_flattened());
}

#[inline(always)]
fn add_vectors<L: Lanes, const R: usize>(
    reducer: Option<Reducer<'_>>,
    entries: &mut [u64],
    vectors: &[L],
) {
    for (target, &vector) in entries.chunks_mut(L::WIDTH).zip(vectors) {
        let sum = L::load(target).add(vector);
        match reducer {
            Some(reducer) => reducer.reduce::<L, R>(sum).store(target),
            None => sum.store(target),
        }
    }
}
