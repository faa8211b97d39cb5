//! Products of tiny matrices with long entries, which have too few entries to fill the lanes.
//!
//! Here a vector holds W successive coefficients of one entry. The transform in x^W leaves residues
//! modulo some x^W - w. W of those at a time are twisted to share one w and are transposed, so that
//! the last levels too have the same roots in every lane.
//!
//! For n by n matrices of degree d, that takes O(n^3 d + n^2 d log d) operations for each prime.

use std::ops::Range;
use std::sync::Arc;

use polycert_verifier::field::PrimeField;
use polycert_verifier::matrix::Matrix;

use crate::coefficient::Algebra;
use crate::coefficient::word::primes::Roots;
use crate::coefficient::word::remainders::{Remainders, choose_primes};
use crate::coefficient::word::transform::{Schedule, evaluate_block, interpolate_block};
use crate::polynomial::entries::{Slices, longest};
use crate::runtime::parallel::{in_pieces, tabulate};
use crate::simd::{Form, Kernel, MAX_WIDTH, Prime, Residues, Twiddle, as_vectors};

/// About what one coefficient takes to pass through a transform.
const CYCLES: usize = 4;

/// These coefficients of a * b, for an inner dimension of at most `DEPTH`.
pub fn multiply(
    algebra: &Algebra<PrimeField>,
    a: &Slices<'_, u64>,
    b: &Slices<'_, u64>,
    range: Range<usize>,
) -> Matrix<Vec<u64>> {
    let product = Product::new(algebra, a, b, range);
    let entries = a.entries().len() + b.entries().len();
    let primes = product.remainders.primes.len();
    let area = a.rows() * b.cols();
    let stride = product.stride;
    algebra
        .context
        .with_scratch(primes * entries * stride, |values| {
            in_pieces(
                values,
                stride,
                primes * entries * product.points * CYCLES,
                |start, values| {
                    for (index, values) in (start / stride..).zip(values.chunks_mut(stride)) {
                        product.evaluate(index / primes, index % primes, values);
                    }
                },
            );
            let cycles = primes * area * product.points * 2 * CYCLES;
            let entry = |index| product.entry(index / b.cols(), index % b.cols(), values);
            Matrix::new(a.rows(), b.cols(), tabulate(area, cycles, entry))
        })
}

/// The table of values has a row for each prime of each entry of a, and then of b.
struct Product<'a> {
    algebra: &'a Algebra<PrimeField>,
    factors: [&'a Slices<'a, u64>; 2],
    lens: [usize; 2],
    range: Range<usize>,
    points: usize,
    /// The words from one row of the table to the next.
    stride: usize,
    form: Form,
    roots: Vec<Arc<Roots>>,
    forward: [Schedule; 2],
    backward: Schedule,
    remainders: Remainders<'a>,
}

impl<'a> Product<'a> {
    fn new(
        algebra: &'a Algebra<PrimeField>,
        a: &'a Slices<'a, u64>,
        b: &'a Slices<'a, u64>,
        range: Range<usize>,
    ) -> Self {
        let isa = algebra.context.isa;
        let lanes = isa.width();
        let lens = [longest(a), longest(b)];
        let points = point_count(lens, &range, lanes);
        let size = points.next_power_of_two();
        let primes = choose_primes(algebra, points, a.cols() * lens[0].min(lens[1]));
        Self {
            algebra,
            factors: [a, b],
            lens,
            range,
            points,
            // One more cache line keeps the rows out of each other's cache sets.
            stride: size + MAX_WIDTH,
            form: isa.form(primes[0].modulus.p),
            roots: primes.iter().map(|prime| prime.roots(isa, size)).collect(),
            forward: lens.map(|len| Schedule::forward(len.div_ceil(lanes), points / lanes)),
            backward: Schedule::backward(points / lanes),
            remainders: Remainders::new(algebra, primes, size),
        }
    }

    /// Fills one row of the table.
    fn evaluate(&self, entry: usize, prime: usize, values: &mut [u64]) {
        let [a, b] = self.factors.map(Matrix::entries);
        let (factor, coefficients) = match entry.checked_sub(a.len()) {
            None => (0, a[entry]),
            Some(entry) => (1, b[entry]),
        };
        let kernel = Forward {
            coefficients,
            len: self.lens[factor],
            is_wide: self.algebra.backend.modulus.is_wide(),
            schedule: &self.forward[factor],
            roots: &self.roots[prime],
            prime: &self.remainders.primes[prime].modulus.prime,
            points: self.points,
            values,
        };
        self.algebra.context.checkpoint();
        self.algebra.context.isa.run_in(self.form, kernel);
    }

    /// Entry (i, j) of the product, from the whole table.
    fn entry(&self, i: usize, j: usize, values: &[u64]) -> Vec<u64> {
        let context = &self.algebra.context;
        let [a, b] = self.factors;
        let primes = self.remainders.primes.len();
        let of_entry = |entry: usize| &values[entry * primes * self.stride..];
        let pair = |k| [i * a.cols() + k, a.entries().len() + k * b.cols() + j].map(of_entry);
        let pairs: Vec<_> = (0..a.cols()).map(pair).collect();
        context.checkpoint();
        context.with_scratch(primes * self.points.next_power_of_two(), |buffer| {
            let kernel = Backward {
                pairs: &pairs,
                stride: self.stride,
                points: self.points,
                schedule: &self.backward,
                roots: &self.roots,
                remainders: &self.remainders,
                range: &self.range,
                buffer,
            };
            context.isa.run_in(self.form, kernel);
            buffer[self.range.clone()].to_vec()
        })
    }
}

