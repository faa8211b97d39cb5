//! Polynomial matrix products: evaluate, multiply pointwise and interpolate modulo a few primes.
//!
//! A table of values holds one row-major matrix for each point. Transforms run across neighbouring
//! entries, so each reads or writes one vector for each point.

#![allow(unsafe_code, reason = "tasks write interleaved parts of one table")]

use std::ops::Range;
use std::sync::Arc;

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::Matrix;

use super::modulus::{Accumulator, Modulus, WideSum};
use super::pointwise::Pointwise;
use super::primes::{PRIME_BITS, Roots, TransformPrime, transform_primes};
use super::transform::Schedule;
use crate::context::in_pieces;
use crate::scalars::{Slices, longest};
use crate::simd::{Factor, Kernel, Lanes, MAX_WIDTH, as_vectors};
use crate::tuning::SIDE_BY_SIDE_WORDS;
use crate::{Algebra, Context};

/// About what one coefficient takes to pass through a transform.
const CYCLES: usize = 6;

pub fn multiply(
    algebra: &Algebra<PrimeField>,
    a: &Slices<'_, u64>,
    b: &Slices<'_, u64>,
    range: Range<usize>,
) -> Matrix<Vec<u64>> {
    let (context, [rows, depth, cols]) = (&*algebra.context, [a.rows(), a.cols(), b.cols()]);
    let lens = [longest(a), longest(b)];
    let points = lens[0] + lens[1] - 1;
    let primes = choose_primes(algebra, points, depth * lens[0].min(lens[1]));
    let roots: Vec<_> = primes.iter().map(|prime| prime.roots(points.next_power_of_two())).collect();
    // An odd number of cache lines keeps successive points out of each other's cache sets.
    let strides = [rows * depth, depth * cols, rows * cols].map(|entries| (entries.div_ceil(8) | 1) * 8);
    let schedules = lens.map(|len| Schedule::forward(len, points));
    let product = Product { context, factors: [a, b], lens, points, strides, schedules };

    let (table_len, mut entries) = (points * strides[2], vec![Vec::new(); rows * cols]);
    context.with_scratch(primes.len() * table_len, |tables| {
        // Small matrices have too few entries to share out, so there the primes run side by side.
        let is_small = points * (strides[0] + strides[1]) <= SIDE_BY_SIDE_WORDS;
        let cycles = if is_small { primes.len() * points * (strides[0] + strides[1]) * CYCLES } else { 0 };
        in_pieces(tables, table_len, cycles, |start, tables| {
            for (index, table) in (start / table_len..).zip(tables.chunks_mut(table_len)) {
                product.modulo(&primes[index], &roots[index], table);
            }
        });
        let schedule = &Schedule::backward(points);
        let remainders = &Remainders::new(algebra, primes, schedule.size);
        in_pieces(&mut entries, MAX_WIDTH, primes.len() * table_len * CYCLES, |first, entries| {
            context.with_scratch(primes.len() * schedule.size * context.isa.width(), |buffer| {
                let (values, stride, range, roots) =
                    (&tables[first..], strides[2], range.clone(), &roots[..]);
                context.isa.run(Interpolate {
                    context,
                    values,
                    stride,
                    points,
                    schedule,
                    roots,
                    remainders,
                    range,
                    entries,
                    buffer,
                });
            });
        });
    });
    Matrix::new(rows, cols, entries)
}

/// What the products modulo all primes share.
struct Product<'a> {
    context: &'a Context,
    factors: [&'a Slices<'a, u64>; 2],
    lens: [usize; 2],
    points: usize,
    strides: [usize; 3],
    schedules: [Schedule; 2],
}

