//! Reading, writing and making matrices, with no prover.

use polycert_core::field::Element;
use polycert_core::instance::{Answer, AnyAnswer};
use polycert_core::text::{Printer, RingHints};
use polycert_core::{AnswerKind, Limits, Task, Value};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::bridge::{Failure, from_json, to_json};
use crate::settings;

fn ring_and_limits(options: &str) -> Result<(RingHints, Limits), Failure> {
    Ok((from_json(options)?, settings(options)?.limits))
}

fn read(input: &[u8], options: &str) -> Result<Value, Failure> {
    #[derive(Deserialize)]
    struct Use {
        #[serde(rename = "claimOf")]
        claim_of: Option<String>,
    }
    let (hints, limits) = ring_and_limits(options)?;
    Ok(match from_json::<Use>(options)?.claim_of {
        Some(task) => Value::read_claim(input, task.parse::<Task>()?.answer(), &hints, &limits)?,
        None => Value::read_with(input, &hints, &limits)?,
    })
}

/// Writes a matrix in a format.
#[wasm_bindgen]
pub fn convert(input: &[u8], format: &str, options: &str) -> Result<Vec<u8>, Failure> {
    Ok(read(input, options)?.write(format.parse()?))
}

/// Writes a task's result in a format, or with no task a transform.
#[wasm_bindgen(js_name = formatResult)]
pub fn format_result(
    json: &str,
    task: Option<String>,
    format: &str,
    options: &str,
) -> Result<Vec<u8>, Failure> {
    let (hints, limits) = ring_and_limits(options)?;
    let value = match task {
        Some(task) => Value::read_result(task.parse::<Task>()?.answer(), json, &hints, &limits)?,
        None => Value::read_result(AnswerKind::Matrix, json, &hints, &limits)?.into_transform(),
    };
    Ok(value.write(format.parse()?))
}

/// The names that `from` takes.
#[wasm_bindgen]
pub fn dialects() -> Vec<String> {
    polycert_core::text::dialects().into_iter().map(String::from).collect()
}

/// A random matrix.
#[wasm_bindgen]
pub fn random(
    rows: f64,
    cols: f64,
    degree: f64,
    seed: u64,
    format: &str,
    options: &str,
) -> Result<Vec<u8>, Failure> {
    let (hints, limits) = ring_and_limits(options)?;
    Ok(Value::random(&hints, [rows, cols, degree].map(|size| size as u64), seed, &limits)?
        .write(format.parse()?))
}

/// How a matrix is read: its ring, its shape and the degree of each entry.
#[wasm_bindgen]
pub fn inspect(input: &[u8], options: &str) -> Result<String, Failure> {
    #[derive(Serialize)]
    struct Inspection<'a> {
        field: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        modulus: Option<String>,
        variable: &'a str,
        rows: usize,
        cols: usize,
        degrees: Vec<i32>,
        notes: &'a [String],
    }
    fn shape<E: Element>(answer: &Answer<E>) -> (usize, usize, Vec<i32>) {
        let matrix = answer.as_matrix().unwrap_or_default();
        (matrix.rows(), matrix.cols(), matrix.entries().iter().map(|entry| entry.len() as i32 - 1).collect())
    }
    let value = read(input, options)?;
    let Value { ring, answer, .. } = &value;
    let (rows, cols, degrees) = match answer {
        AnyAnswer::Word(answer) => shape(answer),
        AnyAnswer::Wide(answer) => shape(answer),
    };
    Ok(to_json(&Inspection {
        field: ring.field.to_string(),
        modulus: Printer(ring).modulus_text(),
        variable: &ring.variable,
        rows,
        cols,
        degrees,
        notes: value.notes(),
    }))
}

/// What each task takes and gives.
#[wasm_bindgen]
pub fn tasks() -> String {
    #[derive(Serialize)]
    struct Description {
        name: Task,
        summary: &'static str,
        inputs: &'static [&'static str],
        options: &'static [&'static str],
        answer: AnswerKind,
    }
    let describe = |&name: &Task| Description {
        name,
        summary: name.summary(),
        inputs: name.inputs(),
        options: name.options(),
        answer: name.answer(),
    };
    to_json(&Task::ALL.iter().map(describe).collect::<Vec<_>>())
}
