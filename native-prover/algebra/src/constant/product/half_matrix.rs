//! c -= a * b for constant matrices modulo a prime from 2^50 to 2^60, in halves.
//!
//! Each product of two entries takes three of 32 bits, as in Karatsuba's method.

use crate::coefficient::word::halves::{Halves, RUN, Run, parts};
use crate::coefficient::word::modulus::{DEPTH, Modulus};
use crate::simd::{Isa, Kernel, Lanes, MAX_WIDTH};

/// The rows of a tile.
const ROWS: usize = 4;

/// The vectors across a tile, which with its rows fill the registers.
const fn vectors(width: usize) -> usize {
    if width == MAX_WIDTH { 2 } else { 1 }
}

/// The right factor, split, as the kernel reads it.
pub struct HalfMatrix {
    depth: usize,
    cols: usize,
    /// Strip after strip, from `start` on, which is aligned to a cache line.
    words: Vec<u64>,
    start: usize,
}

impl HalfMatrix {
    pub fn new(modulus: &Modulus, isa: Isa, b: &[&[u64]]) -> Self {
        let depth = b.len();
        let cols = b[0].len();
        let mut words: Vec<u64> = Vec::with_capacity(
            depth * cols.next_multiple_of(vectors(isa.width()) * isa.width()) + MAX_WIDTH,
        );
        let start = words.as_ptr().align_offset(64);
        words.resize(start, 0);
        isa.run(Split {
            halves: modulus.halves,
            b,
            words: &mut words,
        });
        Self {
            depth,
            cols,
            words,
            start,
        }
    }

    /// c -= a * self, on the instruction set that split it.
    pub fn subtract_product(&self, modulus: &Modulus, isa: Isa, c: &mut [&mut [u64]], a: &[u64]) {
        isa.run(Multiply {
            halves: modulus.halves,
            p: modulus.p,
            is_scaled: false,
            c,
            a,
            b: self,
        });
    }

    /// c -= a * self / 2^90, which spares a multiplication for each entry of a.
    pub fn subtract_scaled_product(
        &self,
        modulus: &Modulus,
        isa: Isa,
        c: &mut [&mut [u64]],
        a: &[u64],
    ) {
        isa.run(Multiply {
            halves: modulus.halves,
            p: modulus.p,
            is_scaled: true,
            c,
            a,
            b: self,
        });
    }
}

struct Split<'a> {
    halves: Halves,
    b: &'a [&'a [u64]],
    words: &'a mut Vec<u64>,
}

impl Kernel for Split<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let strip = vectors(L::WIDTH) * L::WIDTH;
        for column in (0..self.b[0].len()).step_by(strip) {
            for row in self.b {
                let mut split = [0; 2 * MAX_WIDTH];
                for first in (0..strip).step_by(L::WIDTH) {
                    let entries = L::load(row.get(column + first..).unwrap_or(&[]));
                    self.halves.split(entries).store(&mut split[first..]);
                }
                self.words.extend_from_slice(&split[..strip]);
            }
        }
    }
}

/// Each of the three parts of a run of factors.
type Factors = [[u64; RUN]; 3];

struct Multiply<'a, 'c> {
    halves: Halves,
    p: u64,
    /// Whether the product is left divided by 2^90, which spares a multiplication for each entry
    /// of a.
    is_scaled: bool,
    c: &'a mut [&'c mut [u64]],
    a: &'a [u64],
    b: &'a HalfMatrix,
}

impl Kernel for Multiply<'_, '_> {
    #[inline(always)]
    fn run<L: Lanes>(mut self) {
        match vectors(L::WIDTH) {
            2 => self.sweep::<L, 2>(),
            _ => self.sweep::<L, 1>(),
        }
    }
}

