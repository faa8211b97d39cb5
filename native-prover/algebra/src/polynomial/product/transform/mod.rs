//! Products by Fourier transforms: evaluate, multiply pointwise and interpolate modulo a few
//! primes.
//!
//! For n by n matrices of degree d, that takes O(n^3 d + n^2 d log d) operations for each prime.

mod course;
mod pointwise;
mod table;

use std::ops::Range;
use std::sync::Arc;

use course::Course;
use pointwise::Pointwise;
use polycert_verifier::field::PrimeField;
use polycert_verifier::matrix::Matrix;
use table::{Evaluate, Interpolate};

use crate::coefficient::Algebra;
use crate::coefficient::word::primes::{Roots, TransformPrime};
use crate::coefficient::word::remainders::{Remainders, choose_primes};
use crate::polynomial::entries::{Slices, longest};
use crate::runtime::Columns;
use crate::runtime::parallel::in_pieces;
use crate::runtime::tuning::{self, Sides};
use crate::simd::{Form, MAX_WIDTH};

/// About what one coefficient takes to pass through a transform.
const CYCLES: usize = 6;
/// A cancelled job is noticed within so many pointwise products.
const TERMS_PER_CHECKPOINT: usize = 1 << 24;

pub fn multiply(
    algebra: &Algebra<PrimeField>,
    a: &Slices<'_, u64>,
    b: &Slices<'_, u64>,
    range: Range<usize>,
) -> Matrix<Vec<u64>> {
    let product = Product::new(algebra, a, b, range);
    let [a_len, b_len, table_len] = product.table_lens();
    let primes = product.primes.len();
    // Small matrices have too few entries to share out, so there the primes run side by side.
    let is_small = a_len + b_len <= tuning::SIDE_BY_SIDE_WORDS;
    let cycles = if is_small {
        primes * (a_len + b_len) * CYCLES
    } else {
        0
    };
    algebra.context.with_scratch(primes * table_len, |tables| {
        in_pieces(tables, table_len, cycles, |start, tables| {
            for (index, table) in (start / table_len..).zip(tables.chunks_mut(table_len)) {
                product.fill_table(index, table);
            }
        });
        product.interpolate(tables)
    })
}

/// What the products modulo all primes share.
struct Product<'a> {
    algebra: &'a Algebra<PrimeField>,
    factors: [&'a Slices<'a, u64>; 2],
    sides: Sides,
    course: Course,
    primes: &'a [TransformPrime],
    roots: Vec<Arc<Roots>>,
    form: Form,
    /// The words from one point to the next, in the tables of a, of b and of the product.
    strides: [usize; 3],
}

impl<'a> Product<'a> {
    fn new(
        algebra: &'a Algebra<PrimeField>,
        a: &'a Slices<'a, u64>,
        b: &'a Slices<'a, u64>,
        range: Range<usize>,
    ) -> Self {
        let isa = algebra.context.isa;
        let sides = Sides::of(a, b);
        let lens = [longest(a), longest(b)];
        let course = Course::new(lens, range);
        let primes = choose_primes(algebra, course.points, sides.depth * lens[0].min(lens[1]));
        let size = course.points.next_power_of_two();
        Self {
            algebra,
            factors: [a, b],
            sides,
            course,
            primes,
            roots: primes.iter().map(|prime| prime.roots(isa, size)).collect(),
            form: isa.form(primes[0].modulus.p),
            // An odd number of cache lines keeps successive points out of each other's cache sets.
            strides: sides
                .areas()
                .map(|area| (area.div_ceil(MAX_WIDTH) | 1) * MAX_WIDTH),
        }
    }

    fn table_lens(&self) -> [usize; 3] {
        self.strides.map(|stride| stride * self.course.points)
    }

    /// Finds the product's values modulo the prime with this index.
    fn fill_table(&self, prime: usize, table: &mut [u64]) {
        let [a_len, b_len, _] = self.table_lens();
        self.algebra.context.with_scratch(a_len + b_len, |scratch| {
            let mut factors: [_; 2] = scratch.split_at_mut(a_len).into();
            in_pieces(
                &mut factors,
                1,
                (a_len + b_len) * CYCLES,
                |first, factors| {
                    for (factor, values) in (first..).zip(factors) {
                        self.evaluate(factor, prime, values);
                    }
                },
            );
            let [a, b] = factors;
            self.multiply_at_points(prime, a, b, table);
        });
    }

    fn evaluate(&self, factor: usize, prime: usize, values: &mut [u64]) {
        let context = &*self.algebra.context;
        let intake = &self.course.intakes[factor];
        let entries = self.factors[factor].entries();
        let buffer_len = (intake.schedule.size + MAX_WIDTH) * self.algebra.lanes();
        let cycles = values.len() * CYCLES;
        let mut groups = Columns::split(values, self.strides[factor]);
        groups.truncate(entries.len().div_ceil(MAX_WIDTH));
        in_pieces(&mut groups, 1, cycles, |first, groups| {
            context.with_scratch(buffer_len, |buffer| {
                let kernel = Evaluate {
                    context,
                    entries: &entries[first * MAX_WIDTH..],
                    is_wide: self.algebra.backend.modulus.is_wide(),
                    intake,
                    roots: &self.roots[prime],
                    prime: &self.primes[prime].modulus.prime,
                    groups,
                    buffer,
                };
                context.isa.run_in(self.form, kernel);
            });
        });
    }

    fn multiply_at_points(&self, prime: usize, a: &[u64], b: &[u64], table: &mut [u64]) {
        let context = &*self.algebra.context;
        let modulus = &self.primes[prime].modulus;
        let [a_stride, b_stride, stride] = self.strides;
        let batch = TERMS_PER_CHECKPOINT / self.sides.volume() + 1;
        let cycles = tuning::pointwise_cycles(self.sides, self.course.points);
        in_pieces(table, stride, cycles, |first, table| {
            for (point, c) in (first / stride..)
                .step_by(batch)
                .zip(table.chunks_mut(batch * stride))
            {
                context.checkpoint();
                let pointwise = Pointwise {
                    prime: &modulus.prime,
                    sides: self.sides,
                    strides: self.strides,
                    a: &a[point * a_stride..],
                    b: &b[point * b_stride..],
                    c,
                };
                match self.form {
                    Form::Words => pointwise.run_in_halves(modulus, context.isa),
                    Form::Limbs | Form::Doubles => context.isa.run(pointwise),
                }
            }
        });
    }

    /// The product, from one table for each prime.
    fn interpolate(&self, tables: &[u64]) -> Matrix<Vec<u64>> {
        let context = &*self.algebra.context;
        let size = self.course.schedule.size;
        let remainders = Remainders::new(self.algebra, self.primes, size);
        let buffer_len = self.primes.len() * size * self.algebra.lanes();
        let mut product = Matrix::zero(self.sides.rows, self.sides.cols);
        in_pieces(
            product.entries_mut(),
            MAX_WIDTH,
            tables.len() * CYCLES,
            |first, entries| {
                context.with_scratch(buffer_len, |buffer| {
                    let kernel = Interpolate {
                        context,
                        values: &tables[first..],
                        stride: self.strides[2],
                        course: &self.course,
                        roots: &self.roots,
                        remainders: &remainders,
                        entries,
                        buffer,
                    };
                    context.isa.run_in(self.form, kernel);
                });
            },
        );
        product
    }
}
