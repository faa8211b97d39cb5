//! Approximant bases of low order, one order at a time: M-Basis, of Giorgi, Jeannerod and Villard.
//!
//! For m rows and order d it takes O(m^3 d^2) operations, nearly all in constant products.
//!
//! The residual alone decides each step, and finding one is work for a single thread. So the others
//! lag behind: they still apply the last step to the residual, and replay earlier ones on bands of
//! the basis's columns.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use crate::coefficient::Algebra;
use crate::constant::{self, ConstantKernels, Pivot, subtract_on_rows};
use crate::polynomial::entries::{Slices, all, build, clip, spread};
use crate::runtime::parallel::{beside, in_pieces, tabulate, task_count, thread_count};
use crate::runtime::tuning::MOST_BATCHES;

/// As `pm_basis`.
pub fn m_basis<K: ConstantKernels>(
    algebra: &Algebra<K>,
    a: &Slices<'_, K::Elem>,
    order: usize,
    shift: &mut [i64],
) -> PolyMatrix<K::Elem> {
    let rows = a.rows();
    let column_cycles = rows * order * order * a.cols().min(rows);
    // A replay that starts early cannot know which columns will stay those of the identity.
    let touches_all = spread(shift) < order * a.cols() / rows;
    let batches = if touches_all {
        task_count(MOST_BATCHES, rows * column_cycles / 32)
    } else {
        1
    };
    let batch_len = order.div_ceil(batches);

    let mut steps = Steps::new(algebra, a, order, shift);
    let mut next_batch = || steps.by_ref().take(batch_len).collect::<Vec<_>>();
    let mut batch = next_batch();
    let mut most_raises = vec![order - batch_len; rows];
    for &source in batch.iter().flat_map(|step| &step.sources) {
        most_raises[source] += 1;
    }
    let touched: Vec<usize> = (0..rows).filter(|&j| most_raises[j] > 0).collect();
    let cycles = touched.len() * column_cycles / 16;
    let mut basis = Basis::identity(&touched, &most_raises, order, cycles);
    for _ in 1..order.div_ceil(batch_len) {
        batch = beside(&mut next_batch, cycles, || basis.replay(algebra, &batch));
    }
    basis.replay(algebra, &batch);
    basis.to_matrix(rows)
}

/// Subtracts `factors` times the sources from the targets, and then multiplies the sources by x.
struct Step<E> {
    sources: Vec<usize>,
    targets: Vec<usize>,
    factors: Matrix<E>,
}

impl<E: Element> Step<E> {
    /// The step for a residual with these constant terms. It raises the shift of its sources.
    fn new<K: ConstantKernels<Elem = E>>(
        algebra: &Algebra<K>,
        constants: &[&[E]],
        shift: &mut [i64],
    ) -> Self {
        let mut sorted = all(constants.len());
        sorted.sort_by_key(|&i| shift[i]);
        // In this order, each target depends on sources before it.
        let constants = gather(constants, &sorted);
        let mut columns = as_columns(&constants, &all(constants[0].len()));
        let pivots = constant::echelon(algebra, &mut columns);
        let independent = Pivot::columns(&pivots);
        let dependent = complement(&independent, sorted.len());
        let pivot_rows: Vec<_> = pivots.iter().map(|pivot| columns.row(pivot.row)).collect();
        let sources = gather(&sorted, &independent);
        for &source in &sources {
            shift[source] += 1;
        }
        Self {
            sources,
            targets: gather(&sorted, &dependent),
            factors: as_columns(&pivot_rows, &dependent),
        }
    }
}

/// A polynomial row, one power after another from `start` on. Moving the start multiplies or
/// divides by x.
struct Row<E> {
    coefficients: Vec<E>,
    start: usize,
}

impl<E: Element> Row<E> {
    fn by_power(entries: &[&[E]], order: usize) -> Self {
        let mut coefficients = vec![E::ZERO; order * entries.len()];
        for (j, entry) in entries.iter().enumerate() {
            let slots = coefficients[j..].iter_mut().step_by(entries.len());
            for (slot, &c) in slots.zip(clip(entry, 0..order)) {
                *slot = c;
            }
        }
        Self {
            coefficients,
            start: 0,
        }
    }

    fn used_len(&self) -> usize {
        let last = self.coefficients[self.start..]
            .iter()
            .rposition(|c| !c.is_zero());
        last.map_or(0, |last| last + 1)
    }
}

/// One step for each order. They raise the shift as they are found.
struct Steps<'a, K: ConstantKernels> {
    algebra: &'a Algebra<K>,
    residual: Vec<Row<K::Elem>>,
    cols: usize,
    shift: &'a mut [i64],
    orders_left: usize,
    next: Option<Step<K::Elem>>,
}

impl<'a, K: ConstantKernels> Steps<'a, K> {
    fn new(
        algebra: &'a Algebra<K>,
        a: &Slices<'_, K::Elem>,
        order: usize,
        shift: &'a mut [i64],
    ) -> Self {
        let cols = a.cols();
        let residual = tabulate(a.rows(), 2 * a.entries().len() * order, |i| {
            Row::by_power(a.row(i), order)
        });
        let constants: Vec<_> = residual
            .iter()
            .map(|row| &row.coefficients[..cols])
            .collect();
        let next = Some(Step::new(algebra, &constants, shift));
        Self {
            algebra,
            residual,
            cols,
            shift,
            orders_left: order,
            next,
        }
    }

