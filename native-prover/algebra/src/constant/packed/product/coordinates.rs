//! c -= a * b over GF(p) or GF(p^k), for an odd p below 2^64.
//!
//! A block at a time is spread out to a word for each coordinate, and goes to the kernels of
//! `constant/product`. Over GF(p^k), one product gives those of all pairs of coordinates, and a
//! second folds them.

use polycert_verifier::field::{Field, PrimeField, Wide, low_mask};
use polycert_verifier::matrix::{Matrix, Table};

use super::{Multiplier, Prepared};
use crate::coefficient::Algebra;
use crate::constant::packed::slots::{rows_mut, tails};
use crate::constant::{right_factor, subtract_on_rows, subtract_product};
use crate::runtime::tuning::{SPREAD_COLUMNS, SPREAD_ROWS};
use crate::simd::{Kernel, Residues};

/// A field, as its coordinates over GF(p).
#[derive(Clone, Copy)]
pub struct Coordinates<'a> {
    base: &'a Algebra<PrimeField>,
    degree: usize,
    /// The width of a slot.
    bits: usize,
    /// The extension's, unless the field is GF(p).
    folding: Option<&'a Matrix<u64>>,
}

impl<'a> Coordinates<'a> {
    pub fn new(base: &'a Algebra<PrimeField>, folding: Option<&'a Matrix<u64>>) -> Self {
        let degree = folding.map_or(1, Matrix::rows);
        Self {
            base,
            degree,
            bits: Table::slot_bits(degree * base.field.bits()),
            folding,
        }
    }

    /// For each row, its first coordinates, then its second ones, and so on.
    fn spread<'r>(
        &self,
        rows: impl ExactSizeIterator<Item = &'r [u64]>,
        cols: usize,
    ) -> Matrix<u64> {
        let mut planes = Matrix::zero(rows.len(), self.degree * cols);
        for (i, row) in rows.enumerate() {
            let planes = planes.row_mut(i);
            if self.degree == 1 {
                self.base.context.isa.run(Move::Out(row, planes, self.bits));
                continue;
            }
            for j in 0..cols {
                let entry: Wide = Table::slot(row, j, self.bits);
                for index in 0..self.degree {
                    planes[index * cols + j] = entry.digit(index, self.base.field.bits());
                }
            }
        }
        planes
    }

    /// The inverse, for one row.
    fn gather(&self, planes: &[u64], row: &mut [u64]) {
        if self.degree == 1 {
            return self.base.context.isa.run(Move::In(planes, row, self.bits));
        }
        let cols = planes.len() / self.degree;
        for j in 0..cols {
            let digits = planes[j..].iter().step_by(cols).copied();
            let entry = Wide::from_digits(digits, self.base.field.bits());
            Table::set_slot(row, j, self.bits, &entry);
        }
    }

    /// c -= a * b, where `subtract` takes a product with the spread b from a matrix.
    fn subtract_block(
        &self,
        c: &mut [&mut [u64]],
        a: &[&[u64]],
        [depth, cols]: [usize; 2],
        subtract: &dyn Fn(&mut Matrix<u64>, &Matrix<u64>),
    ) {
        let factors = self.spread(a.iter().copied(), depth).into_entries();
        let factors = Matrix::new(self.degree * c.len(), depth, factors);
        let mut sums = self.spread(c.iter().map(|row| &**row), cols);
        let Some(folding) = self.folding else {
            subtract(&mut sums, &factors);
            for (i, row) in c.iter_mut().enumerate() {
                self.gather(sums.row(i), row);
            }
            return;
        };
        let mut pairs = Matrix::zero(factors.rows(), sums.cols());
        subtract(&mut pairs, &factors);
        let pairs_by_row = pairs.entries().chunks(self.degree * sums.cols());
        for (i, (row, pairs)) in c.iter_mut().zip(pairs_by_row).enumerate() {
            let mut planes = Vec::from_iter(sums.row_mut(i).chunks_mut(cols));
            let pairs = Vec::from_iter(pairs.chunks(cols));
            subtract_on_rows(self.base, &mut planes, folding.entries(), &pairs);
            self.gather(sums.row(i), row);
        }
    }
}

