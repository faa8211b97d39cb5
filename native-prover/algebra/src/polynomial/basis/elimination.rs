//! Finds a U of determinant 1 for which the nonzero rows of U * A are independent.
//!
//! This is the kernel algorithm of Zhou, Labahn and Storjohann, run at infinity. Reverse the rows
//! of A at degrees s, and let P be an approximant basis of the reversal, with s-degrees t. Then
//! U = diag(x^t) P(1/x) diag(x^-s) is a polynomial matrix of determinant 1, and the rows of U * A
//! have degrees at most t - order. So one pass gives a kernel basis, a row basis and the transform
//! between them, and it needs no assumption on A at any point of the field.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use crate::polynomial::entries::{
    all, build, columns, discard, owned, place, reversed, row_degrees, take, whole,
};
use crate::polynomial::product::ALL;
use crate::runtime::tuning::SINGLE_ROUND_ORDER;
use crate::scalars::Slices;
use crate::{Algebra, Scalars};

/// Which rows of U and U * A the caller needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Kernel,
    Everything,
}

/// U * A, with U kept as a product so that only the rows asked for are formed.
pub struct Elimination<E> {
    /// Each factor acts on these rows. The first factor is the rightmost.
    factors: Vec<(Vec<usize>, PolyMatrix<E>)>,
    /// The nonzero rows of U * A.
    pub top: Vec<usize>,
    /// The other rows. In U they are a kernel basis, reduced for the shift.
    pub kernel: Vec<usize>,
    /// The top rows of U * A, if everything was wanted.
    pub basis: PolyMatrix<E>,
}

impl<E: Element> Elimination<E> {
    /// Drops U in parallel, and leaves the top rows of U * A.
    pub fn into_basis(self) -> PolyMatrix<E> {
        self.factors
            .into_iter()
            .for_each(|(_, factor)| discard(factor));
        self.basis
    }

    /// These rows of U.
    pub fn rows<K: Scalars<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        rows: &[usize],
    ) -> PolyMatrix<E> {
        self.combine(algebra, PolyMatrix::identity(rows.len()), rows)
    }

    /// `weights` times these rows of U.
    pub fn combine<K: Scalars<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        weights: PolyMatrix<E>,
        rows: &[usize],
    ) -> PolyMatrix<E> {
        let (every, mut result) = (
            all(weights.rows()),
            Matrix::zero(weights.rows(), self.top.len() + self.kernel.len()),
        );
        place(&mut result, &every, rows, weights);
        for (rows, factor) in self.factors.iter().rev().filter(|_| !every.is_empty()) {
            let product = algebra.multiply(columns(&result, rows), whole(factor), ALL);
            discard(take(&mut result, &every, rows));
            place(&mut result, &every, rows, product);
        }
        result
    }
}

impl<K: Scalars> Algebra<K> {
    /// The work follows the sum of the shift, once that is moved to just cover the row degrees.
    pub(crate) fn eliminate(
        &self,
        mut a: PolyMatrix<K::Elem>,
        shift: &[i64],
        wanted: Wanted,
    ) -> Elimination<K::Elem> {
        let (mut degrees, every_column) = (shift.to_vec(), all(a.cols()));
        let mut done = Elimination {
            factors: Vec::new(),
            top: all(a.rows()),
            kernel: Vec::new(),
            basis: Matrix::default(),
        };
        let (mut last_need, mut order) = (usize::MAX, 0);
        loop {
            let nonzero = a.nonzero_rows();
            if nonzero.len() < a.rows() {
                done.kernel
                    .extend(gather(&done.top, &complement(&nonzero, a.rows())));
                (done.top, degrees) = (gather(&done.top, &nonzero), gather(&degrees, &nonzero));
                a = take(&mut a, &nonzero, &every_column);
            }
            let slack = degrees
                .iter()
                .zip(row_degrees(&a))
                .map(|(bound, degree)| bound - degree)
                .min();
            degrees
                .iter_mut()
                .for_each(|bound| *bound -= slack.unwrap_or(0));
            let lengths = a.column_lengths();
            let mut cols: Vec<usize> = (0..a.cols()).filter(|&j| lengths[j] > 0).collect();
            if a.rows() <= 1 || (a.rows() <= cols.len() && self.is_evidently_independent(&a)) {
                return Elimination { basis: a, ..done };
            }
            if let Some(factor) = self.clear_with_constant_rows(&mut a, &degrees, &cols) {
                done.factors.push((done.top.clone(), factor));
                continue;
            }
            let need = generic_order(&degrees, cols.len());
            cols.sort_by_key(|&j| lengths[j]);
            if let Some(count) = columns_to_split_off(a.rows(), &gather(&lengths, &cols))
                .filter(|_| need > SINGLE_ROUND_ORDER)
            {
                return self.eliminate_in_two(done, &a, &degrees, cols.split_at(count), wanted);
            }
            // Half of the order leaves a residual of half the degree. If a round fell short, orders
            // double.
            order = match need {
                _ if need > last_need / 4 * 3 => need.max(2 * order),
                ..=SINGLE_ROUND_ORDER => need,
                _ => need / 4 * 2,
            };
            last_need = need;
            let factor = self.lower_degrees(&whole(&a), &mut degrees, &vec![0; a.cols()], order);
            let len = degrees
                .iter()
                .map(|&degree| (degree + 1).max(0) as usize)
                .max();
            let lowered = self.partial_product(&factor, &a, 0..len.unwrap_or(0));
            discard(std::mem::replace(&mut a, lowered));
            done.factors.push((done.top.clone(), factor));
        }
    }

