//! Van der Hoeven's truncated Fourier transform, on one polynomial in each lane.
//!
//! Lanes never mix, so there are no shuffles, and any number of points costs what it should. The
//! recursion is unrolled into a list of passes, which one flat kernel runs for every group of
//! entries.

use super::primes::Roots;
use crate::runtime::tuning::TRANSFORM_BLOCK;
use crate::simd::{Prime, Residues, Twiddle};

/// The values from `start` to `start + size`, as a residue at one node of the tree of [`Roots`].
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    size: usize,
    index: usize,
}

impl Node {
    fn children(self) -> (Self, Self) {
        let left = Self {
            start: self.start,
            size: self.size / 2,
            index: 2 * self.index,
        };
        (
            left,
            Self {
                start: left.start + left.size,
                index: left.index + 1,
                ..left
            },
        )
    }
}

/// What a pass does to a node, or to each pair (x, y) from its two halves.
#[derive(Clone, Copy)]
enum Operation {
    /// The whole forward transform.
    Evaluate,
    /// (x + wy, x - wy).
    Split,
    /// (x, x), as y is zero.
    Copy,
    /// The whole inverse transform, which scales by the node's size.
    Interpolate,
    /// (x + y, (x - y) / w).
    Merge,
    /// (2x - wy, x - wy): from the left residue and a known coefficient y.
    Peel,
    /// (2x, x): the same where y is zero.
    PeelZero,
    /// x = (x + wy) / 2: the left residue from two known coefficients.
    Fold,
}

/// The passes of one transform.
pub struct Schedule {
    /// The number of vectors that it works in.
    pub size: usize,
    passes: Vec<(Operation, Node, usize, usize)>,
    is_transposed: bool,
}

impl Schedule {
    /// From `len` coefficients to values at `points` points, all loose.
    pub fn forward(len: usize, points: usize) -> Self {
        let mut schedule = Self {
            size: points.next_power_of_two(),
            passes: Vec::new(),
            is_transposed: false,
        };
        schedule.evaluate(
            Node {
                start: 0,
                size: schedule.size,
                index: 0,
            },
            len,
            points,
        );
        schedule
    }

    /// From `points` values and then zeros to `size` times the coefficients, all tight.
    pub fn backward(points: usize) -> Self {
        let mut schedule = Self {
            size: points.next_power_of_two(),
            passes: Vec::new(),
            is_transposed: false,
        };
        schedule.interpolate(
            Node {
                start: 0,
                size: schedule.size,
                index: 0,
            },
            points,
        );
        schedule
    }

    /// The transposed map, whose input ends in zeros. Residues are as tight as for the opposite
    /// direction.
    pub fn transposed(mut self) -> Self {
        self.passes.reverse();
        Self {
            is_transposed: !self.is_transposed,
            ..self
        }
    }

    fn push(&mut self, operation: Operation, node: Node, from: usize, to: usize) {
        if from < to {
            self.passes.push((operation, node, from, to));
        }
    }

    fn evaluate(&mut self, node: Node, len: usize, points: usize) {
        let half = node.size / 2;
        if points == 0 || half == 0 {
            return;
        }
        if len.min(points) == node.size && node.size <= TRANSFORM_BLOCK {
            return self.push(Operation::Evaluate, node, 0, half);
        }
        let pairs = len.saturating_sub(half);
        let len = len.min(half);
        let (left, right) = node.children();
        self.push(Operation::Split, node, 0, pairs);
        if points > half {
            self.push(Operation::Copy, node, pairs, len);
        }
        self.evaluate(left, len, points.min(half));
        self.evaluate(right, len, points.saturating_sub(half));
    }

    /// The node holds `points` values, and after them the coefficients that are already known.
    fn interpolate(&mut self, node: Node, points: usize) {
        let half = node.size / 2;
        let (left, right) = node.children();
        if points == 0 || half == 0 {
            return;
        }
        if points == node.size && node.size <= TRANSFORM_BLOCK {
            self.push(Operation::Interpolate, node, 0, half);
        } else if points >= half {
            self.interpolate(left, half);
            let peel = if node.size == self.size {
                Operation::PeelZero
            } else {
                Operation::Peel
            };
            self.push(peel, node, points - half, half);
            self.interpolate(right, points - half);
            self.push(Operation::Merge, node, 0, points - half);
        } else {
            self.push(Operation::Fold, node, points, half);
            self.interpolate(left, points);
            self.push(Operation::Peel, node, 0, points);
        }
    }

