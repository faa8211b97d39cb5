//! The JSON form of a problem.

use serde::ser::{Error as _, Serialize, SerializeMap, Serializer};

use super::options::{option_values, set_option};
use super::shown::{show_answer, show_matrix};
use super::{Draft, Input, Problem};
use crate::instance::{AnswerKind, Options, Task, choose};
use crate::text::{JsonObject, Printer, RingHints, decode};
use crate::{Error, Limits, with_instance};

/// The version of the JSON form. A problem without the key `version` has this one.
const VERSION: &str = "1";

impl Problem {
    /// Reads a problem file. A matrix in it may also be a string that holds any supported text
    /// form.
    pub fn from_json(bytes: &[u8], limits: &Limits) -> Result<Self, Error> {
        let text = decode(bytes);
        let object = JsonObject::parse(&text, 0..text.len())?;
        if object
            .scalar("version")?
            .is_some_and(|version| version != VERSION)
        {
            return Err(object.blame(
                "version",
                Error::input("this version of the problem format needs a newer polycert"),
            ));
        }
        let missing = |key: &str| Error::input(format!("the problem has no `{key}`"));
        let Some(task) = object.scalar("task")? else {
            let misspelt = object
                .keys()
                .find(|key| strsim::osa_distance(&key.to_ascii_lowercase(), "task") <= 2);
            return Err(misspelt
                .and_then(|key| choose("key", key, &["task"]).err())
                .unwrap_or_else(|| missing("task")));
        };
        let task: Task = task.parse().map_err(|error| object.blame("task", error))?;
        let claim: &[&str] = if task.answer() == AnswerKind::None {
            &[]
        } else {
            &["claim"]
        };
        object.allow_only(
            &[
                &[
                    "task", "field", "modulus", "variable", "entries", "from", "version",
                ],
                task.inputs(),
                claim,
                task.options(),
            ]
            .concat(),
        )?;

        let mut options = Options::default();
        for key in task.options().iter().filter(|&&key| key != "quotient") {
            if let Some(value) = object.scalar(key)? {
                set_option(&mut options, key, &value).map_err(|error| object.blame(key, error))?;
            }
        }
        let input = |key: &'static str| object.span(key).map(|span| Input::Json(key, &text, span));
        let inputs = task
            .inputs()
            .iter()
            .map(|key| input(key).ok_or_else(|| missing(key)));
        let ring = RingHints::from_json(&object)?;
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

/// Writes the form that [`Problem::from_json`] reads.
impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let limits = &Limits::default();
        with_instance!(self.instance, instance => {
            let ring = &instance.ring;
            map.serialize_entry("task", &instance.task)?;
            map.serialize_entry("field", &ring.field.to_string())?;
            if let Some(modulus) = Printer(ring).modulus_text() {
                map.serialize_entry("modulus", &modulus)?;
            }
            if ring.variable != "x" {
                map.serialize_entry("variable", &ring.variable)?;
            }
            let inputs = [&instance.a, &instance.b].into_iter().zip(&instance.denominators);
            for (key, (matrix, denominator)) in instance.task.inputs().iter().zip(inputs) {
                let value = show_matrix(instance, matrix, denominator, limits).map_err(S::Error::custom)?;
                map.serialize_entry(key, &value.in_stored_form())?;
            }
            if let Some(claim) = &instance.claim {
                let value = show_answer(instance, claim, limits).map_err(S::Error::custom)?;
                map.serialize_entry("claim", &value.in_stored_form())?;
            }
            if let Some(quotient) = &instance.quotient {
                map.serialize_entry("quotient", &Printer(ring).print(quotient))?;
            }
            for (key, value) in option_values(&instance.options) {
                map.serialize_entry(key, &value)?;
            }
        });
        map.end()
    }
}
