//! Transforms between the entries of a matrix and a table of its values.
//!
//! A table holds one row-major matrix for each point. Transforms run across neighbouring entries,
//! so each reads or writes one vector for each point.

use std::sync::Arc;

use super::course::{Course, Intake};
use crate::coefficient::word::primes::Roots;
use crate::coefficient::word::remainders::Remainders;
use crate::runtime::{Columns, Context};
use crate::simd::{Kernel, Lanes, MAX_WIDTH, Prime, Residues, as_vectors};

pub struct Evaluate<'a, 't> {
    pub context: &'a Context,
    /// From that of the first column of `groups` on.
    pub entries: &'a [&'a [u64]],
    /// Whether a coefficient may have over 50 bits.
    pub is_wide: bool,
    pub intake: &'a Intake,
    pub roots: &'a Roots,
    pub prime: &'a Prime,
    /// The columns of the table that are to be filled.
    pub groups: &'a mut [Columns<'t, MAX_WIDTH>],
    pub buffer: &'a mut [u64],
}

impl Kernel for Evaluate<'_, '_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        let buffer = as_vectors::<L>(self.buffer);
        // A copy stays in registers.
        let prime = &{ *self.prime };
        for (group, entries) in self.groups.iter_mut().zip(self.entries.chunks(MAX_WIDTH)) {
            for (first, entries) in (0..).step_by(L::WIDTH).zip(entries.chunks(L::WIDTH)) {
                self.context.checkpoint();
                take_in(self.intake, entries, self.is_wide, prime, buffer);
                self.intake.schedule.run(buffer, self.roots, prime);
                for (point, value) in buffer[..group.rows()].iter().enumerate() {
                    let words = &mut group.row_mut(point)[first..][..L::WIDTH];
                    L::prefetch_next_line(words);
                    value.to_factor(prime).store(words);
                }
            }
        }
    }
}

/// Fills the inputs of a transform, with one entry in each lane.
#[inline(always)]
fn take_in<L: Residues>(
    intake: &Intake,
    entries: &[&[u64]],
    is_wide: bool,
    prime: &Prime,
    buffer: &mut [L],
) {
    let Intake {
        ref powers,
        padding,
        inputs,
        ..
    } = *intake;
    let blocks = buffer[padding..].chunks_exact_mut(L::WIDTH);
    for (power, slots) in powers.clone().step_by(L::WIDTH).zip(blocks) {
        let mut block = [L::splat(0); MAX_WIDTH];
        for (lane, vector) in block[..L::WIDTH].iter_mut().enumerate() {
            let coefficients = entries.get(lane).and_then(|entry| entry.get(power..));
            *vector = L::load(coefficients.unwrap_or(&[]));
        }
        L::transpose(&mut block);
        for (slot, words) in slots.iter_mut().zip(block) {
            *slot = if is_wide {
                words.wide_to_residue(prime)
            } else {
                words.narrow_to_residue()
            };
        }
    }
    buffer[..padding].fill(L::splat(0));
    buffer[padding + powers.len()..inputs].fill(L::splat(0));
    if intake.is_reversed {
        buffer[..inputs].reverse();
    }
}

pub struct Interpolate<'a> {
    pub context: &'a Context,
    /// One table for each prime, from the first of `entries` on.
    pub values: &'a [u64],
    pub stride: usize,
    pub course: &'a Course,
    pub roots: &'a [Arc<Roots>],
    pub remainders: &'a Remainders<'a>,
    pub entries: &'a mut [Vec<u64>],
    pub buffer: &'a mut [u64],
}

impl Kernel for Interpolate<'_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        let buffer = as_vectors::<L>(self.buffer);
        let Course {
            points,
            ref schedule,
            ref range,
            ..
        } = *self.course;
        for (position, entries) in (0..)
            .step_by(L::WIDTH)
            .zip(self.entries.chunks_mut(L::WIDTH))
        {
            self.context.checkpoint();
            for (index, residues) in buffer.chunks_mut(schedule.size).enumerate() {
                let values = &self.values[index * points * self.stride + position..];
                for (point, slot) in residues[..points].iter_mut().enumerate() {
                    let words = &values[point * self.stride..][..L::WIDTH];
                    L::prefetch_next_line(words);
                    *slot = L::load(words);
                }
                residues[points..].fill(L::splat(0));
                let prime = &self.remainders.primes[index].modulus.prime;
                schedule.run(residues, &self.roots[index], prime);
            }
            self.remainders
                .combine(&mut buffer[range.start..], range.len(), schedule.size);
            hand_out(&buffer[range.clone()], entries);
        }
    }
}

/// Makes each lane of the coefficients an entry.
#[inline(always)]
fn hand_out<L: Lanes>(coefficients: &[L], entries: &mut [Vec<u64>]) {
    // Zeros cost less than appending, which checks and updates a length for each vector.
    for entry in &mut *entries {
        *entry = vec![0; coefficients.len()];
    }
    for (power, vectors) in (0..).step_by(L::WIDTH).zip(coefficients.chunks(L::WIDTH)) {
        let mut block = [L::splat(0); MAX_WIDTH];
        for (lane, slot) in block[..L::WIDTH].iter_mut().enumerate() {
            *slot = vectors[lane.min(vectors.len() - 1)];
        }
        L::transpose(&mut block);
        for (entry, words) in entries.iter_mut().zip(block) {
            words.store(&mut entry[power..]);
        }
    }
}
