//! Reduced bases, shifted Popov forms and Hermite forms.
//!
//! Rounds at infinity reduce a matrix directly. That is slow when the shift is steep or the rows
//! are barely dependent, so then the columns of high shift are eliminated first, and the two blocks
//! are normalised apart. The Hermite form is the case in which nothing is left to do afterwards.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};

use crate::polynomial::basis::elimination::Wanted;
use crate::polynomial::entries::{all, columns, owned, place, row_degrees, take, whole};
use crate::polynomial::product::ALL;
use crate::runtime::tuning::{FEW_ORDERS, LONG_ROW, tall_block};
use crate::{Algebra, Scalars};

/// A shift that no degree makes up for. Times any dimension, it still fits a word.
const STEEP: i64 = 1 << 36;

/// A normal form without zero rows.
pub struct Form<E> {
    /// The rows.
    pub matrix: PolyMatrix<E>,
    /// The pivot column of each, in increasing order.
    pub pivots: Vec<usize>,
}

/// Some columns, in increasing order, with their shifts. The other columns are only carried along.
struct Active {
    cols: Vec<usize>,
    shift: Vec<i64>,
}

impl Active {
    fn every(shift: &[i64]) -> Self {
        Self {
            cols: all(shift.len()),
            shift: shift.to_vec(),
        }
    }

    fn part(&self, mut positions: Vec<usize>) -> Self {
        positions.sort_unstable();
        Self {
            cols: gather(&self.cols, &positions),
            shift: gather(&self.shift, &positions),
        }
    }

    /// The shifted degree of a row, unless it is zero.
    fn degree<E: Element>(&self, a: &PolyMatrix<E>, i: usize) -> Option<i64> {
        self.cols
            .iter()
            .zip(&self.shift)
            .filter_map(|(&j, shift)| Some(a[(i, j)].degree()? as i64 + shift))
            .max()
    }

    fn leading_matrix<E: Element>(&self, a: &PolyMatrix<E>, degrees: &[i64]) -> Matrix<E> {
        Matrix::from_fn(a.rows(), self.cols.len(), |i, j| {
            usize::try_from(degrees[i] - self.shift[j])
                .map_or(E::ZERO, |power| a[(i, self.cols[j])].coefficient(power))
        })
    }

    /// The few rows that are far longer than the rest and of higher shifted degree, if there are
    /// any.
    fn rows_far_above<E: Element>(&self, a: &PolyMatrix<E>) -> Option<Vec<usize>> {
        let lengths = self.row_lengths(a);
        let bound = LONG_ROW * lengths.iter().sum::<usize>().div_ceil(a.rows().max(1));
        let (long, short): (Vec<usize>, Vec<usize>) =
            (0..a.rows()).partition(|&i| lengths[i] > bound);
        let lowest = long.iter().filter_map(|&i| self.degree(a, i)).min()?;
        short
            .iter()
            .all(|&i| self.degree(a, i) < Some(lowest))
            .then_some(long)
    }

    fn row_lengths<E: Element>(&self, a: &PolyMatrix<E>) -> Vec<usize> {
        (0..a.rows())
            .map(|i| {
                self.cols
                    .iter()
                    .map(|&j| a[(i, j)].len())
                    .max()
                    .unwrap_or(0)
            })
            .collect()
    }
}

/// The rows of a matrix, as far as they have been reduced.
struct Reduction<E> {
    matrix: PolyMatrix<E>,
    /// If they are reduced: the pivot columns of the Popov form, shifted by minus the pivot
    /// degrees.
    pivots: Option<Active>,
}

impl<K: Scalars> Algebra<K> {
    /// A row-reduced basis of the row space.
    pub fn row_basis(&self, a: PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let active = Active::every(&vec![0; a.cols()]);
        self.reduce(self.with_fewer_rows(a), &active).0
    }

    /// The Popov form for a shift.
    pub fn popov(&self, a: PolyMatrix<K::Elem>, shift: &[i64]) -> Form<K::Elem> {
        self.normal_form(self.with_fewer_rows(a), &Active::every(shift))
    }

    /// The Hermite form, in upper or lower echelon.
    pub fn hermite(&self, a: PolyMatrix<K::Elem>, lower: bool) -> Form<K::Elem> {
        let shift: Vec<i64> = (0..a.cols() as i64)
            .map(|j| if lower { j * STEEP } else { -j * STEEP })
            .collect();
        self.popov(a, &shift)
    }

