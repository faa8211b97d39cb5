//! Products of packed matrices: Karatsuba's method on the planes, down to carry-less matrix
//! products.

use super::matrix::BitMatrix;
use crate::Context;
use crate::runtime::parallel::{tabulate, task_count};
use crate::runtime::tuning::karatsuba_planes;
use crate::simd::{Carryless, CarrylessKernel};

/// The rows of a, its columns, and the columns of b.
type Sides = [usize; 3];

pub fn multiply(context: &Context, a: &BitMatrix, b: &BitMatrix) -> BitMatrix {
    let planes = a.planes() + b.planes();
    let of_rows = |rows: usize, words: &[u64]| {
        let mut c = BitMatrix::zero(rows, b.cols, planes);
        add_product(
            context,
            [rows, a.cols, b.cols],
            words,
            &b.words,
            &mut c.words,
        );
        c
    };
    let cycles = a.words.len() * b.cols * b.planes().isqrt();
    let band = a
        .rows
        .div_ceil(task_count(a.rows / 2, cycles).min(rayon::current_num_threads()));
    if band == a.rows {
        return of_rows(a.rows, &a.words).trimmed();
    }
    let bands = tabulate(a.rows.div_ceil(band), cycles, |index| {
        let rows = index * band..a.rows.min((index + 1) * band);
        let parts = a
            .words
            .chunks(a.area())
            .map(|plane| &plane[rows.start * a.cols..rows.end * a.cols]);
        of_rows(rows.len(), &parts.collect::<Vec<_>>().concat())
    });
    let parts = (0..planes).flat_map(|plane| {
        bands
            .iter()
            .map(move |c| &c.words[plane * c.area()..][..c.area()])
    });
    BitMatrix {
        rows: a.rows,
        cols: b.cols,
        words: parts.collect::<Vec<_>>().concat(),
    }
    .trimmed()
}

/// c += a * b, where c has at least the planes of a and b together.
fn add_product(context: &Context, sides: Sides, a: &[u64], b: &[u64], c: &mut [u64]) {
    let [rows, depth, cols] = sides;
    let areas = [rows * depth, depth * cols, rows * cols];
    let [a_planes, b_planes] = [a.len() / areas[0], b.len() / areas[1]];
    if a_planes.min(b_planes) == 0 {
        return;
    }
    context.checkpoint();
    if a_planes.min(b_planes) < karatsuba_planes(depth) {
        return context
            .isa
            .run_carryless(cols, Schoolbook { sides, a, b, c });
    }
    let half = a_planes.max(b_planes).div_ceil(2);
    let (a0, a1) = a.split_at(a.len().min(half * areas[0]));
    let (b0, b1) = b.split_at(b.len().min(half * areas[1]));
    let middle = half * areas[2];
    if a1.is_empty() || b1.is_empty() {
        add_product(context, sides, a0, b0, c);
        add_product(context, sides, a0, b1, &mut c[middle..]);
        return add_product(context, sides, a1, b0, &mut c[middle..]);
    }
    let mut outer = Vec::new();
    for (a, b, offset) in [(a0, b0, 0), (a1, b1, middle)] {
        outer.clear();
        outer.resize((a.len() / areas[0] + b.len() / areas[1]) * areas[2], 0);
        add_product(context, sides, a, b, &mut outer);
        add(&mut c[offset..], &outer);
        add(&mut c[offset + middle..], &outer);
    }
    drop(outer);
    add_product(context, sides, &sum(a0, a1), &sum(b0, b1), &mut c[middle..]);
}

fn add(sum: &mut [u64], term: &[u64]) {
    sum[..term.len()]
        .iter_mut()
        .zip(term)
        .for_each(|(sum, term)| *sum ^= term);
}

fn sum(longer: &[u64], shorter: &[u64]) -> Vec<u64> {
    let mut sum = longer.to_vec();
    add(&mut sum, shorter);
    sum
}

struct Schoolbook<'a> {
    sides: Sides,
    a: &'a [u64],
    b: &'a [u64],
    c: &'a mut [u64],
}

impl CarrylessKernel for Schoolbook<'_> {
    #[inline(always)]
    fn run<C: Carryless>(mut self) {
        let [rows, depth, cols] = self.sides;
        let planes = [self.a.len() / (rows * depth), self.b.len() / (depth * cols)];
        for column in (0..cols).step_by(C::WIDTH) {
            for row in (0..rows / 4 * 4).step_by(4) {
                self.tile::<C, 4>(planes, row, column);
            }
            if rows % 4 >= 2 {
                self.tile::<C, 2>(planes, rows / 4 * 4, column);
            }
            if rows % 2 == 1 {
                self.tile::<C, 1>(planes, rows - 1, column);
            }
        }
    }
}

impl Schoolbook<'_> {
    /// All planes of a few rows and columns of the product.
    #[inline(always)]
    fn tile<C: Carryless, const R: usize>(
        &mut self,
        [a_planes, b_planes]: [usize; 2],
        row: usize,
        column: usize,
    ) {
        let [rows, depth, cols] = self.sides;
        for plane in 0..a_planes + b_planes - 1 {
            let mut sums = [[C::zero(); 2]; R];
            for left in (plane + 1).saturating_sub(b_planes)..a_planes.min(plane + 1) {
                let factors: [_; R] =
                    std::array::from_fn(|r| &self.a[(left * rows + row + r) * depth..][..depth]);
                let b = &self.b[(plane - left) * depth * cols + column..];
                for k in 0..depth {
                    // Lanes past the last column hold other entries. They are never stored.
                    let words = C::load(&b[k * cols..]);
                    for (sum, factors) in sums.iter_mut().zip(factors) {
                        *sum = words.add_product(factors[k], *sum);
                    }
                }
            }
            for (r, sum) in sums.into_iter().enumerate() {
                for (plane, words) in (plane..).zip(C::halves(sum)) {
                    words.add_to(&mut self.c[(plane * rows + row + r) * cols..][column..cols]);
                }
            }
        }
    }
}
