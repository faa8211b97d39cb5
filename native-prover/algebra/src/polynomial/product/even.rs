//! Chooses how to multiply matrices whose entries have about one length.

use std::ops::Range;

use polycert_verifier::field::Coefficient;
use polycert_verifier::matrix::Matrix;

use crate::polynomial::entries::{build, clip, merge_into};
use crate::runtime::parallel::tabulate;
use crate::runtime::tuning::{IMBALANCE, SCHOOLBOOK_PRODUCTS};
use crate::scalars::{Slices, longest};
use crate::{Algebra, Scalars};

impl<K: Scalars> Algebra<K> {
    /// These coefficients of a * b. They may end in zeros.
    pub(crate) fn even_product(
        &self,
        a: &Slices<'_, K::Elem>,
        b: &Slices<'_, K::Elem>,
        range: Range<usize>,
    ) -> Matrix<Vec<K::Elem>> {
        let (rows, depth, cols, a_len, b_len) =
            (a.rows(), a.cols(), b.cols(), longest(a), longest(b));
        let range = range.start..range.end.min((a_len + b_len).saturating_sub(1));
        if a_len.min(b_len) == 0 || range.is_empty() {
            return Matrix::zero(rows, cols);
        }
        // Coefficients too low to reach the range are dropped.
        let (a_skip, b_skip) = (
            range.start.saturating_sub(b_len - 1),
            range.start.saturating_sub(a_len - 1),
        );
        if a_skip.max(b_skip) > 0 {
            let (a_skip, b_skip) = if a_skip > b_skip {
                (a_skip, 0)
            } else {
                (0, b_skip)
            };
            let (a, b) = (
                a.map(|entry| clip(entry, a_skip..a_len)),
                b.map(|entry| clip(entry, b_skip..b_len)),
            );
            return self.even_product(
                &a,
                &b,
                range.start - a_skip - b_skip..range.end - a_skip - b_skip,
            );
        }
        if let Some(product) = K::special_product(self, a, b, range.clone()) {
            return product;
        }
        if (rows * depth * cols).saturating_mul(a_len * b_len)
            <= SCHOOLBOOK_PRODUCTS / K::Elem::WORDS
        {
            return self.schoolbook_product(a, b, range);
        }
        // The longer factor goes to the right. Between even ones, the wider, since lanes run along
        // rows.
        let is_lopsided =
            |short: usize, long: usize| short == 1 || long > IMBALANCE * short.max(16);
        let (a_is_short, b_is_short) = (is_lopsided(a_len, b_len), is_lopsided(b_len, a_len));
        if !a_is_short && (b_is_short || cols < rows.min(8)) {
            let mut product = self.even_product(&b.transpose(), &a.transpose(), range);
            return Matrix::from_fn(rows, cols, |i, j| std::mem::take(&mut product[(j, i)]));
        }
        if a_len == 1 {
            return self.product_by_constants(a, b, range);
        }
        if a_is_short {
            let size = (IMBALANCE * a_len.max(16) * 3 / 4).next_power_of_two();
            return self.product_in_pieces(a, b, size + 1 - a_len, range);
        }
        K::dense_product(self, a, b, range)
    }

    fn schoolbook_product(
        &self,
        a: &Slices<'_, K::Elem>,
        b: &Slices<'_, K::Elem>,
        range: Range<usize>,
    ) -> Matrix<Vec<K::Elem>> {
        let field = &self.field;
        Matrix::from_fn(a.rows(), b.cols(), |i, j| {
            let mut sum = Vec::new();
            for (f, g) in a.row(i).iter().zip(b.column(j)) {
                for (power, &factor) in f.iter().enumerate() {
                    merge_into(&mut sum, power, g, |x, y| {
                        field.add(x, field.mul(factor, y))
                    });
                }
            }
            clip(&sum, range.clone()).to_vec()
        })
    }

    /// For a constant `a`: one product with the coefficients of `b` side by side.
    fn product_by_constants(
        &self,
        a: &Slices<'_, K::Elem>,
        b: &Slices<'_, K::Elem>,
        range: Range<usize>,
    ) -> Matrix<Vec<K::Elem>> {
        let len = range.len();
        let mut flat = Matrix::zero(b.rows(), b.cols() * len);
        for (slots, entry) in flat.entries_mut().chunks_mut(len).zip(b.entries()) {
            let entry = clip(entry, range.clone());
            slots[..entry.len()].copy_from_slice(entry);
        }
        let product = self.constant_product(
            &a.map(|entry| entry.first().copied().unwrap_or_default()),
            &flat,
        );
        build(a.rows(), b.cols(), |i, j| {
            product.row(i)[j * len..][..len].to_vec()
        })
    }

    /// The pieces of `b` become more columns, so that `a` is transformed once, and short.
    fn product_in_pieces(
        &self,
        a: &Slices<'_, K::Elem>,
        b: &Slices<'_, K::Elem>,
        piece: usize,
        range: Range<usize>,
    ) -> Matrix<Vec<K::Elem>> {
        let beside = longest(b).div_ceil(piece);
        let nth = |index: usize| index * piece..(index + 1) * piece;
        let pieces = Matrix::from_fn(b.rows(), b.cols() * beside, |k, j| {
            clip(b[(k, j / beside)], nth(j % beside))
        });
        let products = K::dense_product(self, a, &pieces, 0..longest(a) + longest(&pieces) - 1);
        let sum = |index: usize| {
            let (i, j, mut sum) = (
                index / b.cols(),
                index % b.cols(),
                Vec::with_capacity(range.len()),
            );
            for t in 0..beside {
                let (start, term) = (t * piece, &products[(i, j * beside + t)]);
                let term = clip(
                    term,
                    range.start.saturating_sub(start)..range.end.saturating_sub(start),
                );
                let offset = start.saturating_sub(range.start);
                let (overlap, fresh) =
                    term.split_at(term.len().min(sum.len().saturating_sub(offset)));
                merge_into(&mut sum, offset, overlap, |x, y| self.field.add(x, y));
                sum.extend_from_slice(fresh);
            }
            sum
        };
        Matrix::new(
            a.rows(),
            b.cols(),
            tabulate(
                a.rows() * b.cols(),
                2 * products.entries().len() * piece,
                sum,
            ),
        )
    }
}