    /// A matrix with the same row space that is not tall. A block of rows at a time goes into a
    /// Popov form, which then reduces all the others, most often to zero.
    fn with_fewer_rows(&self, mut a: PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        let (cols, active) = (all(a.cols()), Active::every(&vec![0; a.cols()]));
        let (mut basis, mut block) = (Matrix::zero(0, a.cols()), tall_block(a.cols()));
        while a.rows() >= 2 * block {
            let rows = all(a.rows());
            let [first, rest] =
                [&rows[..block], &rows[block..]].map(|rows| take(&mut a, rows, &cols));
            let form = self.normal_form(basis.stack(first), &active);
            let mut rest = self.remainder_on(rest, &form.matrix, &form.pivots);
            let nonzero = rest.nonzero_rows();
            (basis, a, block) = (form.matrix, take(&mut rest, &nonzero, &cols), 2 * block);
        }
        basis.stack(a)
    }

    /// A reduced U * a with no zero row, and U, if a few orders are enough to find them.
    pub(crate) fn reduce_in_few_steps(
        &self,
        a: &PolyMatrix<K::Elem>,
    ) -> Option<[PolyMatrix<K::Elem>; 2]> {
        let (rows, cols) = (all(a.rows()), all(a.cols() + a.rows()));
        let carrying = a.clone().beside(PolyMatrix::identity(a.rows()));
        let Reduction { mut matrix, pivots } =
            self.reduce_directly(carrying, &Active::every(&vec![0; a.cols()]), FEW_ORDERS);
        let (left, right) = cols.split_at(a.cols());
        pivots
            .filter(|_| matrix.rows() == a.rows())
            .map(|_| [left, right].map(|cols| take(&mut matrix, &rows, cols)))
    }

    /// After Sarkar and Storjohann: a basis that is reduced for minus the pivot degrees is the
    /// Popov form times a constant matrix.
    fn normal_form(&self, a: PolyMatrix<K::Elem>, active: &Active) -> Form<K::Elem> {
        let (reduced, pivots) = self.reduce(a, active);
        if let Some(high) = active.rows_far_above(&reduced) {
            return self.normalise_by_degree(reduced, &high, active);
        }
        let matrix = self.reduce_directly(reduced, &pivots, usize::MAX).matrix;
        let leading = pivots.leading_matrix(&matrix, &vec![0; matrix.rows()]);
        let inverse = self
            .constant_inverse(leading.clone())
            .expect("the basis is reduced");
        let is_done = |i: usize| {
            leading
                .row(i)
                .iter()
                .enumerate()
                .all(|(j, c)| *c == self.field.integer((i == j).into()))
        };
        let matrix = if (0..leading.rows()).all(is_done) {
            matrix
        } else {
            self.product(&PolyMatrix::from_constants(&inverse), &matrix)
        };
        Form {
            matrix,
            pivots: pivots.cols,
        }
    }

    /// The rows of low degree in a reduced matrix span those of its normal form, and then reduce
    /// the others.
    fn normalise_by_degree(
        &self,
        mut a: PolyMatrix<K::Elem>,
        high: &[usize],
        active: &Active,
    ) -> Form<K::Elem> {
        let (low, cols) = (complement(high, a.rows()), all(a.cols()));
        let low = self.normal_form(take(&mut a, &low, &cols), active);
        let high = self.normal_form(
            self.remainder_on(take(&mut a, high, &cols), &low.matrix, &low.pivots),
            active,
        );
        let mut rows = self
            .remainder_on(high.matrix, &low.matrix, &low.pivots)
            .stack(low.matrix);
        let (pivots, mut order) = ([high.pivots, low.pivots].concat(), all(a.rows()));
        order.sort_by_key(|&i| pivots[i]);
        Form {
            matrix: take(&mut rows, &order, &cols),
            pivots: gather(&pivots, &order),
        }
    }

    fn reduce(&self, mut a: PolyMatrix<K::Elem>, active: &Active) -> (PolyMatrix<K::Elem>, Active) {
        let active = active.part(
            (0..active.cols.len())
                .filter(|&k| a.column(active.cols[k]).any(|entry| !entry.is_zero()))
                .collect(),
        );
        let (rows, lengths) = (a.rows(), active.row_lengths(&a));
        let mean_len = lengths.iter().sum::<usize>().div_ceil(rows.max(1));
        if rows == active.cols.len() && lengths.iter().all(|&len| len == 1) {
            let flat = Active {
                cols: active.cols.clone(),
                shift: vec![0; rows],
            };
            if self.pivots(flat.leading_matrix(&a, &flat.shift)).len() == rows {
                return (a, flat);
            }
        }
        let spread = active
            .shift
            .iter()
            .max()
            .zip(active.shift.iter().min())
            .map_or(0, |(high, low)| high - low);
        let mut budget = if spread as usize > 2 * mean_len {
            0
        } else {
            4 * mean_len + 8
        };
        loop {
            let Reduction { matrix, pivots } = self.reduce_directly(a, &active, budget);
            match pivots {
                Some(pivots) => return (matrix, pivots),
                None => (a, budget) = (self.normalise_blocks(matrix, &active), usize::MAX),
            }
        }
    }

