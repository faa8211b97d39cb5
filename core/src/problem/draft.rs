//! A problem as texts, before it is read. The command line and the JSON reader both fill one in.

use super::advice;
use super::input::Input;
use super::whole::Problem;
use crate::field::{AnyField, Coefficient, Rationals};
use crate::instance::{Answer, AnswerKind, AnyInstance, Instance, Options, Task, polys_of};
use crate::matrix::{ConstantMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::text::{Agreed, Arithmetic, Document, Evaluator, Purpose, Read, Reader, RingHints};
use crate::{Error, Limits};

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
    /// The polynomial to work modulo.
    pub quotient: Option<Input<'a>>,
    /// The claim.
    pub claim: Option<Input<'a>>,
}

impl Draft<'_> {
    /// Reads every part, and checks that they fit together.
    pub fn read(self, limits: &Limits) -> Result<Problem, Error> {
        self.read_parts(limits)
            .map_err(|error| advice::on_quotient_ring(error, self.task))
    }

    fn read_parts(&self, limits: &Limits) -> Result<Problem, Error> {
        let kind = self.task.answer();
        if self.claim.is_some() && kind == AnswerKind::None {
            return Err(Error::input(format!(
                "{} is itself the claim, and takes no other",
                self.task.name()
            )));
        }
        let reader = Reader::new(&self.ring, limits)?;
        let inputs = self
            .inputs
            .iter()
            .map(|input| input.open(AnswerKind::Matrix, &reader));
        let textual = self
            .claim
            .iter()
            .filter(|_| !matches!(kind, AnswerKind::Bound | AnswerKind::Integer));
        let claim = textual.map(|claim| {
            let opened = reader.open_claim(kind == AnswerKind::Matrix, |reader| {
                claim.open(kind, reader)
            });
            opened.map_err(|error| self.advise_on_claim(error))
        });
        let quotient = self
            .quotient
            .iter()
            .map(|quotient| quotient.open(AnswerKind::Polynomial, &reader.of_polynomials()));
        let documents: Vec<_> = inputs
            .chain(quotient)
            .chain(claim)
            .collect::<Result<_, _>>()?;
        let agreed = reader.agree(&documents)?;
        let parts = Parts {
            draft: self,
            reader: &reader,
            documents: &documents,
            limits,
        };
        match agreed.ring.field.field().clone() {
            AnyField::Word(field) => parts.read(field, agreed, AnyInstance::Word),
            AnyField::Wide(field) => parts.read(field, agreed, AnyInstance::Wide),
            AnyField::Rational => parts.read(Rationals, agreed, AnyInstance::Rational),
        }
    }

    fn advise_on_claim(&self, error: Error) -> Error {
        advice::on_listed_claim(
            error,
            self.task,
            self.claim.as_ref().is_some_and(Input::has_list),
        )
    }

    /// What the input at this position is for. The quotient and the claim come last.
    fn purpose(&self, position: usize) -> Purpose {
        match self.task.inputs().get(position) {
            None if position == self.task.inputs().len() && self.quotient.is_some() => {
                Purpose::Polynomial
            }
            None => Purpose::of(self.task.answer()),
            Some(&key) if key == "b" || key == "v" || self.task == Task::Coprime => Purpose::Vector,
            Some(_) => Purpose::Matrix,
        }
    }
}

/// A draft whose texts have been opened.
struct Parts<'a> {
    draft: &'a Draft<'a>,
    reader: &'a Reader<'a>,
    documents: &'a [Document<'a>],
    limits: &'a Limits,
}

