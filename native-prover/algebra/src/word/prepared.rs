//! A constant matrix that many short, wide ones are multiplied by.

use polycert_verifier::field::{Field, PrimeField};
use polycert_verifier::matrix::Matrix;

use super::packed::Packed;
use crate::Algebra;
use crate::parallel::{tabulate, task_count};
use crate::scalars::RightFactor;
use crate::tuning::SPARSE_SHARE;

pub fn prepare(algebra: &Algebra<PrimeField>, b: Matrix<u64>, rows: usize) -> RightFactor<'_, u64> {
    let (field, modulus, isa) = (&algebra.field, &algebra.backend.modulus, algebra.context.isa);
    let shape @ [_, depth, cols] = [rows, b.rows(), b.cols()];
    if b.entries().iter().filter(|&&entry| entry != 0).count() * SPARSE_SHARE <= depth * cols {
        return sparse(field, &b);
    }
    let is_packed = Packed::is_worthwhile(modulus, isa, shape);
    if !is_packed && modulus.is_wide() && isa.width() < 8 {
        let columns = b.transpose();
        return Box::new(move |a| {
            let dots = |j| (0..rows).map(|i| field.dot(a.row(i), columns.row(j))).collect::<Vec<_>>();
            let by_column = tabulate(cols, 2 * rows * depth * cols, dots);
            Matrix::from_fn(rows, cols, |i, j| by_column[j][i])
        });
    }
    if !is_packed {
        return Box::new(move |a| algebra.constant_product(a, &b));
    }
    let cycles = rows * depth * cols / if modulus.is_wide() { 2 } else { 16 };
    let band =
        cols.div_ceil(task_count(cols / 96, cycles).min(rayon::current_num_threads())).next_multiple_of(96);
    let pack = |first: usize| {
        let rows: Vec<_> = (0..depth).map(|k| &b.row(k)[first..cols.min(first + band)]).collect();
        (rows[0].len(), Packed::new(modulus, isa, &rows))
    };
    let bands: Vec<_> = (0..cols).step_by(band).map(pack).collect();
    Box::new(move |a| {
        algebra.context.checkpoint();
        let negated = a.map(|&entry| field.neg(entry));
        let multiply = |index: usize| {
            let (width, band) = &bands[index];
            let mut c = Matrix::zero(rows, *width);
            let mut targets: Vec<_> = c.entries_mut().chunks_mut(*width).collect();
            band.subtract_product(modulus, isa, &mut targets, negated.entries());
            c
        };
        tabulate(bands.len(), cycles, multiply).into_iter().reduce(Matrix::beside).unwrap_or_default()
    })
}

/// A run of nonzero entries down a diagonal.
struct Run {
    row: usize,
    column: usize,
    entries: Vec<u64>,
}

/// By diagonals, since the sparse matrices that people bring are mostly banded or made of circulants.
fn sparse<'a>(field: &'a PrimeField, b: &Matrix<u64>) -> RightFactor<'a, u64> {
    let (depth, cols, mut runs) = (b.rows(), b.cols(), Vec::new());
    for (row, column) in (0..depth).flat_map(|row| (0..cols).map(move |column| (row, column))) {
        if b[(row, column)] != 0 && (row.min(column) == 0 || b[(row - 1, column - 1)] == 0) {
            let diagonal = (row..depth).zip(column..cols).map(|position| b[position]);
            runs.push(Run { row, column, entries: diagonal.take_while(|&entry| entry != 0).collect() });
        }
    }
    if depth == cols && matches!(&runs[..], [run] if run.entries == vec![1; depth]) {
        return Box::new(Matrix::clone);
    }
    // Then a sum of a whole column's products fits a word.
    let is_lazy = u128::from(field.modulus()).pow(2).saturating_mul(depth as u128) >> 64 == 0;
    Box::new(move |a| {
        let mut c = Matrix::<u64>::zero(a.rows(), cols);
        for i in 0..a.rows() {
            for Run { row, column, entries } in &runs {
                let terms = c.row_mut(i)[*column..].iter_mut().zip(a.row(i)[*row..].iter().zip(entries));
                if is_lazy {
                    terms.for_each(|(sum, (&x, &y))| *sum += u64::from(x as u32) * u64::from(y as u32));
                } else {
                    terms.for_each(|(sum, (&x, &y))| *sum = field.add(*sum, field.mul(x, y)));
                }
            }
        }
        c.entries_mut().iter_mut().for_each(|sum| *sum = field.integer(*sum));
        c
    })
}
