//! Cuts a ragged product into blocks whose entries have about one length.

use crate::polynomial::entries::all;
use crate::runtime::tuning::{IMBALANCE, PRODUCT_OVERHEAD, TRANSFORM_COST};
use crate::scalars::Slices;

/// The product of a\[rows, inner\] and b\[inner, cols\].
#[derive(Clone)]
pub struct Block {
    pub rows: Vec<usize>,
    pub inner: Vec<usize>,
    pub cols: Vec<usize>,
}

impl Block {
    fn axis(&mut self, axis: usize) -> &mut Vec<usize> {
        [&mut self.rows, &mut self.inner, &mut self.cols]
            .into_iter()
            .nth(axis)
            .expect("there are three axes")
    }
}

/// Blocks whose products add up to a * b. None has a zero factor.
pub fn blocks<E>(a: &Slices<'_, E>, b: &Slices<'_, E>) -> Vec<Block> {
    let mut pending = vec![Block {
        rows: all(a.rows()),
        inner: all(a.cols()),
        cols: all(b.cols()),
    }];
    let mut finished = Vec::new();
    while let Some(mut block) = pending.pop() {
        let profile = profile(a, b, &block);
        let shape = profile.each_ref().map(Vec::len);
        if shape.contains(&0) {
            continue;
        }
        let mut part = |axis: usize, keep: &dyn Fn([usize; 2]) -> bool| {
            let indices = block.axis(axis).iter().zip(&profile[axis]);
            let kept = indices
                .filter(|(_, lens)| keep(**lens))
                .map(|(&index, _)| index)
                .collect();
            let mut part = block.clone();
            *part.axis(axis) = kept;
            part
        };
        if let Some(axis) = (0..3).find(|&axis| profile[axis].iter().any(|lens| lens.contains(&0)))
        {
            pending.push(part(axis, &|lens| !lens.contains(&0)));
        } else if let Some((axis, side, bound)) = best_cut(&profile) {
            pending.extend([
                part(axis, &|lens| lens[side] <= bound),
                part(axis, &|lens| lens[side] > bound),
            ]);
        } else {
            finished.push(block);
        }
    }
    finished
}

/// For each index of each axis, the longest entries of a and of b that it meets.
fn profile<E>(a: &Slices<'_, E>, b: &Slices<'_, E>, block: &Block) -> [Vec<[usize; 2]>; 3] {
    let lengths = |matrix: &Slices<'_, E>, rows: &[usize], cols: &[usize]| {
        let mut by_column = vec![0; cols.len()];
        let row = |&i: &usize| {
            let row = matrix.row(i);
            by_column
                .iter_mut()
                .zip(cols)
                .fold(0, |longest, (column, &j)| {
                    *column = row[j].len().max(*column);
                    row[j].len().max(longest)
                })
        };
        (rows.iter().map(row).collect::<Vec<usize>>(), by_column)
    };
    let ((a_rows, a_cols), (b_rows, b_cols)) = (
        lengths(a, &block.rows, &block.inner),
        lengths(b, &block.inner, &block.cols),
    );
    let [a_len, b_len] = [&a_rows, &b_rows].map(|lens| lens.iter().copied().max().unwrap_or(0));
    [
        a_rows.into_iter().map(|len| [len, b_len]).collect(),
        a_cols.into_iter().zip(b_rows).map(Into::into).collect(),
        b_cols.into_iter().map(|len| [a_len, len]).collect(),
    ]
}

/// The axis, the factor and the length at which a cut saves most, if one saves enough.
fn best_cut(profile: &[Vec<[usize; 2]>; 3]) -> Option<(usize, usize, usize)> {
    let part_cost = |axis: usize, keep: &dyn Fn(&[usize; 2]) -> bool| {
        let (mut shape, mut lens) = (profile.each_ref().map(Vec::len), [0, 0]);
        let kept = profile[axis].iter().filter(|lens| keep(lens));
        shape[axis] = kept
            .inspect(|&&[a, b]| lens = [lens[0].max(a), lens[1].max(b)])
            .count();
        cost(shape, lens)
    };
    let (mut least, mut best) = (0.9 * part_cost(0, &|_| true), None);
    for (axis, side) in [(0, 0), (1, 0), (1, 1), (2, 1)] {
        let lens = || profile[axis].iter().map(|lens| lens[side]);
        let (shortest, mut bound) = (lens().min()?, lens().max()? / 2);
        while bound >= shortest {
            let total = part_cost(axis, &|lens| lens[side] <= bound)
                + part_cost(axis, &|lens| lens[side] > bound);
            if total < least {
                (least, best) = (total, Some((axis, side, bound)));
            }
            bound /= 2;
        }
    }
    best
}

fn cost(shape: [usize; 3], lens: [usize; 2]) -> f64 {
    let ([rows, depth, cols], points) = (shape.map(|side| side as f64), lens[0] + lens[1]);
    let [a_points, b_points] = lens.map(|len| points.min(IMBALANCE * len) as f64);
    let transforms =
        rows * depth * a_points + depth * cols * b_points + rows * cols * points as f64;
    PRODUCT_OVERHEAD + rows * depth * cols * points as f64 + TRANSFORM_COST * transforms
}