    /// One round at infinity. `degrees` bound the shifted row degrees of A, and then those of U *
    /// A.
    pub(crate) fn lower_degrees(
        &self,
        a: &Slices<'_, K::Elem>,
        degrees: &mut [i64],
        shift: &[i64],
        order: usize,
    ) -> PolyMatrix<K::Elem> {
        let before = degrees.to_vec();
        let reversal = build(a.rows(), a.cols(), |i, j| {
            reversed(a[(i, j)], before[i] - shift[j], order)
        });
        let basis = self.approximants(&whole(&reversal), order, degrees);
        let factor = build(a.rows(), a.rows(), |i, j| {
            reversed(&basis[(i, j)], degrees[i] - before[j], usize::MAX)
        });
        degrees
            .iter_mut()
            .for_each(|degree| *degree -= order as i64);
        [reversal, basis].into_iter().for_each(discard);
        factor
    }

    /// A quick test that can only err by saying no.
    pub(crate) fn is_evidently_independent(&self, a: &PolyMatrix<K::Elem>) -> bool {
        let has_full_rank = |constants| self.pivots(constants).len() == a.rows();
        has_full_rank(a.leading_matrix(&vec![0; a.cols()]))
            || has_full_rank(self.evaluate(a, self.field.integer(0x9e37_79b9_7f4a_7c15)))
    }

    /// If the rows of degree 0 span everything, they clear all others at once, however long.
    fn clear_with_constant_rows(
        &self,
        a: &mut PolyMatrix<K::Elem>,
        degrees: &[i64],
        cols: &[usize],
    ) -> Option<PolyMatrix<K::Elem>> {
        let constant: Vec<usize> = (0..a.rows()).filter(|&i| degrees[i] == 0).collect();
        if !(cols.len()..a.rows()).contains(&constant.len()) {
            return None;
        }
        let block = |rows: &[usize]| {
            Matrix::from_fn(rows.len(), cols.len(), |i, j| {
                a[(rows[i], cols[j])].coefficient(0)
            })
        };
        let sources: Vec<usize> = self
            .pivots(block(&constant))
            .iter()
            .map(|pivot| constant[pivot.row])
            .collect();
        let inverse =
            self.constant_inverse(Some(block(&sources)).filter(|_| sources.len() == cols.len())?)?;
        let targets = complement(&sources, a.rows());
        let weights = self.product(
            &take(a, &targets, cols),
            &inverse.map(|&c| Poly::constant(self.field.neg(c))),
        );
        let mut factor = PolyMatrix::identity(a.rows());
        place(&mut factor, &targets, &sources, weights);
        Some(factor)
    }

    /// Eliminates the left columns, and then the right ones within the kernel of the left.
    fn eliminate_in_two(
        &self,
        mut done: Elimination<K::Elem>,
        a: &PolyMatrix<K::Elem>,
        degrees: &[i64],
        (left, right): (&[usize], &[usize]),
        wanted: Wanted,
    ) -> Elimination<K::Elem> {
        let first = self.eliminate(owned(&columns(a, left)), degrees, wanted);
        let kernel = first.rows(self, &first.kernel);
        let shift: Vec<i64> = (0..kernel.rows())
            .filter_map(|i| Some(kernel.row_pivot(i, degrees)?.0))
            .collect();
        let second = self.eliminate(
            self.multiply(whole(&kernel), columns(a, right), ALL),
            &shift,
            wanted,
        );

        let (every, mut factor) = (all(a.rows()), Matrix::zero(a.rows(), a.rows()));
        place(&mut factor, &first.kernel, &every, kernel);
        if wanted == Wanted::Everything {
            let (top, rank) = (
                first.rows(self, &first.top),
                all(first.top.len() + second.top.len()),
            );
            let (upper, lower) = rank.split_at(first.top.len());
            done.basis = Matrix::zero(rank.len(), a.cols());
            place(&mut done.basis, upper, left, first.basis);
            place(
                &mut done.basis,
                upper,
                right,
                self.multiply(whole(&top), columns(a, right), ALL),
            );
            place(&mut done.basis, lower, right, second.basis);
            place(&mut factor, &first.top, &every, top);
        }
        let inner = gather(&done.top, &first.kernel);
        if !first.factors.is_empty() {
            done.factors.push((done.top.clone(), factor));
        }
        done.factors.extend(
            second
                .factors
                .into_iter()
                .map(|(rows, factor)| (gather(&inner, &rows), factor)),
        );
        done.kernel.extend(gather(&inner, &second.kernel));
        done.top = [gather(&done.top, &first.top), gather(&inner, &second.top)].concat();
        done
    }
}

/// The order at which a generic matrix with these row degrees shows its first kernel rows.
fn generic_order(degrees: &[i64], cols: usize) -> usize {
    let (mut sorted, rank, mut total) = (degrees.to_vec(), cols.min(degrees.len() - 1), 0);
    sorted.sort_unstable();
    let orders = sorted.iter().enumerate().filter_map(|(index, &degree)| {
        total += degree as usize;
        total.checked_div((index + 1).saturating_sub(rank))
    });
    orders.min().unwrap_or(0) + 1
}

/// How many columns to take first, if there are too many or their lengths, which rise, are uneven.
fn columns_to_split_off(rows: usize, lengths: &[usize]) -> Option<usize> {
    let (cols, longest) = (lengths.len(), lengths[lengths.len() - 1]);
    let is_uneven = cols * longest > 3 * lengths.iter().sum::<usize>();
    let count = if is_uneven {
        lengths.partition_point(|&len| 2 * len <= longest)
    } else {
        cols
    };
    Some(if 5 * count > 3 * rows {
        rows / 2
    } else {
        count
    })
    .filter(|count| (1..cols).contains(count))
}
