//! Products of polynomial matrices, at a cost that follows the coefficients present.
//!
//! Normal forms and approximant bases are ragged: a few long rows or columns, or monomials down the
//! diagonal. A product is cut into blocks of even length, and each block goes to the dense kernel.

pub(crate) mod even;
pub(crate) mod partition;
pub(crate) mod thin;
pub(crate) mod transform;
pub(crate) mod vandermonde;

use std::ops::Range;

use partition::Block;
use polycert_verifier::field::{Coefficient, Element};
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::entries::{clip, merge_into, trimmed, whole};
use crate::runtime::parallel::in_pieces;
use crate::scalars::{RightFactor, Slices};
use crate::{Algebra, Scalars};

/// Every coefficient.
pub(crate) const ALL: Range<usize> = 0..usize::MAX;

/// coefficient * x^power, at a position in a matrix.
struct Monomial<E> {
    position: (usize, usize),
    power: usize,
    coefficient: E,
}

impl<K: Scalars> Algebra<K> {
    /// a * b.
    pub fn product(&self, a: &PolyMatrix<K::Elem>, b: &PolyMatrix<K::Elem>) -> PolyMatrix<K::Elem> {
        self.multiply(whole(a), whole(b), ALL)
    }

    /// These coefficients of a * b.
    pub fn partial_product(
        &self,
        a: &PolyMatrix<K::Elem>,
        b: &PolyMatrix<K::Elem>,
        range: Range<usize>,
    ) -> PolyMatrix<K::Elem> {
        self.multiply(whole(a), whole(b), range)
    }

    /// These coefficients of these rows of a * b.
    pub fn rows_of_product(
        &self,
        a: &PolyMatrix<K::Elem>,
        rows: &[usize],
        b: &PolyMatrix<K::Elem>,
        range: Range<usize>,
    ) -> PolyMatrix<K::Elem> {
        self.multiply(whole(a).select_rows(rows), whole(b), range)
    }

    /// f * g.
    pub fn poly_product(&self, f: &Poly<K::Elem>, g: &Poly<K::Elem>) -> Poly<K::Elem> {
        let [f, g] = [f, g].map(|poly| Matrix::row_vector(vec![&poly[..]]));
        self.multiply(f, g, ALL).into_entries().remove(0)
    }

    pub(crate) fn multiply(
        &self,
        mut a: Slices<'_, K::Elem>,
        mut b: Slices<'_, K::Elem>,
        range: Range<usize>,
    ) -> PolyMatrix<K::Elem> {
        assert_eq!(a.cols(), b.rows());
        self.context.checkpoint();
        if range != ALL {
            a.entries_mut()
                .iter_mut()
                .for_each(|entry| *entry = clip(entry, 0..range.end));
            b.entries_mut()
                .iter_mut()
                .for_each(|entry| *entry = clip(entry, 0..range.end));
        }
        let (rows, cols) = (a.rows(), b.cols());
        let (a_monomials, b_monomials) = (take_monomials(&mut a), take_monomials(&mut b));

        let mut sums = Matrix::default();
        for block in partition::blocks(&a, &b) {
            if (block.rows.len(), block.inner.len(), block.cols.len()) == (rows, a.cols(), cols) {
                sums = self.even_product(&a, &b, range.clone());
            } else {
                self.add_block(&mut sums, &a, &b, &block, range.clone());
            }
        }
        if sums.entries().is_empty() {
            sums = Matrix::zero(rows, cols);
        }
        if !(a_monomials.is_empty() && b_monomials.is_empty()) && cols > 0 {
            self.add_monomial_products(&mut sums, (&a, &a_monomials), (&b, &b_monomials), range);
        }
        trimmed(sums)
    }

    fn add_block(
        &self,
        sums: &mut Matrix<Vec<K::Elem>>,
        a: &Slices<'_, K::Elem>,
        b: &Slices<'_, K::Elem>,
        block: &Block,
        range: Range<usize>,
    ) {
        if sums.entries().is_empty() {
            *sums = Matrix::zero(a.rows(), b.cols());
        }
        let terms = self.even_product(
            &a.select(&block.rows, &block.inner),
            &b.select(&block.inner, &block.cols),
            range,
        );
        let positions = block
            .rows
            .iter()
            .flat_map(|&i| block.cols.iter().map(move |&j| (i, j)));
        for (position, mut term) in positions.zip(terms.into_entries()) {
            if term.len() > sums[position].len() {
                std::mem::swap(&mut term, &mut sums[position]);
            }
            merge_into(&mut sums[position], 0, &term, |x, y| self.field.add(x, y));
        }
    }

