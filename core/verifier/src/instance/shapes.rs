//! The check that the parts of a problem fit together.

use super::{Answer, AnswerKind, Instance, Method, Task};
use crate::field::{Coefficient, Domain};
use crate::limits::enforce;
use crate::matrix::StoredMatrix;
use crate::{Error, Limits};

impl<K: Domain> Instance<K> {
    /// Fails unless the inputs, the options and the claim fit the task and each other. A sparse matrix
    /// becomes dense if the task needs that.
    pub fn validate(self, limits: &Limits) -> Result<Self, Error> {
        if self.ring.field.is_integral() {
            self.validate_integers().map_err(Error::input)?;
        }
        self.validate_inputs()
            .and_then(|()| self.validate_options())
            .map_err(Error::input)?;
        enforce(
            "an order of",
            self.options.order.unwrap_or(0) as u64,
            "order",
            limits.order,
        )?;
        self.validate_fractions(limits)?;
        if self.task == Task::Series {
            let count = self.b.area().saturating_mul(self.options.terms() as u64);
            enforce(
                "a series with a coefficient count of",
                count,
                "result",
                limits.result,
            )?;
        }
        match &self.claim {
            Some(claim) => self
                .validate_answer(claim)
                .map_err(|cause| Error::input(format!("the claim {cause}")))?,
            None if self.task.answer() == AnswerKind::Bound => {
                return Err(Error::input(format!(
                    "{} needs a claim: the bound on the rank",
                    self.task.name()
                )));
            }
            None => {}
        }
        self.with_suitable_forms(limits)
    }

    fn validate_inputs(&self) -> Result<(), String> {
        let m = self.a.rows();
        let n = self.a.cols();
        let second = |rows, cols| {
            let name = self.task.inputs()[1];
            fit(&self.b, rows, cols).map_err(|cause| format!("A is {m}x{n}, so {name} {cause}"))
        };
        match self.task {
            Task::Singular
            | Task::NonSingular
            | Task::Determinant
            | Task::Inverse
            | Task::Series
            | Task::Charpoly
            | Task::Minpoly
            | Task::Frobenius
                if m != n =>
            {
                Err(format!(
                    "{} needs a square matrix, but A is {m}x{n}",
                    self.task.name()
                ))
            }
            Task::Coprime if m != 1 => Err(format!(
                "coprime needs one row, but A is {m}x{n}; for its largest minors, use `completable`"
            )),
            task if task.is_about_a_pencil() && !self.a.is_constant() => Err(format!(
                "{} needs a constant matrix, and forms xI - A itself; for a polynomial matrix, use `determinant` or `smith`",
                task.name()
            )),
            Task::Solve | Task::Series => second(Some(m), (self.b.cols() == 0).then_some(1)),
            Task::Product => second(Some(n), None),
            Task::Member => second(Some(1), Some(n)),
            Task::Subset | Task::SameRowSpace => second(None, Some(n)),
            Task::Remainder | Task::Relations => second(Some(n), Some(n)),
            _ => Ok(()),
        }
    }

    fn validate_options(&self) -> Result<(), String> {
        let task = self.task.name();
        if let Some(key) = self
            .options
            .given()
            .chain(self.quotient.as_ref().map(|_| "quotient"))
            .find(|key| !self.task.options().contains(key))
        {
            return Err(format!("{task} has no option `{key}`"));
        }
        let is_integral = self.ring.field.is_integral();
        if self.options.generators && !is_integral {
            return Err("`generators` are those of a group, and need `--field ZZ`; over a field, use `transform`".into());
        }
        if !is_integral
            && self
                .quotient
                .as_ref()
                .is_some_and(|f| f.degree() < Some(1) || !f.is_monic())
        {
            return Err(
                "the quotient must be a monic polynomial of degree at least 1, such as x^7 - 1"
                    .into(),
            );
        }
        if self.quotient.is_some()
            && (self.options.rank.is_some() || self.options.method == Method::FullRank)
        {
            return Err(
                "a module over a quotient ring has no rank; leave out `rank` and the method `full-rank`"
                    .into(),
            );
        }
        let (len, side) = if matches!(self.task, Task::Approximant | Task::Relations) {
            (self.a.rows(), "row")
        } else {
            (self.a.cols(), "column")
        };
        match &self.options.shift {
            Some(shift) if shift.len() != len => Err(format!(
                "the shift needs one entry for each {side} of A: {len}, not {}",
                shift.len()
            )),
            _ if self.task == Task::Approximant && self.options.order.is_none() => {
                Err(format!("{task} needs an order"))
            }
            _ if self.task == Task::Series && self.options.terms() == 0 => {
                Err(format!("{task} needs an order of 1 or more"))
            }
            _ => Ok(()),
        }
    }

