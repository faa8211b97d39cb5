//! Finds a U of determinant 1 for which the nonzero rows of U * A are independent.
//!
//! This is the kernel algorithm of Zhou, Labahn and Storjohann, run at infinity. It costs a
//! logarithmic number of products of matrices of the mean degree.
//!
//! Reverse the rows of A at degrees s, and let P be an approximant basis of the reversal, with
//! s-degrees t. Then U = diag(x^t) P(1/x) diag(x^-s) is a polynomial matrix of determinant 1, and
//! the rows of U * A have degrees at most t - order. So one pass gives a kernel basis, a row basis
//! and the transform between them, and it needs no assumption on A at any point of the field.

use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
use polycert_verifier::poly::Poly;

use super::pm_basis::{BasisKernels, pm_basis};
use crate::coefficient::Algebra;
use crate::polynomial::entries::{
    Slices, all, build, columns, discard, owned, place, reversed, row_degrees, sample, take,
    take_rows, whole,
};
use crate::polynomial::product::{ALL, multiply, partial_product, product};
use crate::runtime::tuning::{self, SINGLE_ROUND_ORDER};
use crate::{constant, sparse};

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
        for (_, factor) in self.factors {
            discard(factor);
        }
        self.basis
    }

    /// These rows of U.
    pub fn rows<K: BasisKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        rows: &[usize],
    ) -> PolyMatrix<E> {
        self.combine(algebra, PolyMatrix::identity(rows.len()), rows)
    }

    /// `weights` times these rows of U.
    pub fn combine<K: BasisKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        weights: PolyMatrix<E>,
        rows: &[usize],
    ) -> PolyMatrix<E> {
        let every = all(weights.rows());
        let mut result = Matrix::zero(weights.rows(), self.top.len() + self.kernel.len());
        if every.is_empty() {
            return result;
        }
        place(&mut result, &every, rows, weights);
        for (rows, factor) in self.factors.iter().rev() {
            let moved = multiply(algebra, columns(&result, rows), whole(factor), ALL);
            discard(take(&mut result, &every, rows));
            place(&mut result, &every, rows, moved);
        }
        result
    }

    /// Records a factor that acts on the top rows.
    fn push(&mut self, factor: PolyMatrix<E>) {
        self.factors.push((self.top.clone(), factor));
    }

    /// Moves the zero rows of `a`, which are the top rows, to the kernel.
    fn retire_zero_rows(&mut self, a: &mut PolyMatrix<E>, degrees: &mut Vec<i64>) {
        let nonzero = a.nonzero_rows();
        if nonzero.len() < a.rows() {
            self.kernel
                .extend(gather(&self.top, &complement(&nonzero, a.rows())));
            self.top = gather(&self.top, &nonzero);
            *degrees = gather(degrees, &nonzero);
            *a = take_rows(a, &nonzero);
        }
    }
}

/// The work follows the sum of the shift, once that is moved to just cover the row degrees.
pub fn eliminate<K: BasisKernels>(
    algebra: &Algebra<K>,
    mut a: PolyMatrix<K::Elem>,
    shift: &[i64],
    wanted: Wanted,
) -> Elimination<K::Elem> {
    let mut done = Elimination {
        factors: Vec::new(),
        top: all(a.rows()),
        kernel: Vec::new(),
        basis: Matrix::default(),
    };
    let mut degrees = shift.to_vec();
    let mut orders = Orders::default();
    loop {
        done.retire_zero_rows(&mut a, &mut degrees);
        fit_to_rows(&mut degrees, &a);
        let lengths = a.column_lengths();
        let mut cols: Vec<usize> = (0..a.cols()).filter(|&j| lengths[j] > 0).collect();
        if a.rows() <= 1 || (a.rows() <= cols.len() && is_evidently_independent(algebra, &a)) {
            return Elimination { basis: a, ..done };
        }
        if let Some(factor) = clear_with_constant_rows(algebra, &mut a, &degrees, &cols) {
            done.push(factor);
            continue;
        }

        let need = generic_order(&degrees, cols.len());
        cols.sort_by_key(|&j| lengths[j]);
        if need > SINGLE_ROUND_ORDER
            && let Some(count) = columns_to_split_off(a.rows(), &gather(&lengths, &cols))
        {
            return eliminate_in_two(algebra, done, &a, &degrees, cols.split_at(count), wanted);
        }

        let factor = lower_degrees(
            algebra,
            &whole(&a),
            &mut degrees,
            &vec![0; a.cols()],
            orders.next(need),
        );
        let len = degrees
            .iter()
            .map(|&degree| (degree + 1).max(0) as usize)
            .max();
        let lowered = partial_product(algebra, &factor, &a, 0..len.unwrap_or(0));
        discard(std::mem::replace(&mut a, lowered));
        done.push(factor);
    }
}

/// Moves all bounds together, until one is its row's degree and none is lower.
fn fit_to_rows<E: Element>(bounds: &mut [i64], a: &PolyMatrix<E>) {
    let slacks = bounds
        .iter()
        .zip(row_degrees(a))
        .map(|(bound, degree)| bound - degree);
    let slack = slacks.min().unwrap_or(0);
    for bound in bounds {
        *bound -= slack;
    }
}

/// The orders of successive rounds.
#[derive(Default)]
struct Orders {
    last: usize,
    last_need: Option<usize>,
}

impl Orders {
    /// `need` is the order that would finish a generic matrix.
    fn next(&mut self, need: usize) -> usize {
        let fell_short = self
            .last_need
            .is_some_and(|last_need| need > last_need / 4 * 3);
        self.last = if fell_short {
            need.max(2 * self.last)
        } else if need <= SINGLE_ROUND_ORDER {
            need
        } else {
            // Half of the order leaves a residual of half the degree.
            need / 4 * 2
        };
        self.last_need = Some(need);
        self.last
    }
}

