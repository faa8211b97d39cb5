//! c -= a * b for any word-size prime, a register tile at a time, as in Goto and van de Geijn's
//! method. The prime's size and the vectors' width decide how products are summed.
//! It takes n^3 multiplications.

use crate::coefficient::word::modulus::{DEPTH, Modulus};
use crate::coefficient::word::sums::{Accumulator, LimbSum, NarrowSum, WideSum, WordSum};
use crate::simd::{Kernel, Lanes, Panel, Residues, rows_of};

pub struct Tiles<'a, 'c> {
    pub modulus: &'a Modulus,
    pub c: &'a mut [&'c mut [u64]],
    pub a: &'a [u64],
    pub b: &'a [&'a [u64]],
}

impl Kernel for Tiles<'_, '_> {
    #[inline(always)]
    fn run<L: Residues>(mut self) {
        // The tiles fill the 32 or 16 registers.
        match (self.modulus.is_narrow(), self.modulus.is_wide(), L::WIDTH) {
            (true, _, 8) => self.sweep::<L, NarrowSum<L>, 4, 4>(),
            (true, _, _) => self.sweep::<L, NarrowSum<L>, 4, 2>(),
            (_, true, 8) => {
                let mut a = self.factors();
                for words in a.chunks_mut(L::WIDTH) {
                    self.modulus.to_montgomery(L::load(words)).store(words);
                }
                Tiles { a: &a, ..self }.sweep::<L, WideSum<L>, 4, 1>();
            }
            // Without IFMA, the scalar multiplier is the faster one for whole words.
            (_, true, _) => {
                let mut a = self.factors();
                for factor in a.iter_mut() {
                    *factor = self.modulus.to_word_montgomery(*factor);
                }
                match self.modulus.p >> 60 {
                    0 => Tiles { a: &a, ..self }.sweep::<u64, WordSum<false>, 1, 4>(),
                    _ => Tiles { a: &a, ..self }.sweep::<u64, WordSum<true>, 1, 3>(),
                }
            }
            (_, _, 8) => self.sweep::<L, LimbSum<L>, 4, 2>(),
            _ => {
                let mut a = self.factors();
                for words in a.chunks_mut(L::WIDTH) {
                    L::load(words).narrow_to_residue().store(words);
                }
                Tiles { a: &a, ..self }.sweep::<L, LimbSum<L>, 4, 1>();
            }
        }
    }
}

impl Tiles<'_, '_> {
    fn factors(&self) -> Vec<u64> {
        self.a[..self.c.len() * self.b.len()].to_vec()
    }

    #[inline(always)]
    fn sweep<L: Lanes, A: Accumulator<L>, const R: usize, const V: usize>(&mut self) {
        let width = self.b[0].len();
        let step = V * L::WIDTH;
        let whole = width / step * step;
        for inner in (0..self.b.len()).step_by(DEPTH) {
            for column in (0..whole).step_by(step) {
                self.strip::<L, A, R, V>(inner, column);
            }
            for column in (whole..width).step_by(L::WIDTH) {
                self.strip::<L, A, R, 1>(inner, column);
            }
        }
    }

    #[inline(always)]
    fn strip<L: Lanes, A: Accumulator<L>, const R: usize, const V: usize>(
        &mut self,
        inner: usize,
        column: usize,
    ) {
        let mut panel = Panel::<L, V, DEPTH>::new();
        let panel = panel.pack(self.b[inner..].iter().map(|row| &row[column..]));
        for vector in panel.as_flattened_mut() {
            *vector = A::factor(*vector, self.modulus);
        }
        let whole = self.c.len() / R * R;
        for row in (0..whole).step_by(R) {
            self.tile::<L, A, R, V>(panel, row, inner, column);
        }
        if self.c.len() - whole >= 2 {
            self.tile::<L, A, 2, V>(panel, whole, inner, column);
        }
        if (self.c.len() - whole) % 2 == 1 {
            self.tile::<L, A, 1, V>(panel, self.c.len() - 1, inner, column);
        }
    }

    #[inline(always)]
    fn tile<L: Lanes, A: Accumulator<L>, const R: usize, const V: usize>(
        &mut self,
        panel: &[[L; V]],
        row: usize,
        inner: usize,
        column: usize,
    ) {
        let depth = self.b.len();
        let factors = rows_of::<R>(&self.a[row * depth + inner..], depth, panel.len());
        let mut sums = [[A::start(panel.len()); V]; R];
        for k in 0..panel.len() {
            for r in 0..R {
                let factor = L::splat(factors[r][k]);
                for v in 0..V {
                    sums[r][v] = sums[r][v].add(factor, panel[k][v]);
                }
            }
        }
        let p = L::splat(self.modulus.p);
        for (sums, row) in sums.into_iter().zip(&mut self.c[row..row + R]) {
            for (v, sum) in sums.into_iter().enumerate() {
                let target = &mut row[column + v * L::WIDTH..];
                L::load(target)
                    .sub_mod(sum.finish(self.modulus), p)
                    .store(target);
            }
        }
    }
}
