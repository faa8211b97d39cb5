//! PM-Basis and M-Basis over GF(2), packed from the input to the result.
//!
//! For order d it takes O(log d) packed products of degree d, as `pm_basis.rs` does.

use polycert_verifier::matrix::PolyMatrix;

use crate::coefficient::binary::{BitMatrix, multiply};
use crate::polynomial::entries::{Slices, all, trimmed};
use crate::runtime::Context;
use crate::runtime::tuning::most_packed_rows;
use crate::simd::{Kernel, Lanes};

/// Up to this order, an entry of the residual or of the basis is one word.
const WORD_ORDER: usize = 63;

/// As `pm_basis`. The basis of a tall matrix is mostly zero, which packed products cannot use, so
/// there it takes only low orders.
pub fn basis(
    context: &Context,
    a: &Slices<'_, u64>,
    order: usize,
    shift: &mut [i64],
) -> Option<PolyMatrix<u64>> {
    if order > WORD_ORDER && a.rows() > most_packed_rows(a.cols()) {
        return None;
    }
    let basis = halve(context, &BitMatrix::from_bits(a, order), order, shift);
    Some(trimmed(basis.to_bits(0..usize::MAX)))
}

fn halve(context: &Context, a: &BitMatrix, order: usize, shift: &mut [i64]) -> BitMatrix {
    context.checkpoint();
    if order <= WORD_ORDER || a.words.is_empty() {
        let mut basis = BitMatrix::zero(a.rows, a.rows, 1);
        for i in 0..a.rows {
            basis.words[i * a.rows + i] = 1;
        }
        let residual = a.slice(0..order);
        if !residual.words.is_empty() {
            context.isa.run(Steps {
                residual,
                basis: &mut basis,
                order,
                shift,
            });
        }
        return basis;
    }
    // Whole multiples of the lowest order leave the fewest, and the fullest, words.
    let half = order.div_ceil(WORD_ORDER) / 2 * WORD_ORDER;
    let first = halve(context, &a.slice(0..half), half, shift);
    let skipped = half.saturating_sub(64 * first.planes());
    let residual =
        multiply(context, &first, &a.slice(skipped..order)).slice(half - skipped..order - skipped);
    let second = halve(context, &residual, order - half, shift);
    multiply(context, &second, &first)
}

/// M-Basis, with a word for each entry. It is a kernel so that its row operations use wide vectors.
struct Steps<'a> {
    residual: BitMatrix,
    basis: &'a mut BitMatrix,
    order: usize,
    shift: &'a mut [i64],
}

impl Kernel for Steps<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Self {
            residual,
            basis,
            order,
            shift,
        } = self;
        let cols = residual.cols;
        // Each row of the residual is followed by that of the basis.
        let halves = residual
            .words
            .chunks(cols)
            .zip(basis.words.chunks(basis.cols));
        let mut rows: Vec<_> = halves.map(|(left, right)| [left, right].concat()).collect();
        let mut sorted = all(rows.len());
        let mut open = Vec::with_capacity(rows.len());
        let mut sources = Vec::with_capacity(cols);
        for power in 0..order {
            sorted.sort_by_key(|&i| (shift[i], i));
            open.clone_from(&sorted);
            for column in 0..cols {
                sources.extend(clear_bit(&mut rows, &mut open, column, power));
            }
            for source in sources.drain(..) {
                for word in &mut rows[source] {
                    *word <<= 1;
                }
                shift[source] += 1;
            }
        }
        for (words, row) in basis.words.chunks_mut(rows.len()).zip(&rows) {
            words.copy_from_slice(&row[cols..]);
        }
    }
}

/// Adds the first of the open rows that has this bit to all others that do, and takes it out.
#[inline(always)]
fn clear_bit(
    rows: &mut [Vec<u64>],
    open: &mut Vec<usize>,
    column: usize,
    power: usize,
) -> Option<usize> {
    let has_bit = |row: &[u64]| row[column] >> power & 1 == 1;
    let place = open.iter().position(|&i| has_bit(&rows[i]))?;
    let pivot = open.remove(place);
    let source = std::mem::take(&mut rows[pivot]);
    for &i in &open[place..] {
        if has_bit(&rows[i]) {
            for (word, term) in rows[i].iter_mut().zip(&source) {
                *word ^= term;
            }
        }
    }
    rows[pivot] = source;
    Some(pivot)
}