/// One round at infinity. `degrees` bound the shifted row degrees of A, and then those of U * A.
pub fn lower_degrees<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &Slices<'_, K::Elem>,
    degrees: &mut [i64],
    shift: &[i64],
    order: usize,
) -> PolyMatrix<K::Elem> {
    let before = degrees.to_vec();
    let reversal = build(a.rows(), a.cols(), |i, j| {
        reversed(a[(i, j)], before[i] - shift[j], order)
    });
    let basis = pm_basis(algebra, &whole(&reversal), order, degrees);
    let factor = build(a.rows(), a.rows(), |i, j| {
        reversed(&basis[(i, j)], degrees[i] - before[j], usize::MAX)
    });
    for degree in degrees {
        *degree -= order as i64;
    }
    discard(reversal);
    discard(basis);
    factor
}

/// A quick test that can only err by saying no.
pub fn is_evidently_independent<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
) -> bool {
    let has_full_rank = |constants| constant::pivots(algebra, constants).len() == a.rows();
    has_full_rank(a.leading_matrix(&vec![0; a.cols()])) || has_full_rank(sample(algebra, a))
}

/// If the rows of degree 0 span everything, they clear all others at once, however long.
fn clear_with_constant_rows<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: &mut PolyMatrix<K::Elem>,
    degrees: &[i64],
    cols: &[usize],
) -> Option<PolyMatrix<K::Elem>> {
    let constant_rows: Vec<usize> = (0..a.rows()).filter(|&i| degrees[i] == 0).collect();
    if !(cols.len()..a.rows()).contains(&constant_rows.len()) {
        return None;
    }
    let block = |rows: &[usize]| {
        Matrix::from_fn(rows.len(), cols.len(), |i, j| {
            a[(rows[i], cols[j])].coefficient(0)
        })
    };
    let pivots = constant::pivots(algebra, block(&constant_rows));
    if pivots.len() < cols.len() {
        return None;
    }
    let sources: Vec<usize> = pivots
        .iter()
        .map(|pivot| constant_rows[pivot.row])
        .collect();
    let targets = complement(&sources, a.rows());
    let inverse = sparse::inverse(algebra, block(&sources))?;
    let negated_inverse = inverse.map(|&c| Poly::constant(algebra.field.neg(c)));
    let weights = product(algebra, &take(a, &targets, cols), &negated_inverse);
    let mut factor = PolyMatrix::identity(a.rows());
    place(&mut factor, &targets, &sources, weights);
    Some(factor)
}

/// Eliminates the left columns, and then the right ones within the kernel of the left.
fn eliminate_in_two<K: BasisKernels>(
    algebra: &Algebra<K>,
    mut done: Elimination<K::Elem>,
    a: &PolyMatrix<K::Elem>,
    degrees: &[i64],
    (left, right): (&[usize], &[usize]),
    wanted: Wanted,
) -> Elimination<K::Elem> {
    let times_right =
        |rows: &PolyMatrix<K::Elem>| multiply(algebra, whole(rows), columns(a, right), ALL);
    let first = eliminate(algebra, owned(&columns(a, left)), degrees, wanted);
    let kernel = first.rows(algebra, &first.kernel);
    let pivots = (0..kernel.rows()).filter_map(|i| kernel.row_pivot(i, degrees));
    let shift: Vec<i64> = pivots.map(|(degree, _)| degree).collect();
    let second = eliminate(algebra, times_right(&kernel), &shift, wanted);

    let every = all(a.rows());
    let mut factor = Matrix::zero(a.rows(), a.rows());
    place(&mut factor, &first.kernel, &every, kernel);
    if wanted == Wanted::Everything {
        let top = first.rows(algebra, &first.top);
        let basis_rows = all(first.top.len() + second.top.len());
        let (upper, lower) = basis_rows.split_at(first.top.len());
        done.basis = Matrix::zero(basis_rows.len(), a.cols());
        place(&mut done.basis, upper, left, first.basis);
        place(&mut done.basis, upper, right, times_right(&top));
        place(&mut done.basis, lower, right, second.basis);
        place(&mut factor, &first.top, &every, top);
    }
    if !first.factors.is_empty() {
        done.push(factor);
    }

    let inner = gather(&done.top, &first.kernel);
    for (rows, factor) in second.factors {
        done.factors.push((gather(&inner, &rows), factor));
    }
    done.kernel.extend(gather(&inner, &second.kernel));
    done.top = [gather(&done.top, &first.top), gather(&inner, &second.top)].concat();
    done
}

/// The order at which a generic matrix with these row degrees shows its first kernel rows.
fn generic_order(degrees: &[i64], cols: usize) -> usize {
    let rank = cols.min(degrees.len() - 1);
    let mut sorted = degrees.to_vec();
    sorted.sort_unstable();
    let mut total = 0;
    let mut least = usize::MAX;
    for (rows, degree) in (1..).zip(sorted) {
        total += degree as usize;
        if rows > rank {
            least = least.min(total / (rows - rank));
        }
    }
    least + 1
}

/// How many columns to take first, if there are too many or their lengths, which rise, are uneven.
fn columns_to_split_off(rows: usize, lengths: &[usize]) -> Option<usize> {
    let cols = lengths.len();
    let longest = lengths[cols - 1];
    let mut count = cols;
    if tuning::are_uneven(cols, longest, lengths.iter().sum()) {
        count = lengths.partition_point(|&len| 2 * len <= longest);
    }
    if tuning::are_too_many_columns(count, rows) {
        count = rows / 2;
    }
    (1..cols).contains(&count).then_some(count)
}
