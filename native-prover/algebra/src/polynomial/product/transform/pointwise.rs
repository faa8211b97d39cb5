//! The matrix product at each evaluation point, modulo a transform prime.
//!
//! Large products use Winograd's pairing, a0*b0 + a1*b1 = (a0 + b1)(a1 + b0) - a0*a1 - b0*b1. The
//! last two terms are shared by a row or a column, so half of the multiplications become additions.

use crate::coefficient::word::modulus::{DEPTH, Modulus};
use crate::constant::half_matrix::HalfMatrix;
use crate::runtime::tuning::{PAIRING_DIMENSION, Sides};
use crate::simd::{Isa, Kernel, MAX_WIDTH, Panel, Prime, Residues, rows_of};

/// c = a * b at each point, over the scale of a sum. Entries are tight residues, before and after.
pub struct Pointwise<'a> {
    pub prime: &'a Prime,
    pub sides: Sides,
    /// The words from one point to the next, in a, b and c.
    pub strides: [usize; 3],
    pub a: &'a [u64],
    pub b: &'a [u64],
    pub c: &'a mut [u64],
}

impl Pointwise<'_> {
    /// For residues that are whole words.
    pub fn run_in_halves(self, modulus: &Modulus, isa: Isa) {
        let Sides { rows, depth, cols } = self.sides;
        let [a_stride, b_stride, c_stride] = self.strides;
        for (point, c) in self.c.chunks_mut(c_stride).enumerate() {
            let b: Vec<_> = self.b[point * b_stride..]
                .chunks(cols)
                .take(depth)
                .collect();
            let b = HalfMatrix::new(modulus, isa, &b);
            c.fill(0);
            let mut c: Vec<_> = c.chunks_mut(cols).take(rows).collect();
            b.subtract_scaled_product(modulus, isa, &mut c, &self.a[point * a_stride..]);
        }
    }
}

impl Kernel for Pointwise<'_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        let Sides { rows, depth, cols } = self.sides;
        let [a_stride, b_stride, c_stride] = self.strides;
        let paired = self.sides.least() >= PAIRING_DIMENSION;
        let mut row_terms = vec![[0; 2]; if paired { rows } else { 0 }];
        for (point, c) in self.c.chunks_mut(c_stride).enumerate() {
            for inner in (0..depth).step_by(DEPTH) {
                let a = &self.a[point * a_stride + inner..];
                let b = &self.b[point * b_stride + inner * cols..];
                let terms = DEPTH.min(depth - inner);
                for (i, term) in row_terms.iter_mut().enumerate() {
                    *term = sum_of_pairs::<L>(&a[i * depth..][..terms]);
                }
                let mut block = Block {
                    prime: self.prime,
                    sides: self.sides,
                    terms,
                    accumulates: inner > 0,
                    row_terms: &row_terms,
                    a,
                    b,
                    c,
                };
                match (paired, L::WIDTH) {
                    (true, 8) => block.sweep::<L, 4, 2, true>(),
                    (true, _) => block.sweep::<L, 4, 1, true>(),
                    (false, 8) => block.sweep::<L, 4, 2, false>(),
                    (false, _) => block.sweep::<L, 4, 1, false>(),
                }
            }
        }
    }
}

/// The dot product of the two halves of a row.
#[inline(always)]
fn sum_of_pairs<L: Residues>(row: &[u64]) -> [u64; 2] {
    let half = row.len() / 2;
    let mut sum = L::empty_sum(half.div_ceil(L::WIDTH));
    for (a0, a1) in row[..half]
        .chunks(L::WIDTH)
        .zip(row[half..2 * half].chunks(L::WIDTH))
    {
        sum = L::add_product(sum, L::load(a0), L::load(a1));
    }
    let mut lanes = [[0; MAX_WIDTH]; 2];
    sum[0].store(&mut lanes[0]);
    sum[1].store(&mut lanes[1]);
    lanes.map(|lanes| {
        lanes[..L::WIDTH]
            .iter()
            .fold(0, |total: u64, &lane| total.wrapping_add(lane))
    })
}

