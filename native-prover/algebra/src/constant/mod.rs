//! Dense constant matrices: products, echelon forms and Krylov bases.
//!
//! A problem's constant matrices stay [`packed`]. The rest of this folder works on a whole element
//! for each entry. It serves the packed products, and the coefficients of polynomial matrices.

mod echelon;
mod few_rows;
mod kernels;
pub(crate) mod krylov;
pub mod packed;
pub(crate) mod prepared;
mod product;

pub(crate) use echelon::echelon_and_minor;
pub use echelon::{Pivot, determinant, echelon, pivots};
pub use kernels::ConstantKernels;
pub use prepared::{LinearMap, RightFactor, linear_map, right_factor};
pub(crate) use product::{half_matrix, subtract_on_rows};
pub use product::{product, subtract_product};