    /// The number of rows and of columns that the answer's matrix must have, where the task fixes
    /// them.
    pub fn answer_shape(&self) -> (Option<usize>, Option<usize>) {
        let m = Some(self.a.rows());
        let n = Some(self.a.cols());
        match self.task {
            Task::Determinant if self.options.fractions => (Some(1), Some(1)),
            Task::Smith if self.options.fractions => (Some(2), None),
            Task::Solve | Task::Series => (n, Some(self.b.cols())),
            Task::Completion => (
                self.a
                    .cols()
                    .checked_sub(self.a.rows())
                    .filter(|&rows| rows > 0),
                n,
            ),
            Task::Product => (m, Some(self.b.cols())),
            Task::Inverse | Task::Remainder => (m, n),
            Task::Kernel if self.options.right => (n, None),
            Task::Kernel | Task::Approximant | Task::Relations => (None, m),
            _ => (None, n),
        }
    }

    /// The answer to this problem that [`Answer::as_matrix`] writes like this.
    pub fn answer_from(&self, matrix: StoredMatrix<K::Elem>) -> Result<Answer<K::Elem>, Error> {
        let kind = self.stored_answer();
        if kind == AnswerKind::Solution && (self.task != Task::Solve || self.b.cols() > 1) {
            return Answer::from_columns(matrix);
        }
        let answer = Answer::from_matrix(kind, matrix)?;
        Ok(match answer {
            // For one right-hand side, a row serves for the column.
            Answer::Solution(v, denominator) if v.rows() == 1 => {
                Answer::Solution(v.transpose(), denominator)
            }
            other => other,
        })
    }

    /// Fails unless `answer` has dimensions that make sense for the task.
    pub(crate) fn validate_answer(&self, answer: &Answer<K::Elem>) -> Result<(), String> {
        let (Answer::Matrix(matrix) | Answer::Solution(matrix, _)) = answer else {
            return Ok(());
        };
        let (rows, cols) = self.answer_shape();
        fit(matrix, rows, cols).map_err(|cause| match self.task {
            Task::Kernel if self.options.right => format!("{cause}; a left kernel needs `side: left`, and a right kernel in rows, as SageMath and Mathematica give it, must be transposed"),
            Task::Kernel => format!("{cause}; a right kernel needs `side: right`, with its vectors in columns: transpose it if they are in rows"),
            Task::Hermite => format!("{cause}; for a column form, as PARI's and SymPy's, transpose A and the claim"),
            Task::Solve => format!("{cause}; outside JSON, the last entry was taken for the denominator, so add one even if it is 1"),
            _ => cause,
        })
    }
}

fn fit<E: Coefficient>(
    matrix: &StoredMatrix<E>,
    rows: Option<usize>,
    cols: Option<usize>,
) -> Result<(), String> {
    let wanted = match (rows, cols) {
        _ if rows.is_none_or(|m| m == matrix.rows()) && cols.is_none_or(|n| n == matrix.cols()) => {
            return Ok(());
        }
        (Some(rows), Some(cols)) => format!("be {rows}x{cols}"),
        (Some(rows), None) => format!("have {rows} rows"),
        (None, cols) => format!("have {} columns", cols.unwrap_or(0)),
    };
    Err(format!(
        "must {wanted}, but it is {}x{}",
        matrix.rows(),
        matrix.cols()
    ))
}