    /// Runs rounds of rising order, until the rows are reduced or the orders add up to `budget`.
    fn reduce_directly(
        &self,
        mut a: PolyMatrix<K::Elem>,
        active: &Active,
        mut budget: usize,
    ) -> Reduction<K::Elem> {
        let (mut order, every_column) = (1, all(a.cols()));
        loop {
            let mut rows: Vec<(i64, usize)> = (0..a.rows())
                .filter_map(|i| Some((active.degree(&a, i)?, i)))
                .collect();
            if rows.len() < a.rows() {
                a = take(
                    &mut a,
                    &rows.iter().map(|&(_, i)| i).collect::<Vec<_>>(),
                    &every_column,
                );
                continue;
            }
            let mut degrees: Vec<i64> = rows.iter().map(|&(degree, _)| degree).collect();
            // With low rows first and the columns mirrored, the rank profile shows the Popov
            // pivots.
            rows.sort_unstable();
            let (leading, last) = (
                active.leading_matrix(&a, &degrees),
                active.cols.len().saturating_sub(1),
            );
            let mut pivots = self.pivots(Matrix::from_fn(a.rows(), active.cols.len(), |i, j| {
                leading[(rows[i].1, last - j)]
            }));
            if pivots.len() == a.rows() {
                pivots.sort_by_key(|pivot| last - pivot.column);
                let cols = pivots
                    .iter()
                    .map(|pivot| active.cols[last - pivot.column])
                    .collect();
                let shift = pivots
                    .iter()
                    .map(|pivot| active.shift[last - pivot.column] - rows[pivot.row].0)
                    .collect();
                return Reduction {
                    matrix: a,
                    pivots: Some(Active { cols, shift }),
                };
            }
            if budget == 0 {
                return Reduction {
                    matrix: a,
                    pivots: None,
                };
            }
            let longest = active.row_lengths(&a).into_iter().max().unwrap_or(1);
            order = order.min(budget).min(longest.div_ceil(2).max(4));
            let factor = self.lower_degrees(
                &columns(&a, &active.cols),
                &mut degrees,
                &active.shift,
                order,
            );
            (a, budget, order) = (self.product(&factor, &a), budget - order, 4 * order);
        }
    }

    /// A basis with two diagonal blocks in normal form, for the columns of high and of low shift.
    fn normalise_blocks(&self, a: PolyMatrix<K::Elem>, active: &Active) -> PolyMatrix<K::Elem> {
        let mut by_shift: Vec<usize> = (0..active.cols.len()).rev().collect();
        by_shift.sort_by_key(|&k| -active.shift[k]);
        let low = active.part(by_shift.split_off((a.rows() / 2).min(active.cols.len())));
        let high = active.part(by_shift);
        let others = complement(&high.cols, a.cols());

        let shift: Vec<i64> = active
            .row_lengths(&a)
            .into_iter()
            .map(|len| len as i64)
            .collect();
        let shift = if others.is_empty() {
            row_degrees(&a)
        } else {
            shift
        };
        let step = self.eliminate(owned(&columns(&a, &high.cols)), &shift, Wanted::Everything);
        let [mut top, bottom] = [&step.top, &step.kernel].map(|rows| {
            let mut block = Matrix::zero(rows.len(), a.cols());
            if others
                .iter()
                .any(|&j| a.column(j).any(|entry| !entry.is_zero()))
            {
                let moved = self.multiply(whole(&step.rows(self, rows)), columns(&a, &others), ALL);
                place(&mut block, &all(rows.len()), &others, moved);
            }
            block
        });
        place(&mut top, &all(step.top.len()), &high.cols, { step }.basis);
        drop(a);

        // Reducing first leaves the top rows with few columns to carry.
        let bottom = self.normal_form(bottom, &low);
        let top = self.normal_form(
            self.remainder_on(top, &bottom.matrix, &bottom.pivots),
            &high,
        );
        self.remainder_on(top.matrix, &bottom.matrix, &bottom.pivots)
            .stack(bottom.matrix)
    }
}