    /// Applies a step to the residual, and meanwhile finds the next, which needs only the heads.
    fn advance(&mut self, step: &Step<K::Elem>) -> Step<K::Elem> {
        let Self { algebra, cols, .. } = *self;
        let len = self.orders_left * cols;
        // The whole residual is divided by x, which leaves the sources where they are.
        for &target in &step.targets {
            self.residual[target].start += cols;
        }
        let mut rows: Vec<_> = self
            .residual
            .iter_mut()
            .map(|row| &mut row.coefficients[row.start..])
            .collect();
        let cut_target = |&i: &usize| std::mem::take(&mut rows[i])[..len].split_at_mut(cols);
        let (mut heads, mut tails): (Vec<_>, Vec<_>) = step.targets.iter().map(cut_target).unzip();
        let cut_source = |&i: &usize| rows[i][cols..][..len].split_at(cols);
        let (source_heads, source_tails): (Vec<_>, Vec<_>) =
            step.sources.iter().map(cut_source).unzip();

        let factors = step.factors.entries();
        let find_next = || {
            subtract_on_rows(algebra, &mut heads, factors, &source_heads);
            let mut constants: Vec<&[K::Elem]> =
                rows.iter().map(|row| clip(row, 0..cols)).collect();
            for (&target, head) in step.targets.iter().zip(&heads) {
                constants[target] = head;
            }
            Step::new(algebra, &constants, self.shift)
        };
        let cycles = factors.len() * (len - cols) * algebra.field.bits().div_ceil(16) / 4;
        beside(find_next, cycles, || {
            subtract_on_rows(algebra, &mut tails, factors, &source_tails)
        })
    }
}

impl<K: ConstantKernels> Iterator for Steps<'_, K> {
    type Item = Step<K::Elem>;

    fn next(&mut self) -> Option<Self::Item> {
        self.algebra.context.checkpoint();
        let step = self.next.take()?;
        self.orders_left -= 1;
        if self.orders_left > 0 {
            self.next = Some(self.advance(&step));
        }
        Some(step)
    }
}

/// The columns of the basis that some step touches, in one band for each thread.
struct Basis<'a, E> {
    touched: &'a [usize],
    band_width: usize,
    bands: Vec<Band<E>>,
    cycles: usize,
}

impl<'a, E: Element> Basis<'a, E> {
    /// With room to multiply each row by x so many times. All replays take about `cycles`.
    fn identity(touched: &'a [usize], raises: &[usize], order: usize, cycles: usize) -> Self {
        let band_width = touched
            .len()
            .div_ceil(thread_count(touched.len() / 2, cycles))
            .max(1);
        let columns: Vec<_> = touched.chunks(band_width).collect();
        let bands = tabulate(columns.len(), raises.len().pow(2) * order, |k| {
            Band::identity(columns[k], raises, order)
        });
        Self {
            touched,
            band_width,
            bands,
            cycles,
        }
    }

    fn replay<K: ConstantKernels<Elem = E>>(&mut self, algebra: &Algebra<K>, steps: &[Step<E>]) {
        in_pieces(&mut self.bands, 1, self.cycles, |_, bands| {
            for band in bands {
                for step in steps {
                    band.apply(algebra, step);
                }
            }
        });
    }

    fn to_matrix(&self, size: usize) -> PolyMatrix<E> {
        let mut places = vec![None; size];
        for (k, &j) in self.touched.iter().enumerate() {
            places[j] = Some((&self.bands[k / self.band_width], k % self.band_width));
        }
        build(size, size, |i, j| match places[j] {
            Some((band, k)) => band.entry(i, k),
            None if i == j => Poly::one(),
            None => Poly::ZERO,
        })
    }
}

/// Some columns of the basis.
struct Band<E> {
    width: usize,
    rows: Vec<Row<E>>,
}

impl<E: Element> Band<E> {
    fn identity(cols: &[usize], raises: &[usize], order: usize) -> Self {
        let width = cols.len();
        let row = |(i, raises): (usize, &usize)| {
            let mut coefficients = Vec::with_capacity((raises + order + 1) * width);
            coefficients.resize(raises * width, E::ZERO);
            coefficients.extend(cols.iter().map(|&j| if i == j { E::ONE } else { E::ZERO }));
            Row {
                coefficients,
                start: raises * width,
            }
        };
        Self {
            width,
            rows: raises.iter().enumerate().map(row).collect(),
        }
    }

    fn apply<K: ConstantKernels<Elem = E>>(&mut self, algebra: &Algebra<K>, step: &Step<E>) {
        algebra.context.checkpoint();
        let len = step
            .sources
            .iter()
            .map(|&i| self.rows[i].used_len())
            .max()
            .unwrap_or(0);
        let mut rows = Vec::with_capacity(self.rows.len());
        for Row {
            coefficients,
            start,
        } in &mut self.rows
        {
            coefficients.resize(coefficients.len().max(*start + len), E::ZERO);
            rows.push(&mut coefficients[*start..][..len]);
        }
        let mut targets: Vec<_> = step
            .targets
            .iter()
            .map(|&i| std::mem::take(&mut rows[i]))
            .collect();
        let sources: Vec<&[E]> = step.sources.iter().map(|&i| &*rows[i]).collect();
        subtract_on_rows(algebra, &mut targets, step.factors.entries(), &sources);
        for &source in &step.sources {
            self.rows[source].start -= self.width;
        }
    }

    fn entry(&self, i: usize, j: usize) -> Poly<E> {
        let Row {
            coefficients,
            start,
        } = &self.rows[i];
        let len = (coefficients.len() - start - j).div_ceil(self.width);
        (0..len)
            .map(|power| coefficients[start + power * self.width + j])
            .collect()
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
            for (slot, list) in row[first..].iter_mut().zip(lists_of_line) {
                *slot = list[index];
            }
        }
    }
    matrix
}