    #[inline(always)]
    pub fn run<L: Residues>(&self, values: &mut [L], roots: &Roots, prime: &Prime) {
        use Operation::{Copy, Evaluate, Fold, Interpolate, Merge, Peel, PeelZero, Split};
        // A copy stays in registers.
        let prime = &{ *prime };
        for &(operation, node, from, to) in &self.passes {
            let values = &mut values[node.start..][..node.size];
            let table = if matches!(operation, Interpolate | Merge) {
                &roots.backward
            } else {
                &roots.forward
            };
            let (xs, ys) = values.split_at_mut(node.size / 2);
            let pairs = xs[from..to].iter_mut().zip(&mut ys[from..to]);
            let w = table[node.index];
            macro_rules! each {
                ($x:ident, $y:ident => $image:expr) => {
                    for (left, right) in pairs {
                        let $x = *left;
                        let $y = *right;
                        (*left, *right) = $image;
                    }
                };
            }
            match (operation, self.is_transposed) {
                (Evaluate, false) | (Interpolate, true) => {
                    evaluate_block(values, node.index, table, prime)
                }
                (Interpolate, false) | (Evaluate, true) => {
                    interpolate_block(values, node.index, table, prime)
                }
                (Split, false) | (Merge, true) => {
                    each!(x, y => split(x.tighten(prime), y, w, prime))
                }
                (Merge, false) | (Split, true) => each!(x, y => {
                    let (sum, difference) = merge(x, y, w, prime);
                    (sum.tighten(prime), difference)
                }),
                (Copy, false) => each!(x, _y => (x, x)),
                (Copy, true) => each!(x, y => (x.plus(y).tighten(prime), y)),
                (Peel, false) => each!(x, y => {
                    let right = x.minus(y.times(w, prime), prime).tighten(prime);
                    (x.plus(right).tighten(prime), right)
                }),
                (PeelZero, false) => each!(x, _y => (x.plus(x).tighten(prime), x)),
                (Peel | PeelZero, true) => each!(x, y => {
                    let x = x.tighten(prime);
                    let sum = x.plus(y.tighten(prime)).tighten(prime);
                    (x.plus(sum), L::splat(0).minus(sum, prime).times(w, prime))
                }),
                (Fold, false) => {
                    each!(x, y => (x.plus(y.times(w, prime)).times(roots.half, prime), y))
                }
                (Fold, true) => each!(x, y => {
                    let half = x.times(roots.half, prime);
                    (half, half.times(w, prime).plus(y.tighten(prime)))
                }),
            }
        }
    }
}

/// Harvey's butterfly, from a tight x and a loose y to loose values.
#[inline(always)]
fn split<L: Residues>(x: L, y: L, w: Twiddle, prime: &Prime) -> (L, L) {
    let product = y.times(w, prime);
    (x.plus(product), x.minus(product, prime))
}

/// Its inverse, times two, from tight values to a loose one and a tight one.
#[inline(always)]
fn merge<L: Residues>(x: L, y: L, w: Twiddle, prime: &Prime) -> (L, L) {
    (x.plus(y), x.minus(y, prime).times(w, prime))
}

/// Between the two levels of a pass, only limbs need to be tightened.
#[inline(always)]
fn rein_in<L: Residues>(x: L, prime: &Prime) -> L {
    if L::HAS_HEADROOM { x } else { x.tighten(prime) }
}

#[inline(always)]
fn quarters<L>(values: &mut [L]) -> impl Iterator<Item = ((&mut L, &mut L), (&mut L, &mut L))> {
    let quarter = values.len() / 4;
    let (front, back) = values.split_at_mut(2 * quarter);
    let (a, b) = front.split_at_mut(quarter);
    let (c, d) = back.split_at_mut(quarter);
    a.iter_mut().zip(b).zip(c.iter_mut().zip(d))
}

/// The whole transform of node `first`, on loose values.
#[inline(always)]
pub fn evaluate_block<L: Residues>(
    values: &mut [L],
    mut first: usize,
    roots: &[Twiddle],
    prime: &Prime,
) {
    let mut size = values.len();
    if size.ilog2() % 2 == 1 {
        let (xs, ys) = values.split_at_mut(size / 2);
        for (x, y) in xs.iter_mut().zip(ys) {
            (*x, *y) = split(x.tighten(prime), *y, roots[first], prime);
        }
        size /= 2;
        first *= 2;
    }
    while size >= 4 {
        for (node, values) in (first..).zip(values.chunks_exact_mut(size)) {
            let w = roots[node];
            let left = roots[2 * node];
            let right = roots[2 * node + 1];
            for ((a, b), (c, d)) in quarters(values) {
                let (x0, x2) = split(a.tighten(prime), *c, w, prime);
                let (x1, x3) = split(rein_in(*b, prime), *d, w, prime);
                (*a, *b) = split(rein_in(x0, prime), x1, left, prime);
                (*c, *d) = split(rein_in(x2, prime), x3, right, prime);
            }
        }
        size /= 4;
        first *= 4;
    }
}

/// Its inverse times the length, on tight values.
#[inline(always)]
pub fn interpolate_block<L: Residues>(
    values: &mut [L],
    top: usize,
    roots: &[Twiddle],
    prime: &Prime,
) {
    let len = values.len();
    let mut size = 4;
    while size <= len {
        for (node, values) in (top * (len >> size.ilog2())..).zip(values.chunks_exact_mut(size)) {
            let w = roots[node];
            let left = roots[2 * node];
            let right = roots[2 * node + 1];
            for ((a, b), (c, d)) in quarters(values) {
                let (x0, x1) = merge(*a, *b, left, prime);
                let (x2, x3) = merge(*c, *d, right, prime);
                let even = merge(rein_in(x0, prime), rein_in(x2, prime), w, prime);
                let odd = merge(x1, x3, w, prime);
                *a = even.0.tighten(prime);
                *b = odd.0.tighten(prime);
                *c = even.1;
                *d = odd.1;
            }
        }
        size *= 4;
    }
    if len.ilog2() % 2 == 1 {
        let (xs, ys) = values.split_at_mut(len / 2);
        for (x, y) in xs.iter_mut().zip(ys) {
            let (sum, difference) = merge(*x, *y, roots[top], prime);
            *x = sum.tighten(prime);
            *y = difference;
        }
    }
}
