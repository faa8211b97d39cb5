//! Gauss-Jordan elimination within one panel of rows, by halving them.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::Table;

use super::product::{subtract_multiple, subtract_on_rows};
use super::slots::{erase_columns, rows_mut, select_from_rows, word_of};
use crate::coefficient::Algebra;
use crate::constant::{ConstantKernels, Pivot};

/// The columns that have a pivot so far, in any panel.
#[derive(Clone)]
pub(super) struct TakenColumns {
    is_taken: Vec<bool>,
    /// The first column that has none.
    pub first_free: usize,
}

impl TakenColumns {
    pub fn new(cols: usize, taken: &[usize]) -> Self {
        let mut columns = Self {
            is_taken: vec![false; cols],
            first_free: 0,
        };
        for &column in taken {
            columns.take(column);
        }
        columns
    }

    fn take(&mut self, column: usize) {
        self.is_taken[column] = true;
        while self.is_taken.get(self.first_free) == Some(&true) {
            self.first_free += 1;
        }
    }
}

/// Some rows of a reduced echelon form.
pub(super) struct Sources<'r> {
    pub rows: Vec<&'r [u64]>,
    /// The column of each one's pivot, rising.
    pub columns: &'r [usize],
    /// Before this column, they have nothing but their pivots.
    pub first_free: usize,
}

/// Clears the sources' columns in the targets, and returns what stood there.
pub(super) fn clear<K: ConstantKernels>(
    algebra: &Algebra<K>,
    targets: &mut [&mut [u64]],
    sources: &Sources<'_>,
) -> Table {
    let bits = Table::slot_bits(algebra.field.bits());
    let factors = select_from_rows(targets.iter().map(|row| &**row), sources.columns, bits);
    if factors.is_zero() {
        return factors;
    }
    let words = word_of(sources.first_free.max(sources.columns[0]), bits)..sources.rows[0].len();
    let skipped = sources
        .columns
        .partition_point(|&column| word_of(column, bits) < words.start);
    erase_columns(targets, &sources.columns[..skipped], bits);
    let mut rests = Vec::from_iter(targets.iter_mut().map(|row| &mut row[words.clone()]));
    let source_rests = Vec::from_iter(sources.rows.iter().map(|row| &row[words.clone()]));
    subtract_on_rows(algebra, &mut rests, &factors, &source_rests);
    factors
}

/// The elimination of a panel that has a diagonal matrix beside it, which records the steps.
pub(super) struct Elimination<'a, K: ConstantKernels> {
    algebra: &'a Algebra<K>,
    taken: &'a mut TakenColumns,
    bits: usize,
    /// The words of a row before the record.
    own_len: usize,
    /// By row, counted within the panel.
    pub pivots: Vec<Pivot>,
    /// The product of the pivots' values.
    pub minor: K::Elem,
}

impl<'a, K: ConstantKernels> Elimination<'a, K> {
    /// Brings the rows, which are zero in the taken columns, to reduced echelon form in place.
    pub fn run(
        algebra: &'a Algebra<K>,
        panel: &mut Table,
        own_len: usize,
        taken: &'a mut TakenColumns,
    ) -> Self {
        let mut elimination = Self {
            algebra,
            taken,
            bits: panel.bits(),
            own_len,
            pivots: Vec::new(),
            minor: K::Elem::ONE,
        };
        elimination.eliminate(&mut rows_mut(panel), 0);
        elimination
    }

    /// `rows` start at row `first`, and are reduced by the pivots found so far.
    fn eliminate(&mut self, rows: &mut [&mut [u64]], first: usize) {
        if let [row] = rows {
            return self.normalise(row, first);
        }
        let (top, bottom) = rows.split_at_mut(rows.len() / 2);
        let middle = first + top.len();
        let before = self.pivots.len();
        self.eliminate(top, first);
        let between = self.pivots.len();
        self.clear_by(bottom, top, first, before);
        self.eliminate(bottom, middle);
        self.clear_by(top, bottom, middle, between);
    }

    /// Divides a row by its first entry, if it has one.
    fn normalise(&mut self, row: &mut [u64], index: usize) {
        let field = &self.algebra.field;
        let Some(word) = row[..self.own_len].iter().position(|&word| word != 0) else {
            return;
        };
        let column = (64 * word + row[word].trailing_zeros() as usize) / self.bits;
        let value: K::Elem = Table::slot(row, column, self.bits);
        self.minor = field.mul(self.minor, value);
        self.pivots.push(Pivot { row: index, column });
        self.taken.take(column);
        let rest = &mut row[word_of(column, self.bits)..self.used_len(index + 1)];
        let excess = field.sub(K::Elem::ONE, field.invert(value));
        let before = rest.to_vec();
        subtract_multiple(self.algebra, rest, excess, &before);
    }

    /// Clears the columns of the pivots from the one at `since` on. Their rows are among `rows`,
    /// which start at row `first`.
    fn clear_by(
        &self,
        targets: &mut [&mut [u64]],
        rows: &[&mut [u64]],
        first: usize,
        since: usize,
    ) {
        let mut pivots = self.pivots[since..].to_vec();
        pivots.sort_unstable_by_key(|pivot| pivot.column);
        let len = self.used_len(first + rows.len());
        let sources = Sources {
            rows: Vec::from_iter(pivots.iter().map(|pivot| &rows[pivot.row - first][..len])),
            columns: &Pivot::columns(&pivots),
            first_free: self.taken.first_free,
        };
        clear(self.algebra, targets, &sources);
    }

    /// The words that the first so many rows can have filled.
    fn used_len(&self, rows: usize) -> usize {
        self.own_len + (rows * self.bits).div_ceil(64)
    }
}
