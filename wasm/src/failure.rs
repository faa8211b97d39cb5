//! How errors, and worse, get to JavaScript.

use polycert_core::{Error, Place};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::values::to_js;

/// An error, which JavaScript catches as a plain object.
pub struct Failure(Error);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Failure> for JsValue {
    fn from(Failure(error): Failure) -> Self {
        #[derive(Serialize)]
        struct Described<'a> {
            failure: &'a str,
            message: String,
            place: Option<&'a Place>,
            limit: Option<&'a str>,
        }
        let (failure, place, limit) = match &error {
            Error::Input { place, .. } => ("input", place.as_ref(), None),
            Error::Limit { name, .. } => ("limit", None, Some(*name)),
            Error::Busy(_) => ("busy", None, None),
            Error::Timeout(_) => ("timeout", None, None),
            Error::Connection(_) => ("connection", None, None),
            _ => ("other", None, None),
        };
        to_js(&Described {
            failure,
            message: error.to_string(),
            place,
            limit,
        })
    }
}

/// Turns a panic into an `Error`. A bare trap is then what running out of memory looks like.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| {
        // This is how a vector refuses more than half of the address space.
        if panic.payload().downcast_ref::<&str>() != Some(&"capacity overflow") {
            wasm_bindgen::throw_str(&panic.to_string());
        }
    }));
}

/// Has the next call start from a fresh instance, since nothing is tidied up after a trap.
#[wasm_bindgen]
pub fn restart() {
    wasm_bindgen::handler::schedule_reinit();
}
