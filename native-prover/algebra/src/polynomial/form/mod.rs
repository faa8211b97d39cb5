//! What users ask for: determinants, kernels, solutions and normal forms.

pub mod cramer;
pub mod determinant;
mod echelon;
mod expansion;
mod frobenius;
mod generators;
mod kernel;
mod pencil;
mod popov;
mod relations;
mod smith;
pub mod solve;
mod solve_fractions;

pub use cramer::Scalars;
pub use determinant::determinant;
pub use echelon::echelon;
pub use expansion::{Expansion, Squaring};
pub use frobenius::Frobenius;
pub use generators::{Factored, cyclic_generators, factor};
pub use kernel::{kernel, rank, saturation};
pub use pencil::pencil;
pub use popov::{Form, hermite, popov, row_basis, unshifted_popov};
pub use relations::{completion, relations};
pub use smith::{Smith, smith};
pub use solve::{RowSolution, divide_all, solve_rows, solve_with_few_rows, transform};
pub use solve_fractions::{Fractions, solve_columns, solve_in_fractions};