    /// Adds every term in which a factor is one of the monomials that were taken out.
    fn add_monomial_products(
        &self,
        sums: &mut Matrix<Vec<K::Elem>>,
        (a, a_monomials): (&Slices<'_, K::Elem>, &[Monomial<K::Elem>]),
        (b, b_monomials): (&Slices<'_, K::Elem>, &[Monomial<K::Elem>]),
        range: Range<usize>,
    ) {
        let (field, cols) = (&self.field, b.cols());
        let add = |sum: &mut Vec<K::Elem>,
                   monomial: &Monomial<K::Elem>,
                   power: usize,
                   other: &[K::Elem]| {
            let power = power + monomial.power;
            let term = clip(
                other,
                range.start.saturating_sub(power)..range.end.saturating_sub(power),
            );
            let offset = power.saturating_sub(range.start);
            match monomial.coefficient {
                one if one == K::Elem::ONE && sum.is_empty() && offset == 0 => *sum = term.to_vec(),
                one if one == K::Elem::ONE => merge_into(sum, offset, term, |x, y| field.add(x, y)),
                factor => merge_into(sum, offset, term, |x, y| field.add(x, field.mul(factor, y))),
            }
        };
        let cycles = 200 * (a_monomials.len() * cols + b_monomials.len() * a.rows());
        in_pieces(sums.entries_mut(), cols, cycles, |first, entries| {
            for (i, row) in (first / cols..).zip(entries.chunks_mut(cols)) {
                for left in in_row(a_monomials, i) {
                    let k = left.position.1;
                    row.iter_mut()
                        .zip(b.row(k))
                        .for_each(|(sum, entry)| add(sum, left, 0, entry));
                    for right in in_row(b_monomials, k) {
                        add(
                            &mut row[right.position.1],
                            left,
                            right.power,
                            &[right.coefficient],
                        );
                    }
                }
                for right in b_monomials {
                    add(
                        &mut row[right.position.1],
                        right,
                        0,
                        a[(i, right.position.0)],
                    );
                }
            }
        });
    }

    /// a * b for constant matrices.
    pub fn constant_product(&self, a: &Matrix<K::Elem>, b: &Matrix<K::Elem>) -> Matrix<K::Elem> {
        let mut c = Matrix::zero(a.rows(), b.cols());
        self.subtract_constant_product(&mut c, &a.map(|&entry| self.field.neg(entry)), b);
        c
    }

    /// c -= a * b for constant matrices.
    pub fn subtract_constant_product(
        &self,
        c: &mut Matrix<K::Elem>,
        a: &Matrix<K::Elem>,
        b: &Matrix<K::Elem>,
    ) {
        let b_rows: Vec<_> = (0..b.rows()).map(|k| b.row(k)).collect();
        let mut c_rows: Vec<_> = c.entries_mut().chunks_mut(b.cols().max(1)).collect();
        self.subtract_product(&mut c_rows, a.entries(), &b_rows);
    }

    /// [`Scalars::subtract_product`], for any dimensions.
    pub(crate) fn subtract_product(
        &self,
        c: &mut [&mut [K::Elem]],
        a: &[K::Elem],
        b: &[&[K::Elem]],
    ) {
        if !c.is_empty() && b.first().is_some_and(|row| !row.is_empty()) {
            K::subtract_product(self, c, a, b);
        }
    }

    /// Subtraction of products by `b` of matrices with this many rows, prepared for many uses.
    pub fn right_factor(&self, b: Matrix<K::Elem>, rows: usize) -> RightFactor<'_, K::Elem> {
        K::right_factor(self, b, rows)
    }

    /// Multiplication of columns by `matrix`, prepared for many uses.
    pub fn linear_map<'a>(
        &'a self,
        matrix: &'a Matrix<K::Elem>,
    ) -> crate::scalars::LinearMap<'a, K::Elem> {
        K::linear_map(self, matrix)
    }
}

fn in_row<E>(monomials: &[Monomial<E>], row: usize) -> impl Iterator<Item = &Monomial<E>> {
    let start = monomials.partition_point(|monomial| monomial.position.0 < row);
    monomials[start..]
        .iter()
        .take_while(move |monomial| monomial.position.0 == row)
}

/// Takes out the entries with one term, if there are about a diagonal's worth of them.
fn take_monomials<E: Element>(matrix: &mut Slices<'_, E>) -> Vec<Monomial<E>> {
    let (side, cols) = (matrix.rows().min(matrix.cols()), matrix.cols());
    let is_monomial = |entry: &[E]| {
        entry
            .split_last()
            .is_some_and(|(_, rest)| rest.iter().all(E::is_zero))
    };
    // A dense matrix is recognised from a few rows, without touching the coefficients of the
    // others.
    let sample = [0, matrix.rows() / 2, matrix.rows().saturating_sub(1)];
    if side == 0
        || !sample
            .iter()
            .any(|&i| matrix.row(i).iter().any(|entry| is_monomial(entry)))
    {
        return Vec::new();
    }
    let found = (0..matrix.entries().len()).filter(|&index| is_monomial(matrix.entries()[index]));
    let found: Vec<usize> = found.take(2 * side + 1).collect();
    if found.len() > 2 * side {
        return Vec::new();
    }
    let take = |index: usize| {
        let entry = std::mem::take(&mut matrix.entries_mut()[index]);
        Monomial {
            position: (index / cols, index % cols),
            power: entry.len() - 1,
            coefficient: entry[entry.len() - 1],
        }
    };
    found.into_iter().map(take).collect()
}