impl Multiply<'_, '_> {
    #[inline(always)]
    fn sweep<L: Lanes, const V: usize>(&mut self) {
        let rows = self.c.len();
        let mut row = 0;
        let mut factors =
            vec![[[0; RUN]; 3]; ROWS.min(rows) * self.b.depth.min(DEPTH).div_ceil(RUN)];
        while row < rows {
            row += match rows - row {
                ROWS.. => self.band::<L, ROWS, V>(row, factors.as_chunks_mut().0),
                2.. => self.band::<L, 2, V>(row, factors.as_chunks_mut().0),
                _ => self.band::<L, 1, V>(row, factors.as_chunks_mut().0),
            };
        }
    }

    /// Does `R` rows, and says so.
    #[inline(always)]
    fn band<L: Lanes, const R: usize, const V: usize>(
        &mut self,
        row: usize,
        factors: &mut [[Factors; R]],
    ) -> usize {
        let &HalfMatrix {
            depth, cols, start, ..
        } = self.b;
        let strip = V * L::WIDTH;
        for inner in (0..depth).step_by(DEPTH) {
            let terms = DEPTH.min(depth - inner);
            for r in 0..R {
                for (run, factors) in self.a[(row + r) * depth + inner..][..terms]
                    .chunks(RUN)
                    .zip(&mut *factors)
                {
                    self.prepare::<L>(run, &mut factors[r]);
                }
            }
            for column in (0..cols).step_by(strip) {
                let panel =
                    &self.b.words[start + column * depth + inner * strip..][..terms * strip];
                self.tile::<L, R, V>(factors, panel, row, column);
            }
        }
        R
    }

    #[inline(always)]
    fn prepare<L: Lanes>(&self, run: &[u64], factors: &mut Factors) {
        for first in (0..run.len()).step_by(L::WIDTH) {
            let entries = L::load(&run[first..]);
            let split = self.halves.split(if self.is_scaled {
                entries
            } else {
                self.halves.to_montgomery(entries)
            });
            for (part, words) in parts(split).into_iter().zip(&mut *factors) {
                part.store(&mut words[first..]);
            }
        }
    }

    #[inline(always)]
    fn tile<L: Lanes, const R: usize, const V: usize>(
        &mut self,
        factors: &[[Factors; R]],
        panel: &[u64],
        row: usize,
        column: usize,
    ) {
        let run_len = RUN * V * L::WIDTH;
        let runs = panel.len().div_ceil(run_len);
        let mut totals = [[self.halves.total_of::<L>(runs); V]; R];
        for (run, factors) in factors[..runs].iter().enumerate() {
            let sums = tile_sums::<L, R, V>(factors, &panel[run * run_len..]);
            for r in 0..R {
                for v in 0..V {
                    totals[r][v] = totals[r][v].add(sums[r][v]);
                }
            }
            // This keeps the totals in memory, and the registers for the sums.
            std::hint::black_box(&mut totals);
        }
        for (totals, row) in totals.iter().zip(&mut self.c[row..]) {
            for (v, total) in totals.iter().enumerate() {
                let Some(target) = row
                    .get_mut(column + v * L::WIDTH..)
                    .filter(|rest| !rest.is_empty())
                else {
                    break;
                };
                L::load(target)
                    .sub_mod(total.finish(&self.halves), L::splat(self.p))
                    .store(target);
            }
        }
    }
}

#[inline(always)]
fn tile_sums<L: Lanes, const R: usize, const V: usize>(
    factors: &[Factors; R],
    words: &[u64],
) -> [[Run<L>; V]; R] {
    let mut sums = [[Run::<L>::start(); V]; R];
    for (k, words) in (0..RUN).zip(words.chunks_exact(V * L::WIDTH)) {
        let mut b = [[L::splat(0); 3]; V];
        for (v, b) in b.iter_mut().enumerate() {
            *b = parts(L::load(&words[v * L::WIDTH..][..L::WIDTH]));
        }
        for part in 0..3 {
            for r in 0..R {
                let a = L::splat(factors[r][part][k]);
                for v in 0..V {
                    sums[r][v].0[part] = sums[r][v].0[part].add_signed(a, b[v][part]);
                }
            }
        }
    }
    sums
}
