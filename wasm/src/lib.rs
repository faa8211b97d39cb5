//! The bindings under the npm package. They are private to it: `js/index.ts` is the interface.
//!
//! Structured values cross the boundary as JSON texts, and so do errors.

mod bridge;
mod matrices;

use bridge::{Bridge, Failure, from_json, to_json};
use polycert_core::{Limits, Problem, Report, Settings};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    security: Option<u32>,
    #[serde(default)]
    certificate: bool,
    #[serde(default)]
    limits: Limits,
    timeout_ms: Option<f64>,
}

fn settings(options: &str) -> Result<Settings, Failure> {
    let (Options { security, certificate, limits, timeout_ms }, mut settings) =
        (from_json(options)?, Settings::default());
    (settings.security, settings.certificate, settings.limits, settings.timeout_ms) =
        (security, certificate, limits, timeout_ms);
    Ok(settings)
}

/// Runs the verifier against the prover behind `bridge`, and returns the report.
#[wasm_bindgen]
pub async fn run(problem: Vec<u8>, options: String, bridge: Bridge) -> Result<String, Failure> {
    let settings = settings(&options)?;
    let problem = Problem::from_json(&{ problem }, &settings.limits)?;
    let report = polycert_core::run(&problem, &settings, &mut &bridge, &bridge).await?;
    report.certificate.iter().for_each(|bytes| bridge.keep_certificate(bytes));
    Ok(to_json(&report))
}

/// Checks a certificate, and returns the report with the problem in it.
#[wasm_bindgen]
pub async fn verify(
    certificate: Vec<u8>,
    expected: Option<Vec<u8>>,
    options: String,
    bridge: Bridge,
) -> Result<String, Failure> {
    #[derive(Serialize)]
    struct Verified<'a> {
        report: &'a Report,
        problem: &'a Problem,
    }
    let settings = settings(&options)?;
    let expected = expected.map(|json| Problem::from_json(&json, &settings.limits)).transpose()?;
    let (problem, report) =
        polycert_core::verify_certificate_for(expected.as_ref(), &certificate, &settings, &bridge).await?;
    Ok(to_json(&Verified { report: &report, problem: &problem }))
}
