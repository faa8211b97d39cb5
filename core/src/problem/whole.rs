//! A problem that has been read.

use super::description::describe_inputs;
use super::options::option_values;
use super::value::is_beyond_dense_sides;
use crate::field::Domain;
use crate::instance::{AnyInstance, Instance, Task};
use crate::matrix::StoredMatrix;
use crate::text::Printer;
use crate::{printable, with_instance};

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
pub struct Problem {
    #[doc(hidden)]
    pub instance: AnyInstance,
    pub(crate) notes: Vec<String>,
    /// The forms that the inputs, the quotient and the claim were read in. A certificate's have
    /// none.
    pub(super) forms: Vec<String>,
    /// Whether an entry depends on a modulus that nothing stated.
    pub(crate) relies_on_default_modulus: bool,
    /// Whether an input came in a form that calls for results in the sparse JSON form.
    pub(super) invites_sparse_results: bool,
}

#[doc(hidden)]
impl From<AnyInstance> for Problem {
    fn from(instance: AnyInstance) -> Self {
        Self {
            instance,
            notes: Vec::new(),
            forms: Vec::new(),
            relies_on_default_modulus: false,
            invites_sparse_results: false,
        }
    }
}

impl Problem {
    /// The task.
    pub fn task(&self) -> Task {
        self.instance.task()
    }

    /// Whether the problem brings its own result.
    pub fn has_claim(&self) -> bool {
        with_instance!(self.instance, instance => instance.claim.is_some())
    }

    /// What was skipped in its texts, or is valid but suspect. Show these to the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn invites_sparse_results(&self) -> bool {
        let needs_sparse_form = with_instance!(self.instance, instance => {
            is_beyond_dense_sides(&instance.a) || is_beyond_dense_sides(&instance.b)
        });
        self.invites_sparse_results || needs_sparse_form
    }

    pub(crate) fn describe_inputs(&self) -> Vec<String> {
        with_instance!(self.instance, instance => describe_inputs(instance, &self.forms))
    }

    /// One line that names the task, the field, the shapes and the options.
    pub fn summary(&self) -> String {
        with_instance!(self.instance, instance => summarise(instance))
    }
}

/// Problems are equal when they say the same thing, whatever they call the variable.
impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        self.instance == other.instance
    }
}

fn summarise<K: Domain>(instance: &Instance<K>) -> String {
    let describe = |(name, matrix): (&&str, &StoredMatrix<K::Elem>)| {
        let degree = matrix
            .degree()
            .map_or("zero".into(), |degree| format!("degree {degree}"));
        format!("{name} {}x{} ({degree})", matrix.rows(), matrix.cols())
    };
    let inputs = instance
        .task
        .inputs()
        .iter()
        .zip([&instance.a, &instance.b])
        .map(describe);
    let options = option_values(&instance.options)
        .into_iter()
        .map(|(key, value)| {
            format!(
                "{key} {}",
                serde_json::to_string(&value).unwrap_or_default()
            )
        });
    let quotient = instance
        .quotient
        .as_ref()
        .map(|f| match instance.ring.field.is_integral() {
            true => format!(
                "quotient {}",
                printable(&Printer(&instance.ring).print(f), 40)
            ),
            false => format!("quotient of degree {}", f.len() - 1),
        });
    let parts: Vec<String> = inputs.chain(options).chain(quotient).collect();
    format!(
        "{} over {}: {}",
        instance.task.name(),
        instance.ring.field.name(),
        parts.join(", ")
    )
}
