//! A problem as texts, before it is read. The command line and the JSON reader both fill one in.

use std::ops::Range;
use std::sync::Arc;

use super::options::parse_count;
use super::{Problem, Value};
use crate::field::{AnyField, Element, Field};
use crate::instance::{Answer, AnswerKind, AnyInstance, Instance, Options, Ring, Task};
use crate::limits::Allowance;
use crate::matrix::PolyMatrix;
use crate::text::{Document, RingHints, Structure};
use crate::{Error, Limits};

/// One matrix or claim that has yet to be read.
#[derive(Clone, Debug)]
pub enum Input<'a> {
    /// A whole file, in any form and encoding, with its name for messages.
    File(String, &'a [u8]),
    /// A value within a JSON text, with its key.
    Json(&'a str, &'a str, Range<usize>),
}

impl<'a> Input<'a> {
    fn name(&self) -> &str {
        match self {
            Self::File(name, _) => name,
            Self::Json(key, ..) => key,
        }
    }

    fn open(&self, kind: AnswerKind, limits: &Limits) -> Result<Document<'a>, Error> {
        let structure = match kind {
            AnswerKind::Polynomial => Structure::Polynomial,
            AnswerKind::Factors => Structure::List,
            _ => Structure::Matrix,
        };
        let document = match self {
            Self::File(_, bytes) => Document::open(bytes, limits),
            Self::Json(_, text, span) => Document::within_json(text, span.clone(), structure, limits),
        };
        document.map_err(|error| error.within(self.name()))
    }

    fn count(&self) -> Result<usize, Error> {
        match self {
            Self::File(_, bytes) => parse_count("claimed rank", &crate::text::decode(bytes)),
            Self::Json(_, text, span) => parse_count("claimed rank", text[span.clone()].trim_matches('"')),
        }
    }
}

/// The parts of a problem.
#[derive(Clone, Debug)]
pub struct Draft<'a> {
    /// The task.
    pub task: Task,
    /// What the user said about the field and the variable.
    pub ring: RingHints,
    /// The options.
    pub options: Options,
    /// One for each of the task's inputs.
    pub inputs: Vec<Input<'a>>,
    /// The claim.
    pub claim: Option<Input<'a>>,
}

impl Draft<'_> {
    /// Reads every part, and checks that they fit together.
    pub fn read(self, limits: &Limits) -> Result<Problem, Error> {
        let kind = self.task.answer();
        if self.claim.is_some() && kind == AnswerKind::None {
            return Err(Error::input(format!(
                "{} is itself the claim, and takes no other",
                self.task.name()
            )));
        }
        let inputs = self.inputs.iter().map(|input| input.open(AnswerKind::Matrix, limits));
        let textual = self.claim.iter().filter(|_| !matches!(kind, AnswerKind::Bound | AnswerKind::Integer));
        let documents: Vec<_> =
            inputs.chain(textual.map(|claim| claim.open(kind, limits))).collect::<Result<_, _>>()?;
        let ring = self.ring.resolve(&documents)?;
        Ok(Problem::from(match ring.field.field().clone() {
            AnyField::Word(field) => AnyInstance::Word(self.instance(field, ring, &documents, limits)?),
            AnyField::Wide(field) => AnyInstance::Wide(self.instance(field, ring, &documents, limits)?),
        }))
    }

    fn instance<K: Field>(
        self,
        field: K,
        mut ring: Ring,
        documents: &[Document<'_>],
        limits: &Limits,
    ) -> Result<Instance<K>, Error> {
        let (allowance, mut variable) = (&mut Allowance::for_problem(limits), None);
        let mut matrices = Vec::new();
        for (document, input) in documents.iter().zip(self.inputs.iter().chain(&self.claim)) {
            let read = document.read(&field, &ring, self.ring.variable.as_deref(), allowance);
            let (matrix, name) = read.map_err(|error| error.within(input.name()))?;
            variable = variable.or(name);
            matrices.push(matrix);
        }
        ring.name_variable(self.ring.variable.clone().or(variable))?;

        let claimed = matrices.split_off(self.inputs.len()).pop();
        let mut matrices = matrices.into_iter();
        let (a, b) = (matrices.next().unwrap_or_default(), matrices.next().unwrap_or_default());
        let b = match self.task {
            Task::Solve if b.rows() == 1 && b.cols() == a.rows() => b.transpose(),
            Task::Solve => shape_empty(b, (Some(a.rows()), Some(1))),
            Task::Subset | Task::SameRowSpace => shape_empty(b, (None, Some(a.cols()))),
            _ => b,
        };
        let (task, options, a, b) = (self.task, self.options, Arc::new(a), Arc::new(b));
        let mut instance = Instance { field, ring, task, options, a, b, claim: None };
        instance.claim = match (claimed, &self.claim) {
            (Some(matrix), Some(input)) => {
                let answer = Answer::from_matrix(task.answer(), shape_empty(matrix, instance.answer_shape()));
                Some(answer.map_err(|error| error.within(input.name()))?)
            }
            (_, input) => input.as_ref().map(Input::count).transpose()?.map(Answer::Integer),
        };
        instance.validate(limits)
    }
}

