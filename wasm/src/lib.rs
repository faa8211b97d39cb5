//! The bindings under the npm package. They are private to it: `js/index.ts` is the interface.

mod failure;
mod job;
mod matrices;
mod options;
mod values;

use js_sys::Uint8Array;
use polycert_core::field::{AnyField, Coefficient, Domain, Field, Wide};
use polycert_core::instance::Instance;
use polycert_core::{Error, Problem, Report, with_instance};
use wasm_bindgen::prelude::*;

use failure::Failure;
use job::{Job, Observer};
use options::Options;
use values::{Raw, to_js};

/// What a problem and the two copies of its encoding may take of WebAssembly's 4 GiB.
const ROOM_FOR_A_PROBLEM: u64 = 11 << 28;

/// A report, with one more key than its JSON form has.
fn report_with(report: &Report, key: &str, value: Option<JsValue>) -> JsValue {
    let outcome = to_js(report);
    let _ = value.map(|value| js_sys::Reflect::set(&outcome, &key.into(), &value));
    outcome
}

/// Starts the verifier on a problem.
#[wasm_bindgen]
pub fn run(problem: JsValue, options: &JsValue, observer: Observer) -> Result<Job, Failure> {
    let settings = Options::read(options)?.settings()?;
    let problem = Problem::from_json(&Raw(problem).to_file()?, &settings.limits)?;
    with_instance!(problem.instance, instance => check_room(instance))?;
    Ok(Job::new(async move |mailbox| {
        let report = polycert_core::run(&problem, &settings, &mut &*mailbox, &observer).await?;
        Ok(report_with(
            &report,
            "certificate",
            report
                .certificate
                .as_deref()
                .map(|bytes| Uint8Array::from(bytes).into()),
        ))
    }))
}

/// Starts checking a certificate. Its report has the problem in it.
#[wasm_bindgen]
pub fn verify(certificate: JsValue, options: &JsValue, observer: Observer) -> Result<Job, Failure> {
    let (options, certificate) = (Options::read(options)?, Raw(certificate).to_file()?);
    let settings = options.settings()?;
    let expected = options
        .problem
        .map(|raw| Problem::from_json(&raw.to_file()?, &settings.limits))
        .transpose()?;
    Ok(Job::new(async move |_| {
        let (problem, report) = polycert_core::verify_certificate_for(
            expected.as_ref(),
            &certificate,
            &settings,
            &observer,
        )
        .await?;
        Ok(report_with(&report, "problem", Some(to_js(&problem))))
    }))
}

fn check_room<K: Domain>(instance: &Instance<K>) -> Result<(), Error> {
    let matrices = [&instance.a, &instance.b]
        .into_iter()
        .chain(instance.claimed_matrix());
    let coefficients: u64 = matrices.map(|matrix| matrix.size() as u64).sum();
    let encoded_bits = match instance.ring.field.field() {
        AnyField::Word(field) => field.bits(),
        AnyField::Wide(field) => field.bits(),
        // Its image modulo the prime is held too.
        AnyField::Rational => Wide::BITS / 2,
    };
    let bits_each = (64 * K::Elem::WORDS + 2 * encoded_bits) as u64;
    let most = 8 * ROOM_FOR_A_PROBLEM / bits_each;
    if coefficients <= most {
        return Ok(());
    }
    let what = format!("in WebAssembly's memory, a coefficient count of {coefficients}");
    Err(Error::Limit {
        what,
        name: "memory",
        limit: most as usize,
    })
}
