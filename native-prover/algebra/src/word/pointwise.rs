//! The matrix product at each evaluation point, modulo a transform prime.
//!
//! Large products use Winograd's pairing, a0*b0 + a1*b1 = (a0 + b1)(a1 + b0) - a0*a1 - b0*b1. The last
//! two terms are shared by a row or a column, so half of the multiplications become additions.

#![allow(unsafe_code, reason = "unchecked indices in the innermost loop")]

use super::gemm::Panel;
use super::modulus::{DEPTH, Modulus};
use crate::simd::{Kernel, LIMB, Lanes};
use crate::tuning::PAIRING_DIMENSION;

/// c = a * b / 2^104 at each point. Entries are below 2p, before and after. Those of a and b are operands.
pub struct Pointwise<'a> {
    pub modulus: &'a Modulus,
    /// Rows of a, columns of a, columns of b.
    pub shape: [usize; 3],
    /// The words from one point to the next, in a, b and c.
    pub strides: [usize; 3],
    pub a: &'a [u64],
    pub b: &'a [u64],
    pub c: &'a mut [u64],
}

impl Kernel for Pointwise<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let ([rows, depth, cols], [a_stride, b_stride, c_stride]) = (self.shape, self.strides);
        let paired = rows.min(depth).min(cols) >= PAIRING_DIMENSION;
        let mut row_terms = vec![[0; 2]; if paired { rows } else { 0 }];
        for (point, c) in self.c.chunks_mut(c_stride).enumerate() {
            for inner in (0..depth).step_by(DEPTH) {
                let (a, b) =
                    (&self.a[point * a_stride + inner..], &self.b[point * b_stride + inner * cols..]);
                let terms = DEPTH.min(depth - inner);
                for (i, term) in row_terms.iter_mut().enumerate() {
                    let pairs = a[i * depth..][..terms].as_chunks::<2>().0.iter();
                    let sum: u128 = pairs
                        .map(|&[x, y]| u128::from(L::limb_of_operand(x)) * u128::from(L::limb_of_operand(y)))
                        .sum();
                    *term = [sum as u64 & LIMB, (sum >> 52) as u64];
                }
                let (modulus, shape, row_terms) = (self.modulus, self.shape, &row_terms[..]);
                let mut block = Block { modulus, shape, terms, accumulates: inner > 0, row_terms, a, b, c };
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

/// Up to [`DEPTH`] terms of the product at one point.
struct Block<'a> {
    modulus: &'a Modulus,
    shape: [usize; 3],
    terms: usize,
    accumulates: bool,
    /// For each row, the limbs of the sum of a0 * a1.
    row_terms: &'a [[u64; 2]],
    a: &'a [u64],
    b: &'a [u64],
    c: &'a mut [u64],
}

impl Block<'_> {
    #[inline(always)]
    fn sweep<L: Lanes, const R: usize, const V: usize, const PAIRED: bool>(&mut self) {
        let (cols, mut column) = (self.shape[2], 0);
        while column + (V - 1) * L::WIDTH < cols {
            self.strip::<L, R, V, PAIRED>(column);
            column += V * L::WIDTH;
        }
        if V > 1 && column < cols {
            self.strip::<L, R, 1, PAIRED>(column);
        }
    }

    #[inline(always)]
    fn strip<L: Lanes, const R: usize, const V: usize, const PAIRED: bool>(&mut self, column: usize) {
        let ([rows, _, cols], b) = (self.shape, self.b);
        let mut panel = Panel::<L, V>::new();
        let panel = panel.pack((0..self.terms).map(|k| &b[k * cols + column..(k + 1) * cols]));
        let mut start = [L::empty_sum(if PAIRED { self.terms.div_ceil(2) } else { self.terms }); V];
        if PAIRED {
            let pairs = panel.as_chunks::<2>().0;
            for (v, [low, high]) in start.iter_mut().enumerate() {
                let mut sum = L::empty_sum(pairs.len());
                for [b0, b1] in pairs {
                    sum = L::add_operand_product(sum, b0[v], b1[v]);
                }
                // Two units move from high to low, so that low survives both subtractions.
                *low = low.add(L::splat(2 << 52)).sub(sum[0].and(L::splat(LIMB)));
                *high = high.sub(L::splat(2)).sub(sum[1]).sub(sum[0].shift_right(52));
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
    fn tile<L: Lanes, const R: usize, const V: usize, const PAIRED: bool>(
        &mut self,
        panel: &[[L; V]],
        start: [[L; 2]; V],
        row: usize,
        column: usize,
    ) {
        let [_, depth, cols] = self.shape;
        let a = &self.a[row * depth..][..(R - 1) * depth + panel.len()];
        // SAFETY: r stays below R, and k below the panel's length.
        let factor = |r: usize, k: usize| unsafe { *a.get_unchecked(r * depth + k) };
        let mut sums = [start; R];
        let pairs = if PAIRED { panel.as_chunks::<2>().0 } else { &[] };
        for (k, [b0, b1]) in pairs.iter().enumerate() {
            for (r, sums) in sums.iter_mut().enumerate() {
                let (a0, a1) = (L::splat(factor(r, 2 * k)), L::splat(factor(r, 2 * k + 1)));
                for v in 0..V {
                    sums[v] = L::add_operand_product(sums[v], a0.add_operand(b1[v]), a1.add_operand(b0[v]));
                }
            }
        }
        for (k, vectors) in (2 * pairs.len()..).zip(&panel[2 * pairs.len()..]) {
            for (r, sums) in sums.iter_mut().enumerate() {
                for v in 0..V {
                    sums[v] = L::add_operand_product(sums[v], L::splat(factor(r, k)), vectors[v]);
                }
            }
        }
        for (r, sums) in sums.into_iter().enumerate() {
            let [row_low, row_high] = if PAIRED { self.row_terms[row + r] } else { [0; 2] };
            let target = &mut self.c[(row + r) * cols..][column..cols];
            for (v, [low, high]) in sums.into_iter().enumerate() {
                let target = &mut target[v * L::WIDTH..];
                let mut value =
                    self.modulus.montgomery([low.sub(L::splat(row_low)), high.sub(L::splat(row_high))]);
                if self.accumulates {
                    value = value.add(L::load(target)).reduce_once(L::splat(2 * self.modulus.p));
                }
                value.store(target);
            }
        }
    }
}