/// `[]` shows no dimensions, so it takes those that its place calls for, if that leaves it empty.
fn shape_empty<E: Element>(
    matrix: PolyMatrix<E>,
    (rows, cols): (Option<usize>, Option<usize>),
) -> PolyMatrix<E> {
    let (rows, cols) = (rows.unwrap_or(0), cols.unwrap_or(0));
    let adapts = (matrix.rows(), matrix.cols()) == (0, 0) && rows.min(cols) == 0;
    if adapts { PolyMatrix::zero(rows, cols) } else { matrix }
}

impl Value {
    /// Reads a matrix in any form that polycert knows. `field` may be left out if the text names it.
    pub fn read(
        bytes: &[u8],
        field: Option<&str>,
        modulus: Option<&str>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let hints =
            RingHints { field: field.map(Into::into), modulus: modulus.map(Into::into), variable: None };
        Self::read_with(bytes, &hints, limits)
    }

    #[doc(hidden)]
    pub fn read_with(bytes: &[u8], hints: &RingHints, limits: &Limits) -> Result<Self, Error> {
        Self::from_document(&Document::open(bytes, limits)?, AnswerKind::Matrix, hints, limits)
    }

    /// Reads the `result` of a JSON report. The text must be valid JSON.
    #[doc(hidden)]
    pub fn read_result(
        kind: AnswerKind,
        json: &str,
        hints: &RingHints,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let input = Input::Json("the result", json, 0..json.len());
        match kind {
            AnswerKind::None => Err(Error::input("this task has no result")),
            AnswerKind::Bound | AnswerKind::Integer => {
                Ok(Self::new(&hints.resolve(&[])?, Answer::<u64>::Integer(input.count()?)))
            }
            _ => Self::from_document(&input.open(kind, limits)?, kind, hints, limits),
        }
    }

    fn from_document(
        document: &Document<'_>,
        kind: AnswerKind,
        hints: &RingHints,
        limits: &Limits,
    ) -> Result<Self, Error> {
        fn over<K: Field>(
            field: &K,
            mut ring: Ring,
            (document, kind): (&Document<'_>, AnswerKind),
            hints: &RingHints,
            limits: &Limits,
        ) -> Result<Value, Error> {
            let allowance = &mut Allowance::for_problem(limits);
            let (matrix, variable) = document.read(field, &ring, hints.variable.as_deref(), allowance)?;
            ring.name_variable(hints.variable.clone().or(variable))?;
            Ok(Value::new(&ring, Answer::from_matrix(kind, matrix)?))
        }
        let ring = hints.resolve(std::slice::from_ref(document))?;
        match ring.field.field().clone() {
            AnyField::Word(field) => over(&field, ring, (document, kind), hints, limits),
            AnyField::Wide(field) => over(&field, ring, (document, kind), hints, limits),
        }
    }
}
