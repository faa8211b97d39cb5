//! Cuts a ragged product into blocks whose entries have about one length.

use crate::polynomial::entries::{Slices, all};
use crate::runtime::tuning::{Sides, WORTHWHILE_CUT, product_cost};

/// The axes of a product.
const ROWS: usize = 0;
const INNER: usize = 1;
const COLS: usize = 2;
/// Its factors.
const LEFT: usize = 0;
const RIGHT: usize = 1;

/// The product of a\[rows, inner\] and b\[inner, cols\], as the indices on each axis.
#[derive(Clone)]
pub struct Block(pub [Vec<usize>; 3]);

/// The longest entries of a and of b that an index meets.
type Lens = [usize; 2];

/// Those of each index on each axis of a block.
struct Profile([Vec<Lens>; 3]);

/// Parts the indices of an axis by whether they meet a longer entry of this factor.
#[derive(Clone, Copy)]
struct Cut {
    axis: usize,
    factor: usize,
    bound: usize,
}

impl Cut {
    fn is_above(self, lens: Lens) -> bool {
        lens[self.factor] > self.bound
    }
}

/// Blocks whose products add up to a * b. None has a zero factor.
pub fn blocks<E>(a: &Slices<'_, E>, b: &Slices<'_, E>) -> Vec<Block> {
    let mut pending = vec![Block([a.rows(), a.cols(), b.cols()].map(all))];
    let mut finished = Vec::new();
    while let Some(block) = pending.pop() {
        if block.lens().contains(&0) {
            continue;
        }
        let profile = Profile::of(a, b, &block);
        if let Some(axis) = profile.axis_with_zeros() {
            pending.push(block.part(&profile, axis, |lens| !lens.contains(&0)));
        } else if let Some(cut) = profile.best_cut() {
            pending.push(block.part(&profile, cut.axis, |lens| !cut.is_above(lens)));
            pending.push(block.part(&profile, cut.axis, |lens| cut.is_above(lens)));
        } else {
            finished.push(block);
        }
    }
    finished
}

impl Block {
    pub fn lens(&self) -> [usize; 3] {
        self.0.each_ref().map(Vec::len)
    }

    fn part(&self, profile: &Profile, axis: usize, keeps: impl Fn(Lens) -> bool) -> Self {
        let indices = self.0[axis].iter().zip(&profile.0[axis]);
        let kept = indices.filter(|(_, lens)| keeps(**lens));
        let mut part = self.clone();
        part.0[axis] = kept.map(|(&index, _)| index).collect();
        part
    }
}

impl Profile {
    fn of<E>(a: &Slices<'_, E>, b: &Slices<'_, E>, Block([rows, inner, cols]): &Block) -> Self {
        let (a_rows, a_cols) = longest_in_lines(a, rows, inner);
        let (b_rows, b_cols) = longest_in_lines(b, inner, cols);
        let [a_len, b_len] = [&a_rows, &b_rows].map(|lens| lens.iter().copied().max().unwrap_or(0));
        Self([
            a_rows.into_iter().map(|len| [len, b_len]).collect(),
            a_cols.into_iter().zip(b_rows).map(Into::into).collect(),
            b_cols.into_iter().map(|len| [a_len, len]).collect(),
        ])
    }

    fn axis_with_zeros(&self) -> Option<usize> {
        self.0
            .iter()
            .position(|axis| axis.as_flattened().contains(&0))
    }

    /// The cut that saves most, if one saves enough.
    fn best_cut(&self) -> Option<Cut> {
        let mut least_cost = WORTHWHILE_CUT * self.cost_of_part(ROWS, |_| true);
        let mut best = None;
        for (axis, factor) in [(ROWS, LEFT), (INNER, LEFT), (INNER, RIGHT), (COLS, RIGHT)] {
            let lens = self.0[axis].iter().map(|lens| lens[factor]);
            let shortest = lens.clone().min()?;
            let mut cut = Cut {
                axis,
                factor,
                bound: lens.max()? / 2,
            };
            while cut.bound >= shortest {
                let below = self.cost_of_part(axis, |lens| !cut.is_above(lens));
                let above = self.cost_of_part(axis, |lens| cut.is_above(lens));
                if below + above < least_cost {
                    least_cost = below + above;
                    best = Some(cut);
                }
                cut.bound /= 2;
            }
        }
        best
    }

    fn cost_of_part(&self, axis: usize, keeps: impl Fn(Lens) -> bool) -> f64 {
        let mut counts = self.0.each_ref().map(Vec::len);
        counts[axis] = 0;
        let mut longest = [0, 0];
        for lens in self.0[axis].iter().filter(|&&lens| keeps(lens)) {
            counts[axis] += 1;
            longest = [LEFT, RIGHT].map(|factor| longest[factor].max(lens[factor]));
        }
        let [rows, depth, cols] = counts;
        product_cost(Sides { rows, depth, cols }, longest)
    }
}

/// The longest entry in each row of a submatrix, and in each column.
fn longest_in_lines<E>(
    matrix: &Slices<'_, E>,
    rows: &[usize],
    cols: &[usize],
) -> (Vec<usize>, Vec<usize>) {
    let mut by_row = Vec::with_capacity(rows.len());
    let mut by_column = vec![0; cols.len()];
    for &i in rows {
        let row = matrix.row(i);
        let mut longest = 0;
        for (in_column, &j) in by_column.iter_mut().zip(cols) {
            *in_column = row[j].len().max(*in_column);
            longest = row[j].len().max(longest);
        }
        by_row.push(longest);
    }
    (by_row, by_column)
}
