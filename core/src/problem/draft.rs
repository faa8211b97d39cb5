//! A problem as texts, before it is read. The command line and the JSON reader both fill one in.

use super::advice;
use super::fractions::{Signs, claimed_factors, cleared};
use super::input::Input;
use super::whole::Problem;
use crate::field::{AnyField, Coefficient, Rationals};
use crate::instance::{Answer, AnswerKind, AnyInstance, Instance, Options, Task, polys_of};
use crate::matrix::{ConstantMatrix, StoredMatrix};
use crate::poly::Poly;
use crate::text::{
    Agreed, Arithmetic, Clearing, Document, Evaluator, Fractions, Purpose, Reader, RingHints,
};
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

/// The matrix of each text, and what else was learnt from them.
struct Texts<E: Coefficient> {
    matrices: Vec<Fractions<E>>,
    notes: Vec<String>,
    forms: Vec<String>,
    invites_sparse_results: bool,
    signs: Signs,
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
            inputs,
            quotient,
            claim,
            ..
        } = self.draft;
        let mut evaluator = Evaluator::new(&field, agreed, self.reader);
        let Texts {
            mut matrices,
            mut notes,
            forms,
            invites_sparse_results,
            signs,
        } = self.evaluate(&mut evaluator)?;
        let mut extras = matrices.split_off(inputs.len()).into_iter();
        let quotient = quotient
            .as_ref()
            .and_then(|_| extras.next())
            .map(lone_polynomial)
            .transpose()?;
        let mut options = self.draft.options.clone();
        let is_asked = options.fractions || *task == Task::Echelon;
        options.fractions = signs.conclude(*task, is_asked, quotient.is_some(), &mut notes)?;
        let mut instance = Instance {
            field: field.clone(),
            ring: evaluator.ring()?,
            task: *task,
            options,
            a: StoredMatrix::default(),
            b: StoredMatrix::default(),
            denominators: [Poly::one(), Poly::one()],
            quotient,
            claim: None,
        };

        let clearing = &mut evaluator.clearing();
        for (position, (matrix, input)) in matrices.into_iter().zip(inputs).enumerate() {
            let cleared = cleared(&instance, matrix, instance.options.fractions, clearing);
            let (numerators, denominator) = cleared.map_err(|error| error.within(input.name()))?;
            instance.denominators[position] = denominator;
            match position {
                0 => instance.a = numerators,
                _ => instance.b = second_input(*task, &instance.a, numerators),
            }
        }
        instance.claim = match (extras.next(), claim) {
            (Some(matrix), Some(input)) => {
                let advised = |error: Error| self.draft.advise_on_claim(error.within(input.name()));
                Some(claimed(&instance, matrix, clearing).map_err(advised)?)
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
            relies_on_default_modulus: evaluator.relies_on_default_modulus,
            invites_sparse_results,
        })
    }

    fn evaluate<K: Arithmetic>(
        &self,
        evaluator: &mut Evaluator<'_, K>,
    ) -> Result<Texts<K::Elem>, Error> {
        let Draft {
            inputs,
            quotient,
            claim,
            ..
        } = self.draft;
        let mut texts = Texts {
            matrices: Vec::new(),
            notes: Vec::new(),
            forms: Vec::new(),
            invites_sparse_results: false,
            signs: Signs::default(),
        };
        let all = inputs.iter().chain(quotient).chain(claim);
        for (position, (document, input)) in self.documents.iter().zip(all).enumerate() {
            let read = evaluator.read(document, self.draft.purpose(position));
            let is_claim = position == inputs.len() + usize::from(quotient.is_some());
            let read = match read.map_err(|error| error.within(input.name())) {
                Err(error) if is_claim => return Err(self.draft.advise_on_claim(error)),
                read => read?,
            };
            texts.signs.add::<K>(&read, input.name());
            texts.forms.push(read.form);
            texts.invites_sparse_results |= read.invites_sparse_results;
            texts.notes.extend(
                read.notes
                    .iter()
                    .map(|note| format!("{note} (in {})", input.name())),
            );
            texts.matrices.push(read.matrix);
        }
        Ok(texts)
    }
}

fn lone_polynomial<E: Coefficient>(matrix: Fractions<E>) -> Result<Poly<E>, Error> {
    if matrix.numerators.area() != 1 || matrix.denominators.is_some() {
        return Err(Error::input(
            "the quotient must be one polynomial, such as x^7 - 1",
        ));
    }
    Ok(matrix.numerators.entry(0, 0).into_owned())
}

fn second_input<E: Coefficient>(
    task: Task,
    a: &StoredMatrix<E>,
    b: StoredMatrix<E>,
) -> StoredMatrix<E> {
    match task {
        Task::Solve | Task::Series if b.rows() == 1 && b.cols() == a.rows() => b.transpose(),
        Task::Solve | Task::Series => shape_empty(b, (Some(a.rows()), Some(1))),
        Task::Member if b.cols() == 1 && b.rows() == a.cols() => b.transpose(),
        Task::Subset | Task::SameRowSpace => shape_empty(b, (None, Some(a.cols()))),
        _ => b,
    }
}

fn claimed<K: Arithmetic>(
    instance: &Instance<K>,
    matrix: Fractions<K::Elem>,
    clearing: &mut Clearing<'_, K>,
) -> Result<Answer<K::Elem>, Error> {
    let has_fractions = instance.has_fraction_result();
    if has_fractions && instance.task == Task::Smith {
        return claimed_factors::<K>(matrix, |matrix| factors(&instance.a, matrix));
    }
    let (matrix, denominator) = cleared(instance, matrix, has_fractions, clearing)?;
    let shape = instance.answer_shape();
    match instance.task {
        Task::Smith => factors(&instance.a, matrix),
        // Without fractions of its own, a solution ends in its denominator.
        Task::Solve if denominator.is_one() => instance.answer_from(shape_empty(matrix, shape)),
        Task::Solve if matrix.rows() == 1 && shape.1 == Some(1) => {
            Ok(Answer::Solution(matrix.transpose(), denominator))
        }
        _ if has_fractions => Ok(Answer::Solution(shape_empty(matrix, shape), denominator)),
        _ => instance.answer_from(shape_empty(matrix, shape)),
    }
}

fn factors<E: Coefficient>(
    a: &StoredMatrix<E>,
    matrix: StoredMatrix<E>,
) -> Result<Answer<E>, Error> {
    // A Smith form in the shape of a single row or column would pass for a list of factors.
    let is_thin_form =
        (matrix.rows(), matrix.cols()) == (a.rows(), a.cols()) && a.rows().min(a.cols()) == 1;
    if is_thin_form && matrix.entries().skip(1).all(|entry| entry.is_zero()) {
        let nonzero = polys_of(&matrix)
            .into_iter()
            .filter(|entry| !entry.is_zero());
        return Ok(Answer::Factors(nonzero.collect()));
    }
    Answer::from_matrix(AnswerKind::Factors, matrix)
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
