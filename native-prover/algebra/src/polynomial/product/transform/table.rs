//! Transforms between the entries of a matrix and a table of its values.
//!
//! A table holds one row-major matrix for each point. Transforms run across neighbouring entries,
//! so each reads or writes one vector for each point.

#![allow(unsafe_code, reason = "tasks write interleaved parts of one table")]

use std::ops::Range;
use std::sync::Arc;

use crate::Context;
use crate::coefficient::word::primes::Roots;
use crate::coefficient::word::remainders::Remainders;
use crate::coefficient::word::transform::Schedule;
use crate::simd::{Kernel, MAX_WIDTH, Prime, Residues, as_vectors};

/// A table of values that several tasks fill at once.
pub struct Table {
    start: *mut u64,
    stride: usize,
    points: usize,
}

// SAFETY: each task writes the values of its own entries only.
unsafe impl Sync for Table {}

impl Table {
    /// `values` must outlive it.
    pub fn new(values: &mut [u64], stride: usize) -> Self {
        Self {
            start: values.as_mut_ptr(),
            stride,
            points: values.len() / stride,
        }
    }
}

/// How the entries of one factor go into a transform.
pub struct Intake {
    pub schedule: Schedule,
    /// The coefficients that are taken.
    pub powers: Range<usize>,
    /// The zeros that come before them.
    pub padding: usize,
    pub is_reversed: bool,
    /// How many of the transform's inputs must be set.
    pub inputs: usize,
}

pub struct Evaluate<'a> {
    pub context: &'a Context,
    pub entries: &'a [&'a [u64]],
    /// The position of the first entry in the matrix, a multiple of [`MAX_WIDTH`].
    pub first: usize,
    /// Whether a coefficient may have over 50 bits.
    pub is_wide: bool,
    pub intake: &'a Intake,
    pub roots: &'a Roots,
    pub prime: &'a Prime,
    pub table: &'a Table,
    pub buffer: &'a mut [u64],
}

impl Kernel for Evaluate<'_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        let (buffer, prime) = (as_vectors::<L>(self.buffer), &{ *self.prime });
        let Intake {
            schedule,
            powers,
            padding,
            is_reversed,
            inputs,
        } = self.intake;
        for (position, group) in (self.first..)
            .step_by(L::WIDTH)
            .zip(self.entries.chunks(L::WIDTH))
        {
            self.context.checkpoint();
            for (power, slots) in powers
                .clone()
                .step_by(L::WIDTH)
                .zip(buffer[*padding..].chunks_exact_mut(L::WIDTH))
            {
                let mut block = [L::splat(0); MAX_WIDTH];
                for (lane, vector) in block[..L::WIDTH].iter_mut().enumerate() {
                    *vector = L::load(
                        group
                            .get(lane)
                            .and_then(|entry| entry.get(power..))
                            .unwrap_or(&[]),
                    );
                }
                L::transpose(&mut block);
                for (slot, words) in slots.iter_mut().zip(block) {
                    *slot = if self.is_wide {
                        words.wide_to_residue(prime)
                    } else {
                        words.narrow_to_residue()
                    };
                }
            }
            buffer[..*padding].fill(L::splat(0));
            buffer[padding + powers.len()..*inputs].fill(L::splat(0));
            if *is_reversed {
                buffer[..*inputs].reverse();
            }
            schedule.run(buffer, self.roots, prime);
            let Table {
                start,
                stride,
                points,
            } = *self.table;
            assert!(position + L::WIDTH <= stride);
            for (point, value) in buffer[..points].iter().enumerate() {
                let target = start.wrapping_add(point * stride + position);
                L::prefetch(target.wrapping_add(MAX_WIDTH));
                // SAFETY: the table has `points` rows of `stride` words.
                unsafe { value.to_factor(prime).write(target, L::WIDTH) };
            }
        }
    }
}

pub struct Interpolate<'a> {
    pub context: &'a Context,
    /// One table for each prime, from the first of `entries` on.
    pub values: &'a [u64],
    pub stride: usize,
    pub points: usize,
    pub schedule: &'a Schedule,
    pub roots: &'a [Arc<Roots>],
    pub remainders: &'a Remainders<'a>,
    /// The outputs of the transform that are wanted.
    pub range: Range<usize>,
    pub entries: &'a mut [Vec<u64>],
    pub buffer: &'a mut [u64],
}

impl Kernel for Interpolate<'_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        let (buffer, size, len) = (
            as_vectors::<L>(self.buffer),
            self.schedule.size,
            self.range.len(),
        );
        for (position, group) in (0..)
            .step_by(L::WIDTH)
            .zip(self.entries.chunks_mut(L::WIDTH))
        {
            self.context.checkpoint();
            for (index, residues) in buffer.chunks_mut(size).enumerate() {
                let values = &self.values[index * self.points * self.stride + position..];
                for (point, slot) in residues[..self.points].iter_mut().enumerate() {
                    let words = &values[point * self.stride..][..L::WIDTH];
                    L::prefetch(words.as_ptr().wrapping_add(MAX_WIDTH));
                    *slot = L::load(words);
                }
                residues[self.points..].fill(L::splat(0));
                self.schedule.run(
                    residues,
                    &self.roots[index],
                    &self.remainders.primes[index].modulus.prime,
                );
            }
            self.remainders
                .combine(&mut buffer[self.range.start..], len, size);
            group
                .iter_mut()
                .for_each(|entry| *entry = Vec::with_capacity(len));
            for (power, vectors) in (0..)
                .step_by(L::WIDTH)
                .zip(buffer[self.range.clone()].chunks(L::WIDTH))
            {
                let mut block = [L::splat(0); MAX_WIDTH];
                for (lane, slot) in block[..L::WIDTH].iter_mut().enumerate() {
                    *slot = vectors[lane.min(vectors.len() - 1)];
                }
                L::transpose(&mut block);
                for (entry, words) in group.iter_mut().zip(block) {
                    // SAFETY: the entry has room for `len` words, and this appends the next few.
                    unsafe {
                        words.write(entry.as_mut_ptr().add(power), vectors.len());
                        entry.set_len(power + vectors.len());
                    }
                }
            }
        }
    }
}