/// Up to [`DEPTH`] terms of the product at one point.
struct Block<'a> {
    prime: &'a Prime,
    sides: Sides,
    terms: usize,
    accumulates: bool,
    /// For each row, the sum of a0 * a1.
    row_terms: &'a [[u64; 2]],
    a: &'a [u64],
    b: &'a [u64],
    c: &'a mut [u64],
}

impl Block<'_> {
    #[inline(always)]
    fn sweep<L: Residues, const R: usize, const V: usize, const PAIRED: bool>(&mut self) {
        let cols = self.sides.cols;
        let mut column = 0;
        while column + (V - 1) * L::WIDTH < cols {
            self.strip::<L, R, V, PAIRED>(column);
            column += V * L::WIDTH;
        }
        if V > 1 && column < cols {
            self.strip::<L, R, 1, PAIRED>(column);
        }
    }

    #[inline(always)]
    fn strip<L: Residues, const R: usize, const V: usize, const PAIRED: bool>(
        &mut self,
        column: usize,
    ) {
        let Sides { rows, cols, .. } = self.sides;
        let b = self.b;
        let mut panel = Panel::<L, V, DEPTH>::new();
        let panel = panel.pack((0..self.terms).map(|k| &b[k * cols + column..(k + 1) * cols]));
        let mut start = [L::empty_sum(if PAIRED {
            self.terms.div_ceil(2)
        } else {
            self.terms
        }); V];
        if PAIRED {
            let half = self.terms / 2;
            for (v, [low, high]) in start.iter_mut().enumerate() {
                let mut sum = L::empty_sum(half);
                for (b0, b1) in panel[..half].iter().zip(&panel[half..]) {
                    sum = L::add_product(sum, b0[v], b1[v]);
                }
                *low = low.sub(sum[0]);
                *high = high.sub(sum[1]);
            }
        }
        let whole = rows / R * R;
        for row in (0..whole).step_by(R) {
            self.tile::<L, R, V, PAIRED>(panel, start, row, column);
        }
        for row in whole..rows {
            self.tile::<L, 1, V, PAIRED>(panel, start, row, column);
        }
    }

    #[inline(always)]
    fn tile<L: Residues, const R: usize, const V: usize, const PAIRED: bool>(
        &mut self,
        panel: &[[L; V]],
        start: [[L; 2]; V],
        row: usize,
        column: usize,
    ) {
        let Sides { depth, cols, .. } = self.sides;
        let half = if PAIRED { panel.len() / 2 } else { 0 };
        let (paired, unpaired) = panel.split_at(2 * half);
        let b0 = &paired[..half];
        let b1 = &paired[half..][..half];
        // Parts whose lengths are in plain sight need no check of their indices in the loops.
        let a0 = rows_of::<R>(&self.a[row * depth..], depth, half);
        let a1 = rows_of::<R>(&self.a[row * depth + half..], depth, half);
        let a2 = rows_of::<R>(&self.a[row * depth + 2 * half..], depth, unpaired.len());
        let mut sums = [start; R];
        for k in 0..half {
            for r in 0..R {
                let first = L::splat(a0[r][k]);
                let second = L::splat(a1[r][k]);
                for v in 0..V {
                    sums[r][v] =
                        L::add_product(sums[r][v], first.plus(b1[k][v]), second.plus(b0[k][v]));
                }
            }
        }
        for k in 0..unpaired.len() {
            for r in 0..R {
                for v in 0..V {
                    sums[r][v] = L::add_product(sums[r][v], L::splat(a2[r][k]), unpaired[k][v]);
                }
            }
        }
        for (r, sums) in sums.into_iter().enumerate() {
            let [row_low, row_high] = if PAIRED {
                self.row_terms[row + r]
            } else {
                [0; 2]
            };
            let target = &mut self.c[(row + r) * cols..][column..cols];
            for (v, [low, high]) in sums.into_iter().enumerate() {
                let target = &mut target[v * L::WIDTH..];
                let mut value = L::finish_scaled(
                    [low.sub(L::splat(row_low)), high.sub(L::splat(row_high))],
                    self.prime,
                );
                if self.accumulates {
                    value = value.plus(L::load(target)).tighten(self.prime);
                }
                value.store(target);
            }
        }
    }
}
