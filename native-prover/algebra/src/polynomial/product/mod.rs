//! Products of polynomial matrices, at a cost that follows the coefficients present.
//!
//! Normal forms and approximant bases are ragged: a few long rows or columns, or monomials down the
//! diagonal. So a product takes three steps.
//!
//! 1. `monomials.rs` sets the monomials aside.
//! 2. `partition.rs` cuts the rest into blocks whose entries have about one length.
//! 3. `choice.rs` picks a method for each block, and `even.rs` runs it. The methods are the other
//!    files here. Over GF(2), all but the shortest entries go to `packed.rs`.

mod by_constants;
mod choice;
mod even;
mod in_pieces;
mod kronecker;
mod monomials;
pub mod packed;
mod partition;
mod residues;
mod schoolbook;
pub mod thin;
pub mod transform;
mod vandermonde;

use std::ops::Range;

pub use even::ProductKernels;
use even::even_product;
use monomials::Factor;
use partition::Block;
use polycert_verifier::matrix::{Matrix, PolyMatrix};
use polycert_verifier::poly::Poly;

use super::entries::{Slices, clip, merge_into, trimmed, whole};
use crate::coefficient::Algebra;

/// Every coefficient.
pub const ALL: Range<usize> = 0..usize::MAX;

/// a * b.
pub fn product<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
) -> PolyMatrix<K::Elem> {
    multiply(algebra, whole(a), whole(b), ALL)
}

/// These coefficients of a * b.
pub fn partial_product<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    b: &PolyMatrix<K::Elem>,
    range: Range<usize>,
) -> PolyMatrix<K::Elem> {
    multiply(algebra, whole(a), whole(b), range)
}

/// These coefficients of these rows of a * b.
pub fn rows_of_product<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: &PolyMatrix<K::Elem>,
    rows: &[usize],
    b: &PolyMatrix<K::Elem>,
    range: Range<usize>,
) -> PolyMatrix<K::Elem> {
    multiply(algebra, whole(a).select_rows(rows), whole(b), range)
}

/// f * g.
pub fn poly_product<K: ProductKernels>(
    algebra: &Algebra<K>,
    f: &Poly<K::Elem>,
    g: &Poly<K::Elem>,
) -> Poly<K::Elem> {
    let [f, g] = [f, g].map(|poly| Matrix::row_vector(vec![&poly[..]]));
    multiply(algebra, f, g, ALL).into_entries().remove(0)
}

/// These coefficients of the product of two views.
pub fn multiply<K: ProductKernels>(
    algebra: &Algebra<K>,
    mut a: Slices<'_, K::Elem>,
    mut b: Slices<'_, K::Elem>,
    range: Range<usize>,
) -> PolyMatrix<K::Elem> {
    assert_eq!(a.cols(), b.rows());
    algebra.context.checkpoint();
    if range != ALL {
        truncate(&mut a, range.end);
        truncate(&mut b, range.end);
    }
    let a = Factor::new(a);
    let b = Factor::new(b);
    let mut sums = sum_of_blocks(algebra, &a.rest, &b.rest, range.clone());
    monomials::add_products(&algebra.field, &mut sums, &a, &b, range);
    trimmed(sums)
}

fn truncate<E>(matrix: &mut Slices<'_, E>, len: usize) {
    for entry in matrix.entries_mut() {
        *entry = clip(entry, 0..len);
    }
}

fn sum_of_blocks<K: ProductKernels>(
    algebra: &Algebra<K>,
    a: &Slices<'_, K::Elem>,
    b: &Slices<'_, K::Elem>,
    range: Range<usize>,
) -> Matrix<Vec<K::Elem>> {
    let blocks = partition::blocks(a, b);
    if let [block] = &blocks[..]
        && block.lens() == [a.rows(), a.cols(), b.cols()]
    {
        return even_product(algebra, a, b, range);
    }
    let mut sums: Matrix<Vec<K::Elem>> = Matrix::zero(a.rows(), b.cols());
    for Block([rows, inner, cols]) in blocks {
        let terms = even_product(
            algebra,
            &a.select(&rows, &inner),
            &b.select(&inner, &cols),
            range.clone(),
        );
        let positions = rows.iter().flat_map(|&i| cols.iter().map(move |&j| (i, j)));
        for (position, mut term) in positions.zip(terms.into_entries()) {
            let sum = &mut sums[position];
            if term.len() > sum.len() {
                std::mem::swap(&mut term, sum);
            }
            merge_into(sum, 0, &term, |x, y| algebra.field.add(x, y));
        }
    }
    sums
}

/// The product of some polynomials, by halves.
pub fn product_of_all<K: ProductKernels>(
    algebra: &Algebra<K>,
    polys: &[Poly<K::Elem>],
) -> Poly<K::Elem> {
    match polys {
        [] => Poly::one(),
        [poly] => poly.clone(),
        _ => {
            let (first, second) = polys.split_at(polys.len() / 2);
            poly_product(
                algebra,
                &product_of_all(algebra, first),
                &product_of_all(algebra, second),
            )
        }
    }
}
