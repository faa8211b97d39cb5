//! Quotients of power series v / b, where b is invertible at zero.

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::coefficient::Algebra;
use crate::constant::{right_factor, subtract_product};
use crate::polynomial::entries::{build, difference, owned, slices, sum};
use crate::polynomial::product::{ProductKernels, partial_product};
use crate::runtime::tabulate;
use crate::sparse;

fn inverse_at_zero<K: ProductKernels>(
    algebra: &Algebra<K>,
    b: &PolyMatrix<K::Elem>,
) -> Matrix<K::Elem> {
    sparse::inverse(algebra, b.coefficient(0)).expect("a divisor is reduced")
}

/// v / b modulo x^len, a coefficient at a time.
pub fn divide_by_steps<K: ProductKernels>(
    algebra: &Algebra<K>,
    v: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    len: usize,
) -> PolyMatrix<K::Elem> {
    let negated_inverse = inverse_at_zero(algebra, b).map(|&c| algebra.field.neg(c));
    let add_quotient = right_factor(algebra, negated_inverse, v.rows());
    let later_terms: Vec<_> = (1..=b.degree().unwrap_or(0))
        .map(|power| right_factor(algebra, b.coefficient(power), v.rows()))
        .collect();
    let mut series: Vec<Matrix<K::Elem>> = Vec::with_capacity(len);
    for power in 0..len {
        let mut rest = v.coefficient(power);
        for (subtract_product, earlier) in later_terms.iter().zip(series.iter().rev()) {
            subtract_product(&mut rest, earlier);
        }
        let mut coefficient = Matrix::zero(v.rows(), v.cols());
        add_quotient(&mut coefficient, &rest);
        series.push(coefficient);
    }
    build(v.rows(), v.cols(), |i, j| {
        series
            .iter()
            .map(|coefficient| coefficient[(i, j)])
            .collect()
    })
}

/// 1 / b modulo x^len, by Newton's iteration.
pub fn series_inverse<K: ProductKernels>(
    algebra: &Algebra<K>,
    b: &PolyMatrix<K::Elem>,
    len: usize,
) -> PolyMatrix<K::Elem> {
    if len == 1 {
        return inverse_at_zero(algebra, b).map(|&c| Poly::constant(c));
    }
    let half = len.div_ceil(2);
    let inverse = series_inverse(algebra, b, half);
    let error = partial_product(algebra, b, &inverse, half..len);
    let correction = partial_product(algebra, &inverse, &error, 0..len - half);
    difference(algebra, inverse, half, &correction)
}

/// v / b modulo x^len, given 1 / b to some precision.
pub fn divide_by_halves<K: ProductKernels>(
    algebra: &Algebra<K>,
    v: PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    inverse: &PolyMatrix<K::Elem>,
    precision: usize,
    len: usize,
) -> PolyMatrix<K::Elem> {
    if len <= precision {
        return partial_product(algebra, &v, inverse, 0..len);
    }
    let half = len.div_ceil(precision) / 2 * precision;
    let low = divide_by_halves(
        algebra,
        owned(&slices(&v, 0..half)),
        b,
        inverse,
        precision,
        half,
    );
    let upper_half = owned(&slices(&v, half..len));
    drop(v);
    let rest = difference(
        algebra,
        upper_half,
        0,
        &partial_product(algebra, &low, b, half..len),
    );
    let high = divide_by_halves(algebra, rest, b, inverse, precision, len - half);
    sum(algebra, low, half, &high)
}

/// v / b modulo x^len, with one dot product for each coefficient. It suits a small, short b.
pub fn divide_by_dots<K: ProductKernels>(
    algebra: &Algebra<K>,
    v: PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    len: usize,
) -> PolyMatrix<K::Elem> {
    let size = b.rows();
    let degree = b.degree().unwrap_or(0);
    let weights = recurrence(algebra, b, degree);
    let row = |i: usize| {
        // By power, after some zeros. Each coefficient of v gives way to that of the quotient.
        let mut series = vec![K::Elem::ZERO; (degree + len) * size];
        for (j, entry) in v.row(i).iter().enumerate() {
            let slots = series[degree * size + j..].iter_mut().step_by(size);
            for (slot, &coefficient) in slots.zip(entry.iter()) {
                *slot = coefficient;
            }
        }
        let mut next = vec![K::Elem::ZERO; size];
        for power in 0..len {
            let window = &mut series[power * size..][..weights.cols()];
            for (j, coefficient) in next.iter_mut().enumerate() {
                *coefficient = algebra.field.dot(window, weights.row(j));
            }
            for (slot, &coefficient) in window[degree * size..].iter_mut().zip(&next) {
                *slot = coefficient;
            }
        }
        let entry = |j| {
            series[degree * size + j..]
                .iter()
                .step_by(size)
                .copied()
                .collect()
        };
        Vec::from_iter((0..size).map(entry))
    };
    let rows = tabulate(v.rows(), v.rows() * len * weights.entries().len(), row);
    Matrix::new(v.rows(), size, rows.into_iter().flatten().collect())
}

/// Row j gives a coefficient of column j of the quotient, from the `degree` earlier ones of each
/// column and then from those of v.
fn recurrence<K: ProductKernels>(
    algebra: &Algebra<K>,
    b: &PolyMatrix<K::Elem>,
    degree: usize,
) -> Matrix<K::Elem> {
    let inverse = inverse_at_zero(algebra, b);
    let mut weights = Matrix::zero(0, b.cols());
    for power in (1..=degree).rev() {
        let mut weight = Matrix::zero(b.rows(), b.cols());
        subtract_product(algebra, &mut weight, &b.coefficient(power), &inverse);
        weights = weights.stack(weight);
    }
    weights.stack(inverse).transpose()
}