impl Product<'_> {
    /// Fills the table of the product's values.
    fn modulo(&self, prime: &TransformPrime, roots: &Roots, table: &mut [u64]) {
        let &Self { context, factors: [a, b], points, strides, .. } = self;
        let shape @ [rows, depth, cols] = [a.rows(), a.cols(), b.cols()];
        context.with_scratch(points * (strides[0] + strides[1]), |scratch| {
            let mut sides: [_; 2] = scratch.split_at_mut(points * strides[0]).into();
            in_pieces(&mut sides, 1, points * (strides[0] + strides[1]) * CYCLES, |first, sides| {
                (first..)
                    .zip(sides)
                    .for_each(|(side, values)| self.evaluate(side, prime.modulus.p, roots, values));
            });
            in_pieces(table, strides[2], points * (rows * cols * (depth + 8) / 8 + 50), |first, c| {
                let batch = (1 << 24) / (rows * depth * cols) + 1;
                for (point, c) in (first / strides[2]..).step_by(batch).zip(c.chunks_mut(batch * strides[2]))
                {
                    context.checkpoint();
                    let [a, b] = [0, 1].map(|side| &sides[side][point * strides[side]..]);
                    context.isa.run(Pointwise { modulus: &prime.modulus, shape, strides, a, b, c });
                }
            });
        });
    }

    fn evaluate(&self, side: usize, p: u64, roots: &Roots, values: &mut [u64]) {
        let (context, schedule, len, entries) =
            (self.context, &self.schedules[side], self.lens[side], self.factors[side].entries());
        let table = &Table { start: values.as_mut_ptr(), stride: self.strides[side], points: self.points };
        in_pieces(&mut vec![(); entries.len()], MAX_WIDTH, values.len() * CYCLES, |first, piece| {
            let entries = &entries[first..][..piece.len()];
            context.with_scratch((schedule.size + MAX_WIDTH) * context.isa.width(), |buffer| {
                context.isa.run(Evaluate { context, entries, first, len, schedule, roots, p, table, buffer });
            });
        });
    }
}

/// Primes whose product exceeds any sum of this many products, or the field's own prime.
fn choose_primes(algebra: &Algebra<PrimeField>, points: usize, terms: usize) -> &[TransformPrime] {
    let (field, primes) = (&algebra.field, transform_primes());
    let shared = primes.iter().find(|prime| prime.field == *field);
    if let Some(own) = shared.or(algebra.backend.own.as_ref()).filter(|own| points <= own.most_points()) {
        return std::slice::from_ref(own);
    }
    let bits = 2.0 * ((field.modulus() - 1) as f64).log2() + (terms as f64).log2();
    &primes[..(bits / PRIME_BITS) as usize + 1]
}

/// A table of values that several tasks fill at once.
struct Table {
    start: *mut u64,
    stride: usize,
    points: usize,
}

// SAFETY: each task writes the values of its own entries only.
unsafe impl Sync for Table {}

struct Evaluate<'a> {
    context: &'a Context,
    entries: &'a [&'a [u64]],
    /// The position of the first entry in the matrix, a multiple of [`MAX_WIDTH`].
    first: usize,
    len: usize,
    schedule: &'a Schedule,
    roots: &'a Roots,
    p: u64,
    table: &'a Table,
    buffer: &'a mut [u64],
}

impl Kernel for Evaluate<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let buffer = as_vectors::<L>(self.buffer);
        let (mask, fold) = (L::splat((1 << 50) - 1), L::splat((1 << 50) - self.p));
        for (position, group) in (self.first..).step_by(L::WIDTH).zip(self.entries.chunks(L::WIDTH)) {
            self.context.checkpoint();
            for power in (0..self.len).step_by(L::WIDTH) {
                let mut block = [L::splat(0); MAX_WIDTH];
                for (lane, vector) in block[..L::WIDTH].iter_mut().enumerate() {
                    *vector = L::load(group.get(lane).and_then(|entry| entry.get(power..)).unwrap_or(&[]));
                }
                L::transpose(&mut block);
                for (slot, words) in buffer[power..power + L::WIDTH].iter_mut().zip(block) {
                    // 2^50 is below 2^36 modulo a shared prime, so any word comes down below 2^51.
                    *slot = words.and(mask).add_low(words.shift_right(50), fold);
                }
            }
            self.schedule.run(buffer, self.roots, self.p);
            let Table { start, stride, points } = *self.table;
            assert!(position + L::WIDTH <= stride);
            for (point, value) in buffer[..points].iter().enumerate() {
                // SAFETY: the table has `points` rows of `stride` words.
                unsafe {
                    value
                        .reduce_once(L::splat(2 * self.p))
                        .to_operand()
                        .write(start.add(point * stride + position), L::WIDTH)
                };
            }
        }
    }
}

