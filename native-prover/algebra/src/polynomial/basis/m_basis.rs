//! Approximant bases of low order, one order at a time: M-Basis.
//!
//! The residual alone decides each step, and finding one is work for a single thread. So the others
//! lag behind: they still apply the last step to the residual, and replay earlier ones on bands of
//! the basis's columns.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::{Coefficient, Element};
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use crate::polynomial::entries::{all, build, clip};
use crate::runtime::parallel::{beside, in_pieces, tabulate, task_count};
use crate::runtime::tuning::MOST_BATCHES;
use crate::scalars::Slices;
use crate::{Algebra, Scalars};

/// Subtracts `factors` times the sources from the targets, and then multiplies the sources by x.
struct Step<E> {
    sources: Vec<usize>,
    targets: Vec<usize>,
    factors: Matrix<E>,
}

/// A polynomial row, one power after another from `start` on. Moving the start multiplies or
/// divides by x.
struct Row<E> {
    coefficients: Vec<E>,
    start: usize,
}

/// Some columns of the basis.
struct Band<'a, E> {
    cols: &'a [usize],
    rows: Vec<Row<E>>,
}

impl<'a, E: Element> Band<'a, E> {
    /// Those of the identity, with room to multiply each row by x so many times.
    fn new(cols: &'a [usize], raises: &[usize], order: usize) -> Self {
        let row = |(i, raises): (usize, &usize)| {
            let mut coefficients = Vec::with_capacity((raises + order + 1) * cols.len());
            coefficients.resize(raises * cols.len(), E::ZERO);
            coefficients.extend(cols.iter().map(|&j| if i == j { E::ONE } else { E::ZERO }));
            Row {
                coefficients,
                start: raises * cols.len(),
            }
        };
        Self {
            cols,
            rows: raises.iter().enumerate().map(row).collect(),
        }
    }

    fn entry(&self, i: usize, j: usize) -> Poly<E> {
        let (
            Row {
                coefficients,
                start,
            },
            width,
        ) = (&self.rows[i], self.cols.len());
        let len = (coefficients.len() - start - j).div_ceil(width);
        (0..len)
            .map(|power| coefficients[start + power * width + j])
            .collect()
    }
}

impl<K: Scalars> Algebra<K> {
    pub(crate) fn approximants_by_steps(
        &self,
        a: &Slices<'_, K::Elem>,
        order: usize,
        shift: &mut [i64],
    ) -> PolyMatrix<K::Elem> {
        let (m, n) = (a.rows(), a.cols());
        let replay_cycles = |cols: usize| m * cols * order * order * n.min(m) / 16;
        let spread = shift
            .iter()
            .max()
            .zip(shift.iter().min())
            .map_or(0, |(most, least)| most.abs_diff(*least));
        // A replay that starts early cannot know which columns will stay those of the identity.
        let touches_all = spread < (order * n / m) as u64;
        let batches = if touches_all {
            task_count(MOST_BATCHES, replay_cycles(m) / 2)
        } else {
            1
        };
        let batch_len = order.div_ceil(batches);
        let mut steps = self.steps(a, order, shift);
        let mut next_batch = || steps.by_ref().take(batch_len).collect::<Vec<_>>();

        let mut batch = next_batch();
        let mut most_raises = vec![order - batch_len; m];
        batch
            .iter()
            .flat_map(|step| &step.sources)
            .for_each(|&i| most_raises[i] += 1);
        let touched: Vec<usize> = (0..m).filter(|&j| most_raises[j] > 0).collect();
        let cycles = replay_cycles(touched.len());
        let tasks = task_count(touched.len() / 2, cycles).min(rayon::current_num_threads());
        let width = touched.len().div_ceil(tasks).max(1);
        let columns: Vec<_> = touched.chunks(width).collect();
        let mut bands = tabulate(columns.len(), m * m * order, |k| {
            Band::new(columns[k], &most_raises, order)
        });
        let mut replay = |batch: &[Step<K::Elem>]| {
            in_pieces(&mut bands, 1, cycles, |_, bands| {
                bands.iter_mut().for_each(|band| self.replay(batch, band))
            });
        };
        for _ in 1..order.div_ceil(batch_len) {
            batch = beside(&mut next_batch, cycles, || replay(&batch));
        }
        replay(&batch);

        let positions: Vec<_> = (0..m)
            .map(|j| touched.binary_search(&j).map(|k| (k / width, k % width)))
            .collect();
        build(m, m, |i, j| match positions[j] {
            Ok((band, k)) => bands[band].entry(i, k),
            Err(_) if i == j => Poly::one(),
            Err(_) => Poly::ZERO,
        })
    }

    /// One step for each order. They raise the shift as they are found.
    fn steps(
        &self,
        a: &Slices<'_, K::Elem>,
        order: usize,
        shift: &mut [i64],
    ) -> impl Iterator<Item = Step<K::Elem>> + Send {
        let (m, n) = (a.rows(), a.cols());
        let by_power = |i: usize| {
            let mut coefficients = vec![K::Elem::ZERO; order * n];
            for (j, entry) in a.row(i).iter().enumerate() {
                let slots = coefficients[j..].iter_mut().step_by(n);
                slots
                    .zip(clip(entry, 0..order))
                    .for_each(|(slot, &c)| *slot = c);
            }
            Row {
                coefficients,
                start: 0,
            }
        };
        let mut rows = tabulate(m, 2 * m * n * order, by_power);
        let constants: Vec<_> = rows.iter().map(|row| &row.coefficients[..n]).collect();
        let mut next = Some(self.step_for(&constants, shift));
        (0..order).rev().map_while(move |left| {
            self.context.checkpoint();
            let step = next.take()?;
            // The whole residual is divided by x, which leaves the sources where they are.
            step.targets.iter().for_each(|&i| rows[i].start += n);
            next = (left > 0).then(|| self.advance(&step, &mut rows, [n, left * n], shift));
            Some(step)
        })
    }

