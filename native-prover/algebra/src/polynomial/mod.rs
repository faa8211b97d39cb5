//! Polynomial matrices. Forms run on bases, and bases on products.

pub(crate) mod basis;
pub(crate) mod entries;
pub(crate) mod form;
pub(crate) mod product;

#[cfg(test)]
pub(crate) use basis::remainder_by_pieces_of;
pub use basis::{
    BasisKernels, Euclid, approximant_basis, bezout, gcd, gcd_with_first_step, remainder,
    remainder_by_pieces, remainder_on,
};
pub use entries::{diagonal, difference, discard, evaluate, evaluate_rows, sum, transposed};
pub use form::{
    Expansion, Factored, Form, Fractions, Frobenius, RowSolution, Scalars, Smith, Squaring,
    completion, cyclic_generators, determinant, divide_all, echelon, factor, hermite, kernel,
    pencil, popov, rank, relations, row_basis, saturation, smith, solve_columns,
    solve_in_fractions, solve_rows, solve_with_few_rows, transform, unshifted_popov,
};
pub use product::{
    ProductKernels, partial_product, poly_product, product, product_of_all, rows_of_product,
};