/// Garner's form of the Chinese remainder theorem, followed by reduction into the field.
struct Remainders<'a> {
    modulus: &'a Modulus,
    primes: &'a [TransformPrime],
    /// For each prime, what undoes the scaling by the pointwise product and the inverse transform.
    scales: Vec<Factor>,
    /// For each prime, 2^104 times the product of those before it, in the field.
    weights: Vec<u64>,
}

impl<'a> Remainders<'a> {
    fn new(algebra: &'a Algebra<PrimeField>, primes: &'a [TransformPrime], size: usize) -> Self {
        let scale = |prime: &TransformPrime| {
            let field = &prime.field;
            Factor::new(
                field.mul(field.integer(1 << 52), field.integer((1 << 52) / size as u64)),
                field.modulus(),
            )
        };
        let field = &algebra.field;
        let mut weights = vec![field.mul(field.integer(1 << 52), field.integer(1 << 52))];
        for (index, prime) in primes.iter().enumerate() {
            weights.push(field.mul(weights[index], field.integer(prime.field.modulus())));
        }
        Self {
            modulus: &algebra.backend.modulus,
            primes,
            scales: primes.iter().map(scale).collect(),
            weights,
        }
    }

    /// The element whose residues are `stride` apart.
    #[inline(always)]
    fn combine<L: Lanes, const COUNT: usize>(&self, residues: &[L], stride: usize) -> L {
        let (mut digits, mut sum) = ([L::splat(0); COUNT], WideSum::start(COUNT));
        for i in 0..COUNT {
            let (prime, p) = (&self.primes[i], self.primes[i].modulus.p);
            let mut digit = residues[i * stride].mul_mod(self.scales[i], p);
            for (j, &earlier) in digits[..i].iter().enumerate() {
                digit = digit.add(L::splat(2 * p)).sub(earlier).mul_mod(prime.inverses[j], p);
            }
            digits[i] = digit.reduce_once(L::splat(p));
            sum = sum.add(digits[i].and(L::splat((1 << 50) - 1)), L::splat(self.weights[i]));
        }
        if COUNT == 1 { self.modulus.reduce_limb(digits[0]) } else { self.modulus.wide_montgomery(sum.0) }
    }
}

struct Interpolate<'a> {
    context: &'a Context,
    /// One table for each prime, from the first of `entries` on.
    values: &'a [u64],
    stride: usize,
    points: usize,
    schedule: &'a Schedule,
    roots: &'a [Arc<Roots>],
    remainders: &'a Remainders<'a>,
    range: Range<usize>,
    entries: &'a mut [Vec<u64>],
    buffer: &'a mut [u64],
}

impl Kernel for Interpolate<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let (buffer, size, len) = (as_vectors::<L>(self.buffer), self.schedule.size, self.range.len());
        let Remainders { primes, .. } = self.remainders;
        for (position, group) in (0..).step_by(L::WIDTH).zip(self.entries.chunks_mut(L::WIDTH)) {
            self.context.checkpoint();
            for (index, residues) in buffer.chunks_mut(size).enumerate() {
                let values = &self.values[index * self.points * self.stride + position..];
                for (point, slot) in residues[..self.points].iter_mut().enumerate() {
                    *slot = L::load(&values[point * self.stride..][..L::WIDTH]);
                }
                residues[self.points..].fill(L::splat(0));
                self.schedule.run(residues, &self.roots[index], primes[index].modulus.p);
            }
            for power in self.range.clone() {
                buffer[power] = match primes.len() {
                    1 => self.remainders.combine::<L, 1>(&buffer[power..], size),
                    2 => self.remainders.combine::<L, 2>(&buffer[power..], size),
                    3 => self.remainders.combine::<L, 3>(&buffer[power..], size),
                    _ => self.remainders.combine::<L, 4>(&buffer[power..], size),
                };
            }
            group.iter_mut().for_each(|entry| *entry = Vec::with_capacity(len));
            for (power, vectors) in (0..).step_by(L::WIDTH).zip(buffer[self.range.clone()].chunks(L::WIDTH)) {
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
