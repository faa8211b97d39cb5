//! Reading, writing and making matrices, with no prover.

use js_sys::Int32Array;
use polycert_core::field::Coefficient;
use polycert_core::instance::Answer;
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
    Ok(read(input, options)?.write(format.parse()?))
}

/// Writes a task's result in a format, or in place of a task, one of a report's transforms.
#[wasm_bindgen(js_name = formatResult)]
pub fn format_result(
    result: JsValue,
    task: &str,
    format: &str,
    options: &JsValue,
) -> Result<Vec<u8>, Failure> {
    let (options, json) = (Options::read(options)?, Raw(result).to_json()?);
    let read = |kind| Value::read_result(kind, &json, &options.hints()?, &options.limits()?);
    let value = match task {
        "transform" | "right_transform" => {
            read(AnswerKind::Matrix)?.into_transform(task != "transform")
        }
        _ => read(task.parse::<Task>()?.answer())?,
    };
    Ok(value.write(format.parse()?))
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
    .write(format.parse()?))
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
        notes: &'a [String],
    }
    fn shape<E: Coefficient>(answer: &Answer<E>) -> (usize, usize, Vec<i32>) {
        let matrix = answer.as_matrix().unwrap_or_default();
        (
            matrix.rows(),
            matrix.cols(),
            matrix
                .entries()
                .map(|entry| entry.len() as i32 - 1)
                .collect(),
        )
    }
    let value = read(input, options)?;
    let Value { ring, answer, .. } = &value;
    let (rows, cols, degrees) = with_answer!(answer, answer => shape(answer));
    Ok(to_js(&Inspection {
        field: ring.field.to_string(),
        modulus: Printer(ring).modulus_text(),
        variable: &ring.variable,
        rows,
        cols,
        degrees: degrees[..].into(),
        notes: value.notes(),
    }))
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
