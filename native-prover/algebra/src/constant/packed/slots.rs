//! Moving the slots of tables about, with no arithmetic.

use std::borrow::Cow;

use polycert_verifier::field::{Field, low_mask};
use polycert_verifier::matrix::{ConstantMatrix, Table};

/// The zero matrix over a field.
pub fn zero<K: Field>(field: &K, rows: usize, cols: usize) -> Table {
    Table::zero(rows, cols, field.bits())
}

/// The matrix whose entry (i, j) is `entry(i, j)`.
pub fn from_fn<K: Field>(
    field: &K,
    rows: usize,
    cols: usize,
    mut entry: impl FnMut(usize, usize) -> K::Elem,
) -> Table {
    let mut table = zero(field, rows, cols);
    for i in 0..rows {
        for j in 0..cols {
            table.set(i, j, &entry(i, j));
        }
    }
    table
}

/// A stored matrix in slots of the field's width. Its own are narrower if its entries are small.
pub fn table_of<'m, K: Field>(field: &K, matrix: &'m ConstantMatrix<K::Elem>) -> Cow<'m, Table> {
    match matrix.table() {
        Some(table) if table.bits() == Table::slot_bits(field.bits()) => Cow::Borrowed(table),
        _ => {
            let mut table = zero(field, matrix.rows(), matrix.cols());
            for (i, j) in matrix.nonzero_places() {
                table.set(i, j, &matrix.get(i, j));
            }
            Cow::Owned(table)
        }
    }
}

/// These rows, in this order.
pub fn select_rows(table: &Table, rows: impl IntoIterator<Item = usize>) -> Table {
    let rows = Vec::from_iter(rows);
    let mut selected = Table::zero(rows.len(), table.cols(), table.bits());
    for (k, i) in rows.into_iter().enumerate() {
        selected.row_mut(k).copy_from_slice(table.row(i));
    }
    selected
}

/// Overwrites these rows of `target` with those of `source`.
pub fn place_rows(target: &mut Table, rows: impl IntoIterator<Item = usize>, source: &Table) {
    for (k, i) in rows.into_iter().enumerate() {
        target.row_mut(i).copy_from_slice(source.row(k));
    }
}

/// These columns, in this order.
pub fn select_columns(table: &Table, columns: &[usize]) -> Table {
    let rows = (0..table.rows()).map(|i| table.row(i));
    select_from_rows(rows, columns, table.bits())
}

/// The same, from rows with slots of this width.
pub(super) fn select_from_rows<'r>(
    rows: impl ExactSizeIterator<Item = &'r [u64]>,
    columns: &[usize],
    bits: usize,
) -> Table {
    let runs = Run::all(columns, bits);
    let mut selected = Table::zero(rows.len(), columns.len(), bits);
    for (i, row) in rows.enumerate() {
        let target = selected.row_mut(i);
        for run in &runs {
            copy_bits(target, run.in_selection, row, run.in_row, run.len);
        }
    }
    selected
}

/// Overwrites these columns of `target` with those of `source`.
pub fn place_columns(target: &mut Table, columns: &[usize], source: &Table) {
    let runs = Run::all(columns, source.bits());
    for i in 0..source.rows() {
        let row = target.row_mut(i);
        for run in &runs {
            copy_bits(row, run.in_row, source.row(i), run.in_selection, run.len);
        }
    }
}

/// Sets these columns to zero, in rows with slots of this width.
pub(super) fn erase_columns(rows: &mut [&mut [u64]], columns: &[usize], bits: usize) {
    let runs = Run::all(columns, bits);
    for row in rows {
        for run in &runs {
            copy_bits(row, run.in_row, &[], 0, run.len);
        }
    }
}

/// Neighbouring columns of a selection, in bits. Pivots mostly come in a few long runs.
struct Run {
    in_row: usize,
    in_selection: usize,
    len: usize,
}

impl Run {
    fn all(columns: &[usize], bits: usize) -> Vec<Self> {
        let mut runs = Vec::new();
        let mut in_selection = 0;
        for neighbours in columns.chunk_by(|left, right| left + 1 == *right) {
            let len = neighbours.len() * bits;
            runs.push(Self {
                in_row: neighbours[0] * bits,
                in_selection,
                len,
            });
            in_selection += len;
        }
        runs
    }
}

/// Copies `len` bits from position `from` to position `to`. Past its end, the source is zero.
#[inline]
fn copy_bits(target: &mut [u64], mut to: usize, source: &[u64], mut from: usize, mut len: usize) {
    let word = |index: usize| u128::from(source.get(index).copied().unwrap_or(0));
    while len > 0 {
        let count = len.min(64 - to % 64);
        let pair = word(from / 64 + 1) << 64 | word(from / 64);
        let moved = ((pair >> (from % 64)) as u64) << (to % 64);
        let mask = low_mask(count) << (to % 64);
        target[to / 64] = target[to / 64] & !mask | moved & mask;
        to += count;
        from += count;
        len -= count;
    }
}

/// The transpose.
pub fn transposed(table: &Table) -> Table {
    let bits = table.bits();
    let mut transpose = Table::zero(table.cols(), table.rows(), bits);
    if bits >= 64 {
        let len = bits / 64;
        for i in 0..table.rows() {
            for (j, slot) in table.row(i).chunks_exact(len).enumerate() {
                transpose.row_mut(j)[i * len..][..len].copy_from_slice(slot);
            }
        }
        return transpose;
    }
    let side = 64 / bits;
    let mut square = vec![0; side];
    for top in (0..table.rows()).step_by(side) {
        for left in (0..table.cols()).step_by(side) {
            square.fill(0);
            for (word, i) in square.iter_mut().zip(top..table.rows()) {
                *word = table.row(i)[left / side];
            }
            transpose_square(&mut square, bits);
            for (&word, j) in square.iter().zip(left..table.cols()) {
                transpose.row_mut(j)[top / side] = word;
            }
        }
    }
    transpose
}

/// Transposes as many words as a word has slots, by swapping ever smaller blocks off the diagonal.
fn transpose_square(square: &mut [u64], bits: usize) {
    let mut half = square.len() / 2;
    let mut mask = low_mask(32);
    while half > 0 {
        let shift = half * bits;
        for block in square.chunks_exact_mut(2 * half) {
            let (upper, lower) = block.split_at_mut(half);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> shift ^ *lower) & mask;
                *upper ^= difference << shift;
                *lower ^= difference;
            }
        }
        half /= 2;
        mask ^= mask << (shift / 2);
    }
}

/// The rows, from word `first` on.
pub(super) fn tails(table: &Table, first: usize) -> Vec<&[u64]> {
    (0..table.rows()).map(|i| &table.row(i)[first..]).collect()
}

/// The rows, to be changed. A table without columns has none.
pub(super) fn rows_mut(table: &mut Table) -> Vec<&mut [u64]> {
    let len = table.row_len().max(1);
    table.words_mut().chunks_mut(len).collect()
}

/// The first word of the last slot boundary that is also a word's, up to this column.
pub(super) fn word_of(column: usize, bits: usize) -> usize {
    column * bits / 64
}
