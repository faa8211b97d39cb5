//! Polynomial matrix products: evaluate, multiply pointwise and interpolate modulo a few primes.

pub(crate) mod pointwise;
pub(crate) mod table;

use std::ops::Range;

use polycert_verifier::field::PrimeField;
use polycert_verifier::matrix::Matrix;

use crate::coefficient::word::primes::{Roots, TransformPrime};
use crate::coefficient::word::remainders::{Remainders, choose_primes};
use crate::coefficient::word::transform::Schedule;
use crate::constant::product::half_matrix::multiply_at_points;
use crate::runtime::parallel::in_pieces;
use crate::runtime::tuning::SIDE_BY_SIDE_WORDS;
use crate::scalars::{Slices, longest};
use crate::simd::{Form, MAX_WIDTH, Prime};
use crate::{Algebra, Context};
use pointwise::Pointwise;
use table::{Evaluate, Intake, Interpolate, Table};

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
    let Course {
        points,
        intakes,
        schedule,
        range,
    } = &Course::new(lens, range);
    let points = *points;
    let primes = choose_primes(algebra, points, depth * lens[0].min(lens[1]));
    let form = context.isa.form(primes[0].modulus.p);
    let roots: Vec<_> = primes
        .iter()
        .map(|prime| prime.roots(context.isa, points.next_power_of_two()))
        .collect();
    // An odd number of cache lines keeps successive points out of each other's cache sets.
    let strides =
        [rows * depth, depth * cols, rows * cols].map(|entries| (entries.div_ceil(8) | 1) * 8);
    let is_wide = algebra.backend.modulus.is_wide();
    let product = Product {
        context,
        form,
        factors: [a, b],
        is_wide,
        points,
        strides,
        intakes,
    };

    let (table_len, mut entries) = (points * strides[2], vec![Vec::new(); rows * cols]);
    context.with_scratch(primes.len() * table_len, |tables| {
        // Small matrices have too few entries to share out, so there the primes run side by side.
        let is_small = points * (strides[0] + strides[1]) <= SIDE_BY_SIDE_WORDS;
        let cycles = if is_small {
            primes.len() * points * (strides[0] + strides[1]) * CYCLES
        } else {
            0
        };
        in_pieces(tables, table_len, cycles, |start, tables| {
            for (index, table) in (start / table_len..).zip(tables.chunks_mut(table_len)) {
                product.modulo(&primes[index], &roots[index], table);
            }
        });
        let remainders = &Remainders::new(algebra, primes, schedule.size);
        in_pieces(
            &mut entries,
            MAX_WIDTH,
            primes.len() * table_len * CYCLES,
            |first, entries| {
                context.with_scratch(
                    primes.len() * schedule.size * context.isa.width(),
                    |buffer| {
                        let (values, stride, range, roots) =
                            (&tables[first..], strides[2], range.clone(), &roots[..]);
                        context.isa.run_in(
                            form,
                            Interpolate {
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
                            },
                        );
                    },
                );
            },
        );
    });
    Matrix::new(rows, cols, entries)
}

/// The three transforms of a product.
struct Course {
    points: usize,
    intakes: [Intake; 2],
    schedule: Schedule,
    /// Where the wanted coefficients come out.
    range: Range<usize>,
}

impl Course {
    fn new(lens: [usize; 2], range: Range<usize>) -> Self {
        let (short, long) = (lens[0].min(lens[1]), lens[0].max(lens[1]));
        let forward = |len: usize, points: usize, is_reversed: bool| Intake {
            schedule: Schedule::forward(len, points),
            powers: 0..len,
            padding: 0,
            is_reversed,
            inputs: len,
        };
        if range.len() >= long {
            let points = short + long - 1;
            let intakes = lens.map(|len| forward(len, points, false));
            return Self {
                points,
                intakes,
                schedule: Schedule::backward(points),
                range,
            };
        }
        // The middle product of Hanrot, Quercia and Zimmermann: multiplication by the short
        // factor's reversal, transposed. It takes a window of the long factor to the range.
        let points = range.len() + short - 1;
        let schedule = Schedule::backward(points).transposed();
        let window = Intake {
            powers: range.start.saturating_sub(short - 1)..range.end.min(long),
            padding: (short - 1).saturating_sub(range.start),
            is_reversed: false,
            inputs: schedule.size,
            schedule,
        };
        let mut intakes = [forward(short, points, true), window];
        if lens[0] > lens[1] {
            intakes.reverse();
        }
        Self {
            points,
            intakes,
            schedule: Schedule::forward(range.len(), points).transposed(),
            range: 0..range.len(),
        }
    }
}

/// What the products modulo all primes share.
struct Product<'a> {
    context: &'a Context,
    form: Form,
    factors: [&'a Slices<'a, u64>; 2],
    is_wide: bool,
    points: usize,
    strides: [usize; 3],
    intakes: &'a [Intake; 2],
}

impl Product<'_> {
    /// Fills the table of the product's values.
    fn modulo(&self, prime: &TransformPrime, roots: &Roots, table: &mut [u64]) {
        let &Self {
            context,
            factors: [a, b],
            points,
            strides,
            ..
        } = self;
        let shape @ [rows, depth, cols] = [a.rows(), a.cols(), b.cols()];
        context.with_scratch(points * (strides[0] + strides[1]), |scratch| {
            let mut sides: [_; 2] = scratch.split_at_mut(points * strides[0]).into();
            in_pieces(
                &mut sides,
                1,
                points * (strides[0] + strides[1]) * CYCLES,
                |first, sides| {
                    (first..).zip(sides).for_each(|(side, values)| {
                        self.evaluate(side, &prime.modulus.prime, roots, values)
                    });
                },
            );
            in_pieces(
                table,
                strides[2],
                points * (rows * cols * (depth + 8) / 8 + 50),
                |first, c| {
                    let batch = (1 << 24) / (rows * depth * cols) + 1;
                    for (point, c) in (first / strides[2]..)
                        .step_by(batch)
                        .zip(c.chunks_mut(batch * strides[2]))
                    {
                        context.checkpoint();
                        let [a, b] = [0, 1].map(|side| &sides[side][point * strides[side]..]);
                        let tables = Pointwise {
                            prime: &prime.modulus.prime,
                            shape,
                            strides,
                            a,
                            b,
                            c,
                        };
                        match self.form {
                            Form::Words => multiply_at_points(&prime.modulus, context.isa, tables),
                            Form::Limbs | Form::Doubles => context.isa.run(tables),
                        }
                    }
                },
            );
        });
    }

    fn evaluate(&self, side: usize, prime: &Prime, roots: &Roots, values: &mut [u64]) {
        let (context, is_wide, intake, entries) = (
            self.context,
            self.is_wide,
            &self.intakes[side],
            self.factors[side].entries(),
        );
        let table = &Table::new(values, self.strides[side]);
        in_pieces(
            &mut vec![(); entries.len()],
            MAX_WIDTH,
            values.len() * CYCLES,
            |first, piece| {
                let entries = &entries[first..][..piece.len()];
                context.with_scratch(
                    (intake.schedule.size + MAX_WIDTH) * context.isa.width(),
                    |buffer| {
                        context.isa.run_in(
                            self.form,
                            Evaluate {
                                context,
                                entries,
                                first,
                                is_wide,
                                intake,
                                roots,
                                prime,
                                table,
                                buffer,
                            },
                        );
                    },
                );
            },
        );
    }
}