impl<'a> Multiplier<'a> for Coordinates<'a> {
    fn subtract(&self, c: &mut [&mut [u64]], a: &Table, b: &[&[u64]]) {
        if self.degree == 1 && self.bits == 64 {
            return subtract_on_rows(self.base, c, a.words(), b);
        }
        let len = b[0].len();
        let band_len = (SPREAD_COLUMNS / self.degree).next_multiple_of(64) * self.bits / 64;
        let block_rows = SPREAD_ROWS.div_ceil(self.degree);
        let a = tails(a, 0);
        for start in (0..len).step_by(band_len) {
            let band = start..len.min(start + band_len);
            let cols = band.len() * 64 / self.bits;
            let right = self.spread(b.iter().map(|row| &row[band.clone()]), cols);
            for (c, a) in c.chunks_mut(block_rows).zip(a.chunks(block_rows)) {
                let mut c = Vec::from_iter(c.iter_mut().map(|row| &mut row[band.clone()]));
                self.subtract_block(&mut c, a, [b.len(), cols], &|sums, factors| {
                    subtract_product(self.base, sums, factors, &right);
                });
            }
        }
    }

    fn prepare(&self, b: &'a Table, rows: usize) -> Option<Prepared<'a>> {
        let field = *self;
        let spread = field.spread(tails(b, 0).into_iter(), b.cols());
        let subtract = right_factor(field.base, spread, field.degree * rows);
        Some(Box::new(move |c, a| {
            field.subtract_block(
                &mut rows_mut(c),
                &tails(a, 0),
                [b.rows(), b.cols()],
                &subtract,
            );
        }))
    }
}

/// From slots of so many bits to a word for each, or back.
enum Move<'a> {
    Out(&'a [u64], &'a mut [u64], usize),
    In(&'a [u64], &'a mut [u64], usize),
}

impl Kernel for Move<'_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        // With a constant number of slots to a word, the loops run on vectors.
        let (Self::Out(.., bits) | Self::In(.., bits)) = self;
        match bits {
            2 => self.in_groups::<32>(),
            4 => self.in_groups::<16>(),
            8 => self.in_groups::<8>(),
            16 => self.in_groups::<4>(),
            32 => self.in_groups::<2>(),
            _ => self.in_groups::<1>(),
        }
    }
}

impl Move<'_> {
    #[inline(always)]
    fn in_groups<const SLOTS: usize>(self) {
        match self {
            Self::Out(packed, entries, _) => {
                let (groups, rest) = entries.as_chunks_mut::<SLOTS>();
                for (group, &word) in groups.iter_mut().zip(packed) {
                    unpack::<SLOTS>(word, group);
                }
                unpack::<SLOTS>(packed.get(groups.len()).copied().unwrap_or(0), rest);
            }
            Self::In(entries, packed, _) => {
                let (groups, rest) = entries.as_chunks::<SLOTS>();
                for (word, group) in packed.iter_mut().zip(groups) {
                    *word = pack::<SLOTS>(group);
                }
                if !rest.is_empty() {
                    packed[groups.len()] = pack::<SLOTS>(rest);
                }
            }
        }
    }
}

#[inline(always)]
fn unpack<const SLOTS: usize>(word: u64, entries: &mut [u64]) {
    for (slot, entry) in entries.iter_mut().enumerate() {
        *entry = word >> (slot * 64 / SLOTS) & low_mask(64 / SLOTS);
    }
}

#[inline(always)]
fn pack<const SLOTS: usize>(entries: &[u64]) -> u64 {
    let mut word = 0;
    for (slot, entry) in entries.iter().enumerate() {
        word |= entry << (slot * 64 / SLOTS);
    }
    word
}
