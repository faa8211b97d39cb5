//! Reading, writing and making matrices, with no prover.

use js_sys::Int32Array;
use polycert_core::field::Coefficient;
use polycert_core::instance::AnyAnswer;
use polycert_core::matrix::StoredMatrix;

use polycert_core::text::Printer;
use polycert_core::{AnswerKind, Error, Task, Value, with_answer};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::failure::Failure;
use crate::options::Options;
use crate::values::{Raw, to_js};

fn read(input: JsValue, options: &JsValue) -> Result<Value, Error> {
    let (options, input) = (Options::read(options)?, Raw(input).to_file()?);
    let (hints, limits) = (options.hints()?, options.limits()?);
    match options.claim_of {
        Some(task) => Value::read_claim(&input, task.parse::<Task>()?.answer(), &hints, &limits),
        None => Value::read_with(&input, &hints, &limits),
    }
}

/// Writes a matrix in a format.
#[wasm_bindgen]
pub fn convert(input: JsValue, format: &str, options: &JsValue) -> Result<Vec<u8>, Failure> {
    Ok(read(input, options)?.try_write(format.parse()?)?)
}

/// Writes a task's result in a format, or in place of a task, another part of a report.
#[wasm_bindgen(js_name = formatResult)]
pub fn format_result(
    result: JsValue,
    task: &str,
    format: &str,
    options: &JsValue,
) -> Result<Vec<u8>, Failure> {
    let (options, json) = (Options::read(options)?, Raw(result).to_json()?);
    let read = |kind| Value::read_result(kind, &json, &options.hints()?, &options.limits()?);
    let value = match task.parse::<Task>() {
        Ok(task) => read(task.answer())?,
        Err(_) => read(AnswerKind::Matrix)?.into_part(task)?,
    };
    Ok(value.try_write(format.parse()?)?)
}

/// The names that `from` takes.
#[wasm_bindgen]
pub fn dialects() -> Vec<String> {
    polycert_core::text::dialects()
        .into_iter()
        .map(String::from)
        .collect()
}

/// A random matrix.
#[wasm_bindgen]
pub fn random(
    rows: f64,
    cols: f64,
    degree: f64,
    seed: u64,
    format: &str,
    options: &JsValue,
) -> Result<Vec<u8>, Failure> {
    let options = Options::read(options)?;
    let (hints, limits) = (options.hints()?, options.limits()?);
    Ok(Value::random(
        &hints,
        [rows, cols, degree].map(|size| size as u64),
        seed,
        &limits,
    )?
    .try_write(format.parse()?)?)
}

/// How a matrix is read: its ring, its shape and the degree of each entry.
#[wasm_bindgen]
pub fn inspect(input: JsValue, options: &JsValue) -> Result<JsValue, Failure> {
    #[derive(Serialize)]
    struct Inspection<'a> {
        field: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        modulus: Option<String>,
        variable: &'a str,
        rows: usize,
        cols: usize,
        #[serde(with = "serde_wasm_bindgen::preserve")]
        degrees: Int32Array,
        #[serde(
            with = "serde_wasm_bindgen::preserve",
            skip_serializing_if = "JsValue::is_undefined"
        )]
        positions: JsValue,
        notes: &'a [String],
    }

    let value = read(input, options)?;
    let Value { ring, answer, .. } = &value;
    let pattern = |answer: &AnyAnswer| with_answer!(answer, answer => Pattern::of(&answer.as_matrix().unwrap_or_default(), value.lists_entries()));
    let Pattern {
        rows,
        cols,
        mut degrees,
        positions,
    } = pattern(answer);
    let below = value
        .denominators
        .as_ref()
        .map_or(Vec::new(), |below| pattern(below).degrees);
    for (degree, of_denominator) in degrees.iter_mut().zip(below) {
        *degree = of_denominator.max(*degree);
    }
    Ok(to_js(&Inspection {
        field: ring.field.to_string(),
        modulus: Printer(ring).modulus_text(),
        variable: &ring.variable,
        rows,
        cols,
        degrees: degrees[..].into(),
        positions: positions.map_or(JsValue::UNDEFINED, |positions| {
            Int32Array::from(&positions[..]).into()
        }),
        notes: value.notes(),
    }))
}

/// Where a matrix has entries of which degree.
struct Pattern {
    rows: usize,
    cols: usize,
    degrees: Vec<i32>,
    /// The row and the column of each degree, if the zeros are left out.
    positions: Option<Vec<i32>>,
}

impl Pattern {
    fn of<E: Coefficient>(matrix: &StoredMatrix<E>, skips_zeros: bool) -> Self {
        let [rows, cols] = [matrix.rows(), matrix.cols()];
        let mut degrees = vec![-1; if skips_zeros { 0 } else { rows * cols }];
        let mut positions = Vec::new();
        for (i, j) in matrix.nonzero_positions() {
            let degree = matrix.entry_len(i, j) as i32 - 1;
            if skips_zeros {
                degrees.push(degree);
                positions.extend([i as i32, j as i32]);
            } else {
                degrees[i * cols + j] = degree;
            }
        }
        Self {
            rows,
            cols,
            degrees,
            positions: skips_zeros.then_some(positions),
        }
    }
}

/// What each task takes and gives.
#[wasm_bindgen]
pub fn tasks() -> JsValue {
    #[derive(Serialize)]
    struct Description {
        name: Task,
        summary: &'static str,
        inputs: &'static [&'static str],
        options: &'static [&'static str],
        answer: AnswerKind,
        group: &'static str,
    }
    let describe = |&name: &Task| Description {
        name,
        summary: name.summary(),
        inputs: name.inputs(),
        options: name.options(),
        answer: name.answer(),
        group: Task::GROUPS
            .iter()
            .find(|(_, tasks)| tasks.contains(&name))
            .map_or("", |(group, _)| group),
    };
    to_js(&Task::ALL.iter().map(describe).collect::<Vec<_>>())
}
