//! Reduced bases, shifted Popov forms and Hermite forms.
//!
//! Rounds at infinity reduce a matrix directly. That is slow when the shift is steep or the rows
//! are barely dependent. Then the columns of high shift are eliminated first, as Labahn, Neiger and
//! Zhou do, and the two blocks are normalised apart. The Hermite form is the case in which nothing
//! is left to do afterwards. Either way, the cost is that of a logarithmic number of products.

mod active;
mod rounds;

use active::Active;
use polycert_verifier::blackbox::gather;
use polycert_verifier::field::Element;
use polycert_verifier::matrix::{Matrix, PolyMatrix, complement};
pub use rounds::reduce_in_few_steps;
use rounds::{Reduction, reduce_directly};

use crate::coefficient::Algebra;
use crate::polynomial::basis::elimination::{Wanted, eliminate};
use crate::polynomial::basis::{BasisKernels, remainder_on};
use crate::polynomial::entries::{
    all, columns, owned, place, row_degrees, split_rows, spread, take_rows, whole,
};
use crate::polynomial::product::{ALL, multiply, product};
use crate::runtime::tuning::{direct_orders, tall_block};
use crate::{constant, sparse};

/// A shift that no degree makes up for. Times any dimension, it still fits a word.
const STEEP: i64 = 1 << 36;

/// A normal form without zero rows.
pub struct Form<E> {
    /// The rows.
    pub matrix: PolyMatrix<E>,
    /// The pivot column of each, in increasing order.
    pub pivots: Vec<usize>,
}

impl<E: Element> Form<E> {
    /// The remainder of each row of `a` on division by this form.
    pub fn reduce<K: BasisKernels<Elem = E>>(
        &self,
        algebra: &Algebra<K>,
        a: PolyMatrix<E>,
    ) -> PolyMatrix<E> {
        remainder_on(algebra, a, &self.matrix, &self.pivots)
    }

    /// Those remainders above this form.
    pub(super) fn below_remainder<K: BasisKernels<Elem = E>>(
        self,
        algebra: &Algebra<K>,
        a: PolyMatrix<E>,
    ) -> PolyMatrix<E> {
        self.reduce(algebra, a).stack(self.matrix)
    }
}

/// A row-reduced basis of the row space.
pub fn row_basis<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    let active = Active::unshifted(a.cols());
    reduce(algebra, with_fewer_rows(algebra, a), &active).0
}

/// The Popov form for a shift.
pub fn popov<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    shift: &[i64],
) -> Form<K::Elem> {
    normal_form(algebra, with_fewer_rows(algebra, a), &Active::every(shift))
}

/// The Popov form for the zero shift.
pub fn unshifted_popov<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
) -> Form<K::Elem> {
    let shift = vec![0; a.cols()];
    popov(algebra, a, &shift)
}

/// The Hermite form, in upper or lower echelon.
pub fn hermite<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    lower: bool,
) -> Form<K::Elem> {
    let slope = if lower { STEEP } else { -STEEP };
    let shift: Vec<i64> = (0..a.cols() as i64).map(|j| j * slope).collect();
    popov(algebra, a, &shift)
}

/// A matrix with the same row space that is not tall. A block of rows at a time goes into a Popov
/// form, which then reduces all the others, most often to zero.
fn with_fewer_rows<K: BasisKernels>(
    algebra: &Algebra<K>,
    mut a: PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    let active = Active::unshifted(a.cols());
    let mut basis = Matrix::zero(0, a.cols());
    let mut block_len = tall_block(a.cols());
    while a.rows() >= 2 * block_len {
        let (block, rest) = split_rows(a, block_len);
        let form = normal_form(algebra, basis.stack(block), &active);
        let mut rest = form.reduce(algebra, rest);
        let nonzero = rest.nonzero_rows();
        a = take_rows(&mut rest, &nonzero);
        basis = form.matrix;
        block_len *= 2;
    }
    basis.stack(a)
}

/// After Sarkar and Storjohann: a basis that is reduced for minus the pivot degrees is the Popov
/// form times a constant matrix.
fn normal_form<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    active: &Active,
) -> Form<K::Elem> {
    let (reduced, pivots) = reduce(algebra, a, active);
    if let Some(high) = active.rows_far_above(&reduced) {
        return normalise_by_degree(algebra, reduced, &high, active);
    }
    let basis = reduce_directly(algebra, reduced, &pivots, usize::MAX).matrix;
    let leading = pivots.leading_matrix(&basis, &vec![0; basis.rows()]);
    let inverse = sparse::inverse(algebra, leading).expect("the basis is reduced");
    Form {
        matrix: product(algebra, &PolyMatrix::from_constants(&inverse), &basis),
        pivots: pivots.cols,
    }
}

