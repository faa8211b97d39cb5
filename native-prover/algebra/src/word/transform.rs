//! Van der Hoeven's truncated Fourier transform, on one polynomial in each lane.
//!
//! Lanes never mix, so there are no shuffles, and any number of points costs what it should. The
//! recursion is unrolled into a list of passes, which one flat kernel runs for every group of entries.

use super::primes::Roots;
use crate::simd::{Factor, Lanes};
use crate::tuning::TRANSFORM_BLOCK;

/// The values from `start` to `start + size`, as a residue at one node of the tree of [`Roots`].
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    size: usize,
    index: usize,
}

impl Node {
    fn children(self) -> (Self, Self) {
        let left = Self { start: self.start, size: self.size / 2, index: 2 * self.index };
        (left, Self { start: left.start + left.size, index: left.index + 1, ..left })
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
    /// x = (x + wy) / 2: the left residue from two known coefficients.
    Fold,
}

/// The passes of one transform.
pub struct Schedule {
    /// The number of vectors that it works in.
    pub size: usize,
    passes: Vec<(Operation, Node, usize, usize)>,
}

impl Schedule {
    /// From `len` coefficients to values at `points` points, all below 4p.
    pub fn forward(len: usize, points: usize) -> Self {
        let mut schedule = Self { size: points.next_power_of_two(), passes: Vec::new() };
        schedule.evaluate(Node { start: 0, size: schedule.size, index: 0 }, len, points);
        schedule
    }

    /// From `points` values and then zeros to `size` times the coefficients, all below 2p.
    pub fn backward(points: usize) -> Self {
        let mut schedule = Self { size: points.next_power_of_two(), passes: Vec::new() };
        schedule.interpolate(Node { start: 0, size: schedule.size, index: 0 }, points);
        schedule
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
        let (pairs, len, (left, right)) = (len.saturating_sub(half), len.min(half), node.children());
        self.push(Operation::Split, node, 0, pairs);
        if points > half {
            self.push(Operation::Copy, node, pairs, len);
        }
        self.evaluate(left, len, points.min(half));
        self.evaluate(right, len, points.saturating_sub(half));
    }

    /// The node holds `points` values, and after them the coefficients that are already known.
    fn interpolate(&mut self, node: Node, points: usize) {
        let (half, (left, right)) = (node.size / 2, node.children());
        if points == 0 || half == 0 {
            return;
        }
        if points == node.size && node.size <= TRANSFORM_BLOCK {
            self.push(Operation::Interpolate, node, 0, half);
        } else if points >= half {
            self.interpolate(left, half);
            self.push(Operation::Peel, node, points - half, half);
            self.interpolate(right, points - half);
            self.push(Operation::Merge, node, 0, points - half);
        } else {
            self.push(Operation::Fold, node, points, half);
            self.interpolate(left, points);
            self.push(Operation::Peel, node, 0, points);
        }
    }

    #[inline(always)]
    pub fn run<L: Lanes>(&self, values: &mut [L], roots: &Roots, p: u64) {
        let twice = L::splat(2 * p);
        for &(operation, node, from, to) in &self.passes {
            let values = &mut values[node.start..][..node.size];
            let (xs, ys) = values.split_at_mut(node.size / 2);
            let (pairs, w) = (xs[from..to].iter_mut().zip(&mut ys[from..to]), roots.forward[node.index]);
            match operation {
                Operation::Evaluate => evaluate_block(values, node.index, &roots.forward, p),
                Operation::Interpolate => interpolate_block(values, node.index, &roots.backward, p),
                Operation::Copy => ys[from..to].copy_from_slice(&xs[from..to]),
                Operation::Split => {
                    for (x, y) in pairs {
                        (*x, *y) = split(*x, *y, w, p);
                    }
                }
                Operation::Merge => {
                    let w = roots.backward[node.index];
                    for (x, y) in pairs {
                        (*x, *y) = merge(*x, *y, w, p);
                    }
                }
                Operation::Peel => {
                    for (x, y) in pairs {
                        *y = x.add(twice).sub(y.mul_mod(w, p)).reduce_once(twice);
                        *x = x.add(*y).reduce_once(twice);
                    }
                }
                Operation::Fold => {
                    for (x, y) in pairs {
                        let sum = x.add(y.mul_mod(w, p)).reduce_once(twice);
                        let odd = L::splat(0).sub(sum.and(L::splat(1)));
                        *x = sum.add(odd.and(L::splat(p))).shift_right(1);
                    }
                }
            }
        }
    }
}

/// Harvey's butterfly, on values below 4p.
#[inline(always)]
fn split<L: Lanes>(x: L, y: L, w: Factor, p: u64) -> (L, L) {
    let (x, product) = (x.reduce_once(L::splat(2 * p)), y.mul_mod(w, p));
    (x.add(product), x.add(L::splat(2 * p)).sub(product))
}

/// Its inverse, times two, on values below 2p.
#[inline(always)]
fn merge<L: Lanes>(x: L, y: L, w: Factor, p: u64) -> (L, L) {
    (x.add(y).reduce_once(L::splat(2 * p)), x.add(L::splat(2 * p)).sub(y).mul_mod(w, p))
}

#[inline(always)]
fn quarters<L>(values: &mut [L]) -> impl Iterator<Item = ((&mut L, &mut L), (&mut L, &mut L))> {
    let quarter = values.len() / 4;
    let (front, back) = values.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (front.split_at_mut(quarter), back.split_at_mut(quarter));
    a.iter_mut().zip(b).zip(c.iter_mut().zip(d))
}

#[inline(always)]
fn evaluate_block<L: Lanes>(values: &mut [L], mut first: usize, roots: &[Factor], p: u64) {
    let mut size = values.len();
    if size.ilog2() % 2 == 1 {
        let (xs, ys) = values.split_at_mut(size / 2);
        for (x, y) in xs.iter_mut().zip(ys) {
            (*x, *y) = split(*x, *y, roots[first], p);
        }
        (size, first) = (size / 2, 2 * first);
    }
    while size >= 4 {
        for (node, values) in (first..).zip(values.chunks_exact_mut(size)) {
            let (w, left, right) = (roots[node], roots[2 * node], roots[2 * node + 1]);
            for ((a, b), (c, d)) in quarters(values) {
                let ((x0, x2), (x1, x3)) = (split(*a, *c, w, p), split(*b, *d, w, p));
                ((*a, *b), (*c, *d)) = (split(x0, x1, left, p), split(x2, x3, right, p));
            }
        }
        (size, first) = (size / 4, 4 * first);
    }
}

#[inline(always)]
fn interpolate_block<L: Lanes>(values: &mut [L], top: usize, roots: &[Factor], p: u64) {
    let (len, mut size) = (values.len(), 4);
    while size <= len {
        for (node, values) in (top * (len >> size.ilog2())..).zip(values.chunks_exact_mut(size)) {
            let (w, left, right) = (roots[node], roots[2 * node], roots[2 * node + 1]);
            for ((a, b), (c, d)) in quarters(values) {
                let ((x0, x1), (x2, x3)) = (merge(*a, *b, left, p), merge(*c, *d, right, p));
                ((*a, *c), (*b, *d)) = (merge(x0, x2, w, p), merge(x1, x3, w, p));
            }
        }
        size *= 4;
    }
    if len.ilog2() % 2 == 1 {
        let (xs, ys) = values.split_at_mut(len / 2);
        for (x, y) in xs.iter_mut().zip(ys) {
            (*x, *y) = merge(*x, *y, roots[top], p);
        }
    }
}