impl Parts<'_> {
    fn read<K: Arithmetic>(
        &self,
        field: K,
        agreed: Agreed,
        wrap: fn(Instance<K>) -> AnyInstance,
    ) -> Result<Problem, Error> {
        let Draft {
            task,
            options,
            inputs,
            quotient,
            claim,
            ..
        } = self.draft;
        let mut evaluator = Evaluator::new(&field, agreed, self.reader);
        let mut matrices = Vec::new();
        let mut notes = Vec::new();
        let mut forms = Vec::new();
        let mut invites_sparse_results = false;
        for (position, (document, input)) in self
            .documents
            .iter()
            .zip(inputs.iter().chain(quotient).chain(claim))
            .enumerate()
        {
            let read = evaluator.read(document, self.draft.purpose(position));
            let is_claim = position == inputs.len() + usize::from(quotient.is_some());
            let Read {
                matrix,
                notes: own_notes,
                form,
                invites_sparse_results: invites,
            } = match read.map_err(|error| error.within(input.name())) {
                Err(error) if is_claim => return Err(self.draft.advise_on_claim(error)),
                read => read?,
            };
            forms.push(form);
            invites_sparse_results |= invites;
            notes.extend(
                own_notes
                    .iter()
                    .map(|note| format!("{note} (in {})", input.name())),
            );
            matrices.push(matrix);
        }
        let relies_on_default_modulus = evaluator.relies_on_default_modulus;
        let ring = evaluator.into_ring()?;

        let mut extras = matrices.split_off(inputs.len()).into_iter();
        let quotient = quotient
            .as_ref()
            .and_then(|_| extras.next())
            .map(lone_polynomial)
            .transpose()?;
        let claimed = extras.next();
        let mut matrices = matrices.into_iter();
        let a = matrices.next().unwrap_or_default();
        let b = second_input(*task, &a, matrices.next().unwrap_or_default());
        let mut instance = Instance {
            field,
            ring,
            task: *task,
            options: options.clone(),
            a,
            b,
            quotient,
            claim: None,
        };
        instance.claim = match (claimed, claim) {
            (Some(matrix), Some(input)) => {
                let advised = |error: Error| self.draft.advise_on_claim(error.within(input.name()));
                Some(answer(&instance, matrix).map_err(advised)?)
            }
            (None, Some(input)) => Some(Answer::Integer(input.count(self.limits, &mut notes)?)),
            (_, None) => None,
        };
        let could_be_column_form = advice::could_be_column_form(&instance);
        let instance = instance
            .validate(self.limits)
            .map_err(|error| advice::on_column_form(error, could_be_column_form))?;
        Ok(Problem {
            instance: wrap(instance),
            notes,
            forms,
            relies_on_default_modulus,
            invites_sparse_results,
        })
    }
}

fn lone_polynomial<E: Coefficient>(matrix: StoredMatrix<E>) -> Result<Poly<E>, Error> {
    if matrix.area() != 1 {
        return Err(Error::input(
            "the quotient must be one polynomial, such as x^7 - 1",
        ));
    }
    Ok(matrix.entry(0, 0).into_owned())
}

fn second_input<E: Coefficient>(
    task: Task,
    a: &StoredMatrix<E>,
    b: StoredMatrix<E>,
) -> StoredMatrix<E> {
    match task {
        Task::Solve if b.rows() == 1 && b.cols() == a.rows() => b.transpose(),
        Task::Solve => shape_empty(b, (Some(a.rows()), Some(1))),
        Task::Member if b.cols() == 1 && b.rows() == a.cols() => b.transpose(),
        Task::Subset | Task::SameRowSpace => shape_empty(b, (None, Some(a.cols()))),
        _ => b,
    }
}

fn answer<K: Arithmetic>(
    instance: &Instance<K>,
    matrix: StoredMatrix<K::Elem>,
) -> Result<Answer<K::Elem>, Error> {
    let a = &instance.a;
    // A Smith form in the shape of a single row or column would pass for a list of factors.
    let is_thin_form =
        (matrix.rows(), matrix.cols()) == (a.rows(), a.cols()) && a.rows().min(a.cols()) == 1;
    if instance.task == Task::Smith
        && is_thin_form
        && matrix.entries().skip(1).all(|entry| entry.is_zero())
    {
        return Ok(Answer::Factors(
            polys_of(&matrix)
                .into_iter()
                .filter(|entry| !entry.is_zero())
                .collect(),
        ));
    }
    instance.answer_from(shape_empty(matrix, instance.answer_shape()))
}

/// `[]` shows no dimensions, so it takes those that its place calls for, if that leaves it empty.
fn shape_empty<E: Coefficient>(
    matrix: StoredMatrix<E>,
    (rows, cols): (Option<usize>, Option<usize>),
) -> StoredMatrix<E> {
    let (rows, cols) = (rows.unwrap_or(0), cols.unwrap_or(0));
    let adapts = (matrix.rows(), matrix.cols()) == (0, 0) && rows.min(cols) == 0;
    if adapts {
        ConstantMatrix::zero(rows, cols).into()
    } else {
        matrix
    }
}