/// Enough for the whole product, or a power of two at which it wraps around below the range.
fn point_count([a_len, b_len]: [usize; 2], range: &Range<usize>, lanes: usize) -> usize {
    let len = a_len + b_len - 1;
    let cycle = (len - range.start)
        .max(range.end)
        .max(a_len)
        .max(b_len)
        .next_power_of_two();
    len.min(cycle).next_multiple_of(lanes * lanes)
}

#[inline(always)]
fn spread_twists<L: Residues>(twists: &[Twiddle]) -> [[L; 2]; MAX_WIDTH] {
    let mut spread = [[L::splat(0); 2]; MAX_WIDTH];
    for (row, vectors) in spread[..L::WIDTH].iter_mut().enumerate() {
        *vectors = Twiddle::spread(&twists[row * L::WIDTH..]);
    }
    spread
}

/// The tight values of one entry modulo one prime.
struct Forward<'a> {
    coefficients: &'a [u64],
    /// The length that the schedule expects.
    len: usize,
    is_wide: bool,
    schedule: &'a Schedule,
    roots: &'a Roots,
    prime: &'a Prime,
    points: usize,
    values: &'a mut [u64],
}

impl Kernel for Forward<'_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        let values = as_vectors::<L>(self.values);
        let prime = &{ *self.prime };
        for (index, slot) in values[..self.len.div_ceil(L::WIDTH)].iter_mut().enumerate() {
            let words = L::load(self.coefficients.get(index * L::WIDTH..).unwrap_or(&[]));
            *slot = if self.is_wide {
                words.wide_to_residue(prime)
            } else {
                words.narrow_to_residue()
            };
        }
        self.schedule.run(values, self.roots, prime);
        let twists = spread_twists::<L>(&self.roots.twists[0]);
        for (index, slots) in values[..self.points / L::WIDTH]
            .chunks_exact_mut(L::WIDTH)
            .enumerate()
        {
            let mut block = [slots[0]; MAX_WIDTH];
            for row in 1..L::WIDTH {
                block[row] = slots[row].times_each(twists[row], prime);
            }
            L::transpose(&mut block);
            evaluate_block(
                &mut block[..L::WIDTH],
                index * L::WIDTH,
                &self.roots.forward,
                prime,
            );
            for (slot, value) in slots.iter_mut().zip(block) {
                *slot = value.tighten(prime);
            }
        }
    }
}

/// Leaves one entry of the product in the buffer, within the range.
struct Backward<'a> {
    /// The values of the two factors of each term. Those for the next prime are `stride` further
    /// on.
    pairs: &'a [[&'a [u64]; 2]],
    stride: usize,
    points: usize,
    schedule: &'a Schedule,
    roots: &'a [Arc<Roots>],
    remainders: &'a Remainders<'a>,
    range: &'a Range<usize>,
    buffer: &'a mut [u64],
}

impl Kernel for Backward<'_> {
    #[inline(always)]
    fn run<L: Residues>(self) {
        let buffer = as_vectors::<L>(self.buffer);
        let size = self.schedule.size;
        let area = L::WIDTH * L::WIDTH;
        for (turn, values) in buffer.chunks_mut(size).enumerate() {
            let roots = &*self.roots[turn];
            let prime = &{ self.remainders.primes[turn].modulus.prime };
            let twists = spread_twists::<L>(&roots.twists[1]);
            let (known, rest) = values.split_at_mut(self.points / L::WIDTH);
            for (index, slots) in known.chunks_exact_mut(L::WIDTH).enumerate() {
                let mut block =
                    sum_products::<L>(self.pairs, turn * self.stride + index * area, prime);
                interpolate_block(
                    &mut block[..L::WIDTH],
                    index * L::WIDTH,
                    &roots.backward,
                    prime,
                );
                L::transpose(&mut block);
                slots[0] = block[0];
                for row in 1..L::WIDTH {
                    slots[row] = block[row].times_each(twists[row], prime);
                }
            }
            rest.fill(L::splat(0));
            self.schedule.run(values, roots, prime);
        }
        let first = self.range.start / L::WIDTH;
        self.remainders.combine(
            &mut buffer[first..],
            self.range.end.div_ceil(L::WIDTH) - first,
            size,
        );
    }
}

/// The W vectors from `start` on of the sum of the pairs' products.
#[inline(always)]
fn sum_products<L: Residues>(pairs: &[[&[u64]; 2]], start: usize, prime: &Prime) -> [L; MAX_WIDTH] {
    let mut sums = [L::empty_sum(pairs.len()); MAX_WIDTH];
    for [a, b] in pairs {
        let a = &a[start..][..L::WIDTH * L::WIDTH];
        let b = &b[start..][..L::WIDTH * L::WIDTH];
        for (row, sum) in sums[..L::WIDTH].iter_mut().enumerate() {
            *sum = L::add_reduced_product(
                *sum,
                L::load(&a[row * L::WIDTH..]),
                L::load(&b[row * L::WIDTH..]),
                prime,
            );
        }
    }
    let mut block = [L::splat(0); MAX_WIDTH];
    for (value, sum) in block[..L::WIDTH].iter_mut().zip(sums) {
        *value = L::finish_scaled(sum, prime);
    }
    block
}
