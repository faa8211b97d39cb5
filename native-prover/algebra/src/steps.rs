//! Approximant bases of low order, one order at a time: M-Basis.
//!
//! The residual alone decides each step. The basis is built afterwards by replaying the steps, on bands
//! of columns that need nothing from each other. While one thread finds a step, the others still apply the last.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use crate::entries::{all, build, clip, place};
use crate::parallel::{beside, tabulate, task_count};
use crate::scalars::Slices;
use crate::{Algebra, Scalars};

/// Subtracts `factors` times the sources from the targets, and then multiplies the sources by x.
struct Step<E> {
    sources: Vec<usize>,
    targets: Vec<usize>,
    factors: Matrix<E>,
}

/// A polynomial row, one power after another from `start` on. Moving the start multiplies or divides by x.
struct Row<E> {
    coefficients: Vec<E>,
    start: usize,
}

impl<K: Scalars> Algebra<K> {
    pub(crate) fn approximants_by_steps(
        &self,
        a: &Slices<'_, K::Elem>,
        order: usize,
        shift: &mut [i64],
    ) -> PolyMatrix<K::Elem> {
        let (m, before) = (a.rows(), shift.to_vec());
        let steps = self.find_steps(a, order, shift);
        let raises: Vec<usize> =
            shift.iter().zip(before).map(|(after, before)| (after - before) as usize).collect();
        // The other columns stay those of the identity.
        let (touched, untouched): (Vec<usize>, Vec<usize>) = (0..m).partition(|&j| raises[j] > 0);
        let cycles = m * touched.len() * order * order * a.cols().min(m) / 16;
        let tasks = task_count(touched.len() / 2, cycles).min(rayon::current_num_threads());
        let bands: Vec<_> = touched.chunks(touched.len().div_ceil(tasks).max(1)).collect();
        let blocks = tabulate(bands.len(), cycles, |index| self.replay(&steps, &raises, bands[index]));
        let mut basis = Matrix::zero(m, m);
        untouched.into_iter().for_each(|j| basis[(j, j)] = Poly::one());
        bands.iter().zip(blocks).for_each(|(band, block)| place(&mut basis, &all(m), band, block));
        basis
    }

    fn find_steps(&self, a: &Slices<'_, K::Elem>, order: usize, shift: &mut [i64]) -> Vec<Step<K::Elem>> {
        let (m, n) = (a.rows(), a.cols());
        let by_power = |i: usize| {
            let mut coefficients = vec![K::Elem::ZERO; order * n];
            for (j, entry) in a.row(i).iter().enumerate() {
                let slots = coefficients[j..].iter_mut().step_by(n);
                slots.zip(clip(entry, 0..order)).for_each(|(slot, &c)| *slot = c);
            }
            Row { coefficients, start: 0 }
        };
        let mut rows = tabulate(m, 2 * m * n * order, by_power);
        let constants: Vec<_> = rows.iter().map(|row| &row.coefficients[..n]).collect();
        let mut steps = vec![self.step_for(&constants, shift)];
        for left in (1..order).rev() {
            self.context.checkpoint();
            let step = &steps[steps.len() - 1];
            // The whole residual is divided by x, which leaves the sources where they are.
            step.targets.iter().for_each(|&i| rows[i].start += n);
            let next = self.advance(step, &mut rows, [n, left * n], shift);
            steps.push(next);
        }
        steps
    }

