//! Problems and results as users give and get them.

mod advice;
mod convention;
mod description;
mod draft;
mod fractions;
mod group;
mod input;
mod json;
mod options;
mod random;
mod shown;
mod value;
mod whole;

pub use advice::without_quotient;
pub(crate) use convention::hints;
pub use draft::Draft;
pub(crate) use group::cokernel;
pub use input::Input;
pub use options::set_option;
pub(crate) use shown::{poles_and_zeros, show_answer};
pub use value::Value;
pub use whole::Problem;
