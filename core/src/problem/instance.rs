//! A problem over a concrete field, and the check that its shapes fit together.

use std::sync::Arc;

use super::{Answer, AnswerKind, Options, Task};
use crate::field::{Element, Field};
use crate::limits::enforce;
use crate::matrix::PolyMatrix;
use crate::text::Ring;
use crate::{Error, Limits};

/// A problem over the field `K`.
#[derive(Clone, Debug)]
pub struct Instance<K: Field> {
    /// The field's arithmetic.
    pub field: K,
    /// The field's description, and the names to print.
    pub ring: Ring,
    /// The task.
    pub task: Task,
    /// Its options.
    pub options: Options,
    /// The first input.
    pub a: Arc<PolyMatrix<K::Elem>>,
    /// The second input, and an empty matrix if the task has none.
    pub b: Arc<PolyMatrix<K::Elem>>,
    /// The user's result.
    pub claim: Option<Answer<K::Elem>>,
}

impl<K: Field> Instance<K> {
    /// Fails unless the inputs, the options and the claim fit the task and each other.
    pub fn validate(self, limits: &Limits) -> Result<Self, Error> {
        self.validate_inputs().and_then(|()| self.validate_options()).map_err(Error::input)?;
        enforce("an order of", self.options.order.unwrap_or(0) as u64, "order", limits.order)?;
        match &self.claim {
            Some(claim) => {
                self.validate_answer(claim).map_err(|cause| Error::input(format!("the claim {cause}")))?
            }
            None if self.task.answer() == AnswerKind::Bound => {
                return Err(Error::input(format!(
                    "{} needs a claim: the bound on the rank",
                    self.task.name()
                )));
            }
            None => {}
        }
        Ok(self)
    }

    fn validate_inputs(&self) -> Result<(), String> {
        let (m, n) = (self.a.rows(), self.a.cols());
        let second = |rows, cols| {
            let name = self.task.inputs()[1];
            fit(&self.b, rows, cols).map_err(|cause| format!("A is {m}x{n}, so {name} {cause}"))
        };
        match self.task {
            Task::Singular | Task::NonSingular | Task::Determinant | Task::Inverse if m != n => {
                Err(format!("{} needs a square matrix, but A is {m}x{n}", self.task.name()))
            }
            Task::Coprime if m != 1 => Err(format!("coprime needs one row, but A is {m}x{n}")),
            Task::Solve => second(Some(m), Some(1)),
            Task::Product => second(Some(n), None),
            Task::Member => second(Some(1), Some(n)),
            Task::Subset | Task::SameRowSpace => second(None, Some(n)),
            Task::Remainder => second(Some(n), Some(n)),
            _ => Ok(()),
        }
    }

    fn validate_options(&self) -> Result<(), String> {
        let task = self.task.name();
        if let Some((key, _)) =
            self.options.given().iter().find(|(key, _)| !self.task.options().contains(key))
        {
            return Err(format!("{task} has no option `{key}`"));
        }
        let (len, side) =
            if self.task == Task::Approximant { (self.a.rows(), "row") } else { (self.a.cols(), "column") };
        match &self.options.shift {
            Some(shift) if shift.len() != len => {
                Err(format!("the shift needs one entry for each {side} of A: {len}, not {}", shift.len()))
            }
            _ if self.task == Task::Approximant && self.options.order.is_none() => {
                Err(format!("{task} needs an order"))
            }
            _ => Ok(()),
        }
    }

    /// The number of rows and of columns that the answer's matrix must have, where the task fixes them.
    pub fn answer_shape(&self) -> (Option<usize>, Option<usize>) {
        let (m, n) = (Some(self.a.rows()), Some(self.a.cols()));
        match self.task {
            Task::Solve => (n, Some(1)),
            Task::Product => (m, Some(self.b.cols())),
            Task::Inverse | Task::Remainder => (m, n),
            Task::Kernel if self.options.right => (n, None),
            Task::Kernel | Task::Approximant => (None, m),
            _ => (None, n),
        }
    }

    /// Fails unless `answer` has dimensions that make sense for the task.
    pub(crate) fn validate_answer(&self, answer: &Answer<K::Elem>) -> Result<(), String> {
        let (Answer::Matrix(matrix) | Answer::Solution(matrix, _)) = answer else { return Ok(()) };
        let (rows, cols) = self.answer_shape();
        fit(matrix, rows, cols).map_err(|cause| match self.task {
            Task::Kernel if self.options.right => format!("{cause}; a basis in rows needs `side: left`"),
            Task::Kernel => format!("{cause}; a basis in columns needs `side: right`"),
            Task::Hermite => format!("{cause}; for a column form, as PARI's, transpose A and the claim"),
            _ => cause,
        })
    }

    pub(super) fn says_the_same_as(&self, other: &Self) -> bool {
        (&self.ring.field, self.task, &self.options, &self.a, &self.b, &self.claim)
            == (&other.ring.field, other.task, &other.options, &other.a, &other.b, &other.claim)
    }

    pub(super) fn summary(&self) -> String {
        let describe = |(name, matrix): (&&str, &Arc<PolyMatrix<K::Elem>>)| {
            let degree = matrix.degree().map_or("zero".into(), |degree| format!("degree {degree}"));
            format!("{name} {}x{} ({degree})", matrix.rows(), matrix.cols())
        };
        let inputs = self.task.inputs().iter().zip([&self.a, &self.b]).map(describe);
        let options = self.options.given().into_iter().map(|(key, value)| format!("{key} {value}"));
        let parts: Vec<String> = inputs.chain(options).collect();
        format!("{} over GF({}): {}", self.task.name(), self.ring.field, parts.join(", "))
    }
}

fn fit<E: Element>(matrix: &PolyMatrix<E>, rows: Option<usize>, cols: Option<usize>) -> Result<(), String> {
    let wanted = match (rows, cols) {
        _ if rows.is_none_or(|m| m == matrix.rows()) && cols.is_none_or(|n| n == matrix.cols()) => {
            return Ok(());
        }
        (Some(rows), Some(cols)) => format!("be {rows}x{cols}"),
        (Some(rows), None) => format!("have {rows} rows"),
        (None, cols) => format!("have {} columns", cols.unwrap_or(0)),
    };
    Err(format!("must {wanted}, but it is {}x{}", matrix.rows(), matrix.cols()))
}