    /// Applies a step to `len` coefficients of each target, and finds the next one, which needs only the first n.
    fn advance(
        &self,
        step: &Step<K::Elem>,
        rows: &mut [Row<K::Elem>],
        [n, len]: [usize; 2],
        shift: &mut [i64],
    ) -> Step<K::Elem> {
        let mut parts: Vec<_> = rows.iter_mut().map(|row| &mut row.coefficients[row.start..]).collect();
        let (mut heads, mut tails): (Vec<_>, Vec<_>) =
            step.targets.iter().map(|&i| std::mem::take(&mut parts[i])[..len].split_at_mut(n)).unzip();
        let (source_heads, source_tails): (Vec<_>, Vec<_>) =
            step.sources.iter().map(|&i| parts[i][n..][..len].split_at(n)).unzip();
        let factors = step.factors.entries();
        let find_next = || {
            self.subtract_product(&mut heads, factors, &source_heads);
            let mut constants: Vec<&[K::Elem]> = parts.iter().map(|part| clip(part, 0..n)).collect();
            step.targets.iter().zip(&heads).for_each(|(&i, head)| constants[i] = head);
            self.step_for(&constants, shift)
        };
        let cycles = factors.len() * (len - n) * self.field.bits().div_ceil(16) / 4;
        beside(find_next, cycles, || self.subtract_product(&mut tails, factors, &source_tails))
    }

    /// The step for a residual with these constant terms. It raises the shift of its sources.
    fn step_for(&self, constants: &[&[K::Elem]], shift: &mut [i64]) -> Step<K::Elem> {
        let mut sorted = all(constants.len());
        sorted.sort_by_key(|&i| shift[i]);
        // In this order, each target depends on sources before it.
        let constants = gather(constants, &sorted);
        let mut columns =
            Matrix::from_fn(constants[0].len(), sorted.len(), |j, position| constants[position][j]);
        let pivots = self.echelon(&mut columns);
        let independent: Vec<usize> = pivots.iter().map(|pivot| pivot.column).collect();
        let dependent = complement(&independent, sorted.len());
        let factors =
            Matrix::from_fn(dependent.len(), pivots.len(), |i, k| columns[(pivots[k].row, dependent[i])]);
        let sources = gather(&sorted, &independent);
        sources.iter().for_each(|&i| shift[i] += 1);
        Step { sources, targets: gather(&sorted, &dependent), factors }
    }

    /// These columns of the basis. `raises` counts how often each row is a source.
    fn replay(&self, steps: &[Step<K::Elem>], raises: &[usize], cols: &[usize]) -> PolyMatrix<K::Elem> {
        let width = cols.len();
        let identity_row = |(i, raises): (usize, &usize)| {
            let mut coefficients = Vec::with_capacity((steps.len() + 1) * width);
            coefficients.resize(raises * width, K::Elem::ZERO);
            coefficients.extend(cols.iter().map(|&j| if i == j { K::Elem::ONE } else { K::Elem::ZERO }));
            Row { coefficients, start: raises * width }
        };
        let mut rows: Vec<_> = raises.iter().enumerate().map(identity_row).collect();
        for step in steps {
            self.context.checkpoint();
            let used = |Row { coefficients, start }: &Row<K::Elem>| {
                coefficients[*start..].iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1)
            };
            let len = step.sources.iter().map(|&i| used(&rows[i])).max().unwrap_or(0);
            for Row { coefficients, start } in &mut rows {
                coefficients.resize(coefficients.len().max(*start + len), K::Elem::ZERO);
            }
            self.subtract_sources(step, &mut rows, len);
            step.sources.iter().for_each(|&i| rows[i].start -= width);
        }
        build(rows.len(), width, |i, j| {
            let coefficients = &rows[i].coefficients;
            (0..(coefficients.len() - j).div_ceil(width))
                .map(|power| coefficients[power * width + j])
                .collect()
        })
    }

    /// The step's subtraction, on `len` coefficients from each row's start.
    fn subtract_sources(&self, step: &Step<K::Elem>, rows: &mut [Row<K::Elem>], len: usize) {
        let mut parts: Vec<&mut [K::Elem]> =
            rows.iter_mut().map(|row| &mut row.coefficients[row.start..][..len]).collect();
        let mut targets: Vec<_> = step.targets.iter().map(|&i| std::mem::take(&mut parts[i])).collect();
        let sources: Vec<&[K::Elem]> = step.sources.iter().map(|&i| &*parts[i]).collect();
        self.subtract_product(&mut targets, step.factors.entries(), &sources);
    }
}