/// The low rows of a reduced matrix span those of its normal form, and then reduce the others.
fn normalise_by_degree<K: BasisKernels>(
    algebra: &Algebra<K>,
    mut a: PolyMatrix<K::Elem>,
    high: &[usize],
    active: &Active,
) -> Form<K::Elem> {
    let low = complement(high, a.rows());
    let low = normal_form(algebra, take_rows(&mut a, &low), active);
    let high = low.reduce(algebra, take_rows(&mut a, high));
    let high = normal_form(algebra, high, active);
    let pivots = [&high.pivots[..], &low.pivots].concat();
    let mut rows = low.below_remainder(algebra, high.matrix);
    let mut order = all(rows.rows());
    order.sort_by_key(|&i| pivots[i]);
    Form {
        matrix: take_rows(&mut rows, &order),
        pivots: gather(&pivots, &order),
    }
}

/// A reduced basis, and the pivot columns of its Popov form, shifted by minus their degrees.
fn reduce<K: BasisKernels>(
    algebra: &Algebra<K>,
    mut a: PolyMatrix<K::Elem>,
    active: &Active,
) -> (PolyMatrix<K::Elem>, Active) {
    let active = active.without_zero_columns(&a);
    let lengths = active.row_lengths(&a);
    if a.rows() == active.cols.len() && lengths.iter().all(|&len| len == 1) {
        // An invertible constant matrix has the identity for its form, whatever the shift.
        let flat = Active {
            cols: active.cols.clone(),
            shift: vec![0; a.rows()],
        };
        if constant::pivots(algebra, flat.leading_matrix(&a, &flat.shift)).len() == a.rows() {
            return (a, flat);
        }
    }
    let mean_len = lengths.iter().sum::<usize>().div_ceil(a.rows().max(1));
    let mut budget = direct_orders(spread(&active.shift), mean_len);
    loop {
        let Reduction { matrix, pivots } = reduce_directly(algebra, a, &active, budget);
        if let Some(pivots) = pivots {
            return (matrix, pivots);
        }
        a = normalise_blocks(algebra, matrix, &active);
        budget = usize::MAX;
    }
}

/// A basis with two diagonal blocks in normal form, for the columns of high and of low shift.
fn normalise_blocks<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    active: &Active,
) -> PolyMatrix<K::Elem> {
    let (high, low) = active.split_by_shift(a.rows() / 2);
    let (top, bottom) = triangularise(algebra, a, &high.cols, active);
    // Reducing first leaves the top rows with few columns to carry.
    let bottom = normal_form(algebra, bottom, &low);
    let top = normal_form(algebra, bottom.reduce(algebra, top), &high);
    bottom.below_remainder(algebra, top.matrix)
}

/// The same row space, as rows that are independent in these columns, and rows that vanish there.
fn triangularise<K: BasisKernels>(
    algebra: &Algebra<K>,
    a: PolyMatrix<K::Elem>,
    cols: &[usize],
    active: &Active,
) -> (PolyMatrix<K::Elem>, PolyMatrix<K::Elem>) {
    let others = complement(cols, a.cols());
    let shift = if others.is_empty() {
        row_degrees(&a)
    } else {
        active
            .row_lengths(&a)
            .into_iter()
            .map(|len| len as i64)
            .collect()
    };
    let step = eliminate(
        algebra,
        owned(&columns(&a, cols)),
        &shift,
        Wanted::Everything,
    );
    let has_others = others
        .iter()
        .any(|&j| a.column(j).any(|entry| !entry.is_zero()));
    let [mut top, bottom] = [&step.top, &step.kernel].map(|rows| {
        let mut block = Matrix::zero(rows.len(), a.cols());
        if has_others {
            let transform = step.rows(algebra, rows);
            let moved = multiply(algebra, whole(&transform), columns(&a, &others), ALL);
            place(&mut block, &all(rows.len()), &others, moved);
        }
        block
    });
    place(&mut top, &all(step.top.len()), cols, step.basis);
    (top, bottom)
}
