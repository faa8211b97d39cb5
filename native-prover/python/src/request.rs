//! A problem and the way to run it, as `polycert/_problem.py` and `_run.py` hand them over.

use std::collections::HashMap;
use std::time::Duration;

use polycert::{Error, Limits, Problem, Prover, Settings};
use polycert_core::instance::Options;
use polycert_core::problem::{Draft, Input, set_option};
use polycert_core::text::RingHints;
use polycert_core::with_instance;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// With fewer coefficients, starting threads would take longer than they save.
const FEW_COEFFICIENTS: usize = 512;

#[derive(FromPyObject)]
pub enum Request {
    /// A problem file.
    Whole(PyBackedBytes),
    Parts(Parts),
}

#[derive(FromPyObject)]
pub struct Parts {
    task: String,
    hints: HashMap<String, String>,
    options: HashMap<String, String>,
    /// The inputs, the quotient and the claim, by their keys.
    values: HashMap<String, Part>,
}

#[derive(FromPyObject)]
enum Part {
    File(PyBackedBytes),
    Json(String),
}

impl Request {
    pub fn read(&self, limits: &Limits) -> Result<Problem, Error> {
        let Parts {
            task,
            hints,
            options: texts,
            values,
        } = match self {
            Self::Whole(json) => return Problem::from_json(json, limits),
            Self::Parts(parts) => parts,
        };
        let task: polycert::Task = task.parse()?;
        let mut options = Options::default();
        texts
            .iter()
            .try_for_each(|(key, text)| set_option(&mut options, key, text))?;
        let input = |key: &'static str| match values.get(key)? {
            Part::File(bytes) => Some(Input::File(key.into(), bytes)),
            Part::Json(text) => Some(Input::Json(key, text, 0..text.len())),
        };
        let required = |key: &&'static str| {
            input(key).ok_or_else(|| Error::input(format!("the problem has no `{key}`")))
        };
        let [field, modulus, variable, entries, from] =
            ["field", "modulus", "variable", "entries", "from"].map(|key| hints.get(key).cloned());
        let ring = RingHints {
            field,
            modulus,
            variable,
            entries,
            from,
        };
        let inputs = task.inputs().iter().map(required);
        let inputs = inputs.collect::<Result<_, _>>()?;
        Draft {
            task,
            ring,
            options,
            inputs,
            quotient: input("quotient"),
            claim: input("claim"),
        }
        .read(limits)
    }
}

#[derive(FromPyObject)]
pub struct Manner {
    prover: Option<String>,
    token: Option<String>,
    threads: Option<usize>,
    security: Option<u32>,
    certificate: bool,
    timeout: Option<Duration>,
    limits: HashMap<String, usize>,
}

impl Manner {
    pub fn settings(&self) -> Result<Settings, Error> {
        let mut settings = Settings::default();
        (settings.security, settings.certificate) = (self.security, self.certificate);
        settings.timeout_ms = self.timeout.map(|timeout| timeout.as_secs_f64() * 1e3);
        for (name, &value) in &self.limits {
            *settings.limits.named(name)? = value;
        }
        Ok(settings)
    }

    pub fn prover(&self, problem: &Problem) -> Prover {
        let size = with_instance!(problem.instance, instance => {
            let modulus = instance.quotient.as_ref().map_or(0, |f| f.len()) + instance.options.order.unwrap_or(0);
            instance.a.size() + instance.b.size() + instance.a.rows() * modulus
        });
        let threads = self.threads.unwrap_or((size < FEW_COEFFICIENTS).into());
        let prover = self
            .prover
            .as_ref()
            .map_or_else(Prover::local, Prover::remote)
            .threads(threads);
        self.token.iter().fold(prover, Prover::token)
    }
}
