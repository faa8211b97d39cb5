//! Problems: a task, a field, matrices and perhaps a claim.

mod answer;
mod draft;
mod encoding;
mod instance;
mod json;
mod options;
mod random;
mod task;

pub use answer::{Answer, AnyAnswer, Value};
pub use draft::{Draft, Input};
pub use instance::Instance;
pub use options::{Method, Options};
pub(crate) use task::choose;
pub use task::{AnswerKind, Task};

use crate::field::{PrimeField, WideField};

/// A problem that has been read and found well-formed.
///
/// ```
/// use polycert_core::{Limits, Problem, Task};
///
/// let json = br#"{"task": "hermite", "field": "7", "A": [["x^2 + 1", "x"], ["3", "x + 6"]]}"#;
/// let problem = Problem::from_json(json, &Limits::default())?;
/// assert_eq!(problem.task(), Task::Hermite);
/// # Ok::<(), polycert_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem(#[doc(hidden)] pub AnyInstance);

/// A problem over one of the two field types.
#[derive(Clone, Debug)]
pub enum AnyInstance {
    /// Over GF(p) for p below 2^64.
    Word(Instance<PrimeField>),
    /// Over any other field.
    Wide(Instance<WideField>),
}

/// Evaluates `$body` with `$instance` bound to the problem over its concrete field.
#[doc(hidden)]
#[macro_export]
macro_rules! with_instance {
    ($problem:expr, $instance:ident => $body:expr) => {
        match &$problem.0 {
            $crate::problem::AnyInstance::Word($instance) => $body,
            $crate::problem::AnyInstance::Wide($instance) => $body,
        }
    };
}

impl Problem {
    /// The task.
    pub fn task(&self) -> Task {
        with_instance!(self, instance => instance.task)
    }

    /// Whether the problem brings its own result.
    pub fn has_claim(&self) -> bool {
        with_instance!(self, instance => instance.claim.is_some())
    }

    /// One line that names the task, the field, the shapes and the options.
    pub fn summary(&self) -> String {
        with_instance!(self, instance => instance.summary())
    }
}

/// Problems are equal when they say the same thing, whatever they call the variable.
impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (AnyInstance::Word(a), AnyInstance::Word(b)) => a.says_the_same_as(b),
            (AnyInstance::Wide(a), AnyInstance::Wide(b)) => a.says_the_same_as(b),
            _ => false,
        }
    }
}
