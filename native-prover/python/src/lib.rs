//! The native part of the Python package. It is private to it: `polycert/__init__.py` is the
//! interface.

mod arrays;
mod background;
mod failure;
mod integers;
mod request;
mod ring;
mod sparse;

use std::collections::HashMap;
use std::ffi::OsString;

use polycert::{Error, Problem, Report, Task};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use background::in_background;
use failure::Failure;
use request::{Manner, Request};

/// The command's workers count on this allocator to ask for memory.
#[global_allocator]
static ALLOCATOR: polycert::cli::Allocator = polycert::cli::Allocator;

/// The report as JSON but for its values, those values, the certificate, and the variable's name.
type Outcome = (
    String,
    HashMap<&'static str, Py<PyAny>>,
    Option<Py<PyBytes>>,
    String,
);

/// For each task, the keys of its inputs and of its options, and the kind of its answer.
#[pyfunction]
fn signature(task: &str) -> Result<(Vec<&'static str>, Vec<&'static str>, String), Failure> {
    let task: Task = task.parse()?;
    Ok((
        task.inputs().into(),
        task.options().into(),
        format!("{:?}", task.answer()).to_lowercase(),
    ))
}

/// Has a prover settle a problem. `form` is `arrays`, or the name of a format.
#[pyfunction]
fn settle(
    py: Python<'_>,
    request: Request,
    manner: Manner,
    form: &str,
    on_event: Option<Py<PyAny>>,
) -> PyResult<Outcome> {
    let report = in_background(py, on_event, move |stop, on_event| {
        let settings = manner.settings()?;
        let problem = request.read(&settings.limits)?;
        manner
            .prover(&problem)
            .stopped_by(stop)
            .run_with_events(&problem, &settings, on_event)
    });
    outcome(py, report?, None, form)
}

/// Checks a certificate, perhaps against the problem that it should be about.
#[pyfunction]
fn verify(
    py: Python<'_>,
    certificate: &[u8],
    expected: Option<Request>,
    manner: Manner,
    form: &str,
    on_event: Option<Py<PyAny>>,
) -> PyResult<Outcome> {
    let certificate = certificate.to_vec();
    let (problem, report) = in_background(py, on_event, move |stop, _| {
        let settings = manner.settings()?;
        let expected = expected
            .map(|request| request.read(&settings.limits))
            .transpose()?;
        polycert::verify_certificate_for(expected.as_ref(), &certificate, &settings, Some(&stop))
    })?;
    outcome(py, report, Some(problem), form)
}

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>, launcher: Vec<OsString>) -> u8 {
    py.detach(|| polycert::cli::run_within(arguments, launcher))
}

fn outcome(
    py: Python<'_>,
    mut report: Report,
    problem: Option<Problem>,
    form: &str,
) -> PyResult<Outcome> {
    let variable = report
        .result
        .as_ref()
        .map_or("x".into(), |result| result.ring.variable.clone());
    let parts = [
        ("result", report.result.take()),
        ("transform", report.transform.take()),
        ("right_transform", report.right_transform.take()),
        ("generators", report.generators.take()),
        ("coordinates", report.coordinates.take()),
    ];
    let mut values = HashMap::new();
    for (key, value) in parts
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
    {
        let exported = match form.parse() {
            Ok(format) => PyBytes::new(py, &value.write(format)).into_any().unbind(),
            Err(_) => {
                if let Some(denominators) = &value.denominators {
                    values.insert(
                        "denominators",
                        arrays::export(py, denominators, &value.ring.field)?,
                    );
                }
                arrays::export(py, &value.answer, &value.ring.field)?
            }
        };
        values.insert(key, exported);
    }
    let unwritable = |cause: serde_json::Error| Failure::from(Error::input(cause.to_string()));
    let mut json = serde_json::to_value(&report).map_err(unwritable)?;
    if let Some(problem) = problem {
        json["problem"] = py
            .detach(|| serde_json::to_value(&problem))
            .map_err(unwritable)?;
    }
    Ok((
        json.to_string(),
        values,
        report
            .certificate
            .map(|bytes| PyBytes::new(py, &bytes).unbind()),
        variable,
    ))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(arrays::encode, module)?)?;
    module.add_function(wrap_pyfunction!(integers::encode_integers, module)?)?;
    module.add_function(wrap_pyfunction!(ring::describe_field, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(settle, module)?)?;
    module.add_function(wrap_pyfunction!(signature, module)?)?;
    module.add_function(wrap_pyfunction!(verify, module)?)
}
