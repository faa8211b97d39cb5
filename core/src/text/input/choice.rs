//! Chooses among the readings that dialects make of one text, or says why it cannot.

use super::document::Text;
use crate::field::Coefficient;
use crate::instance::Ring;
use crate::limits::Allowance;
use crate::matrix::StoredMatrix;
use crate::text::doubt::refuse_second_reading;
use crate::text::expression::{Findings, Fractions};
use crate::text::message::miss::Miss;
use crate::text::reading::Reading;
use crate::text::write::print::{Printer, as_fraction};
use crate::{AnswerKind, Error, printable};

/// What an input is for. It settles between readings that differ only in shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Matrix,
    /// A row serves for a column.
    Vector,
    Polynomial,
}

impl Purpose {
    /// That of a claim.
    pub fn of(kind: AnswerKind) -> Self {
        match kind {
            AnswerKind::Polynomial => Self::Polynomial,
            AnswerKind::Solution | AnswerKind::Factors => Self::Vector,
            _ => Self::Matrix,
        }
    }
}

/// A reading whose entries are valid.
pub struct Candidate<'r, E: Coefficient> {
    pub reading: &'r Reading,
    pub matrix: Fractions<E>,
    pub findings: Findings,
    pub allowance: Allowance<'static>,
}

/// The reading on which all dialects that can read the entries agree.
pub fn choose<'r, E: Coefficient>(
    text: &'r Text<'_>,
    purpose: Purpose,
    ring: &Ring,
    evaluate: impl Fn(&'r Reading) -> Result<Candidate<'r, E>, Miss>,
) -> Result<Candidate<'r, E>, Error> {
    let is_single = |reading: &Reading| reading.grid.area() == 1;
    let wants_single = purpose == Purpose::Polynomial && text.readings.iter().any(is_single);
    let mut chosen: Option<Candidate<'r, E>> = None;
    let mut failures = Vec::new();
    for reading in text
        .readings
        .iter()
        .filter(|reading| !wants_single || is_single(reading))
    {
        match (evaluate(reading), &chosen) {
            (Err(miss), _) if miss.is_final() => {
                return Err(miss.into_error(&text.source.original));
            }
            (Err(miss), _) => failures.push((reading, miss)),
            (Ok(candidate), None) => chosen = Some(candidate),
            (Ok(other), Some(first)) if agree(&first.matrix, &other.matrix, purpose) => {}
            (Ok(other), Some(first)) => return Err(ambiguity(ring, first, &other)),
        }
    }
    // Where no reading has valid entries, a doubt may be the cause.
    let doubted = chosen
        .as_ref()
        .map(|chosen| chosen.reading)
        .or(failures.first().map(|(reading, _)| *reading));
    if let Some(reading) = doubted.filter(|_| !text.is_dialect_known) {
        refuse_second_reading(&text.source, reading)
            .map_err(|miss| miss.into_error(&text.source.original))?;
    }
    chosen.ok_or_else(|| {
        most_telling(failures, text.complaint.clone()).into_error(&text.source.original)
    })
}

fn ambiguity<E: Coefficient>(
    ring: &Ring,
    first: &Candidate<'_, E>,
    second: &Candidate<'_, E>,
) -> Error {
    let [one, other] = [first, second].map(|candidate| &candidate.matrix.numerators);
    let has_same_shape = (one.rows(), one.cols()) == (other.rows(), other.cols());
    let differing_row = has_same_shape.then(|| first_differing_row(one, other));
    let row = differing_row.flatten().unwrap_or(0);
    let describe = |Candidate {
                        reading,
                        matrix,
                        findings,
                        ..
                    }: &Candidate<'_, E>| {
        let variable = findings
            .variable
            .as_ref()
            .map_or("x", |(name, _)| name)
            .into();
        let ring = Ring {
            variable,
            ..ring.clone()
        };
        let Fractions {
            numerators: matrix,
            denominators,
        } = matrix;
        let shown_cols = if row < matrix.rows() {
            matrix.cols().min(8)
        } else {
            0
        };
        let entry = |j| {
            let print = |matrix: &StoredMatrix<E>| Printer(&ring).print(&matrix.entry(row, j));
            printable(
                &as_fraction(print(matrix), denominators.as_ref().map(print)),
                24,
            )
        };
        let shown: Vec<String> = (0..shown_cols).map(entry).collect();
        let more = if matrix.cols() > shown.len() {
            ", …"
        } else {
            ""
        };
        format!(
            "`--from {}` gives a {}x{} matrix whose row {} is [{}{more}]",
            reading.dialect,
            matrix.rows(),
            matrix.cols(),
            row + 1,
            shown.join(", ")
        )
    };
    Error::input(format!(
        "this text has two readings, so choose one: {}, and {}",
        describe(first),
        describe(second)
    ))
}

fn first_differing_row<E: Coefficient>(a: &StoredMatrix<E>, b: &StoredMatrix<E>) -> Option<usize> {
    let differs = |&i: &usize| {
        a.support(i)
            .chain(b.support(i))
            .any(|j| a.entry(i, j) != b.entry(i, j))
    };
    (0..a.rows()).find(differs)
}

fn agree<E: Coefficient>(a: &Fractions<E>, b: &Fractions<E>, purpose: Purpose) -> bool {
    let denominators_agree = match (&a.denominators, &b.denominators) {
        (Some(a), Some(b)) => are_alike(a, b, purpose),
        (a, b) => a == b,
    };
    denominators_agree && are_alike(&a.numerators, &b.numerators, purpose)
}

fn are_alike<E: Coefficient>(a: &StoredMatrix<E>, b: &StoredMatrix<E>, purpose: Purpose) -> bool {
    let are_vectors =
        purpose == Purpose::Vector && a.rows().min(a.cols()) == 1 && b.rows().min(b.cols()) == 1;
    a == b || are_vectors && a.entries().eq(b.entries())
}

/// A reading with brackets is sure enough for its failure to be the cause. Without them, another
/// dialect's finding says more.
fn most_telling(failures: Vec<(&Reading, Miss)>, complaint: Option<Miss>) -> Miss {
    let (loose, firm): (Vec<_>, Vec<_>) = failures
        .into_iter()
        .partition(|(reading, _)| reading.is_loose);
    let best = |failures: Vec<(&Reading, Miss)>| {
        failures
            .into_iter()
            .map(|(_, miss)| miss)
            .reduce(Miss::or_better)
    };
    let finding = complaint.filter(|miss| !miss.is_foreign());
    best(firm)
        .or(finding)
        .or(best(loose))
        .unwrap_or_else(|| Miss::fault(0, "there is no matrix in this text"))
}