    /// Applies a step to `len` coefficients of each target, and finds the next one, which needs
    /// only the first n.
    fn advance(
        &self,
        step: &Step<K::Elem>,
        rows: &mut [Row<K::Elem>],
        [n, len]: [usize; 2],
        shift: &mut [i64],
    ) -> Step<K::Elem> {
        let mut parts: Vec<_> = rows
            .iter_mut()
            .map(|row| &mut row.coefficients[row.start..])
            .collect();
        let (mut heads, mut tails): (Vec<_>, Vec<_>) = step
            .targets
            .iter()
            .map(|&i| std::mem::take(&mut parts[i])[..len].split_at_mut(n))
            .unzip();
        let (source_heads, source_tails): (Vec<_>, Vec<_>) = step
            .sources
            .iter()
            .map(|&i| parts[i][n..][..len].split_at(n))
            .unzip();
        let factors = step.factors.entries();
        let find_next = || {
            self.subtract_product(&mut heads, factors, &source_heads);
            let mut constants: Vec<&[K::Elem]> =
                parts.iter().map(|part| clip(part, 0..n)).collect();
            step.targets
                .iter()
                .zip(&heads)
                .for_each(|(&i, head)| constants[i] = head);
            self.step_for(&constants, shift)
        };
        let cycles = factors.len() * (len - n) * self.field.bits().div_ceil(16) / 4;
        beside(find_next, cycles, || {
            self.subtract_product(&mut tails, factors, &source_tails)
        })
    }

    /// The step for a residual with these constant terms. It raises the shift of its sources.
    fn step_for(&self, constants: &[&[K::Elem]], shift: &mut [i64]) -> Step<K::Elem> {
        let mut sorted = all(constants.len());
        sorted.sort_by_key(|&i| shift[i]);
        // In this order, each target depends on sources before it.
        let constants = gather(constants, &sorted);
        let mut columns = as_columns(&constants, &all(constants[0].len()));
        let pivots = self.echelon(&mut columns);
        let independent: Vec<usize> = pivots.iter().map(|pivot| pivot.column).collect();
        let dependent = complement(&independent, sorted.len());
        let pivot_rows: Vec<_> = pivots.iter().map(|pivot| columns.row(pivot.row)).collect();
        let factors = as_columns(&pivot_rows, &dependent);
        let sources = gather(&sorted, &independent);
        sources.iter().for_each(|&i| shift[i] += 1);
        Step {
            sources,
            targets: gather(&sorted, &dependent),
            factors,
        }
    }

    fn replay(&self, steps: &[Step<K::Elem>], Band { cols, rows }: &mut Band<'_, K::Elem>) {
        for step in steps {
            self.context.checkpoint();
            let used = |Row {
                            coefficients,
                            start,
                        }: &Row<K::Elem>| {
                coefficients[*start..]
                    .iter()
                    .rposition(|c| !c.is_zero())
                    .map_or(0, |last| last + 1)
            };
            let len = step
                .sources
                .iter()
                .map(|&i| used(&rows[i]))
                .max()
                .unwrap_or(0);
            for Row {
                coefficients,
                start,
            } in &mut *rows
            {
                coefficients.resize(coefficients.len().max(*start + len), K::Elem::ZERO);
            }
            self.subtract_sources(step, rows, len);
            step.sources
                .iter()
                .for_each(|&i| rows[i].start -= cols.len());
        }
    }

    /// The step's subtraction, on `len` coefficients from each row's start.
    fn subtract_sources(&self, step: &Step<K::Elem>, rows: &mut [Row<K::Elem>], len: usize) {
        let mut parts: Vec<&mut [K::Elem]> = rows
            .iter_mut()
            .map(|row| &mut row.coefficients[row.start..][..len])
            .collect();
        let mut targets: Vec<_> = step
            .targets
            .iter()
            .map(|&i| std::mem::take(&mut parts[i]))
            .collect();
        let sources: Vec<&[K::Elem]> = step.sources.iter().map(|&i| &*parts[i]).collect();
        self.subtract_product(&mut targets, step.factors.entries(), &sources);
    }
}

/// The matrix whose columns are these entries of the lists. It fills a cache line of each row at a
/// time.
fn as_columns<E: Element>(lists: &[&[E]], indices: &[usize]) -> Matrix<E> {
    const LINE: usize = 8;
    let mut matrix = Matrix::zero(indices.len(), lists.len());
    for (first, lists_of_line) in (0..).step_by(LINE).zip(lists.chunks(LINE)) {
        for (row, &index) in matrix
            .entries_mut()
            .chunks_exact_mut(lists.len())
            .zip(indices)
        {
            row[first..]
                .iter_mut()
                .zip(lists_of_line)
                .for_each(|(slot, list)| *slot = list[index]);
        }
    }
    matrix
}
