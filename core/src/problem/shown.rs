//! Answers and inputs over K(x) as users see them, with each entry in its own lowest terms.

use super::Value;
use crate::field::Coefficient;
use crate::instance::{Answer, AnyAnswer, Instance, Task, row_of};
use crate::limits::Allowance;
use crate::matrix::StoredMatrix;
use crate::plan::fractions::listed;
use crate::poly::Poly;
use crate::text::{Arithmetic, Clearing, Fractions, Printer, for_each_entry};
use crate::{AnswerKind, Error, Limits};

/// A claim or a result. It fails if its entries could not each be given their denominator.
pub(crate) fn show_answer<K: Arithmetic>(
    instance: &Instance<K>,
    answer: &Answer<K::Elem>,
    limits: &Limits,
) -> Result<Value, Error> {
    let kind = instance.task.answer();
    match answer {
        _ if !instance.has_fraction_result() || kind == AnswerKind::Solution => {
            Ok(Value::new(&instance.ring, answer.clone()))
        }
        Answer::Solution(numerators, denominator) if kind == AnswerKind::Matrix => {
            show_matrix(instance, numerators, denominator, limits)
        }
        _ => {
            let [numerators, denominators] = listed(answer).map(|polys| row_of(&polys));
            let fractions = Fractions {
                numerators,
                denominators: Some(denominators),
            };
            match instance.claim {
                // A computed one has been proved to be in lowest terms.
                None => Value::of_fractions(&instance.ring, kind, fractions),
                Some(_) => cancelled(instance, kind, fractions, limits),
            }
        }
    }
}

/// A matrix over one denominator.
pub(super) fn show_matrix<K: Arithmetic>(
    instance: &Instance<K>,
    numerators: &StoredMatrix<K::Elem>,
    denominator: &Poly<K::Elem>,
    limits: &Limits,
) -> Result<Value, Error> {
    if denominator.is_one() {
        return Ok(Value::new(
            &instance.ring,
            Answer::Matrix(numerators.clone()),
        ));
    }
    let words_of =
        |number: &K::Elem| K::Elem::WORDS + number.heap_bits().iter().sum::<u64>() as usize / 64;
    let words: usize = denominator.iter().map(words_of).sum();
    Allowance::for_result(limits)
        .constants::<u64>(words.saturating_mul(numerators.nonzero_count()))?;
    let fractions = Fractions {
        numerators: numerators.clone(),
        denominators: Some(for_each_entry(numerators, denominator)),
    };
    cancelled(instance, AnswerKind::Matrix, fractions, limits)
}

fn cancelled<K: Arithmetic>(
    instance: &Instance<K>,
    kind: AnswerKind,
    fractions: Fractions<K::Elem>,
    limits: &Limits,
) -> Result<Value, Error> {
    let allowance = &mut Allowance::for_result(limits);
    match Clearing::new(&instance.field, &instance.ring.field, allowance).cancel_each(&fractions) {
        Ok(lowest) => Value::of_fractions(&instance.ring, kind, lowest),
        Err(error) => {
            let mut value = Value::of_fractions(&instance.ring, kind, fractions)?;
            value.notes.push(format!(
                "the entries keep their common denominator, as cancelling each was stopped: {error}"
            ));
            Ok(value)
        }
    }
}

/// For a Smith-McMillan form, the product of its denominators and that of its numerators.
pub(crate) fn poles_and_zeros<K: Arithmetic>(
    instance: &Instance<K>,
    result: &Value,
) -> Option<[String; 2]> {
    let product = |answer: Option<&AnyAnswer>| {
        let factors = match answer.and_then(AnyAnswer::over::<K::Elem>) {
            Some(Answer::Factors(factors)) => &factors[..],
            _ => &[],
        };
        let runs = factors.chunk_by(Poly::eq).filter(|run| run[0].len() > 1);
        as_product(
            runs.map(|run| (Printer(&instance.ring).print(&run[0]), run.len()))
                .collect(),
        )
    };
    let applies = instance.task == Task::Smith && instance.has_fraction_result();
    applies.then(|| {
        [
            product(result.denominators.as_ref()),
            product(Some(&result.answer)),
        ]
    })
}

fn as_product(powers: Vec<(String, usize)>) -> String {
    let power = |(base, exponent): &(String, usize)| match exponent {
        1 => format!("({base})"),
        _ => format!("({base})^{exponent}"),
    };
    match &powers[..] {
        [] => "1".into(),
        [(only, 1)] => only.clone(),
        _ => Vec::from_iter(powers.iter().map(power)).join("*"),
    }
}
