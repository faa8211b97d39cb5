//! Division by a reduced matrix, through power series at infinity.

use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use crate::polynomial::entries::{
    all, build, column_degrees, columns, owned, reversed, slices, whole,
};
use crate::runtime::tuning;
use crate::scalars::Slices;
use crate::{Algebra, Scalars};

/// A square matrix whose entry (i, j) has degree at most `row_degrees[i] + column_degrees[j]`, and
/// whose coefficients at those degrees form an invertible matrix.
pub struct Divisor<'a, E> {
    pub entries: Slices<'a, E>,
    pub row_degrees: Vec<i64>,
    pub column_degrees: Vec<i64>,
}

impl<E> Divisor<'_, E> {
    /// By how much the degrees of `v` exceed the column degrees, and the length of its quotient.
    pub fn excess(&self, v: &Slices<'_, E>) -> (i64, usize) {
        let degrees = v.entries().iter().zip(self.column_degrees.iter().cycle());
        let excess = degrees
            .filter(|(entry, _)| !entry.is_empty())
            .map(|(entry, degree)| entry.len() as i64 - 1 - degree)
            .max();
        let len = excess
            .zip(self.row_degrees.iter().min())
            .map_or(0, |(excess, least)| (excess - least + 1).max(0));
        (excess.unwrap_or(0), len as usize)
    }

    pub fn suits_single_steps(&self, rows: usize, len: usize) -> bool {
        let highest = |degrees: &[i64]| degrees.iter().copied().max().unwrap_or(0);
        let (side, degree) = (
            self.row_degrees.len(),
            highest(&self.row_degrees) + highest(&self.column_degrees),
        );
        tuning::suits_single_steps((side, degree), rows, len)
    }

    /// The mean length of a row or column.
    pub fn mean_len(&self) -> usize {
        self.row_degrees
            .iter()
            .chain(&self.column_degrees)
            .sum::<i64>() as usize
            / self.row_degrees.len().max(1)
            + 1
    }
}

impl<K: Scalars> Algebra<K> {
    /// The remainder of `a` on division by `b`, which is square and column-reduced.
    pub fn remainder(
        &self,
        a: PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
    ) -> PolyMatrix<K::Elem> {
        self.remainder_on(a, b, &all(b.cols()))
    }

    /// Reduces `a` by the rows of `b` in these columns, where `b` is square and column-reduced.
    pub fn remainder_on(
        &self,
        a: PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
        cols: &[usize],
    ) -> PolyMatrix<K::Elem> {
        let degrees = column_degrees(b);
        let divisor = Divisor {
            entries: columns(b, cols),
            row_degrees: vec![0; cols.len()],
            column_degrees: cols.iter().map(|&j| degrees[j]).collect(),
        };
        let quotient = self.quotient(&columns(&a, cols), &divisor);
        if quotient.degree().is_none() {
            a
        } else {
            self.difference(a, 0, &self.product(&quotient, b))
        }
    }

    /// The polynomial part of v / divisor.
    pub(crate) fn quotient(
        &self,
        v: &Slices<'_, K::Elem>,
        divisor: &Divisor<'_, K::Elem>,
    ) -> PolyMatrix<K::Elem> {
        let ((excess, len), n) = (divisor.excess(v), v.cols());
        if len == 0 {
            return Matrix::zero(v.rows(), n);
        }
        let Divisor {
            entries,
            row_degrees,
            column_degrees,
        } = divisor;
        let numerator = build(v.rows(), n, |i, j| {
            reversed(v[(i, j)], excess + column_degrees[j], len)
        });
        let denominator = build(n, n, |i, j| {
            reversed(entries[(i, j)], row_degrees[i] + column_degrees[j], len)
        });
        let series = if divisor.suits_single_steps(v.rows(), len) {
            self.series_quotient_by_steps(&numerator, &denominator, len)
        } else {
            self.series_quotient_by_halves(numerator, &denominator, len, divisor.mean_len())
        };
        build(v.rows(), n, |i, j| {
            reversed(&series[(i, j)], excess - row_degrees[j], usize::MAX)
        })
    }

    /// v / b modulo x^len, a coefficient at a time.
    fn series_quotient_by_steps(
        &self,
        v: &PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
        len: usize,
    ) -> PolyMatrix<K::Elem> {
        let inverse = self
            .constant_inverse(b.coefficient(0))
            .expect("a divisor is reduced");
        let divide = self.right_factor(inverse.map(|&c| self.field.neg(c)), v.rows());
        let powers = 1..=b.degree().unwrap_or(0);
        let later: Vec<_> = powers
            .map(|power| self.right_factor(b.coefficient(power), v.rows()))
            .collect();
        let mut series: Vec<Matrix<K::Elem>> = Vec::with_capacity(len);
        for power in 0..len {
            let mut rest = v.coefficient(power);
            later
                .iter()
                .zip(series.iter().rev())
                .for_each(|(subtract, earlier)| subtract(&mut rest, earlier));
            series.push(Matrix::zero(v.rows(), v.cols()));
            divide(&mut series[power], &rest);
        }
        build(v.rows(), v.cols(), |i, j| {
            series
                .iter()
                .map(|coefficient| coefficient[(i, j)])
                .collect()
        })
    }

    fn series_quotient_by_halves(
        &self,
        v: PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
        len: usize,
        mean_len: usize,
    ) -> PolyMatrix<K::Elem> {
        let n = v.cols();
        // A long inverse pays only when many rows share it.
        let precision = len.min((len * v.rows() / n).max(mean_len));
        let precision = if 2 * precision > len && v.rows() <= 2 * n {
            len.div_ceil(2)
        } else {
            precision
        };
        let inverse = self.series_inverse(b, precision);
        self.series_quotient(v, b, (&inverse, precision), len)
    }

    /// 1 / b modulo x^len, by Newton's iteration.
    fn series_inverse(&self, b: &PolyMatrix<K::Elem>, len: usize) -> PolyMatrix<K::Elem> {
        if len == 1 {
            let inverse = self
                .constant_inverse(b.coefficient(0))
                .expect("a divisor is reduced");
            return inverse.map(|&c| Poly::constant(c));
        }
        let half = len.div_ceil(2);
        let inverse = self.series_inverse(b, half);
        let correction = self.partial_product(
            &inverse,
            &self.partial_product(b, &inverse, half..len),
            0..len - half,
        );
        self.difference(inverse, half, &correction)
    }

    /// v / b modulo x^len, given 1 / b to some precision.
    fn series_quotient(
        &self,
        v: PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
        (inverse, precision): (&PolyMatrix<K::Elem>, usize),
        len: usize,
    ) -> PolyMatrix<K::Elem> {
        if len <= precision {
            return self.multiply(whole(&v), whole(inverse), 0..len);
        }
        let half = len.div_ceil(precision) / 2 * precision;
        let low = self.series_quotient(owned(&slices(&v, 0..half)), b, (inverse, precision), half);
        let rest = self.difference(
            owned(&slices(&{ v }, half..len)),
            0,
            &self.partial_product(&low, b, half..len),
        );
        self.sum(
            low,
            half,
            &self.series_quotient(rest, b, (inverse, precision), len - half),
        )
    }
}
