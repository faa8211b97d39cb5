//! Approximant bases over GF(2), packed from the input to the result.

use polycert_verifier::matrix::PolyMatrix;

use crate::Context;
use crate::coefficient::binary::matrix::BitMatrix;
use crate::coefficient::binary::product::multiply;
use crate::polynomial::entries::{all, trimmed};
use crate::runtime::tuning::most_packed_rows;
use crate::scalars::Slices;
use crate::simd::{Kernel, Lanes};

/// Up to this order, an entry of the residual or of the basis is one word.
const WORD_ORDER: usize = 63;

/// As [`crate::Algebra::approximants`]. The basis of a tall matrix is mostly zero, which packed
/// products cannot use, so there it takes only low orders.
pub fn approximants(
    context: &Context,
    a: &Slices<'_, u64>,
    order: usize,
    shift: &mut [i64],
) -> Option<PolyMatrix<u64>> {
    (order <= WORD_ORDER || a.rows() <= most_packed_rows(a.cols())).then(|| {
        trimmed(
            halve(context, &BitMatrix::from_bits(a, order), order, shift).to_bits(0..usize::MAX),
        )
    })
}

fn halve(context: &Context, a: &BitMatrix, order: usize, shift: &mut [i64]) -> BitMatrix {
    context.checkpoint();
    if order <= WORD_ORDER || a.words.is_empty() {
        let mut basis = BitMatrix::zero(a.rows, a.rows, 1);
        basis
            .words
            .iter_mut()
            .step_by(a.rows + 1)
            .for_each(|word| *word = 1);
        if !a.words.is_empty() {
            context.isa.run(Steps {
                residual: a.slice(0..order),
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
    multiply(
        context,
        &halve(context, &residual, order - half, shift),
        &first,
    )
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
            residual:
                BitMatrix {
                    rows: m,
                    cols: n,
                    words: residual,
                },
            basis,
            order,
            shift,
        } = self;
        let Some(residual) = residual.get(..m * n) else {
            return;
        };
        let joined = residual
            .chunks(n)
            .zip(basis.words.chunks(m))
            .map(|(left, right)| [left, right].concat());
        let (mut rows, mut sorted): (Vec<_>, _) = (joined.collect(), all(m));
        let (mut open, mut pivots) = (Vec::with_capacity(m), Vec::with_capacity(n));
        for step in 0..order {
            sorted.sort_by_key(|&i| (shift[i], i));
            open.clone_from(&sorted);
            for column in 0..n {
                let Some(place) = open.iter().position(|&i| rows[i][column] >> step & 1 == 1)
                else {
                    continue;
                };
                let pivot = open.remove(place);
                let source = std::mem::take(&mut rows[pivot]);
                for &i in &open[place..] {
                    if rows[i][column] >> step & 1 == 1 {
                        for (word, term) in rows[i].iter_mut().zip(&source) {
                            *word ^= term;
                        }
                    }
                }
                rows[pivot] = source;
                pivots.push(pivot);
            }
            for pivot in pivots.drain(..) {
                for word in &mut rows[pivot] {
                    *word <<= 1;
                }
                shift[pivot] += 1;
            }
        }
        basis
            .words
            .chunks_mut(m)
            .zip(&rows)
            .for_each(|(words, row)| words.copy_from_slice(&row[n..]));
    }
}
