//! Products of packed matrices: Karatsuba's method on the planes, down to carry-less products.
//!
//! For n by n matrices of w planes, that takes O(n^3 w^1.59) multiplications of words.

use super::poly_matrix::BitMatrix;
use crate::runtime::parallel::thread_count;
use crate::runtime::tuning::{Sides, karatsuba_planes};
use crate::runtime::{Context, tabulate};
use crate::simd::{Carryless, CarrylessKernel};

/// a * b. Each thread takes a band of rows.
pub fn multiply(context: &Context, a: &BitMatrix, b: &BitMatrix) -> BitMatrix {
    let planes = a.planes() + b.planes();
    let of_rows = |rows: usize, words: &[u64]| {
        let sides = Sides {
            rows,
            depth: a.cols,
            cols: b.cols,
        };
        let mut c = BitMatrix::zero(rows, b.cols, planes);
        add_product(context, sides, words, &b.words, &mut c.words);
        c
    };
    let cycles = a.words.len() * b.cols * b.planes().isqrt();
    let band = a.rows.div_ceil(thread_count(a.rows / 2, cycles));
    if band == a.rows {
        return of_rows(a.rows, &a.words).trimmed();
    }

    let bands = tabulate(a.rows.div_ceil(band), cycles, |index| {
        let first = index * band;
        let rows = band.min(a.rows - first);
        let mut words = Vec::with_capacity(rows * a.cols * a.planes());
        for plane in a.words.chunks(a.area()) {
            words.extend_from_slice(&plane[first * a.cols..][..rows * a.cols]);
        }
        of_rows(rows, &words)
    });
    let mut words = Vec::with_capacity(a.rows * b.cols * planes);
    for plane in 0..planes {
        for c in &bands {
            words.extend_from_slice(&c.words[plane * c.area()..][..c.area()]);
        }
    }
    BitMatrix {
        rows: a.rows,
        cols: b.cols,
        words,
    }
    .trimmed()
}

/// c += a * b, where c has at least the planes of a and b together.
fn add_product(context: &Context, sides: Sides, a: &[u64], b: &[u64], c: &mut [u64]) {
    let [a_area, b_area, c_area] = sides.areas();
    let a_planes = a.len() / a_area;
    let b_planes = b.len() / b_area;
    if a_planes.min(b_planes) == 0 {
        return;
    }
    context.checkpoint();
    if a_planes.min(b_planes) < karatsuba_planes(sides.depth) {
        let kernel = Schoolbook {
            sides,
            a_planes,
            b_planes,
            a,
            b,
            c,
        };
        context.isa.run_carryless(sides.cols, kernel);
        return;
    }

    let half = a_planes.max(b_planes).div_ceil(2);
    let (a0, a1) = a.split_at(a.len().min(half * a_area));
    let (b0, b1) = b.split_at(b.len().min(half * b_area));
    let middle = half * c_area;
    if a1.is_empty() || b1.is_empty() {
        add_product(context, sides, a0, b0, c);
        add_product(context, sides, a0, b1, &mut c[middle..]);
        add_product(context, sides, a1, b0, &mut c[middle..]);
        return;
    }
    let mut outer = Vec::new();
    for (a, b, offset) in [(a0, b0, 0), (a1, b1, middle)] {
        outer.clear();
        outer.resize((a.len() / a_area + b.len() / b_area) * c_area, 0);
        add_product(context, sides, a, b, &mut outer);
        add(&mut c[offset..], &outer);
        add(&mut c[offset + middle..], &outer);
    }
    drop(outer);
    add_product(context, sides, &sum(a0, a1), &sum(b0, b1), &mut c[middle..]);
}

fn add(sum: &mut [u64], term: &[u64]) {
    for (word, term) in sum[..term.len()].iter_mut().zip(term) {
        *word ^= term;
    }
}

fn sum(longer: &[u64], shorter: &[u64]) -> Vec<u64> {
    let mut sum = longer.to_vec();
    add(&mut sum, shorter);
    sum
}

struct Schoolbook<'a> {
    sides: Sides,
    a_planes: usize,
    b_planes: usize,
    a: &'a [u64],
    b: &'a [u64],
    c: &'a mut [u64],
}

impl CarrylessKernel for Schoolbook<'_> {
    #[inline(always)]
    fn run<C: Carryless>(mut self) {
        let Sides { rows, cols, .. } = self.sides;
        for column in (0..cols).step_by(C::WIDTH) {
            for row in (0..rows / 4 * 4).step_by(4) {
                self.tile::<C, 4>(row, column);
            }
            if rows % 4 >= 2 {
                self.tile::<C, 2>(rows / 4 * 4, column);
            }
            if rows % 2 == 1 {
                self.tile::<C, 1>(rows - 1, column);
            }
        }
    }
}

impl Schoolbook<'_> {
    /// All planes of a few rows and columns of the product.
    #[inline(always)]
    fn tile<C: Carryless, const R: usize>(&mut self, row: usize, column: usize) {
        let Sides { rows, depth, cols } = self.sides;
        for plane in 0..self.a_planes + self.b_planes - 1 {
            let mut sums = [[C::zero(); 2]; R];
            let lowest = (plane + 1).saturating_sub(self.b_planes);
            for left in lowest..self.a_planes.min(plane + 1) {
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
